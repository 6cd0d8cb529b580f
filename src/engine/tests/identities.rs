//! What must hold whatever the data are.

use itertools::Itertools;

use super::dense::{Dense, DenseModel, day};
use super::draws::{draws, selections, studies};
use super::{assert_near, evaluate};
use crate::engine::{Aggregation, Selection};
use crate::kernels::vector;
use crate::stats::Score;
use crate::support::Cancel;

/// With no floor, which would change the derived model once more.
fn deriving(recipe: &str, selection: Selection) -> Selection {
    Selection { derived: vec![format!("X={recipe}").parse().unwrap()], floor: None, ..selection }
}

/// The forecasts of the derived model in a study of one cell.
fn derived_series(dense: &Dense, recipe: &str) -> Vec<f64> {
    let selection = deriving(recipe, Selection { models: vec!["X".into()], ..Selection::default() });
    dense.engine().evaluate(&selection, &Cancel::default()).unwrap().expected().remove(0)
}

fn series(a: &[f64], b: &[f64], observed: &[f64]) -> Dense {
    let observed = observed.iter().map(|&y| vec![y]).collect();
    Dense { models: vec![in_one_cell(a), in_one_cell(b)], observed, is_f32: false }
}

fn in_one_cell(forecasts: &[f64]) -> DenseModel {
    forecasts.iter().map(|&x| Some(vec![x])).collect()
}

#[test]
fn all_models_share_the_uncertainty_and_no_part_is_negative() {
    for (dense, selection) in draws(48, (studies(false), selections())) {
        evaluate(&dense, &selection, |evaluation| {
            let by_model = evaluation.decompositions().unwrap();
            for parts in &by_model {
                assert_near(parts.unc, by_model[0].unc, parts.unc);
                // The mean is not the best Poisson parameter under the ranked probability score.
                if selection.score != Some(Score::Rps) {
                    assert_near(parts.mcb.min(0.0), 0.0, parts.score);
                    assert_near(parts.dsc.min(0.0), 0.0, parts.unc);
                }
            }
        });
    }
}

#[test]
fn scaling_keeps_discrimination() {
    for (dense, selection) in draws(48, (studies(true), selections())) {
        evaluate(&dense, &deriving("scale(A,0.25)", selection), |evaluation| {
            let parts = evaluation.decompositions().unwrap();
            assert_near(parts[3].dsc, parts[0].dsc, parts[0].dsc.abs() + parts[0].unc.abs());
        });
    }
}

/// One side comes from the blocks of the regression, and the other from scoring the new forecasts case by case.
#[test]
fn the_recalibrated_model_scores_uncertainty_minus_discrimination() {
    for (dense, selection) in draws(48, (studies(true), selections())) {
        // The derived model is fitted to the counts of single cells.
        let score = selection.score.filter(|score| score.recalibrates_counts());
        let selection = deriving("recalibrated(A)", Selection { aggregation: Aggregation::None, score, ..selection });
        evaluate(&dense, &selection, |evaluation| {
            let parts = evaluation.decompositions().unwrap();
            let scale = parts[0].dsc.abs() + parts[0].unc.abs();
            assert_near(
                vector::mean(&evaluation.daily(evaluation.score()).unwrap()[3]),
                parts[0].unc - parts[0].dsc,
                scale,
            );
            assert_near(parts[3].mcb, 0.0, scale);
            assert_near(parts[3].dsc, parts[0].dsc, scale);
        });
    }
}

#[test]
fn earthquakes_and_quiet_cases_make_up_the_score() {
    for (dense, selection) in draws(48, (studies(false), selections())) {
        evaluate(&dense, &selection, |evaluation| {
            let daily = evaluation.daily(evaluation.score()).unwrap();
            let influences = evaluation.influences().unwrap();
            for (model, daily) in daily.into_iter().enumerate() {
                let (quiet, parts) = (influences.quiet_part(model).unwrap(), influences.parts(model));
                let scale = quiet.abs() + parts.iter().map(|part| part.abs()).sum::<f64>();
                assert_near(quiet + parts.iter().sum::<f64>(), vector::mean(&daily), scale);
            }
        });
    }
}

#[test]
fn the_area_under_the_murphy_curve_is_the_poisson_score_plus_a_constant() {
    const STEP: f64 = 0.005;
    let thetas = (0..20_000).map(|step| (-97.0 + STEP * f64::from(step)).exp()).collect();
    let selection = Selection { models: vec!["A".into()], thetas, ..Selection::default() };
    for dense in draws(12, studies(false)) {
        evaluate(&dense, &selection, |evaluation| {
            let curve = &evaluation.murphy_curves().unwrap().curves[0];
            let area = STEP * curve.iter().map(|point| point.score).sum::<f64>();
            let constant: f64 = dense.observed.iter().flatten().filter(|&&y| y > 0.0).map(|y| y * y.ln() - y).sum();
            let poisson = vector::mean(&evaluation.daily(Score::Poisson).unwrap()[0]);
            let expected = poisson + constant / dense.times() as f64;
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
    assert_near(shaken[5], (1.0 / a + 3.0 / b) / (1.0 / a + 1.0 / b), 1.0);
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
