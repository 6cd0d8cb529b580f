//! What must hold whatever the data are.

use itertools::Itertools;

use super::*;
use crate::stats::vector;

fn deriving(recipe: &str, selection: Selection) -> Selection {
    Selection { derived: vec![format!("X={recipe}").parse().unwrap()], ..selection }
}

/// The forecasts of the derived model in a study of one cell.
fn derived_series(dense: &Dense, recipe: &str) -> Vec<f64> {
    let selection = deriving(recipe, Selection { models: vec!["X".into()], ..Selection::default() });
    dense.engine().evaluate(&selection, &Cancel::default()).unwrap().expected().remove(0)
}

fn series(a: &[f64], b: &[f64], observed: &[f64]) -> Dense {
    let rows = |values: &[f64]| values.iter().map(|&x| Some(vec![x])).collect();
    Dense { models: vec![rows(a), rows(b)], observed: observed.iter().map(|&y| vec![y]).collect(), is_narrow: false }
}

proptest! {
    #![proptest_config(config(48))]

    #[test]
    fn the_parts_add_up_and_are_not_negative(dense in studies(false), selection in selections()) {
        evaluate(&dense.engine(), &selection, |evaluation| {
            for part in evaluation.decompositions().unwrap() {
                assert_near(part.mcb - part.dsc + part.unc, part.score);
                // The mean is not the best Poisson parameter under the ranked probability score.
                assert!(selection.score == Score::Rps || part.mcb.min(part.dsc) >= -1e-9, "{part:?}");
            }
        });
    }

    #[test]
    fn scaling_keeps_discrimination(dense in studies(true), selection in selections()) {
        evaluate(&dense.engine(), &deriving("scale(A,0.25)", selection), |evaluation| {
            let parts = evaluation.decompositions().unwrap();
            assert_near(parts[3].dsc, parts[0].dsc);
        });
    }

    #[test]
    fn recalibration_leaves_no_miscalibration(dense in studies(true), selection in selections()) {
        let score = if selection.score == Score::Brier { Score::Poisson } else { selection.score };
        let selection = deriving("recalibrated(A)", Selection { aggregation: Aggregation::None, score, ..selection });
        evaluate(&dense.engine(), &selection, |evaluation| {
            let parts = evaluation.decompositions().unwrap();
            assert_near(parts[3].mcb, 0.0);
            assert_near(parts[3].dsc, parts[0].dsc);
        });
    }

    #[test]
    fn earthquakes_and_quiet_cases_make_up_the_score(dense in studies(false), selection in selections()) {
        evaluate(&dense.engine(), &selection, |evaluation| {
            for (influence, daily) in evaluation.influences().unwrap().1.iter().zip(evaluation.daily(selection.score).unwrap()) {
                assert_near(influence.quiet + influence.parts.iter().sum::<f64>(), vector::mean(&daily));
            }
        });
    }
}

proptest! {
    #![proptest_config(config(12))]

    #[test]
    fn the_area_under_the_murphy_curve_is_the_poisson_score_plus_a_constant(dense in studies(false)) {
        const STEP: f64 = 0.004;
        let thetas = (0..20_000).map(|step| (-77.0 + STEP * f64::from(step)).exp()).collect();
        let selection = Selection { models: vec!["A".into()], thetas, ..Selection::default() };
        evaluate(&dense.engine(), &selection, |evaluation| {
            let area = STEP * evaluation.murphy_curves().unwrap().curves[0].iter().map(|point| point.score).sum::<f64>();
            let constant: f64 = dense.observed.iter().flatten().filter(|&&y| y > 0.0).map(|y| y * y.ln() - y).sum();
            let expected = vector::mean(&evaluation.daily(Score::Poisson).unwrap()[0]) + constant / dense.observed.len() as f64;
            assert!((area - expected).abs() <= STEP * expected, "{area} against {expected}");
        });
    }
}

#[test]
fn recipes_by_hand() {
    let dense = series(&[0.125, 0.5, 1.0, 2.0, 8.0], &[1.0; 5], &[0.0; 5]);
    assert_eq!(derived_series(&dense, "overconfident(A,1,4)"), [0.03125, 0.125, 0.25, 8.0, 32.0]);
    assert_eq!(derived_series(&dense, "underconfident(A,1,4)"), [0.5, 1.0, 1.0, 1.0, 2.0]);
    assert_eq!(derived_series(&dense, "mean(A,B)"), [0.5625, 0.75, 1.0, 1.5, 4.5]);
}

#[test]
fn model_averaging_learns_only_from_closed_windows() {
    // Windows last three days, so the first closes on the fourth. With no event its losses are 1 and 3.
    let average = |observed: &[f64]| derived_series(&series(&[1.0; 8], &[3.0; 8], observed), "sma(A,B)");
    let quiet = average(&[0.0; 8]);
    assert_eq!(quiet[..4], [2.0, 2.0, 2.0, 1.5]);
    let shaken = average(&[0.0, 0.0, 2.0, 0.0, 0.0, 0.0, 0.0, 0.0]);
    assert_eq!(quiet.iter().zip(&shaken).positions(|(a, b)| a != b).collect_vec(), [5, 6, 7]);
    let (a, b) = (3.0 + 2f64.ln(), 9.0 - 2.0 * 3f64.ln() + 2f64.ln());
    assert_near(shaken[5], (1.0 / a + 3.0 / b) / (1.0 / a + 1.0 / b));
}

#[test]
fn the_lag_is_the_overlap_of_the_selected_windows() {
    let (engine, cancel) = (series(&[1.0; 30], &[2.0; 30], &[0.0; 30]).engine(), Cancel::default());
    let shape = |selection: Selection| {
        engine.evaluate(&selection, &cancel).map(|found| (found.time_count(), found.lag())).unwrap()
    };
    assert_eq!(shape(Selection::default()), (30, 2));
    assert_eq!(shape(Selection { to: Some(day(1)), ..Selection::default() }), (2, 1));
    assert_eq!(shape(Selection { weekday: Some(chrono::Weekday::Mon), ..Selection::default() }), (4, 0));
    assert_eq!(shape(Selection { disjoint: true, ..Selection::default() }), (10, 0));
}
