//! Sorts the rows of a table, in whatever order they come, into a row of cells for each model and time.
//!
//! Rows are taken in runs that share a time, a model and a magnitude and go through the cells in their order. A regular
//! table has one run for each time, which is one copy or none; a shuffled table has runs of one row.

use std::ops::Range;

use itertools::Itertools;
use polars::prelude::PlIndexSet;
use polars_buffer::Buffer;

use super::bin_lists::PendingBins;
use super::magnitudes::{MagnitudeRegister, NOT_BINS};
use super::model_rows::{ModelRows, Slot};
use super::outcome_rows::OutcomeRow;
use super::pending::{CellRun, FillFault};
use super::places::{PlaceRegister, PlaceRun};
use super::regroup;
use super::row_filter::RowFilter;
use super::row_order::{ForecastKey, RowOrder};
use super::stretches::{RowKeys, StretchEnds};
use crate::input::geometry;
use crate::input::read::context::ReadContext;
use crate::input::read::table::batch::{Batch, PositiveOutcome};
use crate::input::read::table::columns::ends::WindowRegister;
use crate::input::read::table::columns::roles::ColumnRoles;
use crate::input::resources::Store;
use crate::study::{MagnitudeCase, Span, Time};
use crate::support::text::{counted, grouped};
use crate::support::{Error, Result};

/// Up to this many cases, a table with gaps is read to its end, so that the error can name one.
const SMALL: u64 = 1 << 24;
/// Some eight thousand years either side of 1970, in microseconds.
const FURTHEST_TIME: u64 = 250_000_000_000_000_000;
const ONE_ROW: &str = "keep one row for each model, time, cell and bin; call a column of magnitude bins `magnitude`, and \
                       name a long table's models with --model-column";
const EVERY_CELL: &str =
    "give a value for every cell, 0 if that is the forecast, or for none; the file may be cut short";

/// The open fields are what `finish` turns into a file's contents.
pub struct TableBuilder<'a> {
    pub roles: &'a ColumnRoles,
    pub context: &'a ReadContext<'a>,
    pub windows: WindowRegister,
    pub places: PlaceRegister,
    pub row_order: RowOrder,
    pub models: PlIndexSet<String>,
    pub magnitudes: MagnitudeRegister,
    /// By model.
    pub forecasts: Vec<ModelRows>,
    pub bin_lists: Vec<PendingBins<'a>>,
    pub outcome_rows: Vec<OutcomeRow>,
    pub row_filter: RowFilter<'a>,
    waiting_room: Store,
    most_rows: u64,
    rows: u64,
}

struct Run {
    rows: Range<usize>,
    time: usize,
    /// That of a long table.
    model: Option<usize>,
    magnitude: Option<usize>,
    first_cell: usize,
}

/// Where the first value of a run belongs.
#[derive(Clone, Copy)]
struct RunStart {
    model: usize,
    slot: Slot,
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
            windows: WindowRegister::default(),
            row_order: RowOrder::default(),
            places: PlaceRegister::new(roles.place),
            models: columns.map(|&column| roles.header[column].clone()).collect(),
            magnitudes: MagnitudeRegister::default(),
            forecasts: Vec::new(),
            bin_lists: roles.bin_lists.iter().map(PendingBins::new).collect(),
            waiting_room: context.store.waiting_room(),
            outcome_rows: Vec::new(),
            row_filter: RowFilter::new(roles, context.wanted),
        }
    }

    pub fn add(&mut self, batch: &Batch) -> Result<()> {
        if !regroup::runs_cell_by_cell(batch) {
            return self.add_runs(batch);
        }
        // Places are numbered in the table's own order.
        let keys = self.places.keys(batch);
        for row in (0..batch.times.len()).filter(|&row| regroup::begins_a_place(batch, row)) {
            self.places.run(&keys, row, 1).map_err(|error| error.at(batch.numbering.row_number(row)))?;
        }
        self.add_runs(&regroup::by_forecast(batch))
    }

    fn add_runs(&mut self, batch: &Batch) -> Result<()> {
        let keys = self.keys_of(batch)?;
        let mut stretch_ends = StretchEnds::default();
        let mut outcomes = batch.observed.iter().copied().peekable();
        let mut row = 0;
        while row < keys.times.len() {
            let run = self.next_run(batch, &keys, row..stretch_ends.after(row, &keys));
            let run = run.map_err(|error| error.at(batch.numbering.row_number(row)))?;
            self.check_density()?;
            self.write_run(batch, &run)?;
            while let Some(outcome) = outcomes.next_if(|outcome| run.rows.contains(&outcome.row)) {
                self.note_outcome(batch, &run, outcome);
            }
            row = run.rows.end;
        }
        Ok(())
    }

    /// Also takes note of the batch's models, labels and magnitudes.
    fn keys_of(&mut self, batch: &Batch) -> Result<RowKeys> {
        let places = self.places.keys(batch);
        let models = batch.models.among(&mut self.models).collect_vec();
        let magnitudes = self.magnitudes.numbers(batch, &places)?;
        self.magnitudes.note_ends(batch, &models, &magnitudes);
        self.forecasts.resize_with(self.models.len(), ModelRows::default);
        self.row_filter.learn(&self.models);
        let times = if self.roles.rows_are_cases { self.made_up_times(batch) } else { batch.times.clone() };
        self.rows += times.len() as u64;
        Ok(RowKeys { times, places, models, magnitudes })
    }

    /// The run that begins a stretch of rows with one time, model and magnitude.
    fn next_run(&mut self, batch: &Batch, keys: &RowKeys, stretch: Range<usize>) -> Result<Run> {
        let row = stretch.start;
        if keys.times[row].unsigned_abs() > FURTHEST_TIME {
            return Err(Error::new("the time is thousands of years away"));
        }
        let end = batch.ends.get(row).copied();
        let time = self.windows.number(keys.times[row], end)?;
        let model = keys.models.get(row).map(|&model| model as usize);
        let magnitude = keys.magnitudes.get(row).map(|&number| number as usize);
        let with_this_end = |most: usize| match batch.ends.get(row..row + most) {
            Some(ends) => ends.iter().take_while(|&&other| Some(other) == end).count(),
            None => most,
        };
        if keys.places.is_empty() {
            let rows = row..row + with_this_end(stretch.len());
            let first_cell =
                self.row_order.take(ForecastKey { time, model, magnitude }, rows.clone(), &batch.numbering);
            self.places.by_order = self.places.by_order.max(first_cell + rows.len());
            return Ok(Run { rows, time, model, magnitude, first_cell });
        }
        let PlaceRun { first_place, length } = self.places.run(&keys.places, row, stretch.len())?;
        Ok(Run { rows: row..row + with_this_end(length), time, model, magnitude, first_cell: first_place })
    }

    fn write_run(&mut self, batch: &Batch, run: &Run) -> Result<()> {
        let slot = Slot { magnitude: run.magnitude.unwrap_or(0), time: run.time };
        for column in 0..batch.forecasts.len() {
            let start = RunStart { model: run.model.unwrap_or(column), slot, cell: run.first_cell };
            self.write(batch, column, start, run.rows.clone())?;
        }
        self.write_bin_lists(batch, run.time, run.first_cell, run.rows.clone())
    }

    fn note_outcome(&mut self, batch: &Batch, run: &Run, PositiveOutcome { row, observed }: PositiveOutcome) {
        let model = run.model.unwrap_or(0);
        let cell = (run.first_cell + row - run.rows.start) as u32;
        let magnitude = run.magnitude.map_or(0.0, |number| self.magnitudes.edge(number));
        self.outcome_rows.push(OutcomeRow {
            case: MagnitudeCase { time: run.time as u32, cell, magnitude, observed },
            model,
            row_number: batch.numbering.row_number(row),
            has_forecast: batch.forecasts[0].has(row) && self.row_filter.passes(model, batch.times[row]),
        });
    }

    /// The length of the windows that rows without a time are given, one after the other.
    pub fn made_up_step(&self) -> Span {
        self.context.reading.horizon.unwrap_or(Span::DAY)
    }

    fn made_up_times(&self, batch: &Batch) -> Buffer<i64> {
        let Span(step) = self.made_up_step();
        batch
            .times
            .iter()
            .zip(self.rows as i64..)
            .map(|(start, row)| start.saturating_add(row.saturating_mul(step)))
            .collect()
    }

    fn write(&mut self, batch: &Batch, column: usize, start: RunStart, rows: Range<usize>) -> Result<()> {
        let values = &batch.forecasts[column];
        let absent = values.present.as_ref().map_or(0, |present| present.null_count_range(rows.start, rows.len()));
        if absent == rows.len() {
            return Ok(());
        }
        if !self.row_filter.passes(start.model, batch.times[rows.start]) {
            self.row_filter.skipped[start.model] = Some(values.rates.precision());
            return Ok(());
        }
        if absent > 0 {
            for (row, cell) in rows.zip(start.cell..) {
                self.write(batch, column, RunStart { cell, ..start }, row..row + 1)?;
            }
            return Ok(());
        }
        let RunStart { model, slot, cell: first_cell } = start;
        let run = self.cell_run(batch, first_cell, rows);
        self.forecasts[model].write(slot, &values.rates, &run, &self.waiting_room).map_err(|fault| {
            let offset = if let FillFault::Twice(cell) = fault { cell - first_cell } else { 0 };
            self.explain(fault, model, slot).at(batch.numbering.row_number(run.rows.start + offset))
        })
    }

    fn write_bin_lists(&mut self, batch: &Batch, time: usize, first_cell: usize, rows: Range<usize>) -> Result<()> {
        let run = self.cell_run(batch, first_cell, rows);
        for (pending, lists) in self.bin_lists.iter_mut().zip(&batch.bin_lists) {
            if self.row_filter.passes(pending.role.forecast, self.windows.starts[time]) {
                pending.write(lists.as_ref(), time, &run)?;
            }
        }
        Ok(())
    }

    fn cell_run(&self, batch: &Batch, first_cell: usize, rows: Range<usize>) -> CellRun<'a> {
        CellRun { rows, first_cell, cells: self.places.len(), mapped: batch.mapped, store: self.context.store }
    }

    /// Refuses scattered points before their grid is allocated: a full table has a row for each time and cell.
    fn check_density(&self) -> Result<()> {
        let times = self.windows.len();
        let cells = self.places.len();
        if times as u64 * cells as u64 <= SMALL.max(self.most_rows.max(self.rows).saturating_mul(2)) {
            return Ok(());
        }
        let times = counted(times, "time");
        let cells = grouped(cells);
        Err(Error::new(format!("the table has at least {times} and {cells} places, and far too few rows for them"))
            .remedy("forecasts need the same cells at every time; a list of earthquakes goes to --catalog"))
    }

    pub fn explain(&self, fault: FillFault, model: usize, slot: Slot) -> Error {
        let name = &self.models[model];
        let time = Time(self.windows.starts[slot.time]).brief();
        let magnitude = self.forecasts[model].is_binned().then(|| self.magnitudes.edge(slot.magnitude));
        let bin = magnitude.map_or(String::new(), |edge| format!(" at magnitude {edge}"));
        match fault {
            FillFault::Twice(cell) => {
                Error::new(format!("`{name}` has a second forecast for {time}{}{bin}", self.describe(cell)))
                    .remedy(ONE_ROW)
            }
            FillFault::Gap(cell) => {
                let error =
                    Error::new(format!("`{name}` has forecasts for {time}, but none{}{bin}", self.describe(cell)));
                match magnitude {
                    Some(_) => error.remedy(format!("give each of a model's bins for every cell, or {NOT_BINS}")),
                    None => error.remedy(EVERY_CELL),
                }
            }
            FillFault::Other(error) => error,
        }
    }

    fn describe(&self, cell: usize) -> String {
        geometry::describe(&self.places.as_written(), cell)
    }
}
