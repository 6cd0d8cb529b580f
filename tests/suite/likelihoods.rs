//! Log-likelihoods for each earthquake, against sums by hand and plain loops.

use std::fmt::Write;

use itertools::Itertools;
use quakescore::polars::df;
use quakescore::polars::prelude::{DataType, ParquetWriter, TimeUnit};
use quakescore::{Comparison, Query, View};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::program::{Folder, VIEWS, assert_mentions, assert_near};

/// The first row is before the test period, and the second and third are tied.
const ETAS: &str = ",time,longitude,latitude,magnitude,int_lambd,LL,TLL,SLL
0,2019-12-30 10:00:00.000,-117.0,34.0,3.0,,-inf,-inf,
1,2020-01-01 01:00:00.250,-117.5,35.5,4.5,0.1,-9,-1,-8
2,2020-01-01 01:00:00.250,-116.5,33.5,3.1,0.1,-6,1,-7
3,2020-01-02 12:00:00.500,-117.5,35.6,3.2,0.1,-4,2,-6
4,2020-01-04 23:59:59.000,-116.5,33.5,3.6,0.1,-12,-3,-9
";
/// In another order, with rows for training, and without the last earthquake.
const KERNEL: &str = "index,time,longitude,latitude,magnitude,step,logli_t,logli_s,logli_ts
3,2020-01-02T12:00:00.5004,-117.5,35.6,3.2,test,3,-6,-3
2,2020-01-01T01:00:00.25,-116.5,33.5,3.1,test,1,-9,-8
1,2020-01-01T01:00:00.25,-117.5,35.5,4.5,test,-0.5,-5,-5.5
0,2019-12-30T10:00:00,-117.0,34.0,3.0,train,1,-5,-4
9,2019-12-01T10:00:00,-117.0,34.0,3.0,,,,
";
/// With no positions, and times to the second.
const FLOW: &str = "time,tll,sll,mll
2020-01-01 01:00:00,0,-7,-1
2020-01-01 01:00:00,0,-7,-0.5
2020-01-02 12:00:00,1,-7,-0.25
2020-01-04 23:59:59,-1,-7,-0.25
";

fn folder() -> Folder {
    let folder = Folder::with("etas.csv", ETAS);
    folder.write("kernel.csv", KERNEL);
    folder.write("flow.csv", FLOW);
    folder
}

#[test]
fn the_three_layouts_are_compared_on_the_earthquakes_and_terms_that_they_share() {
    let folder = folder();
    let all = folder.export("scores etas.csv kernel.csv flow.csv");
    assert_near(&all.numbers("score"), &[19.0 / 2.0, 16.5 / 2.0, 20.0 / 2.0], 1e-12);
    assert_near(&all.numbers("ig"), &[0.0, -2.5, 1.0], 1e-12);
    assert_near(&all.numbers("igpe"), &[0.0, -2.5 / 3.0, 1.0 / 3.0], 1e-12);
    assert_mentions(
        &folder.messages("export scores etas.csv kernel.csv flow.csv", 0),
        &["1 earthquake left out", "The term for magnitude does not count", "1 row not marked `test`"],
    );
    assert_near(&folder.export("scores . --models etas,flow").numbers("score"), &[31.0 / 4.0, 28.0 / 4.0], 1e-12);
    assert_near(&folder.export("scores flow.csv --horizon 2d").numbers("score"), &[30.0 / 2.0], 1e-12);
    let parts = folder.export("parts etas.csv kernel.csv").only("model", "kernel");
    assert_eq!(parts.texts("part"), ["number", "place", "total"]);
    assert_near(&parts.numbers("score_diff"), &[-1.5 / 2.0, -1.0 / 2.0, -2.5 / 2.0], 1e-12);
}

#[test]
fn tied_earthquakes_are_told_apart_by_their_places() {
    let folder = folder();
    let events = folder.export("events etas.csv kernel.csv");
    assert_eq!(events.texts("magnitude"), ["4.5", "3.1", "3.2"]);
    assert_near(&events.numbers("score_diff"), &[-3.5 / 2.0, 2.0 / 2.0, -1.0 / 2.0], 1e-12);
    let map = folder.export("map etas.csv kernel.csv --cell-size 1").only("model", "kernel");
    assert_eq!((map.texts("lon"), map.texts("lat")), (vec!["-117.5", "-116.5"], vec!["35.5", "33.5"]));
    assert_near(&map.numbers("score_diff"), &[-4.5 / 2.0, 2.0 / 2.0], 1e-12);
}

#[test]
fn the_filters_choose_earthquakes() {
    let folder = folder();
    for (filter, gain) in [
        ("--box -117,-116,33,34", 2.0),
        ("--from-mag 3.2", -4.5),
        ("--from 2020-01-02", -1.0),
        ("--weekday wed", -1.5),
        ("--leave-out 2020-01-01,-117.5,35.5", 2.0),
    ] {
        assert_near(&folder.export(&format!("scores etas.csv kernel.csv {filter}")).numbers("ig"), &[0.0, gain], 1e-12);
    }
}

/// Two models over 200 days, as rows of day, second, and the two log-likelihoods.
fn drawn() -> Vec<(i64, i64, [f64; 2])> {
    let mut generator = Xoshiro256PlusPlus::seed_from_u64(5);
    let days = (0..600).map(|at| if at < 2 { 199 * at } else { generator.random_range(0..200) }).collect_vec();
    let terms =
        |generator: &mut Xoshiro256PlusPlus| [generator.random_range(-9.0..-3.0), generator.random_range(-8.0..-2.0)];
    days.into_iter().zip(0..).map(|(day, second)| (day, second, terms(&mut generator))).collect()
}

fn drawn_folder() -> Folder {
    let folder = Folder::new();
    for (model, name) in ["a/out.csv", "b/out.csv"].into_iter().enumerate() {
        let mut text = String::from("when;mine\n");
        for (day, second, terms) in drawn() {
            let time = chrono::DateTime::from_timestamp(86_400 * day + second, 0).unwrap();
            writeln!(text, "{};{}", time.format("%d.%m.%Y %H:%M:%S"), terms[model].to_string().replace('.', ","))
                .unwrap();
        }
        folder.write(name, text);
    }
    folder
}

const DRAWN: &str = "a b --time-column when --likelihood-columns total=mine";

#[test]
fn the_test_is_that_of_the_daily_sums() {
    let mut daily = [0.0; 200];
    for (day, _, [a, b]) in drawn() {
        daily[day as usize] += b - a;
    }
    let mean = daily.iter().sum::<f64>() / 200.0;
    let covariance =
        |lag: usize| daily.iter().zip(&daily[lag..]).map(|(x, y)| (x - mean) * (y - mean)).sum::<f64>() / 200.0;
    let variance = covariance(0) + 2.0 * (1..=2).map(covariance).sum::<f64>();
    let dm = drawn_folder().export(&format!("dm {DRAWN} --lag 2")).only("model", "a");
    assert_eq!((dm.texts("lag"), dm.texts("significant")), (vec!["2"], vec!["true"]));
    assert_near(&dm.numbers("z"), &[mean / (variance / 200.0).sqrt()], 1e-9);
}

#[test]
fn typed_tables_and_study_files_give_the_same() {
    let rows = drawn().into_iter().cartesian_product([0, 1]).collect_vec();
    let mut table = df!(
        "time" => rows.iter().map(|((day, second, _), _)| 1000 * (86_400 * day + second)).collect_vec(),
        "model" => rows.iter().map(|(_, model)| ["a", "b"][*model]).collect_vec(),
        "LL" => rows.iter().map(|((.., terms), model)| terms[*model]).collect_vec(),
    )
    .unwrap();
    table.with_column(table["time"].cast(&DataType::Datetime(TimeUnit::Milliseconds, None)).unwrap()).unwrap();
    let folder = drawn_folder();
    let expected = folder.export(&format!("scores {DRAWN}"));
    let scores = Comparison::from_frame(&table, None).unwrap().table(View::Scores, &Query::new()).unwrap();
    assert_eq!(scores["score"].f64().unwrap().into_no_null_iter().collect_vec(), expected.numbers("score"));
    ParquetWriter::new(std::fs::File::create(folder.path().join("long.parquet")).unwrap()).finish(&mut table).unwrap();
    assert_eq!(folder.export("scores long.parquet"), expected);
    folder.output(&format!("save {DRAWN} -o study.toml"));
    assert_eq!(folder.export("scores study.toml"), expected);
}

#[test]
fn each_view_works_or_says_why_not() {
    let folder = folder();
    let working = "scores dm map timeline events ranking confidence-set autocorrelation info parts summary";
    for view in VIEWS.into_iter().chain(["summary"]) {
        if working.split(' ').any(|name| name == view) {
            folder.output(&format!("export {view} . --format svg"));
            folder.output(&format!("show {view} flow.csv"));
        } else {
            assert_mentions(&folder.messages(&format!("export {view} ."), 1), &["needs the forecasts themselves"]);
        }
    }
    folder.output("report etas.csv kernel.csv -o report");
    assert_mentions(&folder.read("report/index.html"), &["kernel scores best", "needs the forecasts themselves"]);
}

#[test]
fn what_cannot_be_right_is_refused_or_warned_of() {
    let folder = folder();
    folder.write("degrees.csv", FLOW.replace("-7", "2.2"));
    folder.write("typo.csv", FLOW.replace("1,-7,-0.25", "1,x,-0.25"));
    folder.write("table.csv", "time,observed,LL\n2020-01-01,1,0.5\n");
    folder.write("sure.csv", FLOW.replace("-1,-7,-0.25", "-inf,-7,-0.25"));
    for (line, status, words) in [
        ("export scores flow.csv degrees.csv", 0, "different units of area"),
        ("export scores flow.csv --min-mag 3", 0, "--min-mag changes nothing"),
        ("export scores typo.csv", 1, "line 4"),
        ("export scores flow.csv table.csv", 1, "another has log-likelihoods"),
        ("export scores flow.csv --score brier", 2, "--score needs the forecasts"),
        ("export scores flow.csv --box 0,1,0,1", 2, "--box needs positions"),
        ("convert flow.csv -o flow.parquet", 2, "quakescore save"),
    ] {
        assert_mentions(&folder.messages(line, status), &[words]);
    }
    assert_eq!(folder.export("scores sure.csv").texts("score"), ["inf"]);
    assert_eq!(folder.export("scores table.csv").texts("model"), ["LL"]);
}

#[test]
fn a_lead_that_rests_on_one_month_is_not_significant() {
    let folder = Folder::new();
    for (name, gain) in [("a.csv", 0.0), ("b.csv", 1.0)] {
        let lines = (0..600).map(|day| {
            let term = -5.0 + gain * (f64::from((300..330).contains(&day)) + 0.01 * f64::from(day % 7 - 3));
            format!("{},{term}\n", chrono::NaiveDate::from_epoch_days(day).unwrap())
        });
        folder.write(name, format!("time,LL\n{}", lines.format("")));
    }
    let dm = folder.export("dm a.csv b.csv").only("model", "a");
    assert!(dm.numbers("z")[0] > 5.0);
    assert_eq!(dm.texts("significant"), ["false"]);
}
