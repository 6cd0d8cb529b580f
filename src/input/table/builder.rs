//! Sorts the rows of a table, in whatever order they come, into a row of cells for each model and time.
//!
//! Rows are taken in runs that share a time and a model and go through the cells in their order. A regular
//! table has one run for each time, which is one copy or none; a shuffled table has runs of one row.

use std::ops::Range;
use std::sync::Arc;

use itertools::Itertools;
use polars::prelude::PlIndexSet;

use super::batch::{Batch, Spot, shared_prefix};
use super::places::Places;
use super::roles::Roles;
use super::sheet::{Fault, Sheet, Stretch};
use crate::input::context::Context;
use crate::input::geometry;
use crate::input::part::{Issue, Issues, Part, Window};
use crate::study::{Case, Grid, Time};
use crate::support::text::{counted, grouped};
use crate::support::{Error, Result};

/// Up to this many cases, a table with gaps is read to its end, so that the error can name one.
const SMALL: u64 = 1 << 24;
/// Some eight thousand years either side of 1970, in microseconds.
const FURTHEST_TIME: u64 = 250_000_000_000_000_000;

pub struct Builder<'a> {
    roles: &'a Roles,
    context: &'a Context<'a>,
    most_rows: u64,
    rows: u64,
    times: PlIndexSet<i64>,
    places: Places,
    models: PlIndexSet<String>,
    /// By model, then by time.
    sheets: Vec<Vec<Sheet>>,
    sightings: Vec<Sighting>,
}

/// A row with a positive outcome.
struct Sighting {
    case: Case,
    spot: Spot,
    has_forecast: bool,
}

impl<'a> Builder<'a> {
    /// `most_rows` is an upper estimate of the table's length, if there is one.
    pub fn new(roles: &'a Roles, most_rows: Option<u64>, context: &'a Context) -> Self {
        let columns = roles.forecasts.iter().filter(|_| roles.model.is_none());
        Self {
            roles,
            context,
            most_rows: most_rows.unwrap_or(1 << 26),
            rows: 0,
            times: PlIndexSet::default(),
            places: Places::new(roles.place),
            models: columns.map(|&column| roles.header[column].clone()).collect(),
            sheets: Vec::new(),
            sightings: Vec::new(),
        }
    }

    pub fn add(&mut self, batch: &Batch) -> Result<()> {
        let keys = self.places.keys(batch);
        let models = batch.models.among(&mut self.models).collect_vec();
        self.sheets.resize_with(self.models.len(), Vec::new);
        self.rows += batch.times.len() as u64;
        let mut observed = batch.observed.iter().peekable();
        let (mut row, mut time_ends, mut model_ends) = (0, 0, if models.is_empty() { usize::MAX } else { 0 });
        while row < batch.times.len() {
            if row == time_ends {
                if batch.times[row].unsigned_abs() > FURTHEST_TIME {
                    return Err(Error::new("the time is thousands of years away").at(batch.numbering.spot(row)));
                }
                time_ends += repeats(&batch.times[row..]);
            }
            if row == model_ends {
                model_ends += repeats(&models[row..]);
            }
            let time = self.times.insert_full(batch.times[row]).0;
            let run = self.places.run(&keys, row, time_ends.min(model_ends) - row);
            let (cell, length) = run.map_err(|error| error.at(batch.numbering.spot(row)))?;
            self.check_density()?;
            for column in 0..batch.forecasts.len() {
                let model = models.get(row).map_or(column, |&model| model as usize);
                self.write(batch, column, (model, time, cell), row..row + length)?;
            }
            while let Some(&(at, observed)) = observed.next_if(|(at, _)| *at < row + length) {
                let case = Case { time: time as u32, cell: (cell + at - row) as u32, observed };
                self.sightings.push(Sighting {
                    case,
                    spot: batch.numbering.spot(at),
                    has_forecast: batch.forecasts[0].has(at),
                });
            }
            row += length;
        }
        Ok(())
    }

    fn write(&mut self, batch: &Batch, column: usize, target: (usize, usize, usize), rows: Range<usize>) -> Result<()> {
        let (values, (model, time, first_cell)) = (&batch.forecasts[column], target);
        match values.present.as_ref().map_or(0, |present| present.null_count_range(rows.start, rows.len())) {
            0 => {}
            absent if absent == rows.len() => return Ok(()),
            _ => {
                let mut singly = rows.zip(first_cell..);
                return singly.try_for_each(|(row, cell)| self.write(batch, column, (model, time, cell), row..row + 1));
            }
        }
        let (sheets, store) = (&mut self.sheets[model], self.context.store);
        if sheets.len() <= time {
            store.take((time + 1 - sheets.len()) * size_of::<Sheet>())?;
            sheets.resize_with(time + 1, Sheet::default);
        }
        let stretch = Stretch { rows, first_cell, cells: self.places.len(), mapped: batch.mapped, store };
        sheets[time].write(&values.rates, &stretch).map_err(|fault| {
            let offset = if let Fault::Twice(cell) = fault { cell - first_cell } else { 0 };
            self.explain(fault, model, time).at(batch.numbering.spot(stretch.rows.start + offset))
        })
    }

    /// Refuses scattered points before their grid is allocated: a full table has a row for each time and cell.
    fn check_density(&self) -> Result<()> {
        let (times, cells) = (self.times.len(), self.places.len());
        if times as u64 * cells as u64 <= SMALL.max(self.most_rows.max(self.rows).saturating_mul(2)) {
            return Ok(());
        }
        let (times, cells) = (counted(times, "time"), grouped(cells));
        Err(Error::new(format!("the table has at least {times} and {cells} places, and far too few rows for them"))
            .remedy("forecasts need the same cells at every time; a list of earthquakes goes to --catalog"))
    }

    fn explain(&self, fault: Fault, model: usize, time: usize) -> Error {
        let (model, time) = (&self.models[model], Time(self.times[time]).brief());
        let place = |cell| geometry::describe(&self.places.grid(None).0, cell);
        match fault {
            Fault::Twice(cell) => Error::new(format!("`{model}` has a second forecast for {time}{}", place(cell))).remedy(
                "keep one row for each model, time and cell; sum magnitude bins first, and name a long table's models with --model-column",
            ),
            Fault::Gap(cell) => Error::new(format!("`{model}` has forecasts for {time}, but none{}", place(cell)))
                .remedy("give a value for every cell, 0 if that is the forecast, or for none; the file may be cut short"),
            Fault::Other(error) => error,
        }
    }

    pub fn finish(mut self, container: &str) -> Result<Part> {
        if self.times.is_empty() {
            return Err(Error::new("the table has no rows"));
        }
        let mut models = Vec::new();
        for (model, mut sheets) in std::mem::take(&mut self.sheets).into_iter().enumerate() {
            sheets.resize_with(self.times.len(), Sheet::default);
            let issues = sheets.into_iter().enumerate().map(|(time, sheet)| match sheet.finish(self.places.len()) {
                Ok(rates) => Ok(rates.map(Issue::from)),
                Err(fault) => Err(self.explain(fault, model, time)),
            });
            let name = if self.roles.is_anonymous() { String::new() } else { self.models[model].clone() };
            models.push(Issues { name, issues: issues.try_collect()? });
        }
        let (grid, sized) = self.places.grid(self.context.reading.cell_size);
        let outcomes = self.roles.observed.map(|_| self.outcomes(&models, &grid)).transpose()?;
        let end = self
            .context
            .reading
            .end
            .filter(|_| self.times.len() == 1 && self.context.reading.start == Some(Time(self.times[0])));
        let windows = self.times.iter().map(|&start| Window { start: Time(start), end }).collect();
        let format = format!("{container} table, {}", if self.roles.model.is_some() { "long" } else { "wide" });
        let mut part = Part { outcomes, ..Part::new(format, Arc::new(grid), windows, models) };
        part.origin.cell_size_assumed = !sized;
        part.origin.columns.clone_from(&self.roles.header);
        part.remarks.notes.clone_from(&self.roles.notes);
        Ok(part)
    }

    /// Zeros are not kept, so a case's rows agree if each model that has its time brought the same positive outcome.
    fn outcomes(&mut self, models: &[Issues], grid: &Grid) -> Result<Vec<Case>> {
        self.sightings.sort_by_key(|sighting| (sighting.case.time, sighting.case.cell));
        let cases = self.sightings.chunk_by(|a, b| (a.case.time, a.case.cell) == (b.case.time, b.case.cell));
        let agreed = |rows: &[Sighting]| {
            let case = rows[0].case;
            let due = models.iter().filter(|model| model.issues[case.time as usize].is_some()).count();
            let some_say_zero = self.roles.model.is_some() && rows.iter().filter(|row| row.has_forecast).count() < due;
            let (row, other) = match rows.iter().find(|row| row.case != case) {
                Some(row) => (row, case.observed),
                None if some_say_zero => (&rows[0], 0.0),
                None => return Ok(case),
            };
            let (time, place) =
                (Time(self.times[case.time as usize]).brief(), geometry::describe(grid, case.cell as usize));
            let fault =
                format!("the outcome for {time}{place} is {} here and {other} in another row", row.case.observed);
            Err(Error::new(fault).at(row.spot).remedy("all models must be judged on the same outcomes"))
        };
        cases.map(agreed).collect()
    }
}

/// How many times in a row the first value stands.
fn repeats<T: bytemuck::Pod>(values: &[T]) -> usize {
    1 + shared_prefix(values, &values[1..])
}
