//! The verdicts on a few studies whose truth is known. `cargo run --example known_truth` does it at full size.
//!
//! With so few studies, the limits leave room for chance. They are far below what the plain tests give.

#[path = "../../examples/known_truth/continuous.rs"]
mod continuous;
#[path = "../../examples/known_truth/process.rs"]
#[expect(dead_code, reason = "only the example draws the milder kinds of clustering")]
mod process;
#[path = "../../examples/known_truth/study.rs"]
mod study;
#[path = "../../examples/known_truth/tally.rs"]
mod tally;

use self::process::Clustering;
use self::study::Design;
use self::tally::{Mistake, Tally};

const DESIGN: Design = Design { clustering: Clustering::Etas, days: 420, side: 3, horizon: 3, earthquakes: 200.0 };

fn query() -> quakescore::Query {
    quakescore::Query::new().option("resamples", "40").unwrap()
}

#[track_caller]
fn assert_at_most(tally: &Tally, limits: &[(Mistake, f64)]) {
    for &(mistake, limit) in limits {
        assert!(tally.worst(mistake).unwrap() <= limit, "{mistake:?}: {tally:#.2?}");
    }
}

#[test]
fn verdicts_are_wrong_about_as_often_as_they_claim() {
    let [short, whole] = &Tally::of_rates(DESIGN, 0..40, &[300..309, 0..420], &query()).unwrap()[..] else {
        panic!("two periods")
    };
    assert!(short.worst(Mistake::PlainDifference).unwrap() > 0.3, "{short:#?}");
    for tally in [short, whole] {
        assert_at_most(
            tally,
            &[(Mistake::Difference, 0.23), (Mistake::BiasFailure, 0.16), (Mistake::CsepFailure, 0.16)],
        );
    }
    assert_at_most(whole, &[(Mistake::NumberPass, 0.3), (Mistake::EchoPass, 0.4), (Mistake::MissedFailure, 0.4)]);
}

#[test]
fn the_number_of_catalogs_is_no_skill() {
    let design = Design { days: 90, earthquakes: 40.0, side: 4, ..DESIGN };
    let tally = Tally::of_catalogs(design, 0..12, &query()).unwrap();
    assert_at_most(&tally, &[(Mistake::CatalogDifference, 0.26), (Mistake::BiasFailure, 0.26)]);
}

#[test]
fn verdicts_on_log_likelihoods_are_wrong_about_as_often_as_they_claim() {
    let tallies = Tally::of_likelihoods(Design { horizon: 1, ..DESIGN }, 0..30, &[0..420, 100..300], &query()).unwrap();
    assert_at_most(&tallies[0], &[(Mistake::Difference, 0.24), (Mistake::MissedBlur, 0.5)]);
    assert_at_most(&tallies[1], &[(Mistake::Difference, 0.24)]);
}
