//! Matrix folders, folders of windows, and synthetic catalogs.

use super::gridded::ASCII;
use super::*;
use crate::study::{Forecast, SimulatedEvent, Simulations};

pub const MATRIX: &str =
    "2.50000000e-01 1.00000001e-01\n9.00000000e+00 9.00000000e+00\n2.00000000e+00 1.00000000e+00\n";

pub fn matrix_folder() -> Folder {
    Folder::with(&[
        ("m/meta_rows_dates.csv", "date\n2016-08-23 00:00:00\n2016-08-23 13:42:01\n2016-08-24 00:00:00\n"),
        ("m/meta_columns_cells.csv", "x,y\n13.25,42.35\n13.25,42.25\n"),
        ("m/catalog.csv", "a,b,c,d,e\n2016-08-24 01:36:32,42.31,13.22,8.1,6.2\n"),
        ("m/forecast_ETAS_LM_FP32.dat", "0.1 0.2\n9 9\n0.3 0.4\n"),
        ("m/printed.dat", MATRIX),
        ("m/tiny.dat", "0.5 0.25\n9 9\n1e-60 0.1\n"),
        ("m/scores.csv", "model,score\ntiny,0.5\n"),
    ])
}

#[test]
fn a_matrix_folder_needs_only_horizon_and_magnitude() {
    let folder = matrix_folder();
    let study = folder.load("m --horizon 7d --min-mag 4");
    assert_eq!((study.name.as_str(), names(&study)), ("m", vec!["ETAS_LM", "printed", "tiny"]));
    assert_eq!(study.models[0].forecast, Forecast::F32(vec![Some(vec![0.2, 0.1].into()), Some(vec![0.4, 0.3].into())]));
    assert_eq!(
        study.models[1].forecast,
        Forecast::F32(vec![Some(vec![0.1, 0.25].into()), Some(vec![1.0, 2.0].into())])
    );
    assert_eq!(rows(&study, "tiny"), [[0.25, 0.5], [0.1, 1e-60]]);
    assert_eq!(cases(&study), [(0, 1, 1.0), (1, 1, 1.0)]);
    assert_mentions(&study.provenance.notes, "1 extra run");
    assert_eq!(rows(&folder.load("m --horizon 7d --all-runs"), "tiny")[1], [9.0, 9.0]);
    assert_eq!(rows(&folder.load("m/tiny.dat --catalog m/catalog.csv"), "tiny"), rows(&study, "tiny"));
}

#[test]
fn a_matrix_of_the_wrong_shape_is_refused() {
    let folder = matrix_folder();
    for (text, phrase) in
        [("1 2\n3 4\n", "2 rows, but 3 times"), ("1 2 3\n", "3 columns"), (&MATRIX[..MATRIX.len() - 2], "cut short")]
    {
        folder.put("m/tiny.dat", text);
        folder.refuses("m", &["tiny.dat", phrase]);
    }
}

#[test]
fn a_folder_of_windows_with_gaps() {
    let folder = Folder::with(&[
        ("f/STEP_8_23_2016.dat", ASCII),
        ("f/more/etas_2016-08-23_2016-08-24.dat", ASCII),
        ("f/more/etas_2016-08-24_2016-08-25.dat", &ASCII.replace("0.25", "0.5")),
        ("f/catalog.csv", CATALOG),
        ("f/README.txt", "Not a forecast."),
    ]);
    let study = folder.load("f");
    assert_eq!(
        (rows(&study, "STEP"), rows(&study, "etas")),
        (vec![vec![0.75, 3.0], vec![]], vec![vec![0.75, 3.0], vec![1.0, 3.0]])
    );
    assert_eq!(cases(&study), [(0, 1, 2.0), (1, 0, 1.0)]);
    folder.refuses("one=f", &["`one` has two forecasts for 2016-08-23", "NAME=PATH"]);
}

pub const SIMULATED: &str = "lon,lat,mag,time_string,depth,catalog_id,event_id
13.25,42.35,4.5,2016-08-23T01:00:00,10,0,0
13.25,42.35,4.0,2016-08-23T02:00:00,10,0,1
,,,,,1,
13.25,42.25,4.1,2016-08-23T03:00:00,10,3,0
20.00,42.25,4.1,2016-08-23T03:00:00,10,3,1
";

pub fn simulated_folder() -> Folder {
    Folder::with(&[
        ("s/etas_2016-08-23_2016-08-24.csv", SIMULATED),
        ("s/etas_2016-08-24_2016-08-25.csv", "13.25,42.25,5.0,2016-08-24T01:00:00,10,1,\n"),
        ("s/etas_2016-08-25_2016-08-26.csv", "lon,lat,mag,time_string,depth,catalog_id,event_id\n"),
        ("cells", "13.25 42.35\n13.25 42.25\n"),
        ("events", CATALOG),
    ])
}

#[test]
fn synthetic_catalogs_are_divided_by_all_simulations_empty_ones_included() {
    let folder = simulated_folder();
    let study = folder.load("s --cells cells --catalog events");
    assert_eq!(rows(&study, "etas"), [[0.25, 0.5], [0.25, 0.0], [0.0, 0.0]]);
    assert_eq!(
        study.models[0].simulations.as_ref().unwrap()[0],
        Simulations {
            count: 4,
            events: [(0, 3, 4.1), (1, 0, 4.0), (1, 0, 4.5)]
                .map(|(cell, catalog, magnitude)| SimulatedEvent { cell, catalog, magnitude })
                .into()
        }
    );
    assert_eq!(study.provenance.min_magnitude, Some(4.0));
    let given = folder.load("s --cells cells --catalog events --simulations 10 --min-mag 4.1");
    assert_eq!(rows(&given, "etas")[0], [0.1, 0.1]);
    folder.refuses("s --cells cells --catalog events --simulations 3", &["catalog_id 3", "--simulations"]);
    folder.refuses("s --catalog events", &["--cells"]);
}

#[test]
fn pipes_and_a_converted_copy_in_a_folder_are_passed_over() {
    let folder = Folder::with(&[("study/table.csv", WIDE)]);
    let alone = folder.load("study");
    folder.convert("study", "study/copy.arrow");
    rustix::fs::mkfifoat(rustix::fs::CWD, folder.path("study/pipe.csv"), rustix::fs::Mode::RWXU).unwrap();
    let crowded = folder.load("study");
    super::assert_same(&crowded, &alone);
    super::assert_mentions(&crowded.provenance.notes, "pipe.csv");
    super::assert_mentions(&crowded.provenance.notes, "copy.arrow");
}

#[test]
fn models_of_one_name_are_called_after_their_files() {
    let table = "time,observed,counts_per_day\n2021-05-01,1,0.5\n";
    let folder = Folder::with(&[("etas.csv", table), ("step.csv", table)]);
    assert_eq!(super::names(&folder.load("etas.csv step.csv")), ["etas", "step"]);
}

#[test]
fn what_is_not_read_is_named_with_a_remedy() {
    let folder = Folder::with(&[
        ("delta/_delta_log/0.json", "{}"),
        ("iceberg/metadata/v1.metadata.json", "{}"),
        ("usgs.json", r#"{"creationTime": 1, "advisoryTimeFrame": "1 Day"}"#),
        ("etas.bin", "\0\0\0\x05\0\x03\0\0\0\x01"),
        ("table.csv", WIDE),
    ]);
    folder.refuses("delta", &["Delta table", "scan_delta"]);
    folder.refuses("iceberg", &["Iceberg table", "scan_iceberg"]);
    folder.refuses("usgs.json", &["USGS aftershock forecast", "table"]);
    folder.refuses("etas.bin", &["UCERF3", "from_pycsep"]);
    folder.refuses("table.csv --catalog delta", &["this is a folder"]);
}
