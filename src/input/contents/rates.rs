//! Expected counts, in the float type that their file has.

use std::ops::Range;

use bytemuck::Pod;
use polars_buffer::Buffer;

use crate::input::resources::Store;
use crate::support::{Error, Result};

#[derive(Debug, Clone, PartialEq)]
pub enum Rates {
    F32(Buffer<f32>),
    F64(Buffer<f64>),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Precision {
    Single,
    Double,
}

impl Rates {
    /// Values that came in single precision return to it, unless a sum has outgrown it.
    pub fn keep(values: Vec<f64>, precision: Precision, store: &Store) -> Result<Self> {
        if precision == Precision::Single && values.iter().all(|&value| f64::from(value as f32) == value) {
            store.keep(values.iter().map(|&value| value as f32).collect()).map(Self::F32)
        } else {
            store.keep(values).map(Self::F64)
        }
    }

    pub fn precision(&self) -> Precision {
        match self {
            Self::F32(_) => Precision::Single,
            Self::F64(_) => Precision::Double,
        }
    }

    pub fn len(&self) -> usize {
        match self {
            Self::F32(rates) => rates.len(),
            Self::F64(rates) => rates.len(),
        }
    }

    pub fn get(&self, index: usize) -> f64 {
        match self {
            Self::F32(rates) => rates[index].into(),
            Self::F64(rates) => rates[index],
        }
    }

    pub fn sum(&self, range: Range<usize>) -> f64 {
        match self {
            Self::F32(rates) => rates[range].iter().fold(0.0, |sum, &rate| sum + f64::from(rate)),
            Self::F64(rates) => rates[range].iter().fold(0.0, |sum, rate| sum + rate),
        }
    }

    pub fn into_f64(self) -> Buffer<f64> {
        match self {
            Self::F32(rates) => rates.iter().copied().map(f64::from).collect(),
            Self::F64(rates) => rates,
        }
    }

    /// Whether both are the very same memory, as the forecasts are that one file gives for many windows.
    pub fn is_same_memory(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::F32(own), Self::F32(other)) => own.as_ptr_range() == other.as_ptr_range(),
            (Self::F64(own), Self::F64(other)) => own.as_ptr_range() == other.as_ptr_range(),
            _ => false,
        }
    }

    /// The rates of these cells, in this order. Each cell has `width` of them.
    pub fn select(&self, cells: &[usize], width: usize, store: &Store) -> Result<Self> {
        match self {
            Self::F32(rates) => store.keep(selected(rates, cells, width)).map(Self::F32),
            Self::F64(rates) => store.keep(selected(rates, cells, width)).map(Self::F64),
        }
    }

    pub fn scaled(&self, factor: f64, store: &Store) -> Result<Self> {
        let scaled = (0..self.len()).map(|index| checked_count(self.get(index) * factor)).collect::<Result<_>>()?;
        Self::keep(scaled, self.precision(), store)
    }
}

fn selected<T: Pod>(rates: &[T], cells: &[usize], width: usize) -> Vec<T> {
    if width == 1 {
        return cells.iter().map(|&cell| rates[cell]).collect();
    }
    let mut selected = Vec::with_capacity(cells.len() * width);
    for &cell in cells {
        selected.extend_from_slice(&rates[cell * width..][..width]);
    }
    selected
}

/// No cell has so many earthquakes, and the fill values of NumPy, NetCDF and GIS programs are all larger.
pub const COUNT_LIMIT: f64 = 1e15;

/// The value if it can be a forecast or an outcome, with -0 as 0.
pub fn checked_count(value: f64) -> Result<f64> {
    count_below(COUNT_LIMIT, value)
}

pub fn count_below(limit: f64, value: f64) -> Result<f64> {
    match value {
        _ if (0.0..limit).contains(&value) => Ok(value.abs()),
        0.0..=f64::MAX => Err(Error::new(format!(
            "{value:.2e} is no count of earthquakes, and looks like a fill value"
        ))
        .remedy(
            "leave masked cells out, or write 0; a window without a forecast is left empty, or is all NaN in an array",
        )),
        _ if value.is_nan() => Err(Error::new("NaN is no count of earthquakes")
            .remedy("mend the value; in a table, leave a model's fields empty at times when it has no forecast")),
        _ => Err(Error::new(format!("{value} is no count of earthquakes"))
            .remedy("forecasts and outcomes are finite and not negative; logarithms and fill values cannot be read")),
    }
}
