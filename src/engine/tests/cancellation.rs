//! Work that is cancelled halfway.

use super::dense::Design;
use super::draws::LARGE;
use super::{Counting, counting};
use crate::engine::indexed::CellSums;
use crate::engine::{Decomposition, Engine, Selection};
use crate::stats::Score;
use crate::stats::isotonic::Group;
use crate::support::{Cancel, Error, Result};

#[derive(Debug, PartialEq)]
struct Findings {
    counting: Counting,
    histogram: Vec<Group>,
    decompositions: Vec<Decomposition>,
    cell_sums: Vec<CellSums>,
}

/// Goes through every kind of pass whose result is kept.
fn work(engine: &Engine, cancel: &Cancel) -> Result<Findings> {
    let selection =
        Selection { models: vec!["A".into()], score: Some(Score::Elementary(0.01)), ..Selection::default() };
    let evaluation = engine.evaluate(&selection, cancel)?;
    Ok(Findings {
        histogram: evaluation.profiles()?[0].histogram.clone(),
        decompositions: evaluation.decompositions()?,
        cell_sums: evaluation.cell_sums(Score::Quadratic)?,
        counting: counting(&evaluation),
    })
}

/// Cancels at the work's first look at the flag, then at its second, and so on.
fn cancel_at_each_look(design: Design, way: Counting) {
    let dense = design.draw(4);
    let undisturbed = work(&dense.engine(), &Cancel::default()).unwrap();
    assert_eq!(undisturbed.counting, way);
    let mut looks = 0;
    loop {
        let engine = dense.engine();
        match work(&engine, &Cancel::after_looks(looks)) {
            Err(error) => assert_eq!(error, Error::cancelled()),
            Ok(findings) => {
                assert_eq!(findings, undisturbed, "cancelled after {looks} looks");
                break;
            }
        }
        assert_eq!(work(&engine, &Cancel::default()).unwrap(), undisturbed, "cancelled after {looks} looks");
        // The late looks are one for each time, and much alike.
        looks += if looks < 24 { 1 } else { 29 };
    }
    assert!(looks >= design.times, "the work looked at the flag only {looks} times");
}

#[test]
fn cancelled_work_gives_no_result_and_spoils_no_later_one() {
    // On one thread the looks come in the same order in every run.
    let one_thread = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    one_thread.install(|| {
        cancel_at_each_look(LARGE, Counting::Kept);
        cancel_at_each_look(Design::new(130, 12, 0.01), Counting::Recounted);
        cancel_at_each_look(Design::new(130, 2, 0.1), Counting::Sorted);
    });
}
