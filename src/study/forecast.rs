//! A model's expected counts: one row of cells for each window.

use polars_buffer::Buffer;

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
        if f64::from(nearest) > value { nearest.next_down() } else { nearest }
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
}

/// The forecasts of one window, by cell.
#[derive(Debug, Clone, Copy)]
pub enum Row<'a> {
    F32(&'a [f32]),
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
        }
    }
}

impl Row<'_> {
    pub fn get(self, cell: usize) -> f64 {
        match self {
            Self::F32(values) => values[cell].into(),
            Self::F64(values) => values[cell],
        }
    }
}

/// The synthetic catalogs of one window, reduced to what the scores need.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Simulations {
    /// How many catalogs were simulated, empty ones included.
    pub count: u32,
    /// `(cell, catalog)` of each counted event, sorted.
    pub events: Vec<(u32, u32)>,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Model {
    pub name: String,
    pub forecast: Forecast,
    /// For a catalog-based model, an entry for each window; empty where it has no forecast.
    pub simulations: Option<Vec<Simulations>>,
}
