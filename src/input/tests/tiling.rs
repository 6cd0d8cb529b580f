//! Bins, layers, windows and cells that do or do not fit together, and values that cannot be.

use super::{Folder, assert_mentions, cases, rows, windows};
use crate::input::geometry;

const YEAR: &str = "--catalog seen.csv --start 2021-01-01 --horizon 1y";

fn with_forecast(name: &str, text: &str) -> Folder {
    Folder::with(&[(name, text), ("seen.csv", "time,lon,lat,depth,mag\n2021-05-01T08:00:00,20.05,38.05,9,4.2\n")])
}

/// Each bin has its depths, its magnitudes, and a rate of 0.5.
fn ascii(bins: &[&str]) -> String {
    bins.iter().map(|bin| format!("20 20.1 38 38.1 {bin} 0.5 1\n")).collect()
}

fn table(bins: [&str; 2]) -> String {
    format!("lon,lat,mag_min,mag_max,rate\n20.05,38.05,{},0.5\n20.05,38.05,{},0.5\n", bins[0], bins[1])
}

fn float_csv(bins: &str) -> String {
    format!("lon_min,lon_max,lat_min,lat_max,depth_min,depth_max,{bins}\n20,20.1,38,38.1,0,30,0.5,0.5\n")
}

#[test]
fn ranges_that_overlap_are_refused_in_every_format() {
    for (text, ranges) in [
        (ascii(&["0 30 4 9", "0 30 4.5 9"]), "magnitude bins 4 to 9 and 4.5 to 9"),
        (ascii(&["0 20 4 9", "10 40 4 9"]), "depth layers 0 to 20 and 10 to 40 km"),
        (table(["4,9", "4.5,9"]), "magnitude bins 4 to 9 and 4.5 to 9"),
        (float_csv("4.0+,4.5+"), "magnitude bins 4+ and 4.5+"),
    ] {
        with_forecast("m.txt", &text).refuses(&format!("m.txt {YEAR} --cell-size 0.1"), &["m.txt", ranges, "overlap"]);
    }
}

#[test]
fn gaps_are_warned_of_in_every_format() {
    for (text, gap) in [
        (ascii(&["0 30 4 4.1", "0 30 5 9"]), "gap from 4.1 to 5."),
        (ascii(&["0 20 4 9", "30 40 4 9"]), "gap from 20 to 30 km"),
        (table(["4,4.1", "5,9"]), "gap from 4.1 to 5."),
        (float_csv("4.0-4.1,5.0+"), "gap from 4.1 to 5."),
    ] {
        assert_mentions(
            &with_forecast("m.txt", &text).load(&format!("m.txt {YEAR} --cell-size 0.1")).provenance.warnings,
            gap,
        );
    }
    let tiled = with_forecast("m.dat", &ascii(&["0 30 4 4.09", "0 30 4.1 9"])).load(&format!("m.dat {YEAR}"));
    assert_eq!(tiled.provenance.warnings, [""; 0]);
}

#[test]
fn local_days_tile_across_a_clock_change() {
    let autumn = "time,A\n2021-11-06T00:00-07:00,1\n2021-11-07T00:00-07:00,1\n2021-11-08T00:00-08:00,1\n";
    let spring = "time,A\n2021-03-14T00:00-08:00,1\n2021-03-15T00:00-07:00,1\n2021-03-16T00:00-07:00,1\n";
    let seen = "time,lon,lat,mag\n2021-11-07T23:30-08:00,0,0,5\n2021-03-15T00:30-07:00,0,0,5\n";
    for text in [autumn, spring] {
        let folder = Folder::with(&[("m.csv", text), ("seen.csv", seen)]);
        folder.convert("m.csv --catalog seen.csv --horizon 1d", "m.arrow");
        for line in ["m.csv --catalog seen.csv", "m.csv --catalog seen.csv --horizon 1d", "m.arrow --horizon 1d"] {
            let study = folder.load(line);
            assert_eq!(study.windows.ends[..2], study.windows.starts[1..], "{:?}", windows(&study));
            assert_eq!(cases(&study), [(1, 0, 1.0)]);
        }
    }
}

#[test]
fn an_event_between_two_windows_is_not_outside_the_period() {
    let folder = with_forecast("m.csv", "time,A\n2021-04-29,1\n2021-05-06,1\n");
    let study = folder.load("m.csv --catalog seen.csv --horizon 1d");
    let facts = crate::views::facts(&study);
    let value = |item| facts.iter().find(|fact| fact.item == item).unwrap().value.as_str();
    assert_eq!([value("between windows"), value("outside the period")], ["1", "0"]);
    assert_mentions(&study.provenance.notes, "1 event between two windows");
}

#[test]
fn a_tile_is_the_same_cell_by_its_edges() {
    for number in (0..4_u32.pow(11)).step_by(1009) {
        let key: String = (0..11).map(|digit| char::from(b'0' + (number >> (2 * digit) & 3) as u8)).collect();
        let tile = geometry::from_quadkey(&key).unwrap();
        let edges = [tile.west, tile.east, tile.south, tile.north];
        assert_eq!(geometry::from_edges(edges.into()).unwrap(), tile, "{key}");
    }
}

#[test]
fn fill_values_are_refused_with_their_place_unless_they_are_masked() {
    for fill in ["1e20", "9.96921e36"] {
        let text = format!("time,A\n2021-05-01,0.5\n2021-05-02,{fill}\n");
        with_forecast("m.csv", &text).refuses("m.csv --catalog seen.csv", &["line 3", "`A`", "fill value"]);
        let frame = polars::df!("time" => ["2021-05-01"], "A" => [fill.parse::<f32>().unwrap()]).unwrap();
        let folder = with_forecast("m.dat", &ascii(&["0 30 4 9"]).replace("0.5", fill));
        folder.put("m.parquet", super::parquet(frame));
        folder.refuses("m.parquet --catalog seen.csv --horizon 1d", &["row 1", "fill value"]);
        folder.refuses(&format!("m.dat {YEAR}"), &["line 1", "fill value"]);
    }
    let masked = ascii(&["0 30 4 9"]) + "20.1 20.2 38 38.1 0 30 4 9 nan 0\n";
    assert_eq!(rows(&with_forecast("m.dat", &masked).load(&format!("m.dat {YEAR}")), "m"), [[0.5]]);
}

#[test]
fn local_months_tile() {
    let text = "time,observed,A\n2021-02-01T00:00+01:00,0,1\n2021-03-01T00:00+01:00,0,1\n2021-04-01T00:00+02:00,0,1\n";
    let study = Folder::with(&[("m.csv", text)]).load("m.csv");
    assert_eq!(study.windows.ends[..2], study.windows.starts[1..]);
    assert_eq!(study.windows.ends[2].to_string(), "2021-04-30T22:00:00Z");
}
