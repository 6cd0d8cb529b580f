//! Each result equals that of a loop over every case.

use std::collections::BTreeSet;

use itertools::Itertools;

use super::dense::{Dense, Design, day};
use super::draws::{LARGE, draws, selections, studies};
use super::plain::{self, Minorant, PlainCase};
use super::{Counting, assert_near, counting, evaluate, evaluate_with};
use crate::engine::{Aggregation, Decomposition, Evaluation, Selection};
use crate::stats::isotonic::Group;
use crate::stats::{Score, assert_close};
use crate::support::Cancel;

/// A sum of scores, with the size of the terms whose rounding it may show.
#[derive(Clone, Copy, Default)]
struct Total {
    value: f64,
    scale: f64,
}

impl Total {
    /// `score` takes a case's forecast and outcome. The engine also adds, and takes back, its score with no outcome.
    fn of(cases: &[PlainCase], score: impl Fn(f64, f64) -> f64) -> Self {
        let mut total = Self::default();
        for case in cases {
            let own = score(case.x, case.y);
            total.value += own;
            total.scale += own.abs();
            if case.y > 0.0 {
                total.scale += score(case.x, 0.0).abs();
            }
        }
        total
    }

    fn minus(self, other: Self) -> Self {
        Self { value: self.value - other.value, scale: self.scale + other.scale }
    }

    #[track_caller]
    fn assert_is(self, found: f64) {
        assert_near(found, self.value, self.scale);
    }
}

fn check_sums(dense: &Dense, evaluation: &Evaluation) {
    let score = evaluation.score();
    let daily = evaluation.daily(score).unwrap();
    let numbers = evaluation.number_series().unwrap().daily;
    let sums = evaluation.cell_sums(score).unwrap();
    assert_eq!(daily.len(), dense.models.len() + evaluation.selection.derived.len());
    for model in 0..daily.len() {
        let cases = plain::cases(dense, evaluation.selection, model);
        let by_time = cases.chunk_by(|a, b| a.time == b.time).collect_vec();
        assert_eq!(evaluation.issue_times(), by_time.iter().map(|cases| day(cases[0].time)).collect_vec());
        for (at, cases) in by_time.iter().enumerate() {
            Total::of(cases, |x, y| score.of(x, y)).assert_is(daily[model][at]);
            let x = cases.iter().map(|case| case.x).sum();
            let y = cases.iter().map(|case| case.y).sum();
            Total::of(&[PlainCase { x, y, ..cases[0] }], |x, y| score.of(x, y)).assert_is(numbers[model][at]);
        }
        // Units that are always left out have no cases, but keep their place.
        let by_unit = cases.iter().copied().into_group_map_by(|case| case.unit);
        if by_unit.len() == evaluation.units().len() {
            for (at, unit) in by_unit.keys().sorted().enumerate() {
                Total::of(&by_unit[unit], |x, _| x).assert_is(sums[model].expected[at]);
                Total::of(&by_unit[unit], |x, y| without_offset(score, x, y)).assert_is(sums[model].score[at]);
            }
        }
    }
}

/// `S(x, y) - S(0, 0)`. Subtracting the Patton score's offset would round tiny rates away.
fn without_offset(score: Score, x: f64, y: f64) -> f64 {
    if let Score::Patton(b) = score
        && y == 0.0
    {
        return x.powf(b) / b;
    }
    score.of(x, y) - score.of(0.0, 0.0)
}

fn check_calibration(dense: &Dense, evaluation: &Evaluation) {
    let score = evaluation.score();
    let times = evaluation.time_count() as f64;
    let murphy = evaluation.murphy_curves().unwrap();
    for (model, parts) in evaluation.decompositions().unwrap().iter().enumerate() {
        let cases = plain::cases(dense, evaluation.selection, model);
        check_parts(parts, times, &cases, score, &Minorant::new(&cases, |y| score.target(y)));
        let regression = Minorant::new(&cases, |y| y);
        for (&theta, parts) in murphy.thetas.iter().zip(&murphy.curves[model]) {
            check_parts(parts, times, &cases, Score::Elementary(theta), &regression);
        }
        let found = evaluation.profiles().unwrap()[model].regression.blocks();
        check_blocks(found, &blocks(&cases, &regression), evaluation.selection.aggregation);
    }
}

fn check_blocks(found: &[Group], expected: &[Group], aggregation: Aggregation) {
    // The engine adds up a square's cells in another order, which can change the last bit of their sum.
    let rounding = if matches!(aggregation, Aggregation::Squares(_)) { 2.0 * f64::EPSILON } else { 0.0 };
    for (found, expected) in found.iter().zip_eq(expected) {
        assert_eq!((found.cases, found.observed), (expected.cases, expected.observed));
        assert_close(found.first, expected.first, rounding);
        assert_close(found.last, expected.last, rounding);
    }
}

fn check_parts(found: &Decomposition, times: f64, cases: &[PlainCase], score: Score, regression: &Minorant) {
    let mean = cases.iter().map(|case| score.target(case.y)).sum::<f64>() / cases.len() as f64;
    let own = Total::of(cases, |x, y| score.of(x, y) / times);
    let recalibrated = Total::of(cases, |x, y| score.of_fit(regression.fit(x), y) / times);
    let flat = Total::of(cases, |_, y| score.of_fit(mean, y) / times);
    own.assert_is(found.score);
    own.minus(recalibrated).assert_is(found.mcb);
    flat.minus(recalibrated).assert_is(found.dsc);
    flat.assert_is(found.unc);
}

fn blocks(cases: &[PlainCase], regression: &Minorant) -> Vec<Group> {
    let sorted = cases.iter().sorted_by(|a, b| a.x.total_cmp(&b.x)).collect_vec();
    let blocks = sorted.chunk_by(|a, b| regression.fit(a.x) == regression.fit(b.x)).map(|block| Group {
        first: block[0].x,
        last: block[block.len() - 1].x,
        cases: block.len() as f64,
        observed: block.iter().map(|case| case.y).sum(),
    });
    blocks.collect()
}

#[test]
fn sums_by_time_and_by_cell() {
    let mut checked = 0;
    for (dense, selection) in draws(128, (studies(true), selections())) {
        evaluate(&dense, &selection, |evaluation| {
            check_sums(&dense, evaluation);
            checked += 1;
        });
    }
    assert!((64..128).contains(&checked), "most selections, but not all, should have cases; {checked} do");
}

#[test]
fn decompositions_and_curves() {
    let mut reached = BTreeSet::new();
    for (dense, mut selection) in draws(96, (studies(true), selections())) {
        // The last bit of a sum over the whole region depends on its order, and decides which forecasts tie.
        if selection.aggregation == Aggregation::All {
            selection.aggregation = Aggregation::None;
        }
        selection.thetas = vec![3e-10, 3e-7, 0.01, 0.5, 1.0, 2.5];
        evaluate(&dense, &selection, |evaluation| {
            check_calibration(&dense, evaluation);
            reached.insert(counting(evaluation));
        });
    }
    assert_eq!(reached, [Counting::Recounted, Counting::Sorted].into());
}

/// One engine answers all selections, so each meets what the earlier ones left behind.
#[test]
fn kept_counts_serve_any_later_selection() {
    let dense = Design { has_zero_forecasts: true, ..LARGE }.draw(3);
    let engine = dense.engine();
    let whole = Selection { thetas: vec![0.01], ..Selection::default() };
    engine.prepare(&whole, &Cancel::default()).unwrap();
    let mut reached = Vec::new();
    for drawn in draws(6, selections()) {
        // A box or squares would leave too few units for counts to be kept.
        let selection =
            Selection { thetas: whole.thetas.clone(), bounds: None, aggregation: Aggregation::None, ..drawn };
        evaluate_with(&engine, &dense, &selection, |evaluation| {
            check_calibration(&dense, evaluation);
            reached.push(counting(evaluation));
        });
    }
    assert_eq!(reached, [Counting::Kept; 6]);
}

#[test]
fn what_is_kept_changes_no_bit() {
    let dense = LARGE.draw(4);
    let prepared = dense.engine();
    let cancel = Cancel::default();
    let whole = Selection { score: Some(Score::Patton(1.5)), ..Selection::default() };
    prepared.prepare(&whole, &cancel).unwrap();
    let selection = Selection { from: Some(day(50)), to: Some(day(128)), ..whole };
    let found = prepared.evaluate(&selection, &cancel).unwrap();
    assert_eq!(counting(&found), Counting::Kept);
    evaluate(&dense, &selection, |fresh| {
        assert_eq!(found.decompositions(), fresh.decompositions());
        assert_eq!(found.cell_sums(Score::Patton(1.5)), fresh.cell_sums(Score::Patton(1.5)));
    });
}

#[test]
fn a_selection_of_only_gaps_is_empty_for_that_reason() {
    let mut dense = Design::new(3, 1, 0.0).draw(0);
    dense.models[2][1] = None;
    let selection = Selection { from: Some(day(1)), to: Some(day(1)), ..Selection::default() };
    assert_eq!(plain::why_empty(&dense, &selection), Some("a selected model has no forecast"));
    evaluate(&dense, &selection, |_| unreachable!());
}
