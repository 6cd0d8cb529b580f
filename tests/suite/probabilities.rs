//! Probabilities of at least one earthquake, against sums by hand.

use crate::program::{Folder, VIEWS, assert_mentions, assert_near};

/// Two places, known by their order alone. `B` is sure twice, and right both times.
const TABLE: &str = "time,observed,A,B
2020-01-01,2,0.5,1
2020-01-01,0,0.25,0
2020-01-02,0,0.5,0.5
2020-01-02,1,0.125,0.75
";
const STUDY: &str = "p.csv --probabilities";

fn binary_scores() -> [f64; 2] {
    [-(0.5_f64 * 0.75 * 0.5 * 0.125).ln() / 2.0, -(0.5_f64 * 0.75).ln() / 2.0]
}

#[test]
fn probabilities_are_scored_as_they_are() {
    let folder = Folder::with("p.csv", TABLE);
    let [a, b] = binary_scores();
    let scores = folder.export(&format!("scores {STUDY}"));
    assert_near(&scores.numbers("score"), &[a, b], 1e-14);
    assert_near(&scores.numbers("igpe"), &[0.0, b - a], 1e-14);
    assert_eq!((scores.numbers("observed"), scores.numbers("cells")), (vec![2.0; 2], vec![2.0; 2]));
    let brier = [(0.25 + 0.0625 + 0.25 + 0.765_625) / 2.0, (0.25 + 0.0625) / 2.0];
    assert_near(&folder.export(&format!("scores {STUDY} --score brier")).numbers("score"), &brier, 1e-15);
    assert_mentions(&folder.messages(&format!("export scores {STUDY}"), 0), &["taken for 2 places in one order"]);
    // Recalibrated, A is 0.5 throughout, and B is perfect.
    let parts = folder.export(&format!("decomposition {STUDY}"));
    assert_near(&parts.numbers("mcb"), &[a - 2.0 * 2_f64.ln(), b], 1e-14);
    assert_near(&parts.numbers("dsc"), &[0.0, 2.0 * 2_f64.ln()], 1e-14);
    let curve = folder.export(&format!("reliability {STUDY}")).only("model", "B");
    assert_eq!(
        (curve.numbers("forecast"), curve.numbers("recalibrated")),
        (vec![0.0, 0.5, 0.75, 1.0], vec![0.0, 0.0, 1.0, 1.0])
    );
    let murphy = folder.export(&format!("murphy {STUDY} --thetas 0.4"));
    assert_near(&murphy.numbers("score"), &[(0.4 + 0.6) / 2.0, 0.4 / 2.0], 1e-15);
}

#[test]
fn a_false_certainty_scores_infinity_and_a_derived_model_stays_a_probability() {
    let folder = Folder::with("p.csv", TABLE);
    let scores = folder.export(&format!("scores {STUDY} --derive C=scale(A,4) --score brier")).only("model", "C");
    assert_eq!(scores.numbers("score"), [(1.0 + 1.0 + 0.25) / 2.0]);
    assert_eq!(folder.export(&format!("scores {STUDY} --derive C=scale(A,4)")).texts("score")[2], "inf");
}

#[test]
fn earthquakes_of_one_case_share_its_score() {
    let folder = Folder::with("p.csv", "time,A,B\n2020-01-01,0.5,0.25\n2020-01-02,0.5,0.5\n");
    folder.write("quakes.csv", "time,lon,lat,mag\n2020-01-01T01:00,0,0,5\n2020-01-01T02:00,0,0,5\n");
    let events = folder.export(&format!("events {STUDY} --catalog quakes.csv"));
    assert_near(&events.numbers("share"), &[0.5, 0.5, 0.0], 1e-14);
}

#[test]
fn the_binary_score_of_expected_counts_gives_the_binary_gain() {
    let folder = Folder::with("p.csv", TABLE);
    let total = |[hit, quiet, other_quiet, other_hit]: [f64; 4]| {
        quiet + other_quiet - (1.0 - (-hit).exp()).ln() - (1.0 - (-other_hit).exp()).ln()
    };
    let gain = total([1.0, 0.0, 0.5, 0.75]) - total([0.5, 0.25, 0.5, 0.125]);
    let scores = folder.export("scores p.csv --score binary");
    assert_near(&scores.numbers("ig_binary"), &[0.0, gain], 1e-14);
    assert_near(&scores.numbers("igpa"), &[0.0, gain / 2.0], 1e-14);
}

#[test]
fn each_view_works_or_says_why_not() {
    let folder = Folder::with("p.csv", TABLE);
    for view in VIEWS.into_iter().chain(["summary"]) {
        if ["ttest", "wtest", "nullcheck", "consistency", "windows", "magnitudes"].contains(&view) {
            assert_mentions(&folder.messages(&format!("export {view} {STUDY}"), 1), &["needs expected counts"]);
        } else {
            folder.output(&format!("export {view} {STUDY} --format svg"));
        }
    }
}

#[test]
fn what_cannot_be_right_is_refused_or_warned_of() {
    let folder = Folder::with("p.csv", TABLE.replace(",2,", ",1,"));
    folder.write("percent.csv", TABLE.replace("0.75", "75"));
    folder.write("short.csv", TABLE.replace("2020-01-02,0,0.5,0.5\n", ""));
    for (line, status, words) in [
        ("export scores p.csv --score brier", 0, "give --probabilities"),
        ("export scores percent.csv --probabilities", 1, "`B` has 75 for 2020-01-02 in cell `2`"),
        ("export scores short.csv --probabilities", 1, "2020-01-01 has 2 rows, and 2020-01-02 has 1 row"),
        ("export scores p.csv --probabilities --aggregate all", 2, "--aggregate needs expected counts"),
        ("export scores p.csv --probabilities --rates-per 1y", 2, "cannot be shared out or scaled"),
    ] {
        assert_mentions(&folder.messages(line, status), &[words]);
    }
}

#[test]
fn converted_files_keep_that_they_are_probabilities() {
    let folder = Folder::with("p.csv", TABLE);
    folder.output(&format!("convert {STUDY} -o p.parquet"));
    let fixture = |ending: &str| format!("{}/tests/fixtures/version_3.{ending}", env!("CARGO_MANIFEST_DIR"));
    for path in ["p.parquet".into(), fixture("parquet"), fixture("arrow")] {
        assert_near(&folder.export(&format!("scores {path}")).numbers("score"), &binary_scores(), 1e-14);
    }
    assert_mentions(&folder.messages("export scores p.parquet other=p.csv", 1), &["does not say so"]);
}
