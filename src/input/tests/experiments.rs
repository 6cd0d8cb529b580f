//! floatCSEP experiments. The expected windows are those that floatCSEP 0.5.2 lays out for the same settings.

use super::folders::SIMULATED;
use super::gridded::ASCII;
use super::*;

const ONE_DAY: &str = "time_config: {start_date: 2016-08-23, end_date: 2016-08-24}";

/// An experiment with one gridded model of 3.75 earthquakes a year.
fn experiment(settings: &str) -> Folder {
    let models = if settings.contains("models:") { "" } else { "models: [{A: {path: a.dat}}]" };
    let config = format!("{settings}\ncatalog: events.csv\n{models}\n");
    Folder::with(&[("config.yml", &config), ("a.dat", ASCII), ("events.csv", CATALOG)])
}

fn laid_out(time_config: &str) -> String {
    windows(&experiment(&format!("time_config: {{{time_config}}}")).load("config.yml")).join(", ")
}

#[test]
fn windows_are_those_of_floatcsep() {
    for (settings, expected) in [
        (
            "start_date: 2020-07-01, end_date: 2023-07-01, horizon: 1 year",
            "2021-01-01 2022-01-01, 2022-01-01 2023-01-01",
        ),
        ("start_date: 2020-01-15, intervals: 2, horizon: 3-months", "2020-02-01 2020-05-01, 2020-05-01 2020-08-01"),
        ("start_date: 2021-03-01, end_date: 2021-03-20, horizon: 1week", "2021-03-07 2021-03-14"),
        ("end_date: 2021-03-20, intervals: 1, horizon: 1 month", "2021-02-01 2021-03-01"),
        ("start_date: 2021-03-01, end_date: 2021-03-04, intervals: 2", "2021-03-01 2021-03-02, 2021-03-02 2021-03-04"),
        (
            "start_date: 2021-03-01T12:00:00, end_date: 2021-03-03T00:00:00, horizon: 1 day",
            "2021-03-01T12:00:00Z 2021-03-02T12:00:00Z",
        ),
        ("start_date: 2021-03-01T00:00:00+09:00, end_date: 2021-03-02T00:00:00+09:00", "2021-03-01 2021-03-02"),
        (
            "exp_class: td, start_date: 2021-03-01, end_date: 2021-03-05, horizon: 3 days, timeoffset: 2 days",
            "2021-03-01 2021-03-04, 2021-03-03 2021-03-06",
        ),
        ("exp_class: td, start_date: 2021-03-01, timeintervals: 1, horizon: 2 days", "2021-03-01 2021-03-03"),
        (
            "exp_class: td, start_date: 2021-03-01, end_date: 2021-03-04, horizon: 2 days, offset: 1 day",
            "2021-03-01 2021-03-03",
        ),
        (
            "time_windows: [[2021-01-01, 2021-07-01], [2022-01-01, 2022-02-01]]",
            "2021-01-01 2021-07-01, 2022-01-01 2022-02-01",
        ),
        (
            "time_windows: [[2021-01-01, 2021-07-01], [2021-01-01, 2022-02-01]]",
            "2021-01-01 2021-07-01, 2021-07-01 2022-02-01",
        ),
    ] {
        assert_eq!(laid_out(settings), expected, "{settings}");
    }
}

#[test]
fn a_setting_that_is_not_used_or_not_understood_is_named() {
    let settings = "time_config: {start_date: 2015-07-01, end_date: 2017-01-01, horizon: 1 year, offset: 1 day, horzion: 2}\n\
                    models: [{A: {path: a.dat, forecast_units: 5}}]";
    let warnings = experiment(settings).load("B=config.yml").provenance.warnings;
    for phrase in ["`horzion`", "`offset` is not used", "starts on 2016-01-01", "`forecast_units`", "`B=`"] {
        assert_mentions(&warnings, phrase);
    }
    experiment(&format!("{ONE_DAY}\nregion_config: {{mag_min: [4]}}")).refuses("config.yml", &["`mag_min`"]);
    experiment(&ONE_DAY.replace('}', ", horizon: 12 hours}"))
        .refuses("config.yml", &["`horizon`", "whole number of days"]);
}

#[test]
fn depths_and_the_greatest_magnitude_limit_the_events() {
    fn magnitudes(region: &str) -> Vec<f64> {
        let day = "time_config: {start_date: 2016-08-24, end_date: 2016-08-25}";
        let study = experiment(&format!("{day}\nregion_config: {{mag_min: 4, {region}}}")).load("config.yml");
        study.quakes.unwrap().iter().map(|quake| quake.magnitude).collect()
    }
    assert_eq!(magnitudes("depth_min: 0, depth_max: 40"), [6.1, 5.0]);
    assert_eq!(magnitudes("depth_min: 10, depth_max: 40"), [5.0]);
    assert_eq!(magnitudes("mag_max: 6.1, depth_max: 40"), [5.0]);
}

#[test]
fn the_copy_among_the_results_gives_the_same_study() {
    let folder = experiment(ONE_DAY);
    let copy = "path: ..\nrun_dir: results\ntime_config:\n  time_windows:\n  - - 2016-08-23 00:00:00\n    - 2016-08-24 00:00:00\n\
                catalog: events.csv\nmodels:\n- A:\n    forecast_unit: 1\n    path: a.dat\n";
    folder.put("results/repr_config.yml", copy);
    assert_same(&folder.load("results/repr_config.yml"), &folder.load("config.yml"));
}

#[test]
fn a_region_may_be_written_out_and_models_may_be_ordered() {
    let settings = "region_config: {region: {dh: 0.1, polygons: [{lon: 13.2, lat: 42.3}]}}\norder: [2, 0]\n\
                    models: [{A: {path: a.dat, forecast_unit: 2}}, {B: {flavours: {x: a.dat, y: a.dat}}}]";
    let study = experiment(&format!("{ONE_DAY}\n{settings}")).load("config.yml");
    assert_eq!((names(&study), cases(&study)), (vec!["B@y", "A"], vec![(0, 0, 2.0)]));
    assert!((rows(&study, "A")[0][0] - 1.5 / 366.0).abs() < 1e-12);
}

fn with_folder_model(time_config: &str, model: &str) -> Folder {
    let folder = experiment(&format!(
        "time_config: {{start_date: 2016-08-23, end_date: 2016-08-25, horizon: 1 day, {time_config}}}\n\
         region_config: {{region: region.txt, mag_min: 4}}\nmodels: [{{A: {{path: a, {model}}}}}]"
    ));
    folder.put("region.txt", "13.2 42.2\n13.2 42.3\n");
    folder
}

#[test]
fn a_model_has_the_files_with_its_prefix_and_the_others_are_named() {
    let folder = with_folder_model("exp_class: td", "prefix: run, n_sims: 2");
    let hermes = "realization_id,magnitude,depth,latitude,longitude,time\n1,5.0,8,42.35,13.25,2016-08-23 01:00:00\n";
    folder.put("a/forecasts/run_2016-08-23_2016-08-24.csv", hermes);
    folder.put("a/forecasts/run_old_2016-08-23_2016-08-24.csv", SIMULATED);
    let study = folder.load("config.yml");
    assert_eq!(rows(&study, "A"), [[0.0, 0.5]]);
    assert_mentions(&study.provenance.notes, "run_old_2016-08-23_2016-08-24.csv");
}

#[test]
fn growing_files_and_daily_grids_come_with_a_warning() {
    let folder = with_folder_model("growth: cumulative", "fmt: dat");
    folder.put("a/forecasts/A_2016-08-23_2016-08-24.dat", ASCII);
    folder.put("a/forecasts/A_2016-08-23_2016-08-25.dat", ASCII);
    let study = folder.load("config.yml");
    assert_eq!(rows(&study, "A"), [[0.75, 3.0]]);
    assert_mentions(&study.provenance.warnings, "A_2016-08-23_2016-08-25.dat");
    assert_mentions(&study.provenance.warnings, "yearly rates");
}

#[test]
fn an_xml_bin_is_named_by_its_lower_edge_where_the_settings_say_so() {
    let xml = r#"<f><defaultCellDimension lonRange="0.1" latRange="0.1"/><defaultMagBinDimension>0.2</defaultMagBinDimension>
        <cell lon="13.25" lat="42.35"><bin m="4.0">366</bin><bin m="4.2">732</bin></cell></f>"#;
    for (mag_min, options, expected) in [("4.0", "", 3.0), ("4.0", "--min-mag 4.2", 2.0), ("4.1", "", 2.0)] {
        let folder = experiment(&format!("{ONE_DAY}\nregion_config: {{mag_min: {mag_min}}}"));
        folder.put("a.dat", xml);
        let study = folder.load(&format!("config.yml {options}"));
        assert!((rows(&study, "A")[0][0] - expected).abs() < 1e-9, "{mag_min} {options}");
    }
}

#[test]
fn a_flag_that_is_neither_0_nor_1_keeps_its_bin() {
    let folder = experiment(ONE_DAY);
    folder.put("a.dat", "13.2 13.3 42.3 42.4 0 30 4 5 366 0.1\n");
    let study = folder.load("config.yml");
    assert!((rows(&study, "A")[0][0] - 1.0).abs() < 1e-9);
    assert_mentions(&study.provenance.warnings, "neither 0 nor 1");
}

#[test]
fn settings_as_floatcsep_writes_and_reads_them() {
    let pickled = |micros: i64| {
        format!("!!python/object/apply:pandas._libs.tslibs.timestamps._unpickle_timestamp [{micros}, null, null, 9]")
    };
    let listed = format!("time_windows: [[{}, {}]]", pickled(1_614_556_800_000_000), pickled(1_614_643_200_000_000));
    assert_eq!(laid_out(&listed), "2021-03-01 2021-03-02");
    assert_eq!(laid_out("start_date: 2020-01-01, end_date: 2022-01-01, horizon: 1"), "2020-01-01 2022-01-01");
}

#[test]
fn rates_end_where_the_events_do() {
    let folder = experiment("time_config: {start_date: 2016-01-01, end_date: 2017-01-01}\nmag_min: 4.0\nmag_max: 6.0");
    folder.put("a.dat", "13.2 13.3 42.3 42.4 0 30 4 6 0.5 1\n13.2 13.3 42.3 42.4 0 30 6 9 0.25 1\n");
    assert_eq!(rows(&folder.load("config.yml"), "A"), [[0.5]]);
    folder.put("a.dat", "13.2 13.3 42.3 42.4 0 30 3.95 5 0.5 1\n13.2 13.3 42.3 42.4 0 30 5 9 0.25 1\n");
    folder.refuses("config.yml", &["`mag_min`", "--min-mag 3.95"]);
}
