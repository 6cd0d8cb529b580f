//! One model's forecast for one time, while the table's rows fill it in.

use std::ops::Range;

use bytemuck::Pod;
use polars_buffer::Buffer;

use crate::input::contents::Rates;
use crate::input::resources::Store;
use crate::study::Rate;
use crate::support::{Error, Result};

/// Why a forecast could not be filled in.
pub enum FillFault {
    /// This cell has a value already.
    Twice(usize),
    /// This cell has none, though others do.
    Gap(usize),
    Other(Error),
}

impl From<Error> for FillFault {
    fn from(error: Error) -> Self {
        Self::Other(error)
    }
}

/// Values of consecutive rows, for consecutive cells.
pub struct CellRun<'a> {
    pub rows: Range<usize>,
    pub first_cell: usize,
    /// The number of cells known so far. Later rows may bring more.
    pub cells: usize,
    pub mapped: bool,
    pub store: &'a Store,
}

#[derive(Default)]
pub enum PendingForecast {
    #[default]
    Empty,
    F32(PendingRates<f32>),
    F64(PendingRates<f64>),
}

impl PendingForecast {
    pub fn write(&mut self, rates: &Rates, run: &CellRun) -> Result<(), FillFault> {
        match (&mut *self, rates) {
            (Self::Empty, Rates::F32(rates)) => *self = Self::F32(PendingRates::new(rates, run)?),
            (Self::Empty, Rates::F64(rates)) => *self = Self::F64(PendingRates::new(rates, run)?),
            (Self::F32(pending), Rates::F32(rates)) => pending.write(rates, run)?,
            (Self::F64(pending), Rates::F64(rates)) => pending.write(rates, run)?,
            _ => return Err(Error::new("the column changes its type").into()),
        }
        Ok(())
    }

    /// Hands a forecast that has all of so many cells to the store.
    pub fn put_away(&mut self, cells: usize, store: &Store) -> Result<()> {
        match self {
            Self::Empty => Ok(()),
            Self::F32(pending) => pending.put_away(cells, store),
            Self::F64(pending) => pending.put_away(cells, store),
        }
    }

    pub fn finish(self, cells: usize) -> Result<Option<Rates>, FillFault> {
        Ok(match self {
            Self::Empty => None,
            Self::F32(pending) => Some(Rates::F32(pending.finish(cells)?)),
            Self::F64(pending) => Some(Rates::F64(pending.finish(cells)?)),
        })
    }
}

pub enum PendingRates<T> {
    Open(OpenRates<T>),
    /// Has a value for each cell that was known at the time.
    Whole(Buffer<T>),
}

pub struct OpenRates<T> {
    /// Infinity, which no checked value is, marks the cells that have none yet.
    values: Vec<T>,
    filled: usize,
    reopened: bool,
}

impl<T: Rate + Pod> PendingRates<T> {
    fn new(rates: &Buffer<T>, run: &CellRun) -> Result<Self, FillFault> {
        let rows = run.rows.clone();
        if rows.len() == run.cells && run.mapped {
            return Ok(Self::Whole(rates.clone().sliced(rows)));
        }
        if rows.len() == run.cells {
            return Ok(Self::Whole(run.store.keep(rates[rows].to_vec())?));
        }
        let mut pending = Self::Open(OpenRates { values: Vec::new(), filled: 0, reopened: false });
        pending.write(rates, run)?;
        Ok(pending)
    }

    fn write(&mut self, rates: &[T], run: &CellRun) -> Result<(), FillFault> {
        match self {
            Self::Open(open) => {
                open.write(rates, run)?;
                // A row that has just brought a new cell is no sign that the cells are complete.
                if run.rows.len() > 1 && !open.reopened {
                    self.put_away(run.cells, run.store)?;
                }
                Ok(())
            }
            Self::Whole(whole) => {
                *self =
                    Self::Open(OpenRates { values: whole.as_slice().to_vec(), filled: whole.len(), reopened: true });
                self.write(rates, run)
            }
        }
    }

    fn put_away(&mut self, cells: usize, store: &Store) -> Result<()> {
        if let Self::Open(open) = self
            && open.filled == cells
        {
            *self = Self::Whole(store.keep(std::mem::take(&mut open.values))?);
        }
        Ok(())
    }

    fn finish(self, cells: usize) -> Result<Buffer<T>, FillFault> {
        match self {
            Self::Whole(whole) if whole.len() == cells => Ok(whole),
            Self::Whole(whole) => Err(FillFault::Gap(whole.len())),
            Self::Open(OpenRates { values, filled, .. }) if filled == cells => Ok(values.into()),
            Self::Open(OpenRates { values, .. }) => {
                Err(FillFault::Gap(values.iter().take_while(|value| **value != T::INFINITY).count()))
            }
        }
    }
}

impl<T: Rate> OpenRates<T> {
    fn write(&mut self, rates: &[T], run: &CellRun) -> Result<(), FillFault> {
        let values = &mut self.values;
        if values.capacity() < run.cells {
            // A table in the order of its cells grows all forecasts at once, so doubling them would cost too much.
            let more = run.cells.max(values.len() + values.len() / 8) - values.len();
            run.store.take(more * size_of::<T>())?;
            values.reserve_exact(more);
        }
        values.resize(run.cells, T::INFINITY);
        let target = &mut values[run.first_cell..][..run.rows.len()];
        if let Some(taken) = target.iter().position(|value| *value != T::INFINITY) {
            return Err(FillFault::Twice(run.first_cell + taken));
        }
        target.copy_from_slice(&rates[run.rows.clone()]);
        self.filled += run.rows.len();
        Ok(())
    }
}
