//! One model's forecast for one time, while the table's rows fill it in.

use std::ops::Range;

use bytemuck::Pod;
use polars_buffer::Buffer;

use crate::input::part::Rates;
use crate::input::store::Store;
use crate::study::Rate;
use crate::support::{Error, Result};

/// Why a forecast could not be filled in.
pub enum Fault {
    /// This cell has a value already.
    Twice(usize),
    /// This cell has none, though others do.
    Gap(usize),
    Other(Error),
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        Self::Other(error)
    }
}

/// Values of consecutive rows, for consecutive cells.
pub struct Stretch<'a> {
    pub rows: Range<usize>,
    pub first_cell: usize,
    /// The number of cells known so far. Later rows may bring more.
    pub cells: usize,
    pub mapped: bool,
    pub store: &'a Store,
}

#[derive(Default)]
pub enum Sheet {
    #[default]
    Empty,
    F32(Draft<f32>),
    F64(Draft<f64>),
}

impl Sheet {
    pub fn write(&mut self, rates: &Rates, stretch: &Stretch) -> Result<(), Fault> {
        match (&mut *self, rates) {
            (Self::Empty, Rates::F32(rates)) => *self = Self::F32(Draft::new(rates, stretch)?),
            (Self::Empty, Rates::F64(rates)) => *self = Self::F64(Draft::new(rates, stretch)?),
            (Self::F32(draft), Rates::F32(rates)) => draft.write(rates, stretch)?,
            (Self::F64(draft), Rates::F64(rates)) => draft.write(rates, stretch)?,
            _ => return Err(Error::new("the column changes its type").into()),
        }
        Ok(())
    }

    pub fn finish(self, cells: usize) -> Result<Option<Rates>, Fault> {
        Ok(match self {
            Self::Empty => None,
            Self::F32(draft) => Some(Rates::F32(draft.finish(cells)?)),
            Self::F64(draft) => Some(Rates::F64(draft.finish(cells)?)),
        })
    }
}

pub enum Draft<T> {
    /// Infinity, which no checked value is, marks the cells that have none yet.
    Open { values: Vec<T>, filled: usize, reopened: bool },
    /// Has a value for each cell that was known at the time.
    Whole(Buffer<T>),
}

impl<T: Rate + Pod> Draft<T> {
    fn new(rates: &Buffer<T>, stretch: &Stretch) -> Result<Self, Fault> {
        let rows = stretch.rows.clone();
        if rows.len() == stretch.cells && stretch.mapped {
            return Ok(Self::Whole(rates.clone().sliced(rows)));
        }
        if rows.len() == stretch.cells {
            return Ok(Self::Whole(stretch.store.keep(rates[rows].to_vec())?));
        }
        let mut draft = Self::Open { values: Vec::new(), filled: 0, reopened: false };
        draft.write(rates, stretch).map(|()| draft)
    }

    fn write(&mut self, rates: &[T], stretch: &Stretch) -> Result<(), Fault> {
        let (values, filled, reopened) = match self {
            Self::Open { values, filled, reopened } => (values, filled, *reopened),
            Self::Whole(whole) => {
                *self = Self::Open { values: whole.as_slice().to_vec(), filled: whole.len(), reopened: true };
                return self.write(rates, stretch);
            }
        };
        if values.capacity() < stretch.cells {
            // A table in the order of its cells grows all drafts at once, so doubling them would cost too much.
            let more = stretch.cells.max(values.len() + values.len() / 8) - values.len();
            stretch.store.take(more * size_of::<T>())?;
            values.reserve_exact(more);
        }
        values.resize(stretch.cells, T::INFINITY);
        let target = &mut values[stretch.first_cell..][..stretch.rows.len()];
        if let Some(taken) = target.iter().position(|value| *value != T::INFINITY) {
            return Err(Fault::Twice(stretch.first_cell + taken));
        }
        target.copy_from_slice(&rates[stretch.rows.clone()]);
        *filled += stretch.rows.len();
        // A row that has just brought a new cell is no sign that the cells are complete.
        if *filled == stretch.cells && stretch.rows.len() > 1 && !reopened {
            *self = Self::Whole(stretch.store.keep(std::mem::take(values))?);
        }
        Ok(())
    }

    fn finish(self, cells: usize) -> Result<Buffer<T>, Fault> {
        match self {
            Self::Whole(whole) if whole.len() == cells => Ok(whole),
            Self::Whole(whole) => Err(Fault::Gap(whole.len())),
            Self::Open { values, filled, .. } if filled == cells => Ok(values.into()),
            Self::Open { values, .. } => {
                Err(Fault::Gap(values.iter().take_while(|value| **value != T::INFINITY).count()))
            }
        }
    }
}
