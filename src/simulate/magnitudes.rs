//! Magnitude bins for the synthetic forecasts, after Gutenberg and Richter.

use std::ops::Range;
use std::sync::Arc;

use polars_buffer::Buffer;
use rayon::prelude::*;

use super::catalog::MAINSHOCK_MAGNITUDES;
use super::land::{LandGrid, distance_to_belt};
use super::options::TARGET_MAGNITUDE;
use crate::study::{MagnitudeBins, MagnitudeSplit, Magnitudes, tidy};

/// Bins of 0.1, up to an open one above the largest mainshocks.
const BINS: u32 = 31;
const BIN_WIDTH: f64 = 0.1;

/// A b-value that varies is this much lower on the belt than usual, and as much higher far from it.
const B_VARIATION: f64 = 0.25;
/// The distance from the belt, in km, at which it is the usual one.
const B_DISTANCE: f64 = 30.0;

/// How a model expects magnitudes to be distributed.
#[derive(Clone, Copy)]
pub struct ExpectedMagnitudes {
    pub b_value: f64,
    /// Of all earthquakes. Planted mainshocks follow no b-value.
    pub mainshock_share: f64,
}

impl ExpectedMagnitudes {
    pub const fn of(b_value: f64) -> Self {
        Self { b_value, mainshock_share: 0.0 }
    }

    /// The same distribution in every cell and on each of so many days.
    pub fn uniform(self, days: usize) -> Option<Magnitudes> {
        let distribution: Arc<[f64]> = self.distribution().into();
        Some(Magnitudes {
            bins: bins()?,
            splits: vec![Some(MagnitudeSplit::Distribution(distribution)); days],
            deviation: 0.0,
        })
    }

    /// The `days` of a forecast, divided by a distribution for each cell.
    pub fn varying(self, days: &[Buffer<f32>], land: &LandGrid) -> Option<Magnitudes> {
        let distributions: Vec<Vec<f64>> =
            land.cells.iter().map(|cell| self.at(distance_to_belt(cell.centre())).distribution()).collect();
        let splits = days.par_iter().map(|rates| Some(divided(rates, &distributions))).collect();
        Some(Magnitudes { bins: bins()?, splits, deviation: 0.0 })
    }

    fn at(self, distance: f64) -> Self {
        Self { b_value: self.b_value + B_VARIATION * (distance - B_DISTANCE) / (distance + B_DISTANCE), ..self }
    }

    fn distribution(self) -> Vec<f64> {
        (0..BINS).map(|bin| self.share_from(bin) - self.share_from(bin + 1)).collect()
    }

    /// The share of the earthquakes that lie in this bin or above it.
    fn share_from(self, bin: u32) -> f64 {
        if bin == BINS {
            return 0.0;
        }
        let Range { start, end } = MAINSHOCK_MAGNITUDES;
        let ordinary = 10f64.powf(-self.b_value * (edge(bin) - TARGET_MAGNITUDE));
        let mainshocks = ((end - edge(bin)) / (end - start)).clamp(0.0, 1.0);
        (1.0 - self.mainshock_share) * ordinary + self.mainshock_share * mainshocks
    }
}

fn divided(rates: &[f32], distributions: &[Vec<f64>]) -> MagnitudeSplit {
    let mut bins = Vec::with_capacity(rates.len() * BINS as usize);
    for (&rate, distribution) in rates.iter().zip(distributions) {
        bins.extend(distribution.iter().map(|share| (f64::from(rate) * share) as f32));
    }
    MagnitudeSplit::F32(bins.into())
}

fn bins() -> Option<MagnitudeBins> {
    MagnitudeBins::new((0..BINS).map(edge).collect())
}

fn edge(bin: u32) -> f64 {
    tidy(TARGET_MAGNITUDE + BIN_WIDTH * f64::from(bin))
}
