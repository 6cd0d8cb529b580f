//! The catalogs of agencies and tools. All events are made up.

use polars::prelude::{DataFrame, DataType, IpcWriter, ParquetWriter, SerWriter, TimeUnit, df};

use super::*;

/// The one earthquake that counts in every catalog here.
const QUAKE: &str = "2016-08-24T01:36:32Z 13.22 42.31 8.1 6.2";

fn described(study: &Study) -> Vec<String> {
    let quakes = study.quakes.iter().flatten();
    quakes.map(|q| format!("{} {} {} {} {:.1}", q.time, q.lon, q.lat, q.depth.unwrap(), q.magnitude)).collect()
}

fn with_catalog(catalog: &str) -> Folder {
    Folder::with(&[("t.csv", WIDE), ("events", catalog)])
}

fn count(catalog: &str, options: &str) -> Study {
    with_catalog(catalog).load(&format!("t.csv --catalog events {COUNTING} {options}"))
}

const ISC: &str = "<HTML><pre>Events found: 2
DATA_TYPE EVENT_CATALOGUE
  EVENTID,TYPE,AUTHOR   ,DATE      ,TIME       ,LAT     ,LON      ,DEPTH,DEPFIX,AUTHOR   ,TYPE  ,MAG
        1,  ke,AAA      ,2016-08-24,01:36:32.00, 42.3100,  13.2200,  8.1,      ,AAA      ,mb    , 6.2,BBB,MS, 5.0
        2,  kh,AAA      ,2016-08-24,12:00:00.00, 42.3100,  13.2200,  0.0,TRUE  ,AAA      ,ML    , 4.5

STOP
</pre></HTML>
";

const SCEDC: &str = "#YYY/MM/DD HH:mm:SS.ss ET GT MAG  M    LAT     LON     DEPTH Q  EVID      NPH NGRM
2016/08/24 01:36:32.00 eq l 6.20 w    42.310   13.220   8.1 A        1    9   75
2016/08/24 12:00:00.00 qb l 4.50 l    42.310   13.220   0.0 A        2    9   75

Number of events: 2
";

/// A moment of 2.512e25 dyne cm is Mw 6.2.
const NDK: &str = "PDE  2016/08/24 01:36:32.0  42.31   13.22   8.1 5.8 6.0 NOWHERE
C201608240136A   B:100  200  40 S:100  200  50 M:  0    0   0 CMT: 1 TRIHD:  3.0
CENTROID:      5.0 0.1  42.00 0.01   13.00 0.01  12.0  0.0 FIX  S-20161201000000
25 -2.000 0.010  1.000 0.010  1.000 0.010  0.000 0.010  0.000 0.010  0.000 0.010
V10   2.500  0  60   0.000  0 150  -2.500 90   0   2.512 150 45  -90 330 45  -90
";

#[test]
fn each_layout_gives_the_same_earthquake() {
    for text in [
        NDK,
        "ev_id,date,time_orig,lat_orig,long_orig,depth,Mb,centroid_lat,Mw\nA,2016-08-24, 1:36:32,42.31,13.22,8.1,5,40,6.2\n\
         B,2001-01-01,11: 0:,42.31,13.22,8.1,5,40,6.2\n",
        "2016-08-24T10:36:32.000000+0900;13.22;42.31;8.1;6.2\n",
        "day month year time lat lon mag depth\n24 Aug 2016 1:36:32 42.31 13.22 6.2 8.1\n",
        "date,hour,minute,second,lat,lon,mag,depth\n2016-08-24,1,36,32,42.31,13.22,6.2,8.1\n",
        "Longitude,Latitude,DecimalYear,Month,Day,Magnitude,Depth,Hour,Minute,Second\n13.22,42.31,2016.64,8,24,6.2,8.1,1,36,32\n",
        "Date,DecimalYear,Longitude,Latitude,Depth,Magnitude\n24-Aug-2016 01:36:32,2016.64,13.22,42.31,8.1,6.2\n",
        r#"{"catalog": [["a", 1472002592000, 42.31, 13.22, 8.1, 6.2], ["b", 0, 42.31, 13.22, NaN, -Infinity]]}"#,
    ] {
        assert_eq!(described(&count(text, "")), [QUAKE], "{text}");
    }
}

fn quakeml(second_event: &str) -> String {
    let place = "<latitude><value>42.31</value></latitude><longitude><value>13.22</value></longitude>";
    let event = format!(
        "<event>TYPE<origin><time><value>2016-08-24T01:36:32Z</value></time>{place}<depth><value>8100</value></depth>\
         STATUS</origin><magnitude><mag><value>6.2</value></mag><type>Mw</type></magnitude></event>"
    );
    let marked = event.replace(if second_event.contains("Status") { "STATUS" } else { "TYPE" }, second_event);
    format!("<quakeml><eventParameters>{event}{}</eventParameters></quakeml>", marked.replace("T01", "T12"))
}

#[test]
fn only_earthquakes_count_in_every_format_that_has_types() {
    let typed = "time,lat,lon,depth,mag,HEAD\n2016-08-24T01:36:32,42.31,13.22,8.1,6.2,ONE\n2016-08-24T12:00,42.31,13.22,0,4.5,TWO\n";
    let mut catalogs = vec![
        ISC.to_owned(),
        ISC.replace(',', "\";\"").replace("EVENTID", "\"EVENTID"),
        SCEDC.to_owned(),
        SCEDC.replace('\n', "\r"),
        quakeml("<type>quarry blast</type>"),
        quakeml("<evaluationStatus>rejected</evaluationStatus>"),
        r#"{"features": [
            {"properties": {"time": 1472002592000, "mag": 6.2, "type": "earthquake"}, "geometry": {"coordinates": [13.22, 42.31, 8.1]}},
            {"properties": {"time": 1472040000000, "mag": 4.5, "type": "explosion"}, "geometry": {"coordinates": [13.22, 42.31, 0]}}]}"#
            .to_owned(),
    ];
    for [head, one, two] in [
        ["type", "earthquake", "nuclear explosion"],
        ["EventType", "induced or triggered event", "not existing"],
        ["event_type", "induced earthquake", "Landslide"],
        ["eventtype", "", "quarry_blast"],
        ["Ev. type", "", "x"],
        ["status", "reviewed", "deleted"],
    ] {
        catalogs.push(typed.replace("HEAD", head).replace("ONE", one).replace("TWO", two));
    }
    for text in catalogs {
        let study = count(&text, "");
        assert_eq!(described(&study), [QUAKE], "{text}");
        assert_eq!(study.provenance.events.unwrap().not_earthquakes, 1, "{text}");
        assert_mentions(&study.provenance.notes, "--all-events");
        assert_eq!(cases(&count(&text, "--all-events")), [(1, 1, 2.0)], "{text}");
    }
    let unfamiliar = count(&typed.replace("HEAD", "type").replace("ONE", "ML").replace("TWO", "wobble"), "");
    assert_eq!(cases(&unfamiliar), [(1, 1, 2.0)]);
    assert_mentions(&unfamiliar.provenance.notes, "(1 `wobble`)");
}

#[test]
fn the_tally_of_other_events_survives_conversion() {
    let folder = with_catalog(SCEDC);
    let line = format!("t.csv --catalog events {COUNTING} --min-depth 5");
    folder.convert(&line, "c.arrow");
    let reopened = folder.load("c.arrow").provenance;
    assert_eq!((reopened.events, reopened.min_depth), (folder.load(&line).provenance.events, Some(5.0)));
}

#[test]
fn a_bulletin_that_is_cut_short_is_noticed() {
    let line = "t.csv --catalog events --horizon 1d";
    with_catalog(&NDK[..NDK.len() - 81]).refuses(line, &["line 1", "five lines"]);
    with_catalog(&SCEDC[..SCEDC.len() - 40]).refuses(line, &["line 3", "cut short"]);
    assert_mentions(&count(&ISC.replace("found: 2", "found: 3"), "").provenance.warnings, "cut short");
}

#[test]
fn options_name_the_columns_and_the_unit() {
    let text = "when,x,y,z,mag,size\n2016-08-24T01:36:32,13.22,42.31,8100,1.0,6.2\n";
    with_catalog(text).refuses("t.csv --catalog events", &["`time`", "--catalog-columns time=NAME"]);
    with_catalog(text).refuses("t.csv --catalog events --catalog-columns time=then", &["no column `then`"]);
    let named = count(text, "--catalog-columns time=when,lon=X,lat=y,depth=z,mag=size --depth-unit m");
    assert_eq!(described(&named), [QUAKE]);
    let numbered =
        count("6.2 42.31 13.22 8.1 2016-08-24T01:36:32\n", "--catalog-columns mag=1,lat=2,lon=3,depth=4,time=5");
    assert_eq!(described(&numbered), [QUAKE]);
}

#[test]
fn the_choice_among_magnitudes_and_a_local_time_are_named() {
    let study = count("time (JST),lon,lat,depth,ML,Mw\n2016-08-24T01:36:32,13.22,42.31,8.1,5.9,6.2\n", "");
    assert_mentions(&study.provenance.notes, "`Mw`, not from `ML`");
    assert_mentions(&study.provenance.warnings, "`time (JST)` is read as UTC");
}

fn typed_catalog() -> DataFrame {
    let mut frame = df!(
        "time" => [1_472_002_592_000_i64, 1_472_040_000_000],
        "longitude" => [13.22_f32, 13.22],
        "latitude" => [42.31_f32, 42.31],
        "depth" => [Some(8100.0), None],
        "magnitude" => [6.2_f32, 4.5],
        "event_type" => ["earthquake", "quarry blast"],
    )
    .unwrap();
    frame.try_apply("time", |time| time.cast(&DataType::Datetime(TimeUnit::Milliseconds, None))).unwrap();
    frame
}

#[test]
fn catalogs_in_parquet_and_arrow() {
    let folder = with_catalog("");
    ParquetWriter::new(fs::File::create(folder.path("p")).unwrap()).finish(&mut typed_catalog()).unwrap();
    IpcWriter::new(fs::File::create(folder.path("a")).unwrap()).finish(&mut typed_catalog()).unwrap();
    for name in ["p", "a"] {
        let line = format!("t.csv --catalog {name} {COUNTING}");
        assert_eq!(described(&folder.load(&line)), [QUAKE]);
        let whole = fs::read(folder.path(name)).unwrap();
        folder.put(name, &whole[..whole.len() - 20]);
        folder.refuses(&line, &["cut short"]);
    }
}

#[test]
fn centroid_depths_hemispheres_and_the_type_of_magnitude_are_read() {
    let tensors = "PublicID,Date,Latitude,Longitude,ML,Mw,CD\n7,20210501101500,40.5 S,176.5 W,5.9,5.2,140\n";
    let bulletin = "EVENTID,AUTHOR,DATE,TIME,LAT,LON,DEPTH,DEPFIX,AUTHOR,TYPE,MAG\n\
                    1,X,2021-05-01,10:15:00,2,97,30,,X,mb,6.9,X,mB,7.4,Y,MW,8.5\n";
    let folder = Folder::with(&[("m.csv", "time,A\n2021-05-01,1\n"), ("tensors.csv", tensors), ("isc.csv", bulletin)]);
    let load = |options: &str| folder.load(&format!("m.csv --horizon 1d --min-mag 4 --catalog {options}"));
    let quake = load("tensors.csv").quakes.unwrap()[0];
    assert_eq!((quake.lon, quake.lat, quake.depth, quake.magnitude), (-176.5, -40.5, Some(140.0), 5.2));
    for (options, magnitude) in [
        ("tensors.csv --magnitude-type ml", 5.9),
        ("isc.csv", 6.9),
        ("isc.csv --magnitude-type Ms,Mw", 8.5),
        ("isc.csv --magnitude-type mB", 7.4),
    ] {
        assert_eq!(load(options).quakes.unwrap()[0].magnitude, magnitude, "{options}");
    }
    super::assert_mentions(&load("isc.csv").provenance.warnings, "8.5 for 6.9");
}
