//! A table with no column of places, in which the order of the rows within each time tells them.

use std::ops::Range;

use itertools::Itertools;
use polars::prelude::PlIndexMap;

use crate::input::read::table::batch::{Numbering, RowNumber};
use crate::study::Time;
use crate::support::text::counted;
use crate::support::{Error, Result};

/// What the rows of one forecast share.
#[derive(PartialEq, Eq, Hash)]
pub struct ForecastKey {
    pub time: usize,
    pub model: Option<usize>,
    pub magnitude: Option<usize>,
}

#[derive(Default)]
pub struct RowOrder {
    counts: PlIndexMap<ForecastKey, usize>,
    /// The first row that is not the first of its forecast, with the number of its window.
    first_repeat: Option<(usize, RowNumber)>,
}

impl RowOrder {
    /// Gives the place of the first of some rows of one forecast.
    pub fn take(&mut self, key: ForecastKey, rows: Range<usize>, numbering: &Numbering) -> usize {
        let time = key.time;
        let count = self.counts.entry(key).or_default();
        let first = *count;
        *count += rows.len();
        if *count > 1 {
            self.first_repeat.get_or_insert_with(|| (time, numbering.row_number(rows.start + usize::from(first == 0))));
        }
        first
    }

    /// Unless every forecast has as many rows, no order can be trusted, and a row is more likely there twice. Nor can it
    /// be if a column that is not used `may_name_models`.
    pub fn check(&self, starts: &[i64], may_name_models: bool) -> Result<()> {
        let (Some((repeated, row)), Some((fewest, most))) =
            (self.first_repeat, self.counts.iter().minmax_by_key(|(_, count)| **count).into_option())
        else {
            return Ok(());
        };
        if fewest.1 == most.1 && !may_name_models {
            return Ok(());
        }
        let rows_of = |(key, &count): (&ForecastKey, &usize)| {
            format!("{} has {}", Time(starts[key.time]).brief(), counted(count, "row"))
        };
        let counts =
            if fewest.1 == most.1 { String::new() } else { format!("; {}, and {}", rows_of(most), rows_of(fewest)) };
        let time = Time(starts[repeated]).brief();
        Err(Error::new(format!("there is a second forecast for {time}, and no column of places{counts}"))
            .at(row)
            .remedy("keep one row for each model and time, or as many for each; or call the column of places `cell`, and name a long table's models with --model-column"))
    }
}
