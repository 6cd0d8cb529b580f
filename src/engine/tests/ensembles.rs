//! The weights of LRWA, where its regression can be solved by hand.

use itertools::Itertools;

use super::dense::Dense;
use crate::engine::Selection;
use crate::stats::assert_close;
use crate::support::Cancel;

const DAYS: usize = 460;

/// Cells are of three kinds: A is `e` times higher in the first, B in the second, and neither in the third.
/// A cell of each kind has an earthquake every so many days.
fn study(cells: usize, every: impl Fn(usize) -> [usize; 3]) -> Dense {
    let rates =
        |kind: usize| (0..cells).map(|cell| if cell % 3 == kind { 0.1 * 1f64.exp() } else { 0.1 }).collect_vec();
    let outcomes = |day: usize| (0..cells).map(|cell| f64::from(day.is_multiple_of(every(day)[cell % 3]))).collect();
    let models = vec![vec![Some(rates(0)); DAYS], vec![Some(rates(1)); DAYS]];
    Dense { models, observed: (0..DAYS).map(outcomes).collect(), is_f32: false }
}

fn weights_of_a(dense: &Dense) -> Vec<f64> {
    let selection = Selection { derived: vec!["E=lrwa(A,B)".parse().unwrap()], ..Selection::default() };
    let (engine, cancel) = (dense.engine(), Cancel::default());
    let evaluation = engine.evaluate(&selection, &cancel).unwrap();
    let weights =
        evaluation.ensemble_weights().unwrap().remove(0).weights.iter().map(|weights| weights[0]).collect_vec();
    // Each model is higher in a third of the cells, so any mean of them expects the same in all.
    assert_close(evaluation.expected()[2][DAYS - 1], evaluation.expected()[0][DAYS - 1], 1e-12);
    weights
}

/// From the windows of some days. With one coefficient for each kind, `exp(b)` is the ratio of the odds.
fn by_hand(days: std::ops::RangeInclusive<usize>, every: [usize; 3]) -> f64 {
    let odds = every.map(|every| {
        let active = days.clone().filter(|day| day.is_multiple_of(every)).count() as f64;
        active / (days.clone().count() as f64 - active)
    });
    let [a, b] = [0, 1].map(|kind| f64::max(odds[kind] / odds[2] - 1.0, 0.0));
    a / (a + b)
}

#[test]
fn weights_follow_the_odds_of_the_windows_that_closed_in_the_last_year() {
    let every = [3, 5, 11];
    let weights = weights_of_a(&study(3, |_| every));
    assert_eq!(weights[..30], [0.5; 30]);
    // Windows last three days. The fit of day 450 sees those that closed on the days 85 to 450.
    assert_close(weights[59], by_hand(0..=27, every), 1e-6);
    assert_close(weights[450], by_hand(82..=447, every), 1e-6);
    // A sample of the quiet cases stands for a larger grid.
    assert_close(weights_of_a(&study(300, |_| every))[450], by_hand(82..=447, every), 0.01);
}

#[test]
fn a_model_that_points_the_wrong_way_gets_nothing_and_the_future_changes_no_weight() {
    let weights = weights_of_a(&study(3, |_| [3, 11, 5]));
    assert_eq!(weights[90], 1.0);
    assert_eq!(weights_of_a(&study(3, |_| [11, 7, 3])), [0.5; DAYS]);
    let changed = weights_of_a(&study(3, |day| if day < 118 { [3, 11, 5] } else { [50, 1, 50] }));
    assert_eq!(weights.iter().zip(&changed).position(|(a, b)| a != b), Some(150));
}
