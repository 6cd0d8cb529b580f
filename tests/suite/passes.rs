//! When one model passes or fails: our tests of bias, and the verdicts of CSEP's rows.

use std::f64::consts::LN_2;

use itertools::Itertools;

use crate::program::{Folder, assert_mentions, assert_near};
use crate::verdicts::daily;

/// One model that expects the same on each day, in one cell.
fn series(expected: f64, observed: &[usize]) -> Folder {
    daily("observed,A", observed.len(), |day| vec![format!("{},{expected}", observed[day])])
}

fn verdicts(folder: &Folder, line: &str) -> String {
    folder.export(&format!("{line} t.csv --resamples 300")).texts("verdict").join(",")
}

/// Each day's earthquake is one cell further on, and the model expects it where the last one was.
fn yesterday(days: usize, elsewhere: f64) -> Folder {
    daily("cell,observed,A", days, |day| {
        let rate = |cell| if cell == day { 1.0 + 0.01 * (day as f64).sin() } else { elsewhere };
        (0..60).map(|cell| format!("c{cell},{},{}", u8::from(cell == day + 1), rate(cell))).collect()
    })
}

#[test]
fn the_residuals_by_hand() {
    // The shares are 1/2, 1/4 and 1/4, so an earthquake's ln p is expected to be -1.5 ln 2.
    let folder = daily("cell,observed,A", 40, |day| {
        vec![format!("a,{},0.4", day % 2), format!("b,{},0.2", 2 * (1 - day % 2)), "c,0,0.2".into()]
    });
    let table = folder.export("bias t.csv");
    assert_eq!(table.texts("part"), ["number", "place"]);
    assert_near(&table.numbers("observed"), &[60.0, -100.0 * LN_2], 1e-12);
    assert_near(&table.numbers("expected"), &[32.0, -90.0 * LN_2], 1e-12);
    // The residuals are 0.7 +- 0.5, and (-0.25 +- 0.75) ln 2.
    assert_near(&table.numbers("z"), &[1.4 * 40f64.sqrt(), -40f64.sqrt() / 3.0], 1e-10);
    assert_eq!(table.texts("verdict"), ["fail", "fail"]);
    let summary = folder.output("show summary t.csv --size 400x40");
    assert_mentions(&summary, &["A fails on number (60 came and 32.00 were expected) and on place"]);
    assert_eq!(verdicts(&folder, "bias --to 2020-01-09"), ",");
}

#[test]
fn a_row_fails_only_if_our_test_agrees() {
    // Forty earthquakes where 24 are expected, but twenty of them on one day.
    let burst = series(1.0, &Vec::from_iter((0..24).map(|day| if day == 0 { 20 } else { usize::from(day <= 20) })));
    let table = burst.export("consistency t.csv --tests N,NB");
    assert!(table.numbers("quantile_upper")[0] < 0.005 && table.numbers("quantile_upper")[1] > 0.1, "{table:?}");
    assert_eq!(table.texts("verdict"), ["open", "pass"]);
    assert_mentions(table.texts("reason")[0], &["do not confirm"]);
    assert_eq!(verdicts(&series(1.0, &[2, 3].repeat(12)), "consistency --tests N"), "fail");
}

#[test]
fn with_few_windows_a_failure_must_be_more_than_one_sequence() {
    let verdict = |expected, observed: &[usize]| verdicts(&series(expected, observed), "consistency --tests N");
    assert_eq!([verdict(2.0, &[0, 20, 0, 10, 0]), verdict(2.0, &[20; 5])], ["open", "fail"]);
    assert_eq!([verdict(2.0, &[0; 5]), verdict(40.0, &[1; 5])], ["open", "fail"]);
}

#[test]
fn a_misfit_in_time_earns_no_pass() {
    let observed = Vec::from_iter((0..30).map(|day| if day % 10 == 0 { 17 } else { 0 }));
    assert_eq!(verdicts(&series(0.735, &observed), "consistency --tests N,NB"), "fail,open");
}

#[test]
fn one_tested_window_and_a_given_variance_get_the_verdict_of_csep() {
    // The Italy experiment: 24 came, and the Poisson range is 6 to 20.
    assert_eq!(verdicts(&series(12.4, &[24]), "consistency --horizon 1d --tests N,NB --variance 64.54"), "fail,pass");
    assert_eq!(verdicts(&series(1.0, &[0, 30, 0]), "consistency --tests N,NB --variance 4"), "open,fail");
    let folder = daily("cell,observed,A,B", 2, |_| {
        (1..=9).map(|cell| format!("c{cell},1,{},0.1", 2.0 + f64::from(cell) / 8.0)).collect()
    });
    for option in ["", "--disjoint"] {
        assert_eq!(verdicts(&folder, &format!("consistency --horizon 7d --tests N {option}")), "fail,fail");
        let w_test = folder.export(&format!("wtest t.csv --horizon 7d {option}"));
        assert_eq!(w_test.texts("significant"), ["true", "true"]);
    }
}

#[test]
fn a_sum_with_hindsight_earns_no_pass_on_place() {
    for (days, reason) in [(12, "fails on place"), (8, "take credit for earlier earthquakes")] {
        let table = yesterday(days, 1e-3).export("consistency t.csv --tests S,CL,L,BS");
        assert!(table.numbers("quantile").iter().all(|&quantile| quantile > 0.05), "{table:?}");
        assert_eq!(table.texts("verdict"), ["open"; 4]);
        assert!(table.texts("reason").iter().all(|text| text.contains(reason)), "{table:?}");
    }
    // The same map at another level sums to itself.
    let steady = daily("cell,observed,A", 5, |day| vec![format!("a,1,{}", 1 + day), format!("b,0,0.0{}", 1 + day)]);
    assert_eq!(verdicts(&steady, "consistency --tests S"), "pass");
}

#[test]
fn a_zero_in_its_own_window_never_passes_on_place() {
    let folder = daily("cell,observed,A", 3, |day| {
        vec![format!("a,1,{}", u8::from(day != 1)), "b,1,1".into(), "c,0,0.01".into()]
    });
    assert_eq!(verdicts(&folder, "consistency"), "pass,open,open,open");
    assert_eq!(verdicts(&folder, "bias"), ",fail");
    // The window with the zero overlaps the first, and is not tested.
    assert_eq!(verdicts(&folder, "consistency --horizon 2d --tests S"), "open");
}

#[test]
fn a_test_that_cannot_fail_keeps_its_numbers_and_has_no_verdict() {
    let table = series(1.0, &[1, 2, 0]).export("consistency t.csv --tests S,CL,BS,L");
    assert_eq!(table.texts("verdict"), ["", "", "", "pass"]);
    assert_eq!(table.numbers("quantile")[..3], [1.0; 3]);
    assert_eq!(table.texts("reason")[1], "no outcome could have failed it");
}

#[test]
fn models_that_share_no_time_are_tested_on_their_own() {
    let rows = ["01,A,0.5,1", "02,A,0.5,0", "03,B,0.5,2", "04,B,0.5,0", "05,B,0.5,1"];
    let folder =
        Folder::with("t.csv", format!("time,model,forecast,observed\n2020-01-{}\n", rows.iter().join("\n2020-01-")));
    let table = folder.export("consistency t.csv --tests N");
    assert_eq!([table.numbers("statistic"), table.numbers("windows")], [[1.0, 3.0], [2.0, 3.0]]);
    assert_eq!(folder.export("bias t.csv").numbers("expected"), [1.0, 1.5]);
    assert_eq!(folder.export("windows t.csv --tests N").texts("model"), ["A", "A", "B", "B", "B"]);
    assert_mentions(&folder.output("show consistency t.csv"), &["share no issue time", "A on 2, B on 3"]);
    assert_mentions(&folder.messages("export scores t.csv", 1), &["the selection is empty"]);
}
