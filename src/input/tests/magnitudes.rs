//! How the magnitude bins of gridded forecasts, synthetic catalogs and tables are kept.

use std::fmt::Write;

use itertools::iproduct;

use super::folders::simulated_folder;
use super::gridded::{ASCII, CSV, OPTIONS, XML};
use super::*;
use crate::study::{MagnitudeSplit, Magnitudes};

/// Two days, two cells and two bins. `A` follows one distribution throughout, and `B` only on the second day.
pub const BINNED: &str = "time,lon,lat,magnitude,model,forecast,observed
2016-08-23,13.25,42.35,4.0,A,3,1
2016-08-23,13.25,42.35,5.0,A,1,1
2016-08-23,13.25,42.25,4.0,A,1.5,0
2016-08-23,13.25,42.25,5.0,A,0.5,0
2016-08-24,13.25,42.35,4.0,A,6,0
2016-08-24,13.25,42.35,5.0,A,2,0
2016-08-24,13.25,42.25,4.0,A,0,0
2016-08-24,13.25,42.25,5.0,A,0,1
2016-08-23,13.25,42.35,4.0,B,1,1
2016-08-23,13.25,42.35,5.0,B,2,1
2016-08-23,13.25,42.25,4.0,B,0.3,0
2016-08-23,13.25,42.25,5.0,B,0.1,0
2016-08-24,13.25,42.35,4.0,B,1,0
2016-08-24,13.25,42.35,5.0,B,1,0
2016-08-24,13.25,42.25,4.0,B,2,0
2016-08-24,13.25,42.25,5.0,B,2,1
";

#[track_caller]
pub fn magnitudes(study: &Study, model: usize) -> &Magnitudes {
    study.models[model].magnitudes.as_ref().unwrap()
}

pub fn distribution(shares: &[f64]) -> Option<MagnitudeSplit> {
    Some(MagnitudeSplit::Distribution(shares.into()))
}

pub fn whole(rates: &[f64]) -> Option<MagnitudeSplit> {
    Some(MagnitudeSplit::F64(rates.to_vec().into()))
}

pub fn binned_cases(study: &Study) -> Vec<(u32, u32, f64, f64)> {
    let cases = &study.binned_outcomes.as_ref().unwrap().cases;
    cases.iter().map(|case| (case.time, case.cell, case.magnitude, case.observed)).collect()
}

/// floatCSEP CSV for the southern and the northern cell.
pub fn gridded(edges: &str, south: &str, north: &str) -> String {
    format!("lon_min,lon_max,lat_min,lat_max,{edges}\n13.2,13.3,42.3,42.4,{north}\n13.2,13.3,42.2,42.3,{south}\n")
}

fn open(text: &str, options: &str) -> Study {
    Folder::with(&[("a", text), ("events", CATALOG), ("cells", "13.25 42.35\n")])
        .load(&format!("a {OPTIONS} {options}"))
}

fn days(first: &str, second: &str) -> Study {
    Folder::with(&[("f/a_2016-08-23.csv", first), ("f/a_2016-08-24.csv", second), ("events", CATALOG)])
        .load("f --catalog events --horizon 1d")
}

#[test]
fn bins_in_one_proportion_are_one_distribution_in_every_format() {
    for text in [ASCII, CSV, XML] {
        let study = open(text, "");
        assert_eq!(magnitudes(&study, 0).bins.edges(), [4.0, 4.1]);
        assert_eq!(magnitudes(&study, 0).splits, [distribution(&[2.0 / 3.0, 1.0 / 3.0])]);
        let upper = open(text, "--min-mag 4.1");
        assert_eq!(
            (magnitudes(&upper, 0).bins.edges(), &magnitudes(&upper, 0).splits[0]),
            (&[4.1][..], &distribution(&[1.0]))
        );
    }
}

#[test]
fn other_bins_are_kept_whole_and_follow_their_cells() {
    let text = gridded("4.2,4.0,4.1", "3,1,2", "4,6,5");
    assert_eq!(magnitudes(&open(&text, ""), 0).splits, [whole(&[1.0, 2.0, 3.0, 6.0, 5.0, 4.0])]);
    assert_eq!(magnitudes(&open(&text, "--min-mag 4.1"), 0).splits, [whole(&[2.0, 3.0, 5.0, 4.0])]);
    assert_eq!(magnitudes(&open(&text, "--cells cells"), 0).splits, [whole(&[6.0, 5.0, 4.0])]);
}

#[test]
fn layers_are_summed_and_masked_bins_are_zero() {
    let deeper = ASCII.replace(" 0 30 ", " 30 60 ").replace("4.1 2 1", "4.1 7 0");
    let text = format!("{ASCII}{deeper}");
    assert_eq!(magnitudes(&open(&text, ""), 0).splits, [whole(&[1.0, 0.5, 2.0, 2.0])]);
    assert_eq!(magnitudes(&open(&text, "--max-depth 30"), 0).splits, [distribution(&[2.0 / 3.0, 1.0 / 3.0])]);
}

#[test]
fn a_distribution_that_is_more_than_a_rounding_is_told_of() {
    // The distribution gives the northern cell's upper bin half of the 8e-6 that it has more.
    let near = open(&gridded("4,5", "1,1", "0.999992,1.000008"), "");
    assert!((magnitudes(&near, 0).deviation - 4e-6).abs() < 1e-9);
    assert_mentions(
        &near.provenance.notes,
        "`a` are kept as one law for all cells, which changes a bin's rate by at most 4.0e-6",
    );
    assert!(open(&gridded("4,5", "1,1", "1,1.0000001"), "").provenance.notes.is_empty());
    for north in ["0.99997,1.00003", "1,0"] {
        let far = open(&gridded("4,5", "1,1", north), "");
        assert!(matches!(magnitudes(&far, 0).splits[0], Some(MagnitudeSplit::F64(_))));
        assert_eq!(magnitudes(&far, 0).deviation, 0.0);
    }
}

#[test]
fn a_window_keeps_its_own_distribution_however_near_the_last_one_is() {
    let even = gridded("4,5", "1,1", "2,2");
    let near = days(&even, &gridded("4,5", "1048575,1048577", "0,0"));
    let step = 0.5 / 1_048_576.0;
    assert_eq!(magnitudes(&near, 0).splits, [distribution(&[0.5, 0.5]), distribution(&[0.5 - step, 0.5 + step])]);
    let other = days(&even, &gridded("4,5", "3,1", "0,0"));
    assert_eq!(magnitudes(&other, 0).splits, [distribution(&[0.5, 0.5]), distribution(&[0.75, 0.25])]);
}

#[test]
fn windows_with_different_bins_get_the_shared_ones() {
    let study = days(&gridded("4,4.5,5,6", "1,2,3,4", "4,3,2,1"), &gridded("4,5,5.5", "2,1,1", "4,2,2"));
    assert_eq!(magnitudes(&study, 0).bins.edges(), [4.0, 5.0]);
    assert_eq!(magnitudes(&study, 0).splits, [whole(&[3.0, 7.0, 7.0, 3.0]), distribution(&[0.5, 0.5])]);
    assert_mentions(&study.provenance.notes, "summed into 2 magnitude bins from 4 to 5+");
    assert_eq!(
        magnitudes(&study, 0).to_string(),
        "2 magnitude bins from 4 to 5+, kept as one law for all cells in 1 of 2 windows and whole in the others"
    );

    let partly = days(&gridded("4,5", "1,2", "3,4"), "lon,lat,rate\n13.25,42.25,1\n13.25,42.35,2\n");
    assert_eq!(partly.models[0].magnitudes, None);
    assert_mentions(&partly.provenance.notes, "only some windows");
}

#[test]
fn models_with_different_bins_or_none_open_together() {
    let folder = Folder::with(&[("t", BINNED), ("g", ASCII), ("events", CATALOG)]);
    folder.put("w", WIDE.replace(",A,B", ",C,D"));
    let study = folder.load("t g w --start 2016-08-23 --horizon 1d --catalog events");
    let edges = study.models.iter().map(|model| Some(model.magnitudes.as_ref()?.bins.edges())).collect::<Vec<_>>();
    assert_eq!(edges, [Some(&[4.0, 5.0][..]), Some(&[4.0, 5.0]), Some(&[4.0, 4.1]), None, None]);
    assert_eq!((&magnitudes(&study, 2).splits[1], &study.binned_outcomes), (&None, &None));
}

#[test]
fn an_experiment_scales_whole_bins() {
    let config = "time_config: {start_date: 2017-01-01, end_date: 2019-01-01, intervals: 2}
region_config: {mag_min: 4.0}\ncatalog: events\nmodels:\n  - a: {path: a.csv, forecast_unit: 0.5}\n";
    let folder = Folder::with(&[("config.yml", config), ("a.csv", &gridded("4,5", "1,2", "4,3")), ("events", CATALOG)]);
    let study = folder.load("config.yml");
    assert_eq!(rows(&study, "a"), [[6.0, 14.0], [6.0, 14.0]]);
    assert_eq!(magnitudes(&study, 0).splits, [whole(&[2.0, 4.0, 8.0, 6.0]), whole(&[2.0, 4.0, 8.0, 6.0])]);
}

#[test]
fn synthetic_catalogs_are_binned_from_the_lowest_magnitude() {
    let study = simulated_folder().load("s --cells cells --catalog events --min-mag 4.05");
    let edges = magnitudes(&study, 0).bins.edges();
    assert_eq!((edges.len(), edges[0], edges[3], edges[40]), (41, 4.05, 4.35, 8.05));
    assert_eq!(magnitudes(&study, 0).splits, vec![Some(MagnitudeSplit::Simulated); 3]);
}

#[test]
fn a_table_has_bins_in_any_order_of_its_rows() {
    let folder = Folder::with(&[("t", BINNED)]);
    let study = folder.load("t");
    assert_eq!(rows(&study, "A"), [[2.0, 4.0], [0.0, 8.0]]);
    assert_eq!(magnitudes(&study, 0).splits, [distribution(&[0.75, 0.25]), distribution(&[0.75, 0.25])]);
    assert_eq!(magnitudes(&study, 1).splits, [whole(&[0.3, 0.1, 1.0, 2.0]), distribution(&[0.5, 0.5])]);
    assert_eq!(cases(&study), [(0, 1, 2.0), (1, 0, 1.0)]);
    assert_eq!(binned_cases(&study), [(0, 1, 4.0, 1.0), (0, 1, 5.0, 1.0), (1, 0, 5.0, 1.0)]);
    assert_eq!(study.provenance.min_magnitude, Some(4.0));
    assert!(!study.provenance.notes.concat().contains("not used"));
    for column in 0..4 {
        let mut lines = BINNED.lines().collect::<Vec<_>>();
        lines[1..].reverse();
        lines[1..].sort_by_key(|line| (line.split(',').nth(column), line.contains(",B,")));
        folder.put("sorted", lines.join("\n"));
        assert_same(&folder.load("sorted"), &study);
    }

    let upper = folder.load("t --min-mag 5");
    assert_eq!(rows(&upper, "A"), [[0.5, 1.0], [0.0, 2.0]]);
    assert_eq!(binned_cases(&upper), [(0, 1, 5.0, 1.0), (1, 0, 5.0, 1.0)]);
    folder.refuses("t --min-mag 4.5", &["`A`", "--min-mag 4 or 5"]);
}

#[test]
fn outcomes_are_kept_in_the_bins_that_the_models_of_a_table_share() {
    let table = "time,mag,model,rate,obs\n2016-01-01,4,A,1,1\n2016-01-01,4.5,A,1,2\n2016-01-01,5,A,2,1
2016-01-01,4,B,1,3\n2016-01-01,5,B,1,1\n";
    let folder = Folder::with(&[("t", table), ("wide", "time,mag,obs,A\n2016-01-01,4,0,3\n2016-01-01,5,2,1\n")]);
    assert_eq!(binned_cases(&folder.load("t")), [(0, 0, 4.0, 3.0), (0, 0, 5.0, 1.0)]);
    assert_eq!(binned_cases(&folder.load("wide")), [(0, 0, 5.0, 2.0)]);
    folder.put("bad", table.replace("B,1,3", "B,1,2"));
    folder.refuses("bad", &["line 5", "at magnitude 4 is 2 here and 3"]);
    folder.put("bad", table.replace("4,B", "4.5,B"));
    folder.refuses("bad", &["4 for `A` and 4.5 for `B`", "--min-mag 4.5"]);
}

#[test]
fn a_table_that_lacks_or_repeats_a_bin_is_refused() {
    let lacking = BINNED.replace("2016-08-24,13.25,42.35,5.0,B,1,0\n", "");
    let folder = Folder::with(&[("cell", &lacking), ("twice", &BINNED.replace("5.0,A,2,0", "4.0,A,2,0"))]);
    folder.put("window", lacking.replace("2016-08-24,13.25,42.25,5.0,B,2,1\n", ""));
    folder.refuses("cell", &["`B` has forecasts for 2016-08-24, but none", "lat 42.35 at magnitude 5"]);
    folder.refuses("window", &["`B` has forecasts for 2016-08-24, but none", "at magnitude 5"]);
    folder.refuses("twice", &["line 7", "second forecast", "at magnitude 4"]);
}

#[test]
fn a_magnitude_that_only_describes_the_cases_makes_no_bins() {
    for second in ["4", "5.3", "NA"] {
        let table = format!("time,mag,obs,A\n2016-01-01,4,1,0.5\n2016-01-02,{second},0,0.25\n");
        let study = Folder::with(&[("t", &table)]).load("t");
        assert_eq!((rows(&study, "A"), &study.models[0].magnitudes), (vec![vec![0.5], vec![0.25]], &None));
        assert_mentions(&study.provenance.notes, "not used: `mag`");
    }
}

#[test]
fn a_cell_that_comes_after_all_times_still_counts_in_each() {
    let mut table = String::from("time,cell,mag,obs,A\n");
    for (cells, day) in iproduct!([0..2, 2..3], 1..=3) {
        for (cell, magnitude) in iproduct!(cells, 4..6) {
            writeln!(table, "2016-01-0{day},c{cell},{magnitude},0,{day}{cell}{magnitude}").unwrap();
        }
    }
    let study = Folder::with(&[("t", &table)]).load("t");
    assert_eq!(magnitudes(&study, 0).splits[1], whole(&[204.0, 205.0, 214.0, 215.0, 224.0, 225.0]));
}
