//! The columns and numbers of `export`, against values worked out by hand.

use std::f64::consts::LN_2;

use crate::program::{Folder, VIEWS, assert_mentions, assert_near, simulated};

const NAN: f64 = f64::NAN;

/// Three days and two cells. The Poisson scores are 1.5, 1.5 + ln 2 and 1.5 for A, and 2.25, 2.25 - ln 2
/// and 2.25 + 4 ln 2 for B.
const TABLE: &str = "\
time,lon,lat,observed,A,B
2020-01-01,10.5,40.5,0,0.5,2
2020-01-01,11.5,40.5,0,1,0.25
2020-01-02,10.5,40.5,1,0.5,2
2020-01-02,11.5,40.5,0,1,0.25
2020-01-03,10.5,40.5,0,0.5,2
2020-01-03,11.5,40.5,2,1,0.25
";

fn folder() -> Folder {
    Folder::with("t.csv", TABLE)
}

#[test]
fn columns_keep_their_promised_names_and_order() {
    let folder = folder();
    for (view, columns) in [
        (
            "scores",
            "model,score,poisson,quadratic,number_score,score_diff,ig,igpe,expected,observed,times,cells,score_diff_lower,score_diff_upper,igpe_lower,igpe_upper,ig_binary,igpa",
        ),
        (
            "dm",
            "model,versus,score_diff,z,p,lag,variance,p_holm,score_diff_lower,score_diff_upper,significant,p_verdict",
        ),
        ("murphy", "model,theta,score,mcb,dsc,unc"),
        ("reliability", "model,forecast,recalibrated,lower,upper,lower_overlap,upper_overlap"),
        ("map", "lon,lat,model,expected,observed,score_diff"),
        ("timeline", "time,model,expected,observed,score,score_diff,ig,igpe,ig_number,ig_place,ig_magnitude"),
        ("events", "time,lon,lat,magnitude,model,forecast,score_diff,share"),
        ("ranking", "from,to,model,versus,score,score_diff,p,significant"),
        ("decomposition", "model,score,mcb,dsc,unc,number_score,number_mcb,number_dsc,number_unc"),
        ("confidence-set", "model,score,p,included"),
        ("ttest", "model,versus,igpe,t,p,df,significant,igpe_lower,igpe_upper"),
        ("autocorrelation", "model,versus,lag,autocorrelation"),
        ("nullcheck", "replicate,test,p,p_a_reference,p_b_reference"),
        ("consistency", "model,test,statistic,quantile,quantile_upper,distribution,windows,lower,upper,verdict,reason"),
        ("bias", "model,part,observed,expected,z,p,verdict,windows,reason"),
        ("wtest", "model,versus,z,p,significant"),
        ("info", "item,value"),
        ("parts", "model,part,score,score_diff,z,p,significant,p_verdict"),
        ("windows", "time,model,test,statistic,quantile,quantile_upper,distribution"),
        ("magnitudes", "model,magnitude,expected,observed"),
        ("alarms", "model,threshold,alarm_share,miss_rate,hit_rate,false_alarm_rate,area_skill,auc,i1"),
        ("weights", "time,model,member,weight"),
    ] {
        assert_eq!(folder.output(&format!("export {view} t.csv")).lines().next(), Some(columns));
    }
}

#[test]
fn scores() {
    let (table, gain) = (folder().export("scores t.csv"), 2.25 + 2.0 * LN_2);
    assert_near(&table.numbers("poisson"), &[1.5 + LN_2 / 3.0, 2.25 + LN_2], 1e-14);
    assert_near(&table.numbers("quadratic"), &[1.25, 12.1875 / 3.0], 1e-14);
    assert_near(&table.numbers("number_score"), &[1.5 - 1.5f64.ln(), 2.25 - 2.25f64.ln()], 1e-14);
    assert_near(&table.numbers("ig"), &[0.0, gain], 1e-14);
    assert_near(&table.numbers("igpe"), &[0.0, gain / 3.0], 1e-14);
    assert_eq!([table.numbers("expected"), table.numbers("observed")], [[4.5, 6.75], [3.0, 3.0]]);
}

#[test]
fn a_table_of_one_row_is_spelled_like_any_other() {
    let folder = Folder::with("t.csv", "time,observed,=A\n2020-01-01,1,1\n");
    let text = folder.output("export timeline t.csv --horizon 1d");
    assert_eq!(text.lines().nth(1), Some("2020-01-01T00:00:00Z,'=A,1.0,1.0,1.0,0.0,0.0,0.0,0.0,0.0,"));
}

#[test]
fn tests_and_intervals() {
    // B - A is 0.75 + ln 2 x (0, -2, 4), whose variance is 56/9 (ln 2)².
    let (mean, error) = (0.75 + 2.0 * LN_2 / 3.0, LN_2 * (56.0f64 / 27.0).sqrt());
    let dm = folder().export("dm t.csv").only("model", "B");
    assert_near(&dm.numbers("z"), &[mean / error], 1e-14);
    assert_near(&dm.numbers("score_diff_upper"), &[mean + 1.959_964 * error], 1e-6);
    assert_near(&folder().export("scores t.csv").numbers("igpe_lower"), &[NAN, mean - 1.959_964 * error], 1e-6);
    // The log ratios are ln 2 x (-2, 2, 2), whose sample variance is 16/3 (ln 2)².
    assert_near(&folder().export("ttest t.csv").only("model", "B").numbers("t"), &[mean * 3.0 / (4.0 * LN_2)], 1e-14);
    assert_near(
        &folder().export("autocorrelation t.csv").only("model", "B").numbers("autocorrelation"),
        &[1.0, -64.0 / 168.0],
        1e-14,
    );
}

#[test]
fn holm_adjusts_over_the_pairs_and_the_set_holds_the_best() {
    let folder = simulated();
    let dm = folder.export("dm study.parquet --models SHARP,SMOOTH,STEP");
    let mut pairs: Vec<(f64, f64)> =
        dm.numbers("p").into_iter().zip(dm.numbers("p_holm")).filter(|pair| pair.0 < 0.5).collect();
    pairs.sort_by(|a, b| a.0.total_cmp(&b.0));
    let steps = [0, 1, 2].map(|rank| (2.0 * pairs[rank].0 * (3 - rank) as f64).min(1.0));
    assert_near(
        &[pairs[0].1, pairs[1].1, pairs[2].1],
        &[steps[0], steps[0].max(steps[1]), steps[0].max(steps[1]).max(steps[2])],
        1e-12,
    );

    let set = folder.export("confidence-set study.parquet --models MEAN,BAD --derive BAD=scale(MEAN,50)");
    assert_eq!((set.numbers("p")[0], set.texts("included")), (1.0, vec!["true", "false"]));
}

#[test]
fn curves_maps_and_events() {
    let folder = folder();
    assert_near(&folder.export("murphy t.csv --thetas 0.75").numbers("score"), &[1.75 / 3.0, 2.75 / 3.0], 1e-15);
    assert_near(&folder.export("reliability t.csv").numbers("recalibrated"), &[1.0 / 3.0, 2.0 / 3.0, 0.5, 0.5], 1e-15);
    assert_near(
        &folder.export("map t.csv").numbers("score_diff"),
        &[0.0, 0.0, 1.5 - 2.0 * LN_2 / 3.0, 4.0 * LN_2 / 3.0 - 0.75],
        1e-15,
    );
    let timeline = folder.export("timeline t.csv").only("model", "B");
    assert_eq!(timeline.texts("time")[0], "2020-01-01T00:00:00Z");
    assert_near(&timeline.numbers("igpe"), &[NAN, 1.5 - 2.0 * LN_2, 0.75 + 2.0 * LN_2 / 3.0], 1e-14);
    let on_number = 2.25 - 3.0 * 1.5f64.ln();
    assert_near(
        &[timeline.numbers("ig_number")[2], timeline.numbers("ig_place")[2]],
        &[on_number, 2.25 + 2.0 * LN_2 - on_number],
        1e-14,
    );
    assert_near(
        &folder.export("events t.csv").numbers("score_diff"),
        &[(4.0 * LN_2 - 0.75) / 3.0, (1.5 - 2.0 * LN_2) / 3.0, 0.5],
        1e-15,
    );
    assert_eq!(folder.export("ranking t.csv --rolling 1").texts("model"), ["A", "B", "A"]);
}

#[test]
fn earthquakes_share_their_windows_and_can_be_left_out() {
    let folder = Folder::with(
        "rates.csv",
        TABLE
            .lines()
            .map(|line| {
                line.split(',')
                    .enumerate()
                    .filter(|field| field.0 != 3)
                    .map(|field| field.1)
                    .collect::<Vec<_>>()
                    .join(",")
                    + "\n"
            })
            .collect::<String>(),
    );
    folder.write(
        "quakes.csv",
        "lon,lat,mag,time,depth\n11.2,40.2,5,2020-01-03T06:00:00,5\n11.7,40.7,4,2020-01-04T06:00:00,5\n",
    );
    let study = "rates.csv --catalog quakes.csv --horizon 2d";
    // The first is alone in the second window, and shares the third.
    let events = folder.export(&format!("events {study}"));
    assert_near(&events.numbers("magnitude"), &[5.0, 4.0, NAN], 0.0);
    assert_near(&events.numbers("score_diff"), &[(4.0 * LN_2 - 1.125) / 3.0, (2.0 * LN_2 - 0.375) / 3.0, 1.25], 1e-15);
    assert_near(&[events.numbers("share").iter().sum()], &[1.0], 1e-15);
    let without = folder.export(&format!("scores {study} --leave-out 2020-01-03T06:00:00,11.2,40.2,5,10"));
    assert_eq!([without.numbers("poisson"), without.numbers("observed")], [[2.5 / 3.0, 6.25 / 3.0], [0.0, 0.0]]);
}

#[test]
fn a_zero_forecast_is_infinite_only_where_it_counts() {
    let folder = Folder::with("t.csv", TABLE.replace("2,1,0.25", "2,1,0"));
    assert_eq!(folder.export("scores t.csv").texts("score")[1], "inf");
    assert_mentions(&folder.messages("export dm t.csv", 0), &["B in 1 case", "--floor", "a score is infinite"]);
    assert_eq!(folder.export("dm t.csv").texts("z"), ["", ""]);
    assert_near(&folder.export("scores t.csv --to 2020-01-02").numbers("score")[1..], &[2.25 - LN_2 / 2.0], 1e-15);
    assert_near(&folder.export("scores t.csv --floor 0.25").numbers("score")[1..], &[2.25 + LN_2], 1e-14);
    for view in VIEWS {
        assert!(!folder.output(&format!("export {view} t.csv --format svg")).contains("NaN"));
        assert_mentions(&folder.output(&format!("show {view} t.csv")), &["B in 1 case"]);
    }
}

#[test]
fn absurd_sizes_give_a_result() {
    let table = "time,cell,observed,A,B\n2020-01-01,a,0,9e14,0\n2020-01-01,b,1e13,9e14,1e14\n2020-01-02,a,3e14,1e-320,9.97e14\n2020-01-02,b,1,1,1\n";
    let folder = Folder::with("t.csv", table);
    for score in ["poisson", "rps"] {
        folder.output(&format!("report t.csv --score {score} --resamples 20 -o out"));
        assert_mentions(&folder.output(&format!("show overview t.csv --score {score}")), &["Murphy"]);
    }
}

#[test]
fn times_that_a_model_lacks_are_left_out_and_counted() {
    let folder = Folder::with("t.csv", "time,observed,A,B\n2020-01-01,0,1,2\n2020-01-02,0,4,\n2020-01-03,0,1,2\n");
    assert_eq!(folder.export("scores t.csv").numbers("score"), [1.0, 2.0]);
    assert_eq!(folder.export("scores t.csv --models A").numbers("score"), [2.0]);
    assert_mentions(&folder.messages("export scores t.csv", 0), &["1 issue time left out", "no earthquake"]);
}

#[test]
fn synthetic_catalogs_are_scored_by_their_own_distribution() {
    // Of four catalogs, one has two earthquakes in the first cell and one has one in the second.
    let folder = Folder::with("cells.csv", "lon,lat\n10.5,40.5\n11.5,40.5\n");
    let event = |lon: f64, catalog: u32| format!("{lon},40.5,5,2020-01-01T12:00:00,5,{catalog},0\n");
    let header = "lon,lat,mag,time_string,depth,catalog_id,event_id\n";
    folder
        .write("M_2020-01-01_2020-01-02.csv", [header.into(), event(10.5, 0), event(10.5, 0), event(11.5, 3)].concat());
    folder.write("quakes.csv", [header.into(), event(10.5, 0), event(10.5, 0)].concat());
    let study = "M_2020-01-01_2020-01-02.csv --cells cells.csv --simulations 4 --catalog quakes.csv";
    for (score, total, number) in
        [("brier", 0.625, 0.25), ("log", (16.0f64 / 3.0).ln(), 4f64.ln()), ("rps", 1.1875, 0.8125)]
    {
        let table = folder.export(&format!("scores {study} --score {score}"));
        assert_near(&[table.numbers("score")[0], table.numbers("number_score")[0]], &[total, number], 1e-15);
    }
}

#[test]
fn results_do_not_depend_on_the_thread_count() {
    let folder = simulated();
    for view in VIEWS {
        let export = |threads: u32| {
            folder.output(&format!(
                "export {view} study.parquet --mix cell --resamples 50 --score patton:1.5 --threads {threads}"
            ))
        };
        assert_eq!(export(1), export(5), "{view}");
    }
    assert_ne!(
        folder.output("export reliability study.parquet --seed 1"),
        folder.output("export reliability study.parquet --seed 2")
    );
}

#[test]
fn exports_and_a_report_in_the_studys_folder_leave_it_as_it_was() {
    let folder = Folder::with("study/t.csv", TABLE);
    let before = folder.output("export scores study");
    for line in ["report study -o study/report", "export dm study -o study/dm.json", "report study -o study"] {
        assert!(folder.run(line).status.success(), "{line}");
    }
    // The sample has magnitudes and enough windows for every view.
    assert!(folder.run("report -o study/sample --resamples 5").status.success());
    assert_eq!(folder.output("export scores study"), before);
}

#[test]
fn an_ending_that_promises_another_format_is_refused() {
    let folder = folder();
    let refused = folder.run("export scores t.csv -o scores.xlsx");
    assert_eq!((refused.status.code(), folder.names()), (Some(2), vec!["t.csv".to_owned()]));
    assert!(String::from_utf8_lossy(&refused.stderr).contains(".csv, .parquet, .md, .tex, .json, .pdf, .png or .svg"));
}
