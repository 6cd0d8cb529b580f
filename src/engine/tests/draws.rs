//! The random studies and selections of the property tests.

use proptest::option::weighted;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use super::dense::{Dense, Design, day};
use crate::engine::{Aggregation, Bounds, Selection};
use crate::stats::Score;

/// Always the same `count` values. The tests loop over them, so that they can also check what the values reached.
pub fn draws<S: Strategy>(count: usize, strategy: S) -> impl Iterator<Item = S::Value> {
    let mut runner = TestRunner::deterministic();
    (0..count).map(move |_| strategy.new_tree(&mut runner).unwrap().current())
}

/// So many cells and so few earthquakes that the counts of each chunk are kept.
pub const LARGE: Design = Design::new(130, 264, 0.001);

const SMALL: [Design; 6] = [
    Design::new(1, 1, 0.0),
    Design::new(1, 9, 0.0),
    Design::new(70, 1, 0.0),
    Design::new(9, 7, 0.0),
    Design::new(140, 12, 0.0),
    Design::new(70, 40, 0.0),
];

prop_compose! {
    /// From one case to thousands, from no earthquakes to crowds of them, and with ordinary or tiny rates.
    pub fn studies(has_zero_forecasts: bool)(
        seed: u64,
        size in select(&SMALL),
        event_chance in select(&[0.0, 0.003, 0.05, 0.9]),
        level in select(&[1.0, 1.0, 1.0 / 16_777_216.0]),
    ) -> Dense {
        Design { event_chance, level, has_zero_forecasts, ..size }.draw(seed)
    }
}

const ON_THE_GRID: Bounds = Bounds { west: 0.5, east: 2.5, south: 0.0, north: 6.0 };
/// Studies with fewer than three cells have none in this box.
const IN_THE_EAST: Bounds = Bounds { west: 2.0, east: 9.0, south: 0.0, north: 9.0 };

/// The windows of days 3 to 25 touch it, and it reaches the four cells in the south-west corner.
const SEQUENCE: &str = "1970-01-06,0.5,0.5,20,170";

const RECIPES: [&str; 5] =
    ["X=scale(A,0.3)", "X=mean(A,B,C)", "X=overconfident(B,0.01,4)", "X=underconfident(C,0.01,4)", "X=recalibrated(A)"];

prop_compose! {
    pub fn selections()(
        first in weighted(0.4, 0..40usize),
        days in weighted(0.4, 0..120usize),
        weekday in weighted(0.2, Just(chrono::Weekday::Thu)),
        disjoint in prop::bool::weighted(0.25),
        bounds in weighted(0.3, select(&[ON_THE_GRID, IN_THE_EAST])),
        aggregation in select(&[Aggregation::None, Aggregation::None, Aggregation::Squares(2), Aggregation::All]),
        sequence in weighted(0.3, Just(SEQUENCE)),
        floor in weighted(0.3, select(&[1e-12, 0.003])),
        recipe in weighted(0.6, select(&RECIPES)),
        score in select(Score::examples()),
    ) -> Selection {
        Selection {
            from: first.map(day),
            to: days.map(|days| day(first.unwrap_or(0) + days)),
            weekday,
            disjoint,
            bounds,
            aggregation,
            left_out: parsed(sequence),
            floor,
            derived: parsed(recipe),
            score: Some(score),
            ..Selection::default()
        }
    }
}

fn parsed<T: std::str::FromStr<Err = String>>(option: Option<&str>) -> Vec<T> {
    option.into_iter().map(|text| text.parse().unwrap()).collect()
}
