//! Catalog formats, and how events are counted.

use super::*;
use crate::study::EventTally;

fn count(catalog: &str, options: &str) -> Study {
    Folder::with(&[("t.csv", WIDE), ("events", catalog)]).load(&format!("t.csv --catalog events {options}"))
}

#[test]
fn an_event_on_an_edge_belongs_above_it_and_negative_depths_count() {
    let study = count(CATALOG, COUNTING);
    assert_eq!(cases(&study), [(0, 1, 2.0), (1, 0, 1.0)]);
    let tally = EventTally {
        counted: 3,
        outside_region: 1,
        outside_period: 1,
        below_magnitude: 1,
        too_deep: 1,
        ..EventTally::default()
    };
    assert_eq!((study.provenance.events, study.provenance.warnings), (Some(tally), vec![]));
}

#[test]
fn overlapping_windows_each_count_an_event() {
    let study = count(CATALOG, "--horizon 2d --min-mag 4 --max-depth 30");
    assert_eq!(cases(&study), [(0, 0, 1.0), (0, 1, 2.0), (1, 0, 2.0)]);
    assert_eq!(study.quakes.unwrap().len(), 4);
}

const QUAKEML: &str = r#"<?xml version="1.0"?><q:quakeml xmlns:q="x"><eventParameters><event>
<origin publicID="first"><time><value>2001-01-01T00:00:00Z</value></time></origin>
<origin publicID="o?a&amp;b"><time><value>2016-08-24T01:36:32.5Z</value></time><depth><value>8100</value></depth>
<latitude><value>42.31</value><uncertainty>3</uncertainty></latitude><longitude><value>13.22</value></longitude></origin>
<magnitude publicID="local"><mag><value>5.9</value></mag></magnitude><magnitude publicID="moment"><mag><value>6.2</value></mag></magnitude>
<preferredOriginID> o?a&amp;b </preferredOriginID><preferredMagnitudeID>moment</preferredMagnitudeID></event>
<event><type>not existing</type></event></eventParameters></q:quakeml>"#;

/// One earthquake in each format.
pub const FORMATS: [&str; 11] = [
    "lon,lat,M,time_string,depth,catalog_id,event_id\n13.22,42.31,6.2,2016-08-24T01:36:32.500000,8.1,,\n",
    "13.22,42.31,6.2,2016-08-24T01:36:32.5,8.1,-1,7\n",
    r#"{"name": "x", "catalog": [["7", 1472002592500, 42.31, 13.22, 8.1, 6.2]], "region": null}"#,
    "time,latitude,longitude,depth,mag,magType,updated,place,magSource\n\
     2016-08-24T01:36:32.500Z,42.31,13.22,8.1,6.2,mww,2020-01-01T00:00:00Z,\"5 km W of A, \"\"B\"\"\nC\",us\n",
    "#EventID|Time|Latitude|Longitude|Depth/km|Author|ContributorID|MagType|Magnitude|EventLocationName\n\
     7|2016-08-24T01:36:32.5|42.31|13.22|8.1|||Mw|6.2|1 km W, 2 km N\n",
    QUAKEML,
    "13.22\t42.31\t2016.645\t8\t24\t6.2\t8.1\t1\t36\t32.5\n",
    "Year\tMo\tDa\tHo\tMi\tSe\tLat\tLon\tDepth\tMw\tsigMw\t\n  2016.0\t 8.0\t 24.0\t 1.0\t 35.0\t 92.5\t42.31\t13.22\t8.1\t6.2\t0.1\t\n",
    "timestamp;longitude;latitude;depth;magnitude\n2016-08-24T10:36:32.500000+0900;13.22;42.31;8.1;6.2\n",
    "Date,Time,Lat (deg),Long (deg),Depth (m),ML\n24.08.2016,01:36:32.5,42.31,13.22,8100,6.2\n",
    "id,origin_time,latitude,longitude,depth,magnitude\n7,1472002592500,42.31,13.22,8.1,6.2\n",
];

#[test]
fn every_format_is_recognised_by_its_content() {
    for text in FORMATS {
        let quakes = count(text, COUNTING).quakes.unwrap();
        let read: Vec<_> =
            quakes.iter().map(|q| (q.time.to_string(), q.lon, q.lat, q.depth, q.magnitude, q.cell)).collect();
        assert_eq!(read, [("2016-08-24T01:36:32.500Z".into(), 13.22, 42.31, Some(8.1), 6.2, 1)], "{text}");
    }
}

#[test]
fn a_region_across_180_degrees_in_either_convention() {
    let study = |cells: [&str; 2], events: [&str; 3]| {
        let table = cells.map(|lon| format!("1919-01-01,{lon},-30.05,1\n")).concat();
        let events = events.map(|lon| format!("1919-01-01T05:00,{lon},-30.1,5\n")).concat();
        let folder =
            Folder::with(&[("t", &format!("time,lon,lat,A\n{table}")), ("c", &format!("time,lon,lat,mag\n{events}"))]);
        folder.load("t --catalog c --horizon 1d")
    };
    let signed = study(["179.95", "-179.95"], ["179.9", "-180", "-179.9"]);
    assert_eq!(cases(&signed), [(0, 0, 1.0), (0, 1, 1.0)]);
    assert_same(&study(["179.95", "180.05"], ["179.9", "180", "180.1"]), &signed);
}

#[test]
fn a_catalog_that_misses_the_forecasts_gives_a_warning_with_the_likely_cause() {
    let swapped = count(&CATALOG.replace("lon,lat", "lat,lon"), COUNTING);
    assert_mentions(&swapped.provenance.warnings, "some would with longitude and latitude swapped");
    assert_mentions(&count(&CATALOG.replace("2016", "2009"), COUNTING).provenance.warnings, "wrong period");
}

#[test]
fn no_event_above_the_threshold_is_an_ordinary_study() {
    let study = count(CATALOG, "--horizon 1d --min-mag 9");
    assert_eq!((cases(&study), study.provenance.warnings), (vec![], vec![]));
}

#[test]
fn what_is_no_catalog_or_no_forecast_is_named() {
    let folder = Folder::with(&[("t.csv", WIDE), ("events", CATALOG), ("deep", &"<a>".repeat(100))]);
    folder.refuses("events", &["--catalog"]);
    folder.refuses("t.csv --catalog t.csv", &["needs a time, a position and a magnitude", "`observed`"]);
    folder.refuses("t.csv --catalog deep", &["nested more than 64"]);
}
