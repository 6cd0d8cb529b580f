//! The engine against plain loops over dense arrays, on random studies.

mod brute_force;
mod identities;
mod random_parts;

use std::sync::Arc;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rand::RngExt;

use super::{Aggregation, Bounds, Cancel, Engine, Evaluation, Selection, Sequence};
use crate::stats::{Score, random};
use crate::study::{Case, Extent, Forecast, Grid, Model, Outcomes, Provenance, Span, Study, Time, Windows};

/// A study as dense arrays, by time and then by cell. Cells are one degree wide, in rows of four.
#[derive(Debug, Clone)]
struct Dense {
    models: Vec<Vec<Option<Vec<f64>>>>,
    observed: Vec<Vec<f64>>,
    is_narrow: bool,
}

fn day(day: usize) -> Time {
    Time(day as i64 * Span::DAY.0)
}

impl Dense {
    /// Forecasts drift, jump, tie and, where `zeros` allows, vanish. The last model lacks some days.
    fn random(seed: u64, times: usize, cells: usize, event_chance: f64, zeros: bool) -> Self {
        let mut generator = random::generator(seed, 0);
        let is_narrow = generator.random();
        let mut model = |gaps: f64| {
            let mut row = vec![0.01; cells];
            let next = |time| {
                for x in &mut row {
                    *x = match generator.random_range(0..40) {
                        0 if zeros => 0.0,
                        1 => [1e-30, 0.01, 0.5, 1.0][generator.random_range(0..4)],
                        2..6 => 10f64.powf(generator.random_range(-7.0..0.7)),
                        6..20 => *x * 0.99,
                        _ => *x,
                    };
                    *x = if is_narrow { f64::from(*x as f32) } else { *x };
                }
                (time == 0 || !generator.random_bool(gaps)).then(|| row.clone())
            };
            (0..times).map(next).collect()
        };
        let models = vec![model(0.0), model(0.0), model(0.1)];
        let mut outcome =
            || if generator.random_bool(event_chance) { f64::from(generator.random_range(1..4)) } else { 0.0 };
        Self { models, observed: (0..times).map(|_| (0..cells).map(|_| outcome()).collect()).collect(), is_narrow }
    }

    fn engine(&self) -> Engine {
        let cell = |cell: usize| {
            let (west, south) = ((cell % 4) as f64, (cell / 4) as f64);
            Extent { west, east: west + 1.0, south, north: south + 1.0 }.to_cell()
        };
        let model = |(rows, name): (&Vec<Option<Vec<f64>>>, &str)| {
            let narrow = |row: &Vec<f64>| row.iter().map(|&x| x as f32).collect::<Vec<_>>().into();
            let forecast = match self.is_narrow {
                true => Forecast::F32(rows.iter().map(|row| row.as_ref().map(narrow)).collect()),
                false => Forecast::F64(rows.iter().map(|row| row.clone().map(Into::into)).collect()),
            };
            Model { name: name.into(), forecast, simulations: None, magnitudes: None }
        };
        let cases =
            self.observed.iter().zip(0..).flat_map(|(row, time)| {
                row.iter().zip(0..).map(move |(&observed, cell)| Case { time, cell, observed })
            });
        Engine::new(Arc::new(Study {
            name: "random".into(),
            windows: Windows::of_length((0..self.observed.len()).map(day).collect(), Span::from_days(3.0)),
            grid: Grid::Cells((0..self.observed[0].len()).map(cell).collect()),
            models: self.models.iter().zip(["A", "B", "C"]).map(model).collect(),
            outcomes: Outcomes::new(cases.collect()),
            quakes: None,
            binned_outcomes: None,
            provenance: Provenance::default(),
        }))
    }
}

fn config(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(2025),
        failure_persistence: None,
        max_shrink_iters: 0,
        ..ProptestConfig::default()
    }
}

/// One time and one cell are among the shapes, and no events and dense ones among the outcomes.
fn studies(zeros: bool) -> impl Strategy<Value = Dense> {
    let shapes = prop::sample::select(vec![(1, 1), (1, 9), (70, 1), (9, 7), (140, 12), (70, 40)]);
    let chances = prop::sample::select(vec![0.0, 0.003, 0.05, 0.9]);
    (any::<u64>(), shapes, chances)
        .prop_map(move |(seed, (times, cells), chance)| Dense::random(seed, times, cells, chance, zeros))
}

fn scores() -> impl Strategy<Value = Score> {
    use Score::*;
    prop::sample::select(vec![Poisson, Quadratic, Patton(0.5), Patton(1.5), Elementary(0.01), Brier, Log, Rps])
}

fn selections() -> impl Strategy<Value = Selection> {
    let window = prop_oneof![
        Just((None, None)),
        (0..40usize, 0..120usize).prop_map(|(from, days)| (Some(day(from)), Some(day(from + days))))
    ];
    let weekday = prop::option::weighted(0.2, Just(chrono::Weekday::Thu));
    let bounds = prop::option::weighted(0.3, Just(Bounds { west: 0.5, east: 2.5, south: 0.0, north: 6.0 }));
    let aggregation =
        prop::sample::select(vec![Aggregation::None, Aggregation::None, Aggregation::Squares(2), Aggregation::All]);
    let sequence = prop::option::weighted(
        0.3,
        Just(Sequence { time: day(5), epicentre: Some((0.5, 0.5)), days: 20.0, kilometres: 170.0 }),
    );
    (window, weekday, bounds, aggregation, sequence, scores()).prop_map(
        |((from, to), weekday, bounds, aggregation, sequence, score)| Selection {
            from,
            to,
            weekday,
            bounds,
            aggregation,
            left_out: sequence.into_iter().collect(),
            score,
            ..Selection::default()
        },
    )
}

/// Calls `check` unless the selection is empty.
fn evaluate(engine: &Engine, selection: &Selection, check: impl FnOnce(&Evaluation)) {
    match engine.evaluate(selection, &Cancel::default()) {
        Ok(evaluation) => check(&evaluation),
        Err(error) => assert!(error.to_string().contains("the selection is empty"), "{error}"),
    }
}

#[track_caller]
fn assert_near(found: f64, expected: f64) {
    assert!(
        found == expected || (found - expected).abs() <= 1e-9 * (1.0 + expected.abs()),
        "found {found}, expected {expected}"
    );
}
