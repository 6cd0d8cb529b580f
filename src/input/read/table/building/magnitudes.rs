//! A table's column of magnitudes, which holds the lower edges of bins if a case has a row for each.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use itertools::Itertools;
use polars::prelude::{PlHashMap, PlIndexSet};
use polars_buffer::Buffer;

use super::places::key_at;
use crate::input::contents::MOST_BINS;
use crate::input::geometry::snap;
use crate::input::read::table::batch::{Batch, index_in};
use crate::support::{Error, Result};

pub const NOT_BINS: &str = "rename the column of magnitudes if it does not hold the lower edges of bins";

/// The distinct magnitudes, numbered as they first appear.
#[derive(Default)]
pub struct MagnitudeRegister {
    /// Settled by the first rows.
    may_be_bins: Option<bool>,
    /// The bits of each magnitude.
    distinct: PlIndexSet<u64>,
    by_spelling: PlHashMap<u64, u32>,
    /// The upper edge that each model first states for each magnitude. A wide table has one for all, under 0.
    ends: PlHashMap<(usize, usize), f64>,
}

impl MagnitudeRegister {
    /// The number of each row's magnitude, or nothing if the table has no bins. `places` tell its places apart.
    pub fn numbers(&mut self, batch: &Batch, places: &[Buffer<f64>]) -> Result<Vec<u32>> {
        if batch.magnitudes.is_empty() || !*self.may_be_bins.get_or_insert_with(|| may_be_bins(batch, places)) {
            return Ok(Vec::new());
        }
        let numbers = batch.magnitudes.iter().enumerate().map(|(row, &magnitude)| {
            self.number(magnitude).map_err(|error| error.at(batch.numbering.row_number(row)).remedy(NOT_BINS))
        });
        numbers.collect()
    }

    /// `models` and `numbers` are those of the batch's rows.
    pub fn note_ends(&mut self, batch: &Batch, models: &[u32], numbers: &[u32]) {
        for (row, (&number, &end)) in numbers.iter().zip(&batch.magnitude_ends).enumerate() {
            let model = models.get(row).map_or(0, |&model| model as usize);
            self.ends.entry((model, number as usize)).or_insert(end);
        }
    }

    /// The bin with this number, if the table says where it ends.
    pub fn range(&self, model: usize, number: usize) -> Option<Range<f64>> {
        let start = self.edge(number);
        self.ends.get(&(model, number)).map(|&end| start..snap(end)).filter(|range| !range.is_empty())
    }

    fn number(&mut self, magnitude: f64) -> Result<u32> {
        if let Some(&number) = self.by_spelling.get(&magnitude.to_bits()) {
            return Ok(number);
        }
        if !snap(magnitude).is_finite() {
            return Err(Error::new("the magnitude is missing, or is no number"));
        }
        if self.by_spelling.len() == MOST_BINS {
            return Err(Error::new(format!("there are more than {MOST_BINS} different magnitudes")));
        }
        let number = index_in(&mut self.distinct, snap(magnitude).to_bits()) as u32;
        self.by_spelling.insert(magnitude.to_bits(), number);
        Ok(number)
    }

    pub fn len(&self) -> usize {
        self.distinct.len()
    }

    pub fn edge(&self, number: usize) -> f64 {
        f64::from_bits(self.distinct[number])
    }

    /// These numbers in the order of their magnitudes.
    pub fn rising(&self, numbers: impl Iterator<Item = usize>) -> Vec<usize> {
        numbers.sorted_by(|&a, &b| self.edge(a).total_cmp(&self.edge(b))).collect()
    }
}

/// A magnitude that changes from case to case, with one row for each, only describes the cases.
fn may_be_bins(batch: &Batch, places: &[Buffer<f64>]) -> bool {
    let are_all_given = batch.magnitudes.iter().all(|magnitude| magnitude.is_finite());
    are_all_given && (has_one_magnitude_for_each_model(batch) || repeats_a_case(batch, places))
}

fn has_one_magnitude_for_each_model(batch: &Batch) -> bool {
    let mut by_model = HashMap::new();
    let mut rows = batch.magnitudes.iter().enumerate();
    rows.all(|(row, magnitude)| *by_model.entry(batch.models.ids.get(row)).or_insert(magnitude) == magnitude)
}

fn repeats_a_case(batch: &Batch, places: &[Buffer<f64>]) -> bool {
    let mut seen = HashSet::new();
    (0..batch.times.len())
        .any(|row| !seen.insert((batch.times[row], batch.models.ids.get(row), key_at(places, row).map(f64::to_bits))))
}
