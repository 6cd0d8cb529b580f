//! Which axis of an array holds the times, and which the cells.

use std::sync::Arc;

use itertools::Itertools;

use crate::input::contents::{
    CellList, FileContents, FileParts, ForecastFormat, ForecastWindow, Issue, ModelIssues, Rates, Remark,
};
use crate::input::read::context::ReadContext;
use crate::support::text::counted;
use crate::support::{Error, Result};

/// The cells and windows that the options and a file's name give to its arrays.
pub struct ArrayAxes<'a> {
    pub cells: &'a CellList,
    pub windows: Vec<ForecastWindow>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ArrayLayout {
    /// One forecast, which holds for every window.
    Cells,
    TimesByCells,
    CellsByTimes,
}

impl<'a> ArrayAxes<'a> {
    /// `named` is the window in the file's name.
    pub fn new(named: Option<ForecastWindow>, context: &ReadContext<'a>) -> Result<Self> {
        let cells = context.cells.ok_or_else(|| {
            Error::new("an array has no grid of its own").remedy("give --cells, with the cells in the array's order")
        })?;
        let windows = context.windows(named).map_err(|error| {
            error.remedy("give --times with an issue time for each row, or --start for one forecast")
        })?;
        if let Some(twice) = windows.iter().map(|window| window.start).duplicates().next() {
            return Err(Error::new(format!("the issue time {} is listed twice", twice.brief())).remedy("check --times"));
        }
        Ok(Self { cells, windows })
    }

    /// For a file with several rows, whose name may well hold the whole period.
    pub fn with_listed_times(named: Option<ForecastWindow>, context: &ReadContext<'a>) -> Result<Self> {
        Self::new(named.filter(|_| context.times.is_none()), context)
    }

    pub fn layout(&self, shape: &[u64]) -> Result<ArrayLayout> {
        let cells = self.cells.grid.len() as u64;
        let times = self.windows.len() as u64;
        if shape == [cells] || shape == [1, cells] || shape == [cells, 1] {
            return Ok(ArrayLayout::Cells);
        }
        if shape == [times, cells] || cells == 1 && shape == [times] {
            return Ok(ArrayLayout::TimesByCells);
        }
        if shape == [cells, times] {
            return Ok(ArrayLayout::CellsByTimes);
        }
        let times = counted(self.windows.len(), "issue time");
        let fault = format!("the shape is {shape:?}, for {times} and {}", counted(cells as usize, "cell"));
        Err(Error::new(fault).remedy(
            "an array has a row for each line of --times and a column for each of --cells; \
             sum it over magnitude bins, and flatten a map",
        ))
    }

    /// A model from its rows, of which there is one for each window or one for all.
    pub fn model(&self, name: &str, rows: Vec<Option<Rates>>) -> ModelIssues {
        let issues = rows.into_iter().map(|row| row.map(Issue::from)).cycle().take(self.windows.len());
        ModelIssues { name: name.into(), issues: issues.collect() }
    }

    pub fn contents(self, format: ForecastFormat, models: Vec<ModelIssues>, file_parts: &FileParts) -> FileContents {
        let is_square = self.windows.len() > 1 && self.windows.len() == self.cells.grid.len();
        let mut contents = FileContents::new(format, Arc::clone(&self.cells.grid), self.windows, models, file_parts);
        contents.facts.inherit_from(self.cells);
        if is_square {
            let note = "There are as many times as cells, and the rows of an array are assumed to be the times.";
            contents.remarks.push(Remark::Note(note.into()));
        }
        contents
    }
}
