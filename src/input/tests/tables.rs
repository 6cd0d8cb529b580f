//! Wide and long tables.

use std::fmt::Write;
use std::fs::File;

use polars::prelude::{DataFrame, IpcCompression, IpcWriter, ParquetWriter, SerWriter, df};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::*;
use crate::input::from_frame;
use crate::study::{Forecast, Grid, Span};

fn table(text: &str) -> Folder {
    Folder::with(&[("t.csv", text)])
}

#[test]
fn a_wide_table() {
    let study = table(WIDE).load("t.csv");
    assert_eq!(rows(&study, "A"), [[0.5, 0.25], [0.125, 1e-60]]);
    assert_eq!(rows(&study, "B"), [[1.5, 2.5e-7], [3.0, 0.0]]);
    assert_eq!(cases(&study), [(0, 1, 2.0), (1, 0, 1.0)]);
    assert_eq!(windows(&study), ["2016-08-23 2016-08-24", "2016-08-24 2016-08-25"]);
    assert!(study.windows.assumed);
    let cell = study.grid.cells().unwrap()[1];
    assert_eq!([cell.west, cell.east, cell.south, cell.north], [13.2, 13.3, 42.3, 42.4]);
}

proptest! {
    #![proptest_config(Config { cases: 48, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn a_long_table_in_any_order_of_runs(run in 1_usize..40, keys in prop::collection::vec(any::<u8>(), 120)) {
        let value = |model: usize, time: usize, cell: usize| (100 * model + 20 * time + cell) as f64;
        let all = itertools::iproduct!(0..2, 0..3, 0..20).filter(|&(model, time, _)| (model, time) != (1, 1));
        let mut lines: Vec<_> = all.enumerate().collect();
        lines.sort_by_key(|(line, _)| keys[line / run]);
        let mut text = String::from("model,date,longitude,latitude,rate,obs\n");
        for (_, (model, time, cell)) in lines {
            let (rate, observed) = (value(model, time, cell), usize::from(cell == 7 * time));
            writeln!(text, "m{model},2016-01-0{},{}.5,{}.5,{rate},{observed}", time + 1, cell / 5, cell % 5).unwrap();
        }
        let study = table(&text).load("t.csv");
        let row = |model, time| (0..20).map(|cell| value(model, time, cell)).collect::<Vec<_>>();
        prop_assert_eq!(rows(&study, "m0"), [row(0, 0), row(0, 1), row(0, 2)]);
        prop_assert_eq!(rows(&study, "m1"), [row(1, 0), vec![], row(1, 2)]);
        prop_assert_eq!(cases(&study), [(0, 0, 1.0), (1, 7, 1.0), (2, 14, 1.0)]);
    }
}

#[test]
fn a_model_that_lacks_days_has_gaps_and_not_zeros() {
    let study = table("date,obs,A,B\n2016-01-01,0,0.5,\n2016-01-02,1,NA,0.25\n").load("t.csv");
    assert_eq!(study.grid, Grid::Single);
    assert_eq!((rows(&study, "A"), rows(&study, "B")), (vec![vec![0.5], vec![]], vec![vec![], vec![0.25]]));
    table(&WIDE.replace("0.125", "")).refuses("t.csv", &["`A`", "2016-08-24", "lon 13.25, lat 42.25"]);
}

#[test]
fn labels_edges_and_quadkeys_stand_in_for_centres() {
    let labelled = table("time,cell,observed,A\n2016-01-01,north,0,1\n2016-01-01,007,3,2\n").load("t.csv");
    assert_eq!(labelled.grid, Grid::Labels(vec!["north".into(), "007".into()]));
    let edged = table("time,lon_min,lon_max,lat_min,lat_max,observed,A\n2016-01-01,179,-179,0,1,0,1\n").load("t.csv");
    let cell = edged.grid.cells().unwrap()[0];
    assert_eq!([cell.lon, cell.west, cell.east], [-180.0, -181.0, -179.0]);
    let tiled = table("time,tile,observed,A\n2016-01-01,03,0,1\n").load("t.csv");
    assert_eq!(tiled.grid.cells().unwrap()[0].west, -90.0);
}

#[test]
fn an_index_column_is_no_model() {
    let clean = table(WIDE).load("t.csv");
    for head in [",", "\"\",", "Unnamed: 0,", "X,", ""] {
        let lines = WIDE
            .lines()
            .enumerate()
            .map(|(row, line)| if row == 0 { format!("{head}{line}\n") } else { format!("{row},{line}\n") });
        assert_same(&table(&lines.collect::<String>()).load("t.csv"), &clean);
    }
}

#[test]
fn unknown_columns_are_listed_with_the_option_that_names_them() {
    let folder = table("issued,who,x,n\n2016-01-01,A,0.5,1\n2016-01-01,B,0.25,1\n");
    folder.refuses("t.csv", &["`issued`, `who`, `x`, `n`", "--time-column"]);
    folder.refuses("t.csv --time-column when", &["no column `when`", "`issued`"]);
    folder.refuses("t.csv --time-column issued --observed-column n", &["line 3", "--model-column"]);
    folder.refuses("t.csv --time-column issued --model-column who --forecast-columns x", &["`n`", "--observed-column"]);
    let study = folder.load("t.csv --time-column issued --model-column who --observed-column n");
    assert_eq!((names(&study), cases(&study)), (vec!["A", "B"], vec![(0, 0, 1.0)]));
}

#[test]
fn bad_values_are_refused_with_their_place() {
    for bad in ["-0.1", "NaN", "inf", "0.1x"] {
        table(&WIDE.replace("0.125", bad)).refuses("t.csv", &["t.csv, line 4, column `A`", bad]);
    }
    table(&WIDE.replace("42.35,2,", "42.35,,")).refuses("t.csv", &["line 3, column `observed`", "missing"]);
    table(&WIDE.replace(",lat,", ",y,")).refuses("t.csv", &["`lon` alone"]);
    assert!(rows(&table(&WIDE.replace("0.125", "-0.0")).load("t.csv"), "A")[1][0].is_sign_positive());
}

#[test]
fn a_second_forecast_or_another_outcome_is_refused_with_its_row() {
    table(&format!("{WIDE}2016-08-23,13.25,42.35,2,1,1\n"))
        .refuses("t.csv", &["line 6", "second forecast", "lat 42.35"]);
    for (first, second, line) in [(1, 2, "line 3"), (0, 1, "line 3"), (1, 0, "line 2")] {
        let text = format!("time,model,forecast,observed\n2016-01-01,A,1,{first}\n2016-01-01,B,1,{second}\n");
        table(&text).refuses("t.csv", &[line, "in another row"]);
    }
}

#[test]
fn scattered_points_are_refused_before_a_grid_is_allocated() {
    let mut text = String::from("time,lon,lat,observed,A\n");
    (0..20_000).for_each(|i| writeln!(text, "{},{},1,0,1", 1_500_000_000 + i, f64::from(i) / 128.0).unwrap());
    table(&text).refuses("t.csv", &["far too few rows"]);
}

#[test]
fn dates_in_a_name_are_a_window_only_for_a_table_without_times() {
    let folder = Folder::with(&[
        ("all_2016-08-23_2016-12-31.csv", WIDE),
        ("A_2016-08-23_2016-08-30.csv", "cell,rate,obs\na,0.5,1\n"),
    ]);
    assert_eq!(folder.load("all_2016-08-23_2016-12-31.csv").windows.horizon(), Some(Span::DAY));
    let single = folder.load("A_2016-08-23_2016-08-30.csv");
    assert_eq!((names(&single), windows(&single)), (vec!["A"], vec!["2016-08-23 2016-08-30".to_owned()]));
}

#[test]
fn a_catalog_is_not_counted_into_cells_of_unknown_size() {
    let cells = itertools::iproduct!(0..4, 0..4).map(|(x, y)| format!("2016-08-23,13.{},42.{y}5,1\n", 2 * x + 1));
    let folder = Folder::with(&[("t", &format!("time,lon,lat,A\n{}", cells.collect::<String>())), ("events", CATALOG)]);
    folder.refuses("t --catalog events --horizon 1d", &["no square grid", "--cell-size"]);
}

#[test]
fn monthly_times_give_calendar_months() {
    let study = table("time,obs,A\n2016-01-01,0,1\n2016-02-01,0,1\n2016-03-01,0,1\n").load("t.csv");
    assert_eq!(windows(&study), ["2016-01-01 2016-02-01", "2016-02-01 2016-03-01", "2016-03-01 2016-04-01"]);
}

fn frame(last: f32) -> DataFrame {
    df!(
        "time" => ["2016-01-02", "2016-01-01", "2016-01-02", "2016-01-01"],
        "lon" => [-125.35_f32, -125.35, -125.25, -125.25],
        "lat" => [40.15_f32; 4],
        "observed" => [0_u16, 3, 0, 0],
        "narrow" => [0.1_f32, 0.2, 0.3, last],
        "wide" => [None, Some(1e-60), None, Some(2.0)],
    )
    .unwrap()
}

#[test]
fn typed_columns_keep_their_precision_in_every_container() {
    let study = from_frame("frame", &frame(0.4), Some(Span::DAY)).unwrap();
    assert_eq!(study.models[0].forecast, Forecast::F32(vec![Some(vec![0.2, 0.4].into()), Some(vec![0.1, 0.3].into())]));
    assert_eq!(study.models[1].forecast, Forecast::F64(vec![Some(vec![1e-60, 2.0].into()), None]));
    assert_eq!((study.grid.cells().unwrap()[0].west, cases(&study)), (-125.4, vec![(0, 0, 3.0)]));

    let folder = Folder::with(&[]);
    let file = |name| File::create(folder.path(name)).unwrap();
    ParquetWriter::new(file("a")).with_row_group_size(Some(1)).finish(&mut frame(0.4)).unwrap();
    IpcWriter::new(file("b")).finish(&mut frame(0.4)).unwrap();
    IpcWriter::new(file("c")).with_compression(Some(IpcCompression::LZ4)).finish(&mut frame(0.4)).unwrap();
    ["a", "b", "c"].iter().for_each(|name| assert_same(&folder.load(&format!("{name} --horizon 1d")), &study));
    ParquetWriter::new(file("nan")).with_row_group_size(Some(2)).finish(&mut frame(f32::NAN)).unwrap();
    folder.refuses("nan", &["row 4, column `narrow`", "NaN"]);
}

#[test]
fn categories_are_read_as_their_names() {
    use polars::prelude::{Categories, DataType, IntoColumn, IpcWriter, NamedFrom, SerWriter, Series};

    let mut frame = polars::df!("time" => ["2021-05-01"; 2], "observed" => [1, 1], "forecast" => [0.5, 0.25]).unwrap();
    let models = Series::new("model".into(), ["a name that is longer than twelve bytes", "B"]);
    frame.with_column(models.cast(&DataType::from_categories(Categories::global())).unwrap().into_column()).unwrap();
    let folder = Folder::with(&[]);
    folder.put("t.parquet", parquet(frame.clone()));
    IpcWriter::new(std::fs::File::create(folder.path("t.arrow")).unwrap()).finish(&mut frame).unwrap();
    for study in
        [folder.load("t.parquet"), folder.load("t.arrow"), crate::input::from_frame("t", &frame, None).unwrap()]
    {
        assert_eq!((names(&study).len(), rows(&study, "B")), (2, vec![vec![0.25]]));
    }
}
