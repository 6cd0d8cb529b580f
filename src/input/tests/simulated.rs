//! Synthetic catalogs as simulation codes write them.

use polars::df;

use super::{Folder, assert_mentions, assert_same, names, parquet, rows, windows};
use crate::study::Study;

const HEADER: &str = "lon,lat,mag,time_string,depth,catalog_id\n";
const COMMON: &str = "--cells cells.txt --catalog seen.csv --horizon 1d";

fn folder() -> Folder {
    let seen = "time,lon,lat,depth,mag\n2021-05-01T08:00:00,20.05,38.05,9,4.0\n";
    Folder::with(&[("cells.txt", "20.05 38.05\n20.15 38.05\n"), ("seen.csv", seen)])
}

/// Events of magnitude 4.5 in the first cell, each with a depth and a catalog.
fn events(day: u32, events: &[(f64, u32)]) -> String {
    let lines = events
        .iter()
        .enumerate()
        .map(|(row, (depth, id))| format!("20.05,38.05,4.5,2021-05-{day:02}T{:02}:00:00,{depth},{id}\n", 23 - row));
    format!("{HEADER}{}", lines.collect::<String>())
}

fn with_ids(ids: &[u32]) -> String {
    events(1, &ids.iter().map(|&id| (5.0, id)).collect::<Vec<_>>())
}

fn load(text: &str, options: &str) -> Study {
    let folder = folder();
    folder.put("m.csv", text);
    folder.load(&format!("m.csv {COMMON} --start 2021-05-01 {options}"))
}

fn rate(text: &str, options: &str) -> f64 {
    rows(&load(text, options), "m")[0][0]
}

#[test]
fn depths_in_metres_are_recognised_and_the_catalogs_unit_does_not_overrule_a_file() {
    let metres = events(1, &[(7000.0, 0), (29000.0, 1), (31000.0, 1)]);
    assert_eq!(rate(&metres, "--max-depth 30"), 1.0);
    let kilometres = events(1, &[(7.0, 0), (29.0, 1), (31.0, 1)]);
    assert_eq!(rate(&kilometres, "--max-depth 30 --depth-unit m"), 1.0);

    let folder = folder();
    folder.put("m/m_2021-05-01.csv", metres);
    folder.put("m/m_2021-05-02.csv", events(2, &[(400.0, 0)]));
    folder.refuses(&format!("m {COMMON} --max-depth 30"), &["m_2021-05-02.csv", "look like km", "depth_m"]);
}

#[test]
fn placeholders_are_left_out_and_named() {
    let odd = "-999,38.05,4.5,2021-05-01T01:00:00,5,1\n20.05,38.05,-999,2021-05-01T01:00:00,5,1\n";
    let study = load(&(with_ids(&[0]) + odd), "");
    assert_eq!((rows(&study, "m")[0][0], study.provenance.min_magnitude), (0.5, Some(4.5)));
    assert_mentions(&study.provenance.warnings, "Left out 2 of the 3 simulated events of `m` for lack of");
}

#[test]
fn swapped_positions_are_named_as_the_cause_and_can_be_mended() {
    let swapped = "38.05,20.05,4.5,2021-05-01T01:00:00,5,0,\n38.05,20.05,4.5,2021-05-01T02:00:00,5,1,\n";
    assert_mentions(&load(swapped, "").provenance.warnings, "longitude and latitude swapped");
    assert_eq!(rate(swapped, "--simulated-columns lon=2,lat=1"), 1.0);
}

#[test]
fn the_default_threshold_is_round() {
    for (lowest, threshold) in [("4.0000031", 4.0), ("4.0413", 4.0), ("3.95", 3.95), ("2.4999999", 2.5)] {
        let study = load(&with_ids(&[0, 1]).replacen("4.5", lowest, 1), "");
        assert_eq!(study.provenance.min_magnitude, Some(threshold), "{lowest}");
    }
    let many = with_ids(&[0]) + &"20.05,38.05,3.95002,2021-05-01T01:00:00,5,0\n".repeat(100);
    assert_eq!(load(&many, "").provenance.min_magnitude, Some(3.95));
}

#[test]
fn ids_may_start_from_one() {
    assert_eq!(rate(&with_ids(&[1, 2, 2, 4]), ""), 1.0);
    assert_eq!(rate(&with_ids(&[3, 20]), ""), 0.1);
    // Here catalog 0 is empty, since that makes ten.
    assert_eq!(rate(&with_ids(&[1, 9]), ""), 0.2);
}

#[test]
fn batches_whose_ids_start_again_are_refused_or_counted_apart() {
    let joined = with_ids(&[0, 1, 2, 2, 0, 1, 2]);
    let folder = folder();
    folder.put("m.csv", &joined);
    folder.refuses(&format!("m.csv {COMMON} --start 2021-05-01"), &["2 batches", "--simulations 6"]);
    assert_same(&load(&joined, "--simulations 6"), &load(&with_ids(&[0, 1, 2, 2, 3, 4, 5]), ""));
    assert_mentions(&load(&joined, "--simulations 3").provenance.warnings, "start again");
}

#[test]
fn empty_catalogs_may_stand_anywhere() {
    let empty = |ids: std::ops::Range<u32>| ids.map(|id| format!(",,,,,{id}\n")).collect::<String>();
    let event = "20.05,38.05,4.5,1619856000000,5,300\n";
    let text = format!("{HEADER}{}{event}{}", empty(0..300), empty(301..500));
    assert_eq!(rate(&text, ""), 1.0 / 500.0);
}

#[test]
fn a_window_may_be_in_several_files() {
    let folder = folder();
    folder.put("m/m_2021-05-01_2021-05-02_C0_C1.csv", with_ids(&[1, 1]));
    folder.put("m/m_2021-05-01_2021-05-02_C2_C3.csv", with_ids(&[3]));
    let line = format!("m {COMMON} --simulations 4");
    assert_same(&folder.load(&line), &load(&with_ids(&[1, 1, 3]), "--simulations 4"));
    folder.put("m/m_2021-05-01_2021-05-02_C2_C3.csv", with_ids(&[1]));
    folder.refuses(&line, &["same ids", "C0_C1", "C2_C3"]);
}

#[test]
fn numbered_files_follow_the_times() {
    let folder = folder();
    for (number, ids) in [(9, &[(5.0, 0)][..]), (10, &[(5.0, 0), (5.0, 1)])] {
        folder.put(&format!("etas/day_{number}.csv"), events(number - 8, ids));
    }
    folder.put("times.txt", "2021-05-01\n2021-05-02\n");
    let study = folder.load(&format!("etas {COMMON} --times times.txt"));
    assert_eq!((names(&study), windows(&study).len()), (vec!["etas"], 2));
    assert_eq!(rows(&study, "etas"), [[0.5, 0.0], [1.0, 0.0]]);
    folder.refuses(&format!("etas {COMMON} --start 2021-05-01"), &["day_10.csv", "none of the simulated", "--times"]);
}

#[test]
fn parquet_and_other_names_give_what_csep_csv_gives() {
    let plain = load(&with_ids(&[0, 0, 1, 3]), "");
    let times = ["2021-05-01T01:00:00"; 4];
    let frame =
        df!("x" => [20.05f32; 4], "lat" => [38.05; 4], "time" => times, "mag" => [4.5; 4], "run" => [0, 0, 1, 3]);
    let folder = folder();
    folder.put("m.parquet", parquet(frame.unwrap()));
    let line = format!("m.parquet {COMMON} --start 2021-05-01 --simulated-columns lon=x,catalog_id=run");
    assert_same(&folder.load(&line), &plain);
}

#[test]
fn small_batches_and_batches_of_one_time_are_noticed() {
    assert_mentions(&load(&with_ids(&[0, 1, 0, 1]), "").provenance.warnings, "start again");
    assert_same(&load(&with_ids(&[0, 1, 0, 1]), "--simulations 4"), &load(&with_ids(&[0, 1, 2, 3]), ""));
    let lines = [0, 1, 2, 0, 1, 2].map(|id| format!("20.05,38.05,4.5,2021-05-01T12:00:00,5,{id}\n"));
    let folder = folder();
    folder.put("m.csv", format!("{HEADER}{}", lines.concat()));
    folder.refuses(&format!("m.csv {COMMON} --start 2021-05-01"), &["2 batches"]);
}
