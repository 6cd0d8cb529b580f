//! One model's forecasts for all times and magnitudes, while the table's rows fill them in.

use std::mem;

use itertools::Itertools;

use super::pending::{CellRun, FillFault, PendingForecast};
use crate::input::contents::Rates;
use crate::input::resources::Store;

/// Which forecast of a model a row belongs to. A table without magnitudes has only number 0.
#[derive(Clone, Copy)]
pub struct Slot {
    pub magnitude: usize,
    pub time: usize,
}

#[derive(Default)]
pub struct ModelRows {
    /// By magnitude, then by time.
    pending: Vec<Vec<PendingForecast>>,
    magnitude_count: usize,
    latest_time: usize,
}

impl ModelRows {
    /// The numbers of the magnitudes for which the model has a forecast.
    pub fn magnitudes(&self) -> impl Iterator<Item = usize> {
        self.pending.iter().positions(|by_time| !by_time.is_empty())
    }

    pub fn is_binned(&self) -> bool {
        self.magnitude_count > 1
    }

    /// Bins wait in `waiting_room` for the end of the table, since any row could still bring a new cell or bin.
    pub fn write(&mut self, slot: Slot, rates: &Rates, run: &CellRun, waiting_room: &Store) -> Result<(), FillFault> {
        if self.pending.len() <= slot.magnitude {
            self.pending.resize_with(slot.magnitude + 1, Vec::new);
        }
        let by_time = &mut self.pending[slot.magnitude];
        self.magnitude_count += usize::from(by_time.is_empty());
        if by_time.len() <= slot.time {
            run.store.take((slot.time + 1 - by_time.len()) * size_of::<PendingForecast>())?;
            by_time.resize_with(slot.time + 1, PendingForecast::default);
        }
        if !self.is_binned() {
            return self.pending[slot.magnitude][slot.time].write(rates, run);
        }
        if slot.time > self.latest_time {
            let left = mem::replace(&mut self.latest_time, slot.time);
            for pending in self.pending.iter_mut().filter_map(|by_time| by_time.get_mut(left)) {
                pending.put_away(run.cells, waiting_room)?;
            }
        }
        let run = CellRun { rows: run.rows.clone(), store: waiting_room, ..*run };
        self.pending[slot.magnitude][slot.time].write(rates, &run)
    }

    /// Takes out a forecast, which must have all of so many cells or none.
    pub fn take(&mut self, slot: Slot, cells: usize) -> Result<Option<Rates>, FillFault> {
        let pending = self.pending.get_mut(slot.magnitude).and_then(|by_time| by_time.get_mut(slot.time));
        pending.map_or(Ok(None), |pending| mem::take(pending).finish(cells))
    }
}
