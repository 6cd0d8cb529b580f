//! For generated inputs, what is counted and what is named as left out add up to what was written.

use itertools::Itertools;
use polars::df;
use rand::RngExt;

use super::arrays::npy;
use super::{Folder, fixture, parquet, rows};
use crate::stats::random::{self, Generator};
use crate::study::EventTally;

const LIMITS: &str = "--cells cells.txt --horizon 1d --min-mag 4 --max-depth 30";

#[derive(Clone, Copy)]
struct Event {
    id: usize,
    day: u32,
    lon: f64,
    depth: f64,
    magnitude: f64,
}

impl Event {
    fn time(self) -> String {
        format!("2021-05-{:02}T12:{:02}:00", self.day, self.id)
    }
}

/// Each event has at most one flaw, which is tallied here. The windows are the 2nd and the 4th of the month.
fn events(generator: &mut Generator, is_observed: bool) -> (Vec<Event>, EventTally) {
    let sound = Event { id: 0, day: 2, lon: 20.05, depth: 9.0, magnitude: 4.5 };
    let mut events = vec![sound];
    let mut tally = EventTally { counted: 1, ..EventTally::default() };
    for id in 1..generator.random_range(2..40) {
        let mut event = Event { id, ..sound };
        match generator.random_range(0..10) {
            0 => (event.lon, tally.outside_region) = (21.0, tally.outside_region + 1),
            1 => (event.lon, tally.incomplete) = (-999.0, tally.incomplete + 1),
            2 => (event.day, tally.outside_period) = (9, tally.outside_period + 1),
            3 => (event.magnitude, tally.below_magnitude) = (3.9, tally.below_magnitude + 1),
            4 => (event.depth, tally.too_deep) = (31.0, tally.too_deep + 1),
            5 if is_observed => {
                event.day = 3;
                tally += EventTally { outside_period: 1, between_windows: 1, ..EventTally::default() };
            }
            6 if is_observed => {
                events.push(Event { magnitude: 4.4, ..event });
                tally += EventTally { repeated: 1, counted: 1, ..EventTally::default() };
            }
            _ => tally.counted += 1,
        }
        events.push(event);
    }
    assert_eq!(tally.total(), events.len());
    (events, tally)
}

fn joined(events: &[Event], between: &str, spell: impl Fn(Event) -> String) -> String {
    events.iter().copied().map(spell).join(between)
}

/// `id` is the name of the column that holds each event's number.
fn as_tables(events: &[Event], id: &str) -> Vec<Vec<u8>> {
    let column = |value: fn(&Event) -> f64| events.iter().map(value).collect_vec();
    let frame = df!(
        id => events.iter().map(|event| event.id as u32).collect_vec(),
        "time" => events.iter().map(|event| event.time()).collect_vec(),
        "lon" => column(|event| event.lon),
        "lat" => column(|_| 38.05),
        "depth" => column(|event| event.depth),
        "mag" => column(|event| event.magnitude),
    );
    let csv = joined(events, "\n", |e| format!("{},38.05,{},{},{},{}", e.lon, e.magnitude, e.time(), e.depth, e.id));
    let metres =
        joined(events, "\n", |e| format!("{};{};38.05;{};{};{}", e.id, e.time(), e.lon, e.depth * 1e3, e.magnitude));
    vec![
        parquet(frame.unwrap()),
        format!("lon,lat,mag,time_string,depth,{id}\n{csv}\n").into(),
        format!("{id};Time;Latitude;Longitude;Depth;Magnitude\n{metres}\n").into(),
    ]
}

fn as_documents(events: &[Event]) -> Vec<Vec<u8>> {
    let features = joined(events, ",", |e| {
        let properties =
            format!(r#"{{"time": "{}Z", "mag": {}, "status": "reviewed", "quality": 3}}"#, e.time(), e.magnitude);
        format!(
            r#"{{"id": "e{}", "geometry": {{"coordinates": [{}, 38.05, {}]}}, "properties": {properties}}}"#,
            e.id, e.lon, e.depth
        )
    });
    let pycsep = joined(events, ",", |e| {
        let millis = 1_619_784_000_000 + i64::from(e.day) * 86_400_000 + e.id as i64 * 60_000;
        format!(r#"["e{}", {millis}, 38.05, {}, {}, {}]"#, e.id, e.lon, e.depth, e.magnitude)
    });
    let quakeml = joined(events, "", |e| {
        let values = [
            ("time", e.time()),
            ("longitude", e.lon.to_string()),
            ("latitude", "38.05".into()),
            ("depth", (e.depth * 1e3).to_string()),
        ];
        let origin = values.map(|(name, value)| format!("<{name}><value>{value}</value></{name}>")).concat();
        let magnitude = format!("<magnitude><mag><value>{}</value></mag></magnitude>", e.magnitude);
        format!(r#"<event publicID="e{}"><origin>{origin}</origin>{magnitude}</event>"#, e.id)
    });
    let isc = joined(events, "\n", |e| {
        format!(
            "{},X,{},38.05,{},{},,X,mb,2.0,X,MW,{}",
            e.id + 1,
            e.time().replace('T', ","),
            e.lon,
            e.depth,
            e.magnitude
        )
    });
    vec![
        format!(r#"{{"features": [{features}]}}"#).into(),
        format!(r#"{{"catalog": [{pycsep}]}}"#).into(),
        format!("<quakeml><eventParameters>{quakeml}</eventParameters></quakeml>").into(),
        format!("EVENTID,AUTHOR,DATE,TIME,LAT,LON,DEPTH,DEPFIX,AUTHOR,TYPE,MAG\n{isc}\n").into(),
    ]
}

fn folder() -> Folder {
    let forecasts = "time,lon,lat,A\n2021-05-02,20.05,38.05,1\n2021-05-02,20.15,38.05,1\n\
                     2021-05-04,20.05,38.05,1\n2021-05-04,20.15,38.05,1\n";
    let seen = "time,lon,lat,depth,mag\n2021-05-02T08:00:00,20.05,38.05,9,4.2\n";
    Folder::with(&[("cells.txt", "20.05 38.05\n20.15 38.05\n"), ("table.csv", forecasts), ("seen.csv", seen)])
}

#[test]
fn every_observed_event_is_accounted_for() {
    let folder = folder();
    for seed in 0..12 {
        let (events, tally) = events(&mut random::generator(seed, 0), true);
        for (format, bytes) in as_tables(&events, "event_id").into_iter().chain(as_documents(&events)).enumerate() {
            folder.put("events", bytes);
            let study = folder.load(&format!("table.csv --catalog events {LIMITS} --magnitude-type Mw"));
            assert_eq!(study.provenance.events, Some(tally), "seed {seed}, format {format}");
            assert!(study.quakes.unwrap().iter().all(|quake| quake.magnitude == 4.5));
        }
    }
}

#[test]
fn every_simulated_event_is_accounted_for() {
    let folder = folder();
    for seed in 0..12 {
        let (events, tally) = events(&mut random::generator(seed, 1), false);
        for (format, bytes) in as_tables(&events, "catalog_id").into_iter().enumerate() {
            folder.put("m", bytes);
            let study = folder.load(&format!("m --catalog seen.csv --start 2021-05-02 --simulations 64 {LIMITS}"));
            assert_eq!(study.provenance.simulated_events[0].events, tally, "seed {seed}, format {format}");
            assert_eq!(rows(&study, "m"), [[tally.counted as f64 / 64.0, 0.0]]);
        }
    }
}

#[test]
fn every_rate_is_below_the_threshold_or_in_the_study() {
    let folder = folder();
    let edges = [3.5, 4.0, 4.5];
    for seed in 0..12 {
        let mut generator = random::generator(seed, 2);
        let rates: [[f64; 3]; 2] = [(); 2].map(|()| edges.map(|_| f64::from(generator.random_range(0..64)) / 64.0));
        let cells = ["20,20.1,38,38.1", "20.1,20.2,38,38.1"];
        let bins = || (0..2).cartesian_product(0..3).map(|(cell, bin)| (cells[cell], edges[bin], rates[cell][bin]));
        let ascii = bins().map(|(cell, edge, rate)| format!("{cell},0,30,{edge},{},{rate},1\n", edge + 0.5)).join("");
        let long = bins().map(|(cell, edge, rate)| format!("2021-05-02,{cell},{edge},{rate}\n")).join("");
        let wide = (0..2).map(|cell| format!("{},{}\n", cells[cell], rates[cell].iter().join(","))).join("");
        let places = "lon_min,lon_max,lat_min,lat_max";
        let xml = [20.05, 20.15].iter().zip(rates).map(|(lon, rates)| {
            let bins = edges.iter().zip(rates).map(|(edge, rate)| format!("<bin m='{}'>{rate}</bin>", edge + 0.25));
            format!("<cell lon='{lon}' lat='38.05'>{}</cell>", bins.collect::<String>())
        });
        for text in [
            format!(
                "<CSEPForecast><forecastData><defaultMagBinDimension>0.5</defaultMagBinDimension>\
                 <defaultCellDimension latRange='0.1' lonRange='0.1'/><depthLayer max='30' min='0'>{}</depthLayer>\
                 </forecastData></CSEPForecast>",
                xml.collect::<String>()
            ),
            ascii.replace(',', " "),
            format!("time,{places},mag_min,rate\n{long}"),
            format!("{places},3.5,4.0,4.5\n{wide}"),
        ] {
            folder.put("m", &text);
            for (first, edge) in edges.into_iter().enumerate() {
                let study =
                    folder.load(&format!("m --catalog seen.csv --start 2021-05-02 --horizon 1d --min-mag {edge}"));
                assert_eq!(rows(&study, "m"), [rates.map(|bins| bins[first..].iter().sum::<f64>())], "{text}");
            }
        }
    }
}

#[test]
fn every_rate_of_an_array_or_a_table_is_in_the_study() {
    let folder = folder();
    folder.put("times", "2021-05-02\n2021-05-04\n");
    for seed in 0..12 {
        let mut generator = random::generator(seed, 3);
        let rates = [(); 4].map(|()| f64::from(generator.random_range(0..64)) / 64.0);
        let [a, b, c, d] = rates;
        let times = ["2021-05-02", "2021-05-02", "2021-05-04", "2021-05-04"];
        let table = df!("time" => times, "lon" => [20.05, 20.15, 20.05, 20.15], "lat" => [38.05; 4], "m" => rates);
        for bytes in
            [npy("<f8", false, "(2, 2)", &rates), format!("{a} {b}\n{c} {d}\n").into(), parquet(table.unwrap())]
        {
            folder.put("m", bytes);
            let study = folder.load(&format!("m --catalog seen.csv --times times {LIMITS}"));
            assert_eq!(rows(&study, "m"), [[a, b], [c, d]]);
        }
    }
}

/// Nothing here writes HDF5, so the masks of a file with known rates are drawn.
#[test]
fn every_rate_in_hdf5_is_masked_or_below_the_threshold_or_in_the_study() {
    let folder = folder();
    let rates = [[0.5, 0.25], [2.0, 1.0], [8.0, 4.0]];
    for (masks, first) in (1..8).cartesian_product(0..2) {
        let flags = [0, 1, 2].map(|cell| f64::from(masks >> cell & 1));
        let mut bytes = fixture("floatcsep.hdf5");
        let at = memchr::memmem::find(&bytes, bytemuck::cast_slice(&[1.0, 1.0, 0.0_f64])).unwrap();
        bytes[at..at + 24].copy_from_slice(bytemuck::cast_slice(&flags));
        folder.put("m", bytes);
        let study = folder.load(&format!("m --catalog seen.csv --start 2021-05-02 --horizon 1d --min-mag 5.{first}"));
        let expected: f64 = rates.iter().zip(flags).map(|(bins, flag)| flag * bins[first..].iter().sum::<f64>()).sum();
        assert_eq!(rows(&study, "m")[0].iter().sum::<f64>(), expected);
    }
}
