//! The engine against plain loops over dense arrays, on random studies.

mod alarms;
mod brute_force;
mod cancellation;
mod dense;
mod draws;
mod ensembles;
mod identities;
mod magnitudes;
mod outline;
mod plain;
mod random_parts;

use self::dense::Dense;
use super::indexed::Tallies;
use super::{Engine, Evaluation, Selection};
use crate::support::Cancel;

/// Calls `check` if the plain loops find a case, and else demands the error that they predict.
fn evaluate(dense: &Dense, selection: &Selection, check: impl FnOnce(&Evaluation)) {
    evaluate_with(&dense.engine(), dense, selection, check);
}

fn evaluate_with(engine: &Engine, dense: &Dense, selection: &Selection, check: impl FnOnce(&Evaluation)) {
    let cancel = Cancel::default();
    match (engine.evaluate(selection, &cancel), plain::why_empty(dense, selection)) {
        (Ok(evaluation), None) => check(&evaluation),
        (Ok(_), Some(reason)) => panic!("the selection should be empty, because {reason}"),
        (Err(error), None) => panic!("the selection has cases, but: {error}"),
        (Err(error), Some(reason)) => assert!(error.to_string().contains(reason), "`{error}` lacks `{reason}`"),
    }
}

/// How the engine makes a profile.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Counting {
    Kept,
    Recounted,
    Sorted,
}

/// That of the first model.
fn counting(evaluation: &Evaluation) -> Counting {
    match *evaluation.indexes[0].profiler.tallies(&evaluation.selection.thetas).unwrap() {
        Tallies::Kept(..) => Counting::Kept,
        Tallies::Recounted(_) => Counting::Recounted,
        Tallies::Sorted => Counting::Sorted,
    }
}

/// Allows for the rounding of terms as large as `scale`. There is no absolute tolerance, which tiny rates would pass.
#[track_caller]
fn assert_near(found: f64, expected: f64, scale: f64) {
    let is_near = expected.is_finite() && (found - expected).abs() <= 1e-10 * scale.abs();
    assert!(found == expected || is_near, "found {found}, expected {expected}");
}
