//! The columns in which a converted file lists, in each row, the rates of all magnitude bins of a model.

use super::pending::{CellRun, FillFault, PendingForecast};
use crate::input::contents::{BinRates, Issue, IssuedBins};
use crate::input::read::table::batch::BinLists;
use crate::input::read::table::columns::roles::BinListRole;
use crate::support::{Error, Result};

/// One model's bins for each time, while the table's rows fill them in.
pub struct PendingBins<'a> {
    pub role: &'a BinListRole,
    by_time: Vec<PendingForecast>,
    /// Some lists did not fit their forecasts.
    pub any_dropped: bool,
}

impl<'a> PendingBins<'a> {
    pub fn new(role: &'a BinListRole) -> Self {
        Self { role, by_time: Vec::new(), any_dropped: false }
    }

    /// Takes the bins of a run of forecasts, as if each bin were a cell.
    pub fn write(&mut self, lists: Option<&BinLists>, time: usize, run: &CellRun) -> Result<()> {
        let Some(lists) = lists else {
            self.any_dropped = true;
            return Ok(());
        };
        let width = self.role.bins.len();
        let rows = lists.range(run.rows.clone());
        if rows.len() != run.rows.len() * width {
            return Ok(());
        }
        if self.by_time.len() <= time {
            self.by_time.resize_with(time + 1, PendingForecast::default);
        }
        let run = CellRun { rows, first_cell: run.first_cell * width, cells: run.cells * width, ..*run };
        self.by_time[time].write(&lists.rates, &run).map_err(|fault| match fault {
            FillFault::Other(error) => error,
            FillFault::Twice(_) | FillFault::Gap(_) => Error::new("a cell has its magnitude bins twice"),
        })
    }

    /// Gives the bins to each issue that has them for all of its cells.
    pub fn finish(self, issues: &mut [Option<Issue>]) {
        let bins = &self.role.bins;
        for (issue, pending) in issues.iter_mut().zip(self.by_time) {
            if let Some(issue) = issue
                && let Ok(Some(rates)) = pending.finish(issue.rates.len() * bins.len())
            {
                issue.bins = Some(IssuedBins { bins: bins.clone(), rates: BinRates::Whole(rates) });
            }
        }
    }
}
