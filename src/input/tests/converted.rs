//! Converted files: written, reopened, joined as shards, and altered by other tools.

use std::fs::File;

use polars::prelude::{DataFrame, IpcReader, IpcWriter, ParquetReader, SerReader, SerWriter};

use super::folders::{matrix_folder, simulated_folder};
use super::*;
use crate::input::{from_bytes, write};
use crate::study::{Forecast, SimulatedEvent, Simulations};

#[track_caller]
pub fn assert_identical(a: &Study, b: &Study) {
    assert_same(a, b);
    let facts = |study: &Study| (study.provenance.events, study.provenance.min_magnitude, study.provenance.max_depth);
    assert_eq!((&a.quakes, facts(a)), (&b.quakes, facts(b)));
}

#[test]
fn every_kind_of_study_reopens_identically_without_options() {
    let labelled = "time,cell,model,forecast,observed\n2016-01-01,a,time,1,0.5\n2016-02-01,a,lon,2,0\n";
    let tiles = Folder::with(&[("t", "tile,4.0\n0,1\n120,2\n1211,3\n"), ("events", CATALOG)]);
    for (folder, line) in [
        (Folder::with(&[("t", labelled)]), "t"),
        (Folder::with(&[("t", "time,obs,A\n2016-01-01,1,\n2016-01-02,0,1\n")]), "t"),
        (tiles, "t --catalog events --start 2016-01-01 --end 2021-01-01"),
        (matrix_folder(), "m --horizon 7d --min-mag 4"),
        (simulated_folder(), "s --cells cells --catalog events"),
    ] {
        let study = folder.load(line);
        for name in ["out.parquet", "out.arrow"] {
            folder.convert(line, name);
            assert_identical(&folder.load(name), &study);
            assert_identical(&folder.load(&format!("{name} --no-mmap")), &study);
        }
    }
}

#[test]
fn a_study_keeps_its_name_its_order_of_cells_and_its_mark_as_synthetic() {
    let folder = Folder::with(&[("t.csv", WIDE)]);
    let mut study = folder.load("t.csv");
    study.provenance.synthetic = true;
    study.grid = crate::input::geometry::subset(&study.grid, &[1, 0]);
    write(&study, &folder.path("out.parquet"), &Progress::default()).unwrap();
    let bytes = fs::read(folder.path("out.parquet")).unwrap().leak();
    let sample = from_bytes("sample", bytes, &Reading::default(), &Progress::default()).unwrap();
    assert_identical(&sample, &study);
    assert_eq!(
        (sample.name.as_str(), folder.load("out.parquet").name.as_str(), sample.provenance.synthetic),
        ("sample", "t", true)
    );
    let table = ParquetReader::new(File::open(folder.path("out.parquet")).unwrap()).finish().unwrap();
    assert_eq!(table.get_column_names(), ["time", "lon", "lat", "observed", "A", "B"]);
}

#[test]
fn an_arrow_file_is_used_in_place() {
    let folder =
        Folder::with(&[("t.csv", &format!("{WIDE}2016-08-25,13.25,42.25,0,1,1\n2016-08-25,13.25,42.35,0,1,1\n"))]);
    folder.convert("t.csv", "out.arrow");
    let adjacent = |line| {
        let Forecast::F64(rows) = &folder.load(line).models[0].forecast else { panic!("text gives 64 bits") };
        rows[1].as_ref().unwrap().as_ptr_range().end == rows[2].as_ref().unwrap().as_ptr()
    };
    assert!(adjacent("out.arrow") && !adjacent("out.arrow --no-mmap"));
}

#[test]
fn shards_by_period_and_by_model_open_as_one_study() {
    let day = |day: &str| {
        WIDE.lines().filter(|line| !line.starts_with(day)).flat_map(|line| [line, "\n"]).collect::<String>()
    };
    let folder = Folder::with(&[
        ("all", WIDE),
        ("early", &day("2016-08-24")),
        ("late", &day("2016-08-23")),
        ("events", CATALOG),
    ]);
    let counting = "--catalog events --horizon 2d --min-mag 4 --max-depth 30";
    folder.convert(&format!("early {counting}"), "1.arrow");
    folder.convert(&format!("late {counting} --forecast-columns A"), "2.parquet");
    folder.convert(&format!("late {counting} --forecast-columns B"), "3.arrow");
    assert_identical(&folder.load("1.arrow 2.parquet 3.arrow"), &folder.load(&format!("all {counting}")));
    folder.convert("late --horizon 2d --forecast-columns B", "other.arrow");
    folder.refuses("2.parquet other.arrow", &["is 2 in", "1 in", "--catalog"]);
}

#[test]
fn forecasts_convert_without_outcomes_and_take_a_catalog_later() {
    let folder = simulated_folder();
    folder.convert("s --cells cells", "out.parquet");
    folder.refuses("out.parquet", &["--catalog"]);
    assert_identical(&folder.load("out.parquet --catalog events"), &folder.load("s --cells cells --catalog events"));
}

#[test]
fn options_that_contradict_a_converted_file_are_refused() {
    let folder = matrix_folder();
    folder.convert("m --horizon 7d --min-mag 4", "out.arrow");
    folder.refuses("out.arrow --min-mag 5", &["converted with a lowest magnitude of 4"]);
    folder.refuses("out.arrow --horizon 1d", &["windows of 7d", "--catalog"]);
    let refusal = crate::input::convert(
        &Reading::of(["absent"]),
        &crate::input::Shard::default(),
        &folder.path("out.csv"),
        &Progress::default(),
    );
    assert_eq!(refusal.unwrap_err().exit_status(), 2);
}

/// Saves `out.arrow` again as `altered`, with its metadata.
pub fn alter(folder: &Folder, change: impl FnOnce(DataFrame) -> DataFrame) {
    let mut reader = IpcReader::new(File::open(folder.path("out.arrow")).unwrap());
    let metadata = reader.custom_metadata().unwrap().unwrap();
    let mut writer = IpcWriter::new(File::create(folder.path("altered")).unwrap());
    writer.set_custom_schema_metadata(metadata);
    writer.finish(&mut change(reader.finish().unwrap())).unwrap();
}

#[test]
fn a_file_that_another_tool_altered_is_read_as_it_now_stands() {
    let folder = simulated_folder();
    folder.convert("s --cells cells --catalog events", "out.arrow");
    alter(&folder, |table| table.reverse());
    assert_identical(&folder.load("altered"), &folder.load("out.arrow"));

    alter(&folder, |table| table.slice(1, 1));
    let study = folder.load("altered");
    assert_eq!((rows(&study, "etas"), cases(&study)), (vec![vec![0.5]], vec![(0, 0, 2.0)]));
    assert_eq!(
        study.models[0].simulations,
        Some(vec![Simulations {
            count: 4,
            events: [4.0, 4.5].map(|magnitude| SimulatedEvent { cell: 0, catalog: 0, magnitude }).into()
        }])
    );
    assert_eq!(study.quakes.unwrap().len(), 2);

    alter(&folder, |mut table| {
        for name in ["etas", "observed"] {
            table.apply(name, |column| column * 2).unwrap();
        }
        table
    });
    let study = folder.load("altered");
    assert_eq!(rows(&study, "etas")[0], [0.5, 1.0]);
    assert_eq!((&study.quakes, &study.models[0].simulations), (&None, &None));
}

#[test]
fn version_1_stays_readable_and_a_newer_version_is_refused() {
    let folder = simulated_folder();
    let mut original = folder.load("s --cells cells --catalog events");
    original.models[0].magnitudes = None;
    for event in original.models[0].simulations.iter_mut().flatten().flat_map(|window| &mut window.events) {
        event.magnitude = f64::NAN;
    }
    for name in ["version_1.parquet", "version_1.arrow"] {
        folder.put("old", fixture(name));
        assert_identical(&folder.load("old"), &original);
    }
    let mut newer = fixture("version_1.parquet");
    let at = memchr::memmem::find(&newer, b"\"version\":1").unwrap();
    newer[at + 10] = b'4';
    folder.put("new", newer);
    folder.refuses("new", &["version 4", "newer quakescore"]);
}
