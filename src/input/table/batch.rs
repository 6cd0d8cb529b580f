//! Some rows of a table, in the form that all containers share.

use polars::prelude::PlIndexSet;
use polars_arrow::bitmap::Bitmap;
use polars_buffer::Buffer;

use crate::input::part::{Rates, checked_count};
use crate::support::{Error, Result};

pub struct Batch {
    /// Microseconds since 1970.
    pub times: Buffer<i64>,
    pub coordinates: Vec<Buffer<f64>>,
    pub labels: Names,
    pub models: Names,
    /// The rows with a positive outcome.
    pub observed: Vec<(usize, f64)>,
    pub forecasts: Vec<Values>,
    pub numbering: Numbering,
    /// The values lie in a mapped file, so that keeping a slice of them costs no memory.
    pub mapped: bool,
}

/// A column of text, as numbers into a list.
#[derive(Default)]
pub struct Names {
    pub distinct: PlIndexSet<String>,
    pub ids: Vec<u32>,
}

impl Names {
    pub fn push(&mut self, name: &str) -> Result<()> {
        if name.is_empty() {
            return Err(Error::new("the name is missing"));
        }
        let id = self.distinct.get_index_of(name).unwrap_or_else(|| self.distinct.insert_full(name.into()).0);
        self.ids.push(id as u32);
        Ok(())
    }

    /// The column as numbers into `all`, which gains the names that it lacked.
    pub fn among(&self, all: &mut PlIndexSet<String>) -> impl Iterator<Item = u32> {
        let ids: Vec<u32> = self.distinct.iter().map(|name| all.insert_full(name.clone()).0 as u32).collect();
        self.ids.iter().map(move |&id| ids[id as usize])
    }
}

pub struct Values {
    pub rates: Rates,
    /// Which rows have a value, unless all do.
    pub present: Option<Bitmap>,
}

impl Values {
    /// Checks every value. An error comes with its row.
    pub fn checked(rates: Rates, present: Option<Bitmap>) -> Result<Self, (usize, Error)> {
        // Adding one to the exponent carries infinity and NaN into the sign bit. Unlike comparisons, this vectorises.
        let plain = match &rates {
            Rates::F32(all) => {
                all.iter().fold(0, |seen, x| seen | x.to_bits() | x.to_bits().wrapping_add(1 << 23)) >> 31 == 0
            }
            Rates::F64(all) => {
                all.iter().fold(0, |seen, x| seen | x.to_bits() | x.to_bits().wrapping_add(1 << 52)) >> 63 == 0
            }
        };
        let values = Self { rates, present: present.filter(|present| present.unset_bits() > 0) };
        if plain {
            return Ok(values);
        }
        let check =
            |row, value| if values.has(row) { checked_count(value).map_err(|error| (row, error)) } else { Ok(0.0) };
        let rates = match &values.rates {
            Rates::F32(all) => Rates::F32(
                all.iter()
                    .enumerate()
                    .map(|(row, &x)| check(row, x.into()).map(|x| x as f32))
                    .collect::<Result<_, _>>()?,
            ),
            Rates::F64(all) => {
                Rates::F64(all.iter().enumerate().map(|(row, &x)| check(row, x)).collect::<Result<_, _>>()?)
            }
        };
        Ok(Self { rates, ..values })
    }

    pub fn has(&self, row: usize) -> bool {
        self.present.as_ref().is_none_or(|present| present.get_bit(row))
    }
}

pub fn missing_outcome() -> Error {
    Error::new("the outcome is missing")
        .remedy("write 0 where nothing happened, or leave out windows that are still open")
}

/// How the user would find a batch's rows.
pub enum Numbering {
    Lines(Vec<usize>),
    /// This many rows of the table come before.
    After(usize),
}

impl Numbering {
    pub fn spot(&self, row: usize) -> Spot {
        match self {
            Self::Lines(lines) => Spot::Line(lines[row]),
            Self::After(earlier) => Spot::Row(earlier + row + 1),
        }
    }
}

#[derive(Debug, Clone, Copy)]
pub enum Spot {
    Line(usize),
    Row(usize),
}

impl std::fmt::Display for Spot {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Line(line) => write!(f, "line {line}"),
            Self::Row(row) => write!(f, "row {row}"),
        }
    }
}

/// How many leading values the slices share, bit for bit.
pub fn shared_prefix<T: bytemuck::Pod>(a: &[T], b: &[T]) -> usize {
    let same = |a: &[T], b: &[T]| bytemuck::cast_slice::<T, u8>(a) == bytemuck::cast_slice::<T, u8>(b);
    let (mut length, mut step, most) = (0, 1, a.len().min(b.len()));
    // Galloping serves both a shuffled table, which differs at once, and a regular one, where `memcmp` does the work.
    while step > 0 && length < most {
        let end = most.min(length + step);
        (length, step) = if same(&a[length..end], &b[length..end]) {
            (end, (step * 8).min(4096))
        } else {
            (length, (end - length) / 8)
        };
        if step == 0 {
            return length + (length..end).take_while(|&at| same(&a[at..=at], &b[at..=at])).count();
        }
    }
    length
}
