//! Each result equals that of a loop over every case.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::*;
use crate::engine::indexed::Tallies;

#[derive(Clone, Copy)]
struct Plain {
    time: usize,
    unit: (usize, usize),
    x: f64,
    y: f64,
}

/// The selected cases of a model, for the filters that [`selections`] makes.
fn cases(dense: &Dense, selection: &Selection, model: usize) -> Vec<Plain> {
    let mut sums: BTreeMap<(usize, (usize, usize)), (f64, f64)> = BTreeMap::new();
    for (time, observed) in dense.observed.iter().enumerate() {
        let in_window =
            selection.from.is_none_or(|from| from <= day(time)) && selection.to.is_none_or(|to| day(time) <= to);
        // 1 January 1970 was a Thursday.
        if !in_window
            || (selection.weekday.is_some() && time % 7 != 0)
            || dense.models.iter().any(|rows| rows[time].is_none())
        {
            continue;
        }
        for (cell, y) in observed.iter().enumerate() {
            let (column, row) = (cell % 4, cell / 4);
            let is_left_out = !selection.left_out.is_empty() && (3..=25).contains(&time) && column < 2 && row < 2;
            if is_left_out || (selection.bounds.is_some() && (column > 2 || row > 5)) {
                continue;
            }
            let unit = match selection.aggregation {
                Aggregation::None => (row, column),
                Aggregation::Squares(_) => (column / 2, row / 2),
                Aggregation::All => (0, 0),
            };
            let sum = sums.entry((time, unit)).or_default();
            *sum = (sum.0 + dense.models[model][time].as_ref().unwrap()[cell], sum.1 + y);
        }
    }
    sums.into_iter().map(|((time, unit), (x, y))| Plain { time, unit, x, y }).collect()
}

/// Isotonic regression as the slopes of the greatest convex minorant of the cumulative sums.
fn recalibrated(cases: &[Plain], target: impl Fn(f64) -> f64) -> impl Fn(f64) -> f64 {
    let sorted = cases.iter().sorted_by(|a, b| a.x.total_cmp(&b.x)).collect_vec();
    let tied = sorted
        .chunk_by(|a, b| a.x == b.x)
        .map(|tie| (tie[0].x, tie.len() as f64, tie.iter().map(|case| target(case.y)).sum::<f64>()))
        .collect_vec();
    let (mut fits, mut start) = (Vec::new(), 0);
    while start < tied.len() {
        let slopes = tied[start..].iter().scan((0.0, 0.0), |sum, tie| {
            *sum = (sum.0 + tie.1, sum.1 + tie.2);
            Some(sum.1 / sum.0)
        });
        let (last, slope) =
            slopes.enumerate().fold((0, f64::MAX), |least, next| if next.1 <= least.1 { next } else { least });
        fits.extend(tied[start..=start + last].iter().map(|tie| (tie.0, slope)));
        start += last + 1;
    }
    move |x| fits[fits.partition_point(|fit| fit.0 < x)].1
}

fn check_sums(dense: &Dense, selection: &Selection, evaluation: &Evaluation) {
    let score = selection.score;
    let (daily, sums) = (evaluation.daily(score).unwrap(), evaluation.cell_sums(score).unwrap());
    let numbers = evaluation.daily_number_scores().unwrap();
    for model in 0..3 {
        let cases = cases(dense, selection, model);
        let by_time = cases.chunk_by(|a, b| a.time == b.time).collect_vec();
        assert_eq!(evaluation.issue_times(), by_time.iter().map(|cases| day(cases[0].time)).collect_vec());
        for (at, cases) in by_time.iter().enumerate() {
            assert_near(daily[model][at], cases.iter().map(|case| score.of(case.x, case.y)).sum());
            assert_near(
                numbers[model][at],
                score.of(cases.iter().map(|case| case.x).sum(), cases.iter().map(|case| case.y).sum()),
            );
        }
        // Units that are always left out have no cases, but keep their place.
        let by_unit = cases.iter().into_group_map_by(|case| case.unit);
        if by_unit.len() == evaluation.units().len() {
            for (at, (_, cases)) in by_unit.iter().sorted_by_key(|unit| unit.0).enumerate() {
                assert_near(sums[model].expected[at], cases.iter().map(|case| case.x).sum());
                assert_near(
                    sums[model].score[at],
                    cases.iter().map(|case| score.of(case.x, case.y) - score.of(0.0, 0.0)).sum(),
                );
            }
        }
    }
}

fn check_calibration(dense: &Dense, selection: &Selection, evaluation: &Evaluation) {
    let (parts, murphy) = (evaluation.decompositions().unwrap(), evaluation.murphy_curves().unwrap());
    for (model, part) in parts.iter().enumerate() {
        let cases = cases(dense, selection, model);
        let decompose = |score: Score| {
            let (fit, mean) = (
                recalibrated(&cases, |y| score.target(y)),
                cases.iter().map(|case| score.target(case.y)).sum::<f64>() / cases.len() as f64,
            );
            let total = |of: &dyn Fn(&Plain) -> f64| cases.iter().map(of).sum::<f64>() / evaluation.time_count() as f64;
            let [own, best, flat] = [
                total(&|c| score.of(c.x, c.y)),
                total(&|c| score.of_fit(fit(c.x), c.y)),
                total(&|c| score.of_fit(mean, c.y)),
            ];
            [own, own - best, flat - best, flat]
        };
        let thresholds = murphy.thetas.iter().map(|&theta| Score::Elementary(theta)).zip(&murphy.curves[model]);
        for (score, found) in thresholds.chain([(selection.score, part)]) {
            [found.score, found.mcb, found.dsc, found.unc]
                .into_iter()
                .zip(decompose(score))
                .for_each(|(a, b)| assert_near(a, b));
        }
        let fit = recalibrated(&cases, |y| y);
        let blocks = cases.iter().map(|case| case.x).sorted_by(f64::total_cmp).collect_vec();
        let ends = blocks
            .chunk_by(|a, b| fit(*a) == fit(*b))
            .map(|block| (block[0], block[block.len() - 1], block.len() as f64));
        let found = evaluation.profiles().unwrap()[model]
            .regression
            .blocks()
            .iter()
            .map(|block| (block.first, block.last, block.cases));
        assert_eq!(found.collect_vec(), ends.collect_vec());
    }
}

proptest! {
    #![proptest_config(config(96))]

    #[test]
    fn sums_by_time_and_by_cell(dense in studies(true), selection in selections()) {
        evaluate(&dense.engine(), &selection, |evaluation| check_sums(&dense, &selection, evaluation));
    }

    #[test]
    fn decompositions_and_curves(dense in studies(true), selection in selections()) {
        // The sum of a whole region depends on its order in the last bit, which decides on ties.
        let aggregation = if selection.aggregation == Aggregation::All { Aggregation::None } else { selection.aggregation };
        let selection = Selection { thetas: vec![3e-7, 0.01, 0.5, 1.0, 2.5], aggregation, ..selection };
        evaluate(&dense.engine(), &selection, |evaluation| check_calibration(&dense, &selection, evaluation));
    }
}

#[test]
fn kept_counts_serve_later_windows_bit_for_bit() {
    let dense = Dense::random(3, 200, 400, 0.0003, true);
    let (engine, whole) = (dense.engine(), Selection { thetas: vec![0.01], ..Selection::default() });
    engine.prepare(&whole, &Cancel::default()).unwrap();
    let selection = Selection { from: Some(day(50)), to: Some(day(140)), ..whole };
    let results = |evaluation: &Evaluation| {
        (evaluation.decompositions().unwrap(), evaluation.cell_sums(Score::Poisson).unwrap().remove(0).score)
    };
    let (cancel, fresh) = (Cancel::default(), dense.engine());
    let evaluation = engine.evaluate(&selection, &cancel).unwrap();
    let tallies = evaluation.indexes[0].profiler.tallies(&selection.thetas).unwrap();
    assert!(matches!(*tallies, Tallies::Kept(..)));
    check_calibration(&dense, &selection, &evaluation);
    assert_eq!(results(&evaluation), results(&fresh.evaluate(&selection, &cancel).unwrap()));
}

#[test]
fn cancelled_work_gives_no_result_and_spoils_no_later_one() {
    let (dense, selection, cancel) = (
        Dense::random(4, 100, 40, 0.01, false),
        Selection { thetas: vec![0.01], ..Selection::default() },
        Cancel::default(),
    );
    let engine = dense.engine();
    let evaluation = engine.evaluate(&selection, &cancel).unwrap();
    cancel.cancel();
    assert!(evaluation.profiles().is_err() && evaluation.cell_sums(Score::Rps).is_err());
    evaluate(&engine, &selection, |evaluation| check_calibration(&dense, &selection, evaluation));
}
