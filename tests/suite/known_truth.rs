//! The verdicts on a few studies whose truth is known. `cargo run --example known_truth` does it at full size.

#[path = "../../examples/known_truth/study.rs"]
mod study;
#[path = "../../examples/known_truth/tally.rs"]
mod tally;

use self::study::Design;
use self::tally::{Claim, Tally};

/// With so few studies, the limits leave room for chance. They are far below what the plain tests give.
#[test]
fn verdicts_are_wrong_about_as_often_as_they_claim() {
    let design = Design { days: 700, cells: 6, horizon: 7, branching: 0.6 };
    let query = quakescore::Query::new().option("resamples", "100").unwrap();
    let [short, whole] = &Tally::of(design, 0..80, &[300..321, 0..700], &query).unwrap()[..] else {
        panic!("two periods")
    };
    assert!(short.worst(Claim::PlainDifference) > 0.3, "{short:#?}");
    for tally in [short, whole] {
        assert!(tally.worst(Claim::Difference) <= 0.2, "{tally:#?}");
        assert!(tally.worst(Claim::Star) <= 0.2, "{tally:#?}");
        assert!(tally.worst(Claim::Failure) <= 0.14, "{tally:#?}");
        assert!((0.03..0.17).contains(&tally.worst(Claim::OutsideBand)), "{tally:#?}");
    }
    assert!(whole.worst(Claim::PlainPower) > 0.5, "{whole:#?}");
    assert!(whole.worst(Claim::Power) > 0.85 * whole.worst(Claim::PlainPower), "{whole:#?}");
}
