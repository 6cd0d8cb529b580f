//! Synthetic studies in which the right verdict is known.
//!
//! Spontaneous earthquakes arrive in each cell, and each earthquake triggers others there in the following
//! days. `TRUE` is the exact expected count of a window given the past, so it is calibrated and cannot be beaten.

use quakescore::polars::prelude::{Column, DataFrame, DataType, PolarsResult};
use rand::{RngExt, SeedableRng};
use rand_distr::{Distribution, Gamma, Geometric, LogNormal, Poisson};
use rand_xoshiro::Xoshiro256PlusPlus as Generator;

/// Each pair has the same expected Poisson score on every day.
pub const EQUAL_PAIRS: [[&str; 2]; 2] = [["A", "B"], ["LOW", "HIGH"]];

/// `x` and `c x` are equally good when `c - ln c` is the same for both factors.
const LOW: f64 = 0.6;
const HIGH: f64 = 1.547_405;

/// The share of an earthquake's remaining aftershocks that come on each day.
const DAILY_SHARE: f64 = 0.3;

/// The expected number of earthquakes in a study.
const EARTHQUAKES: f64 = 200.0;

#[derive(Debug, Clone, Copy)]
pub struct Design {
    /// Daily issue times, from 1970-01-01 on.
    pub days: usize,
    pub cells: usize,
    /// The length of a window, in days.
    pub horizon: usize,
    /// The mean number of direct aftershocks. With 0 the counts are Poisson.
    pub branching: f64,
}

/// What happened in one cell, by day.
struct History {
    background: f64,
    counts: Vec<f64>,
    /// The rate of aftershocks that the days before each day have left.
    excitement: Vec<f64>,
}

impl Design {
    /// A wide table, in order of day and then of cell.
    pub fn draw(self, seed: u64) -> PolarsResult<DataFrame> {
        let generator = &mut Generator::seed_from_u64(seed);
        let weights: Vec<f64> = (0..self.cells).map(|_| log_normal(0.0, 1.5, generator)).collect();
        let daily_total = EARTHQUAKES * (1.0 - self.branching) / self.days as f64;
        let scale = daily_total / weights.iter().sum::<f64>();

        let seasonal = self.window_means(season, 0.0);
        let of_excitement = self.window_means(|_| 0.0, 1.0)[0];
        let histories: Vec<History> = weights.iter().map(|weight| self.history(weight * scale, generator)).collect();
        let mut observed = Vec::new();
        let mut truth = Vec::new();
        let mut flat = Vec::new();
        for (day, seasonal) in seasonal.iter().enumerate() {
            for history in &histories {
                observed.push(history.counts[day..day + self.horizon].iter().sum::<f64>());
                truth.push(history.background * seasonal + history.excitement[day] * of_excitement);
                flat.push(history.background * self.horizon as f64 / (1.0 - self.branching));
            }
        }
        let rows = 0..truth.len();
        let days: Vec<i32> = rows.clone().map(|row| (row / self.cells) as i32).collect();
        let cells: Vec<u32> = rows.map(|row| (row % self.cells) as u32).collect();
        let columns = vec![
            Column::new("time".into(), days).cast(&DataType::Date)?,
            Column::new("cell".into(), cells),
            Column::new("observed".into(), observed),
            scaled("TRUE", &truth, 1.0),
            Column::new("A".into(), self.with_errors(&truth, generator)),
            Column::new("B".into(), self.with_errors(&truth, generator)),
            scaled("LOW", &truth, LOW),
            scaled("HIGH", &truth, HIGH),
            scaled("TRIPLE", &truth, 3.0),
            scaled("THIRD", &truth, 1.0 / 3.0),
            Column::new("FLAT".into(), flat),
        ];
        DataFrame::new(truth.len(), columns)
    }

    fn history(self, background: f64, generator: &mut Generator) -> History {
        let length = self.days + self.horizon;
        let mut history = History { background, counts: vec![0.0; length], excitement: vec![0.0; length + 1] };
        let productivity = Gamma::new(0.25, 4.0).expect("the shape and the scale are positive");
        let delay = Geometric::new(DAILY_SHARE).expect("the share is a chance");
        for day in 0..length {
            history.counts[day] += poisson(background * season(day), generator);
            history.excitement[day + 1] = (1.0 - DAILY_SHARE) * history.excitement[day];
            for _ in 0..history.counts[day] as usize {
                // Its mean is 1, and it is skewed: a few earthquakes start most of the sequences.
                let aftershocks = self.branching * productivity.sample(generator);
                history.excitement[day + 1] += DAILY_SHARE * aftershocks;
                for _ in 0..poisson(aftershocks, generator) as usize {
                    if let Some(count) = history.counts.get_mut(day + 1 + delay.sample(generator) as usize) {
                        *count += 1.0;
                    }
                }
            }
        }
        history
    }

    /// The expected count of each window, from a daily spontaneous rate and the excitement at its start.
    fn window_means(self, spontaneous: fn(usize) -> f64, first_excitement: f64) -> Vec<f64> {
        let mut means = vec![0.0; self.days];
        for (start, mean) in means.iter_mut().enumerate() {
            let mut excitement = first_excitement;
            for day in start..start + self.horizon {
                let rate = spontaneous(day) + excitement;
                *mean += rate;
                excitement += DAILY_SHARE * (self.branching * rate - excitement);
            }
        }
        means
    }

    /// Each error has a mean of 1, and lasts for one horizon.
    fn with_errors(self, truth: &[f64], generator: &mut Generator) -> Vec<f64> {
        let mut forecasts = Vec::with_capacity(truth.len());
        for stretch in truth.chunks(self.horizon * self.cells) {
            let errors: Vec<f64> = (0..self.cells).map(|_| log_normal(-0.125, 0.5, generator)).collect();
            forecasts.extend(stretch.iter().zip(errors.iter().cycle()).map(|(mean, error)| mean * error));
        }
        forecasts
    }
}

/// Real forecasts never stand still, even in a quiet spell.
fn season(day: usize) -> f64 {
    1.0 + 0.2 * (day as f64 / 5.0).sin()
}

fn scaled(name: &str, truth: &[f64], factor: f64) -> Column {
    Column::new(name.into(), truth.iter().map(|mean| mean * factor).collect::<Vec<f64>>())
}

fn log_normal(mean: f64, spread: f64, generator: &mut Generator) -> f64 {
    generator.sample(LogNormal::new(mean, spread).expect("the spread is positive"))
}

fn poisson(mean: f64, generator: &mut Generator) -> f64 {
    Poisson::new(mean).map_or(0.0, |poisson| poisson.sample(generator))
}
