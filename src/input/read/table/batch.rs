//! Some rows of a table, in the form that all containers share.

use std::hash::Hash;
use std::ops::Range;

use polars::prelude::PlIndexSet;
use polars_arrow::bitmap::Bitmap;
use polars_buffer::Buffer;

use crate::input::contents::{Precision, Rates, count_below};
use crate::study::{Rate, Span, Time};
use crate::support::{Error, Result};

pub struct Batch {
    /// Microseconds since 1970.
    pub times: Buffer<i64>,
    /// Empty if the table has no such column.
    pub ends: Vec<RowEnd>,
    pub coordinates: Vec<Buffer<f64>>,
    pub labels: NameColumn,
    pub models: NameColumn,
    /// NaN where a row has none, and empty if the table has no such column.
    pub magnitudes: Vec<f64>,
    /// The same for the upper edges of the bins.
    pub magnitude_ends: Vec<f64>,
    /// The positive outcomes.
    pub observed: Vec<PositiveOutcome>,
    pub forecasts: Vec<RateColumn>,
    /// By the table's columns of lists. `None` if the lists do not fit their forecasts.
    pub bin_lists: Vec<Option<BinLists>>,
    pub numbering: Numbering,
    /// The values lie in a mapped file, so that keeping a slice of them costs no memory.
    pub mapped: bool,
}

#[derive(Clone, Copy)]
pub struct PositiveOutcome {
    pub row: usize,
    pub observed: f64,
}

/// What one row says of its window's end.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum RowEnd {
    At(Time),
    After(Span),
    /// A horizon without a unit, which may count days, weeks or steps.
    Steps(f64),
    Unreadable,
}

/// A column of text, as numbers into a list.
#[derive(Default)]
pub struct NameColumn {
    pub distinct: PlIndexSet<String>,
    pub ids: Vec<u32>,
}

impl NameColumn {
    pub fn push(&mut self, name: &str) -> Result<()> {
        if name.is_empty() {
            return Err(Error::new("the name is missing"));
        }
        let id = self.distinct.get_index_of(name).unwrap_or_else(|| index_in(&mut self.distinct, name.into()));
        self.ids.push(id as u32);
        Ok(())
    }

    /// The column as numbers into `all`, which gains the names that it lacked.
    pub fn among(&self, all: &mut PlIndexSet<String>) -> impl Iterator<Item = u32> {
        let ids: Vec<u32> = self.distinct.iter().map(|name| index_in(all, name.clone()) as u32).collect();
        self.ids.iter().map(move |&id| ids[id as usize])
    }
}

pub struct RateColumn {
    pub rates: Rates,
    /// Which rows have a value, unless all do.
    pub present: Option<Bitmap>,
}

impl RateColumn {
    /// For a column that has a value in every row, none of which is wanted.
    pub fn skipped(precision: Precision) -> Self {
        let rates = match precision {
            Precision::Single => Rates::F32(Buffer::new()),
            Precision::Double => Rates::F64(Buffer::new()),
        };
        Self { rates, present: None }
    }

    /// Checks that every value is a count below the `limit`. `place` adds a row to an error.
    pub fn checked(
        rates: Rates,
        present: Option<Bitmap>,
        limit: f64,
        place: impl Fn(usize, Error) -> Error,
    ) -> Result<Self> {
        let column = Self { rates, present: present.filter(|present| present.unset_bits() > 0) };
        if are_plain_counts(&column.rates, limit) {
            return Ok(column);
        }
        let rates = match &column.rates {
            Rates::F32(all) => {
                let counts = column.counts(all, limit, place);
                Rates::F32(counts.map(|count| Ok(count? as f32)).collect::<Result<_>>()?)
            }
            Rates::F64(all) => Rates::F64(column.counts(all, limit, place).collect::<Result<_>>()?),
        };
        Ok(Self { rates, ..column })
    }

    /// Each value as a count, and 0 for a row that has none.
    fn counts<T: Rate>(
        &self,
        values: &[T],
        limit: f64,
        place: impl Fn(usize, Error) -> Error,
    ) -> impl Iterator<Item = Result<f64>> {
        values.iter().enumerate().map(move |(row, &value)| {
            if self.has(row) { count_below(limit, value.into()).map_err(|error| place(row, error)) } else { Ok(0.0) }
        })
    }

    pub fn has(&self, row: usize) -> bool {
        self.present.as_ref().is_none_or(|present| present.get_bit(row))
    }
}

/// Whether every value is below the limit and has no minus sign.
fn are_plain_counts(rates: &Rates, limit: f64) -> bool {
    // The addition carries the limit, all above it and NaN into the sign bit. Unlike comparisons, this vectorises.
    match rates {
        Rates::F32(all) => {
            let carry = (1 << 31) - (limit as f32).to_bits();
            all.iter().fold(0, |seen, x| seen | x.to_bits() | x.to_bits().wrapping_add(carry)) >> 31 == 0
        }
        Rates::F64(all) => {
            let carry = (1 << 63) - limit.to_bits();
            all.iter().fold(0, |seen, x| seen | x.to_bits() | x.to_bits().wrapping_add(carry)) >> 63 == 0
        }
    }
}

/// A column with a list of rates in each row, one for each magnitude bin.
pub struct BinLists {
    pub rates: Rates,
    /// Where each row starts in `rates`, and where the last ends.
    pub offsets: Buffer<i64>,
}

impl BinLists {
    /// Whether a row has no bins, or has all and they add up to its forecast.
    pub fn fits(&self, row: usize, width: usize, forecast: f64) -> bool {
        let range = self.range(row..row + 1);
        range.is_empty() || (range.len() == width && (self.rates.sum(range) - forecast).abs() <= 1e-6 * forecast)
    }

    pub fn range(&self, rows: Range<usize>) -> Range<usize> {
        self.offsets[rows.start] as usize..self.offsets[rows.end] as usize
    }
}

pub fn missing_outcome() -> Error {
    Error::new("the outcome is missing")
        .remedy("write 0 where nothing happened, or leave out windows that are still open")
}

/// How the user would find a batch's rows.
#[derive(Clone)]
pub enum Numbering {
    Lines(Vec<usize>),
    /// This many rows of the table come before.
    After(usize),
    /// `order` has the original position of each row.
    Reordered {
        original: Box<Self>,
        order: Vec<usize>,
    },
}

impl Numbering {
    pub fn row_number(&self, row: usize) -> RowNumber {
        match self {
            Self::Lines(lines) => RowNumber::Line(lines[row]),
            Self::After(earlier) => RowNumber::Row(earlier + row + 1),
            Self::Reordered { original, order } => original.row_number(order[row]),
        }
    }
}

#[derive(Debug, Clone, Copy)]
pub enum RowNumber {
    Line(usize),
    Row(usize),
}

impl std::fmt::Display for RowNumber {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Line(line) => write!(f, "line {line}"),
            Self::Row(row) => write!(f, "row {row}"),
        }
    }
}

/// The index of a value in a set, which gains it if it is new.
pub fn index_in<T: Hash + Eq>(set: &mut PlIndexSet<T>, value: T) -> usize {
    let (index, _) = set.insert_full(value);
    index
}
