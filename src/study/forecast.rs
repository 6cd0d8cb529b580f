//! A model's expected counts: one row of cells for each window.

use std::sync::Arc;

use polars_buffer::Buffer;
use rayon::prelude::*;

use super::{Likelihoods, Magnitudes};
use crate::support::sorting;

/// The number types that forecasts are kept in. Input keeps its own, so nothing is rounded or doubled.
pub trait Rate: Copy + Default + PartialOrd + Into<f64> + Send + Sync + 'static {
    const INFINITY: Self;

    /// The largest value of this type that is at most `value`.
    fn at_most(value: f64) -> Self;
}

impl Rate for f32 {
    const INFINITY: Self = Self::INFINITY;

    fn at_most(value: f64) -> Self {
        let nearest = value as Self;
        // Rounding goes either way at random, so a branch would be guessed wrongly half of the time.
        let step = u32::from(f64::from(nearest) > value);
        Self::from_bits(if value < 0.0 { nearest.to_bits() + step } else { nearest.to_bits() - step })
    }
}

impl Rate for f64 {
    const INFINITY: Self = Self::INFINITY;

    fn at_most(value: f64) -> Self {
        value
    }
}

/// A row for each window, or `None` where the model issued nothing.
///
/// Rows are shared slices, so they can point into a decoded row group or a mapped file without a copy.
#[derive(Debug, Clone, PartialEq)]
pub enum Forecast {
    F32(Vec<Option<Buffer<f32>>>),
    F64(Vec<Option<Buffer<f64>>>),
    /// A point-process model has no rows.
    Likelihoods(Arc<Likelihoods>),
}

/// The forecasts of one window, by cell.
#[derive(Debug, Clone, Copy)]
pub enum Row<'a> {
    /// In single precision.
    F32(&'a [f32]),
    /// In double precision.
    F64(&'a [f64]),
}

/// Runs the same code on a [`Row`] of either float type.
macro_rules! with_values {
    ($row:expr, |$values:ident| $body:expr) => {
        match $row {
            $crate::study::Row::F32($values) => $body,
            $crate::study::Row::F64($values) => $body,
        }
    };
}
pub(crate) use with_values;

impl Forecast {
    pub fn row(&self, time: usize) -> Option<Row<'_>> {
        match self {
            Self::F32(rows) => rows[time].as_deref().map(Row::F32),
            Self::F64(rows) => rows[time].as_deref().map(Row::F64),
            Self::Likelihoods(_) => None,
        }
    }

    /// Whether the model can be scored in this window.
    pub fn covers(&self, time: usize) -> bool {
        self.likelihoods().map_or_else(|| self.row(time).is_some(), |own| own.windows.contains(&time))
    }

    pub fn likelihoods(&self) -> Option<&Likelihoods> {
        if let Self::Likelihoods(likelihoods) = self { Some(likelihoods) } else { None }
    }
}

impl Row<'_> {
    /// The value in one cell.
    pub fn get(self, cell: usize) -> f64 {
        match self {
            Self::F32(values) => values[cell].into(),
            Self::F64(values) => values[cell],
        }
    }
}

/// The synthetic catalogs of one window, reduced to what the scores need.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Simulations {
    /// How many catalogs were simulated, empty ones included.
    pub count: u32,
    /// Each counted event, by cell and then by catalog.
    pub events: Vec<SimulatedEvent>,
}

impl Simulations {
    /// Puts the events in their order. Magnitudes break ties, so that the order of a file's rows leaves no trace.
    pub fn sort(&mut self) {
        let cells = self.events.iter().map(|event| event.cell as usize + 1).max().unwrap_or(0);
        sorting::sort_by_small_key(&mut self.events, cells, |event| event.cell);
        // Files mostly list one catalog after the other, which leaves little to do here.
        self.events.par_chunk_by_mut(|a, b| a.cell == b.cell).for_each(|in_cell| {
            in_cell.sort_by(|a, b| a.catalog.cmp(&b.catalog).then(a.magnitude.total_cmp(&b.magnitude)));
        });
    }
}

#[derive(Debug, Clone, Copy)]
pub struct SimulatedEvent {
    pub cell: u32,
    pub catalog: u32,
    /// NaN if it is unknown, and then the model has no [`Magnitudes`].
    pub magnitude: f64,
}

/// Unknown magnitudes are equal.
impl PartialEq for SimulatedEvent {
    fn eq(&self, other: &Self) -> bool {
        self.cell == other.cell && self.catalog == other.catalog && self.magnitude.total_cmp(&other.magnitude).is_eq()
    }
}

#[derive(Debug, Clone, PartialEq)]
pub struct Model {
    pub name: String,
    pub forecast: Forecast,
    /// For a catalog-based model, an entry for each window; empty where it has no forecast.
    pub simulations: Option<Vec<Simulations>>,
    pub magnitudes: Option<Magnitudes>,
}
