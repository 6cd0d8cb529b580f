//! Values of a catalog that cannot be, times that are too coarse, and where a catalog ends.

use std::fmt::Write;

use super::*;

const LINE: &str = "t.csv --catalog events --horizon 1d --min-mag 4.1 --max-depth 30";

/// Events of one day and cell, each with its depth and magnitude.
fn with_values(values: &[&str]) -> Folder {
    let mut catalog = "time,lon,lat,depth,mag\n".to_owned();
    for (minute, value) in values.iter().enumerate() {
        writeln!(catalog, "2016-08-24T01:{minute:02},13.22,42.31,{value}").unwrap();
    }
    with_catalog(&catalog)
}

fn with_catalog(catalog: &str) -> Folder {
    Folder::with(&[("t.csv", WIDE), ("events", catalog)])
}

fn depths(study: &Study) -> Vec<Option<f64>> {
    study.quakes.iter().flatten().map(|quake| quake.depth).collect()
}

#[test]
fn depths_that_can_only_be_metres_are_read_so() {
    let study = with_values(&["8200,5", "-350,5", "999,5", "31000,5", "-99999,5"]).load(LINE);
    assert_eq!(depths(&study), [Some(8.2), Some(-0.35), Some(0.999), None]);
    assert_mentions(&study.provenance.notes, "metres");
}

#[test]
fn a_unit_in_doubt_is_refused_until_the_option_settles_it() {
    let folder = with_values(&["200,5", "20,5", "1200,5"]);
    folder.refuses(LINE, &["2016-08-24T01:02", "1200", "--depth-unit"]);
    assert_eq!(depths(&folder.load(&format!("{LINE} --depth-unit m"))), [Some(0.2), Some(0.02), Some(1.2)]);
    assert_eq!(depths(&folder.load(&format!("{LINE} --depth-unit km"))), [Some(20.0)]);
    with_values(&["-5,5", "-45,5"]).refuses(LINE, &["downwards"]);
}

#[test]
fn placeholders_are_unknown_values() {
    let study = with_values(&["-999,5", "9999,5", "9.9,5", "99,5", "5,99.9", "5,9.99", "5,-9", "--,5"]).load(LINE);
    assert_eq!(depths(&study), [None, None, Some(9.9), None]);
    assert_mentions(&study.provenance.warnings, "3 events without a magnitude");
    with_values(&["5,45"]).refuses(LINE, &["magnitude 45", "--catalog-columns"]);
}

#[test]
fn a_value_one_rounding_step_from_an_edge_lies_on_it() {
    let values = ["5,4.099999999999999", "5,4.099999904632568", "30.000000000000004,4.1", "5,4.09999"];
    let quakes = with_values(&values).load(LINE).quakes.unwrap();
    assert_eq!(quakes.iter().map(|quake| quake.magnitude).collect::<Vec<_>>(), [4.1; 3]);
    let single_precision =
        with_catalog("time,lon,lat,mag\n2016-08-24,13.22,42.29999923706055,5\n2016-08-24,13.22,42.299999,5\n");
    assert_eq!(cases(&single_precision.load(LINE)), [(1, 0, 1.0), (1, 1, 1.0)]);
}

#[test]
fn the_top_of_the_depth_range_is_inclusive_and_sea_level_is_no_limit() {
    let folder = with_values(&["-1,5", "9.99,5", "10,5", "30,5"]);
    let study = folder.load(&format!("{LINE} --min-depth 10"));
    assert_eq!((depths(&study), study.provenance.events.unwrap().too_deep), (vec![Some(10.0), Some(30.0)], 2));
    assert_eq!(depths(&folder.load(&format!("{LINE} --min-depth 0"))).len(), 4);
}

#[test]
fn a_time_that_could_lie_in_either_window_is_refused() {
    // Midnight before 24 August 2016 is 2016.64481, and a thousandth of a year is nearly nine hours.
    for (head, time) in
        [("year", "2016"), ("decimal_year", "2016.645"), ("year,month,day", "2016,8,0"), ("time", "2016-08")]
    {
        let folder = with_catalog(&format!("{head},lon,lat,mag\n{time},13.22,42.31,5\n"));
        folder.refuses(LINE, &["too coarse", "--exact-times"]);
        folder.load(&format!("{LINE} --exact-times"));
        assert_eq!(cases(&folder.load(&LINE.replace("4.1", "6"))), []);
    }
    for (head, time) in [("decimal_year", "2016.646"), ("date", "2016-08-24"), ("year,month,day,hour", "2016,8,24,")] {
        assert_eq!(
            cases(&with_catalog(&format!("{head},lon,lat,mag\n{time},13.22,42.31,5\n")).load(LINE)),
            [(1, 1, 1.0)]
        );
    }
}

#[test]
fn whole_years_serve_windows_of_whole_years() {
    let folder =
        Folder::with(&[("t", "time,A\n2015-01-01,1\n2016-01-01,1\n"), ("c", "year,lon,lat,mag\n2016,1,2,5\n")]);
    assert_eq!(cases(&folder.load("t --catalog c")), [(1, 0, 1.0)]);
}

#[test]
fn an_incomplete_event_is_a_warning_only_if_it_could_have_counted() {
    let complete = "year,month,day,hour,minute,second,lon,lat,mag\n2016,8,24,1,2,3,13.22,42.31,5\n";
    let harmless = "1703,1,14,,,,13.22,42.31,7\n1328,0,0,,,,13.22,42.31,7\n1400,2,29,19,15,,13.22,42.31,5\n\
                    2001,1,1,0,0,0,-999,-999,5\n,,,,,,13.22,42.31,2\n";
    let study = with_catalog(&format!("{complete}{harmless}")).load("t.csv --catalog events --horizon 1d --min-mag 4");
    assert_eq!((cases(&study), study.provenance.warnings), (vec![(1, 1, 1.0)], vec![]));
    assert_mentions(&study.provenance.notes, "2 events without a time or a position, which could not have counted");
    let doubtful = with_catalog(&format!("{complete}NaN,NaN,NaN,NaN,NaN,NaN,NaN,NaN,4.5\n")).load(LINE);
    assert_mentions(&doubtful.provenance.warnings, "1 event without a time or a position, left out");
}

/// Forecasts for each day of August with one outcome each, and an event at noon of each day up to `last_day`.
fn august(last_day: u32) -> Folder {
    let mut table = "time,observed,A\n".to_owned();
    let mut catalog = "time,lon,lat,mag\n".to_owned();
    for day in 1..=31 {
        writeln!(table, "2016-08-{day:02},1,0.5").unwrap();
    }
    for day in 1..=last_day {
        writeln!(catalog, "2016-08-{day:02}T12:00,1,2,5").unwrap();
    }
    Folder::with(&[("t", &table), ("c", &catalog)])
}

#[test]
fn windows_past_the_end_of_the_catalog_bring_a_warning_and_can_be_left_out() {
    let folder = august(31);
    let line = "t --catalog c --horizon 7d --min-mag 4";
    assert_mentions(&folder.load(line).provenance.warnings, "last 6 windows");
    assert_mentions(&folder.load(line).provenance.warnings, "--observed-until 2016-08-31");
    assert_eq!(folder.load(&line.replace("7d", "1d")).provenance.warnings, [""; 0]);

    let study = folder.load(&format!("{line} --observed-until 31.08.2016"));
    assert_eq!(windows(&study).last().unwrap(), "2016-08-25 2016-09-01");
    assert_eq!(cases(&study), (0..25).map(|time| (time, 0, 7.0)).collect::<Vec<_>>());
    assert_eq!(study.provenance.warnings, [""; 0]);

    folder.convert(line, "all.arrow");
    let reopened = folder.load("all.arrow --observed-until 2016-08-31");
    assert_same(&reopened, &study);
    assert_eq!((reopened.provenance.events, reopened.provenance.warnings), (study.provenance.events, vec![]));
}

#[test]
fn the_end_of_observation_also_cuts_a_table_with_outcomes() {
    let folder = august(0);
    let study = folder.load("t --horizon 2d --observed-until 2016-08-04T00:00");
    assert_eq!((rows(&study, "A").len(), cases(&study)), (2, vec![(0, 0, 1.0), (1, 0, 1.0)]));
    folder.refuses("t --horizon 7d --observed-until 2016-08-04", &["every window", "2016-08-08"]);
}

#[test]
fn a_gridded_forecast_gives_the_top_of_the_depth_range() {
    let folder = with_values(&["9,5", "70,5", "100,5"]);
    folder.put("slab.dat", "13.2 13.3 42.3 42.4 70 150 4 5 2 1\n");
    folder.put("both.dat", "13.2 13.3 42.3 42.4 0 70 4 5 1 1\n13.2 13.3 42.3 42.4 70 150 4 5 4 1\n");
    let options = "--catalog events --start 2016-08-24 --horizon 1d";
    assert_eq!(depths(&folder.load(&format!("slab.dat {options}"))), [Some(70.0), Some(100.0)]);
    folder.refuses(&format!("slab.dat both.dat {options}"), &["--min-depth 70"]);
    assert_eq!(rows(&folder.load(&format!("slab.dat both.dat {options} --min-depth 70")), "both"), [[4.0]]);
    assert_mentions(&folder.load(&format!("both.dat {options} --min-depth 50")).provenance.warnings, "from 0 km");
}
