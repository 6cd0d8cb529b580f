//! Synthetic studies as dense arrays.

use std::sync::Arc;

use rand::RngExt;

use crate::engine::Engine;
use crate::stats::random::{self, Generator};
use crate::study::{
    Case, Cell, Extent, Forecast, Grid, Model, Outcomes, Provenance, Quantity, Span, Study, Time, Windows,
};

pub const NAMES: [&str; 3] = ["A", "B", "C"];
pub const WINDOW_DAYS: usize = 3;

/// Cells are one degree wide, in rows of this many.
pub const COLUMNS: usize = 4;

/// A model's forecasts, by time and then by cell.
pub type DenseModel = Vec<Option<Vec<f64>>>;

#[derive(Debug, Clone)]
pub struct Dense {
    pub models: Vec<DenseModel>,
    /// By time and then by cell.
    pub observed: Vec<Vec<f64>>,
    pub is_f32: bool,
}

pub fn day(day: usize) -> Time {
    Time(day as i64 * Span::DAY.0)
}

/// What a random study is like.
#[derive(Debug, Clone, Copy)]
pub struct Design {
    pub times: usize,
    pub cells: usize,
    pub event_chance: f64,
    /// Multiplies every forecast. A power of two, so that nothing is rounded.
    pub level: f64,
    pub has_zero_forecasts: bool,
}

impl Design {
    pub const fn new(times: usize, cells: usize, event_chance: f64) -> Self {
        Self { times, cells, event_chance, level: 1.0, has_zero_forecasts: false }
    }

    /// The last model lacks some days.
    pub fn draw(self, seed: u64) -> Dense {
        let mut generator = random::generator(seed, 0);
        let is_f32 = generator.random();
        let models = [0.0, 0.0, 0.1].map(|gap_chance| self.model(gap_chance, is_f32, &mut generator));
        let mut observed = vec![vec![0.0; self.cells]; self.times];
        for outcome in observed.iter_mut().flatten() {
            if generator.random_bool(self.event_chance) {
                *outcome = f64::from(generator.random_range(1..4));
            }
        }
        Dense { models: models.into(), observed, is_f32 }
    }

    /// Forecasts drift, jump, tie and, if allowed, vanish.
    fn model(self, gap_chance: f64, is_f32: bool, generator: &mut Generator) -> DenseModel {
        let mut row = vec![0.01 * self.level; self.cells];
        let mut model = Vec::new();
        for time in 0..self.times {
            for x in &mut row {
                let next = match generator.random_range(0..40) {
                    0 if self.has_zero_forecasts => 0.0,
                    1 => self.level * [1e-30, 0.01, 0.5, 1.0][generator.random_range(0..4)],
                    2..6 => self.level * 10f64.powf(generator.random_range(-7.0..0.7)),
                    6..20 => *x * 0.99,
                    _ => *x,
                };
                *x = if is_f32 { f64::from(next as f32) } else { next };
            }
            let is_gap = time > 0 && generator.random_bool(gap_chance);
            model.push((!is_gap).then(|| row.clone()));
        }
        model
    }
}

impl Dense {
    pub fn times(&self) -> usize {
        self.observed.len()
    }

    pub fn cells(&self) -> usize {
        self.observed[0].len()
    }

    pub fn engine(&self) -> Engine {
        let mut cases = Vec::new();
        for (row, time) in self.observed.iter().zip(0..) {
            let positive = row.iter().zip(0..).filter(|&(&observed, _)| observed > 0.0);
            cases.extend(positive.map(|(&observed, cell)| Case { time, cell, observed }));
        }
        Engine::new(Arc::new(Study {
            quantity: Quantity::ExpectedCounts,
            name: "random".into(),
            windows: Windows::of_length((0..self.times()).map(day).collect(), Span::from_days(WINDOW_DAYS as f64)),
            grid: Grid::Cells((0..self.cells()).map(cell).collect()),
            models: self.models.iter().zip(NAMES).map(|(rows, name)| self.stored(rows, name)).collect(),
            outcomes: Outcomes::new(cases),
            quakes: None,
            binned_outcomes: None,
            provenance: Provenance::default(),
        }))
    }

    fn stored(&self, rows: &DenseModel, name: &str) -> Model {
        let forecast = if self.is_f32 {
            Forecast::F32(rows.iter().map(|row| row.as_deref().map(|row| to_f32(row).into())).collect())
        } else {
            Forecast::F64(rows.iter().map(|row| row.clone().map(Into::into)).collect())
        };
        Model { name: name.into(), forecast, simulations: None, magnitudes: None }
    }
}

fn to_f32(row: &[f64]) -> Vec<f32> {
    row.iter().map(|&x| x as f32).collect()
}

fn cell(position: usize) -> Cell {
    let west = (position % COLUMNS) as f64;
    let south = (position / COLUMNS) as f64;
    Extent { west, east: west + 1.0, south, north: south + 1.0 }.to_cell()
}
