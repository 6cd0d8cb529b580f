//! What a program hands over.

use polars::prelude::DataFrame;

use crate::study::Row;

/// One model's forecasts for one window or for many, or the outcomes.
pub struct HeldForecast<'a> {
    /// Forecasts of the same name are one model.
    pub name: String,
    /// When it was issued.
    pub window: HeldWindow,
    /// West, east, south and north of its own cells. Without them, it is for the cells of the options.
    pub cells: Option<Vec<[f64; 4]>>,
    /// The lower edge of each of its magnitude bins, if it has any.
    pub magnitudes: Option<Vec<f64>>,
    /// What it says.
    pub values: HeldValues<'a>,
}

#[derive(Debug, Clone, Copy)]
#[allow(missing_docs)]
pub enum HeldWindow {
    /// A row for each issue time of the options.
    AllListed,
    /// One of so many issue times of the options.
    Listed { position: usize, among: usize },
    /// In microseconds since 1970.
    Stated { start: i64, end: Option<i64> },
}

#[allow(missing_docs)]
pub enum HeldValues<'a> {
    Rates(Numbers<'a>),
    /// The events of `count` synthetic catalogs.
    Synthetic {
        events: DataFrame,
        count: Option<u32>,
    },
    Outcomes(Numbers<'a>),
}

/// An array of times x cells x magnitude bins in any layout, so that a transposed one needs no copy of its own.
#[derive(Debug, Clone, Copy)]
#[allow(missing_docs)]
pub struct Numbers<'a> {
    pub values: Row<'a>,
    pub times: ArrayAxis,
    pub cells: ArrayAxis,
    pub bins: ArrayAxis,
}

/// One dimension of an array.
#[derive(Debug, Clone, Copy)]
pub struct ArrayAxis {
    /// The number of entries.
    pub len: usize,
    /// How many values lie from one entry to the next.
    pub stride: usize,
}

impl Numbers<'_> {
    pub(super) fn get(&self, time: usize, cell: usize, bin: usize) -> f64 {
        self.values.get(time * self.times.stride + cell * self.cells.stride + bin * self.bins.stride)
    }

    /// A row of nothing but NaN says that the model issued no forecast.
    pub(super) fn is_gap(&self, time: usize) -> bool {
        (0..self.cells.len).all(|cell| (0..self.bins.len).all(|bin| self.get(time, cell, bin).is_nan()))
    }
}
