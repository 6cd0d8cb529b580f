//! Sorts the rows of a table, in whatever order they come, into a row of cells for each model and time.
//!
//! Rows are taken in runs that share a time and a model and go through the cells in their order. A regular
//! table has one run for each time, which is one copy or none; a shuffled table has runs of one row.

use std::ops::Range;
use std::sync::Arc;

use itertools::Itertools;
use polars::prelude::PlIndexSet;

use super::batch::{Batch, RowNumber, RowOutcome, index_in};
use super::pending::{CellRun, FillFault, PendingForecast};
use super::places::{PlaceRegister, PlaceRun};
use super::repeats::leading_run;
use super::roles::ColumnRoles;
use crate::input::contents::{FileContents, ForecastWindow, Issue, ModelIssues};
use crate::input::geometry::{self, SizedGrid};
use crate::input::read::context::ReadContext;
use crate::study::{Case, Grid, Time};
use crate::support::text::{counted, grouped};
use crate::support::{Error, Result};

/// Up to this many cases, a table with gaps is read to its end, so that the error can name one.
const SMALL: u64 = 1 << 24;
/// Some eight thousand years either side of 1970, in microseconds.
const FURTHEST_TIME: u64 = 250_000_000_000_000_000;

pub struct TableBuilder<'a> {
    roles: &'a ColumnRoles,
    context: &'a ReadContext<'a>,
    most_rows: u64,
    rows: u64,
    times: PlIndexSet<i64>,
    places: PlaceRegister,
    models: PlIndexSet<String>,
    /// By model, then by time.
    pending: Vec<Vec<PendingForecast>>,
    sightings: Vec<Sighting>,
}

/// A row with a positive outcome.
struct Sighting {
    case: Case,
    row_number: RowNumber,
    has_forecast: bool,
}

/// Where the first value of a run belongs.
#[derive(Clone, Copy)]
struct RunStart {
    model: usize,
    time: usize,
    cell: usize,
}

impl<'a> TableBuilder<'a> {
    /// `most_rows` is an upper estimate of the table's length, if there is one.
    pub fn new(roles: &'a ColumnRoles, most_rows: Option<u64>, context: &'a ReadContext) -> Self {
        let columns = roles.forecasts.iter().filter(|_| roles.model.is_none());
        Self {
            roles,
            context,
            most_rows: most_rows.unwrap_or(1 << 26),
            rows: 0,
            times: PlIndexSet::default(),
            places: PlaceRegister::new(roles.place),
            models: columns.map(|&column| roles.header[column].clone()).collect(),
            pending: Vec::new(),
            sightings: Vec::new(),
        }
    }

    pub fn add(&mut self, batch: &Batch) -> Result<()> {
        let keys = self.places.keys(batch);
        let models = batch.models.among(&mut self.models).collect_vec();
        self.pending.resize_with(self.models.len(), Vec::new);
        self.rows += batch.times.len() as u64;
        let mut observed = batch.observed.iter().peekable();
        let mut row = 0;
        let mut time_ends = 0;
        let mut model_ends = if models.is_empty() { usize::MAX } else { 0 };
        while row < batch.times.len() {
            if row == time_ends {
                if batch.times[row].unsigned_abs() > FURTHEST_TIME {
                    return Err(Error::new("the time is thousands of years away").at(batch.numbering.row_number(row)));
                }
                time_ends += leading_run(&batch.times[row..]);
            }
            if row == model_ends {
                model_ends += leading_run(&models[row..]);
            }
            let time = index_in(&mut self.times, batch.times[row]);
            let run = self.places.run(&keys, row, time_ends.min(model_ends) - row);
            let PlaceRun { first_place: cell, length } =
                run.map_err(|error| error.at(batch.numbering.row_number(row)))?;
            self.check_density()?;
            for column in 0..batch.forecasts.len() {
                let model = models.get(row).map_or(column, |&model| model as usize);
                self.write(batch, column, RunStart { model, time, cell }, row..row + length)?;
            }
            while let Some(&RowOutcome { row: at, observed }) = observed.next_if(|outcome| outcome.row < row + length) {
                let case = Case { time: time as u32, cell: (cell + at - row) as u32, observed };
                self.sightings.push(Sighting {
                    case,
                    row_number: batch.numbering.row_number(at),
                    has_forecast: batch.forecasts[0].has(at),
                });
            }
            row += length;
        }
        Ok(())
    }

    fn write(&mut self, batch: &Batch, column: usize, start: RunStart, rows: Range<usize>) -> Result<()> {
        let values = &batch.forecasts[column];
        let absent = values.present.as_ref().map_or(0, |present| present.null_count_range(rows.start, rows.len()));
        if absent == rows.len() {
            return Ok(());
        }
        if absent > 0 {
            for (row, cell) in rows.zip(start.cell..) {
                self.write(batch, column, RunStart { cell, ..start }, row..row + 1)?;
            }
            return Ok(());
        }
        let RunStart { model, time, cell: first_cell } = start;
        let store = self.context.store;
        let pending = &mut self.pending[model];
        if pending.len() <= time {
            store.take((time + 1 - pending.len()) * size_of::<PendingForecast>())?;
            pending.resize_with(time + 1, PendingForecast::default);
        }
        let run = CellRun { rows, first_cell, cells: self.places.len(), mapped: batch.mapped, store };
        pending[time].write(&values.rates, &run).map_err(|fault| {
            let offset = if let FillFault::Twice(cell) = fault { cell - first_cell } else { 0 };
            self.explain(fault, model, time).at(batch.numbering.row_number(run.rows.start + offset))
        })
    }

    /// Refuses scattered points before their grid is allocated: a full table has a row for each time and cell.
    fn check_density(&self) -> Result<()> {
        let times = self.times.len();
        let cells = self.places.len();
        if times as u64 * cells as u64 <= SMALL.max(self.most_rows.max(self.rows).saturating_mul(2)) {
            return Ok(());
        }
        let times = counted(times, "time");
        let cells = grouped(cells);
        Err(Error::new(format!("the table has at least {times} and {cells} places, and far too few rows for them"))
            .remedy("forecasts need the same cells at every time; a list of earthquakes goes to --catalog"))
    }

    fn explain(&self, fault: FillFault, model: usize, time: usize) -> Error {
        let model = &self.models[model];
        let time = Time(self.times[time]).brief();
        match fault {
            FillFault::Twice(cell) => Error::new(format!("`{model}` has a second forecast for {time}{}", self.describe(cell))).remedy(
                "keep one row for each model, time and cell; sum magnitude bins first, and name a long table's models with --model-column",
            ),
            FillFault::Gap(cell) => Error::new(format!("`{model}` has forecasts for {time}, but none{}", self.describe(cell)))
                .remedy("give a value for every cell, 0 if that is the forecast, or for none; the file may be cut short"),
            FillFault::Other(error) => error,
        }
    }

    fn describe(&self, cell: usize) -> String {
        geometry::describe(&self.places.grid(None).grid, cell)
    }

    pub fn finish(mut self, container: &str) -> Result<FileContents> {
        if self.times.is_empty() {
            return Err(Error::new("the table has no rows"));
        }
        let mut models = Vec::new();
        for (model, mut pending) in std::mem::take(&mut self.pending).into_iter().enumerate() {
            pending.resize_with(self.times.len(), PendingForecast::default);
            let issues = pending.into_iter().enumerate().map(|(time, sheet)| match sheet.finish(self.places.len()) {
                Ok(rates) => Ok(rates.map(Issue::from)),
                Err(fault) => Err(self.explain(fault, model, time)),
            });
            let name = if self.roles.is_anonymous() { String::new() } else { self.models[model].clone() };
            models.push(ModelIssues { name, issues: issues.try_collect()? });
        }
        let SizedGrid { grid, cell_size_assumed } = self.places.grid(self.context.reading.cell_size);
        let outcomes = self.roles.observed.map(|_| self.outcomes(&models, &grid)).transpose()?;
        let end = if self.times.len() == 1 { self.context.window_from(Time(self.times[0])).end } else { None };
        let windows = self.times.iter().map(|&start| ForecastWindow { start: Time(start), end }).collect();
        let format = format!("{container} table, {}", if self.roles.model.is_some() { "long" } else { "wide" });
        let mut contents = FileContents { outcomes, ..FileContents::new(format, Arc::new(grid), windows, models) };
        contents.account.cell_size_assumed = cell_size_assumed;
        contents.account.columns.clone_from(&self.roles.header);
        contents.remarks.notes.clone_from(&self.roles.notes);
        Ok(contents)
    }

    /// One outcome for each case that has a positive one.
    fn outcomes(&mut self, models: &[ModelIssues], grid: &Grid) -> Result<Vec<Case>> {
        self.sightings.sort_by_key(|sighting| (sighting.case.time, sighting.case.cell));
        let cases = self.sightings.chunk_by(|a, b| a.case.time == b.case.time && a.case.cell == b.case.cell);
        cases.map(|rows| self.agreed_outcome(rows, models, grid)).collect()
    }

    /// Zeros are not kept, so a case's rows agree if each model that has its time brought the same positive outcome.
    fn agreed_outcome(&self, rows: &[Sighting], models: &[ModelIssues], grid: &Grid) -> Result<Case> {
        let case = rows[0].case;
        if let Some(row) = rows.iter().find(|row| row.case != case) {
            return Err(self.disagreement(row, case.observed, grid));
        }
        let due = models.iter().filter(|model| model.issues[case.time as usize].is_some()).count();
        if self.roles.model.is_some() && rows.iter().filter(|row| row.has_forecast).count() < due {
            return Err(self.disagreement(&rows[0], 0.0, grid));
        }
        Ok(case)
    }

    fn disagreement(&self, row: &Sighting, other: f64, grid: &Grid) -> Error {
        let time = Time(self.times[row.case.time as usize]).brief();
        let place = geometry::describe(grid, row.case.cell as usize);
        Error::new(format!("the outcome for {time}{place} is {} here and {other} in another row", row.case.observed))
            .at(row.row_number)
            .remedy("all models must be judged on the same outcomes")
    }
}
