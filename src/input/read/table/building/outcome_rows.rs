//! The rows of a table that have a positive outcome, and the check that the rows of one case agree.

use itertools::Itertools;

use crate::input::contents::ModelIssues;
use crate::input::geometry;
use crate::input::read::table::batch::RowNumber;
use crate::study::{Grid, MagnitudeBins, MagnitudeCase, Time};
use crate::support::{Error, Result};

#[derive(Clone, Copy)]
pub struct OutcomeRow {
    /// The magnitude is 0 in a table without any.
    pub case: MagnitudeCase,
    /// 0 in a wide table.
    pub model: usize,
    pub row_number: RowNumber,
    pub has_forecast: bool,
}

/// What the rows are compared with.
pub struct OutcomeTable<'a> {
    pub times: &'a [i64],
    pub grid: &'a Grid,
    pub models: &'a [ModelIssues],
    pub is_long: bool,
    pub bins: Option<&'a MagnitudeBins>,
}

impl OutcomeTable<'_> {
    /// One outcome for each case, or each bin of a case, that has a positive one.
    pub fn outcomes(&self, mut outcome_rows: Vec<OutcomeRow>) -> Result<Vec<MagnitudeCase>> {
        if let Some(bins) = self.bins {
            outcome_rows = in_bins(outcome_rows, bins);
        }
        outcome_rows.sort_by_key(|row| self.key(row));
        outcome_rows.chunk_by(|a, b| self.key(a) == self.key(b)).map(|rows| self.agreed_outcome(rows)).collect()
    }

    fn key(&self, row: &OutcomeRow) -> impl Ord + use<> {
        let case = row.case;
        (case.time, case.cell, self.bins.map(|bins| bins.nearest(case.magnitude)))
    }

    /// Zeros are not kept, so a case's rows agree if each model that has its time brought the same positive outcome.
    fn agreed_outcome(&self, rows: &[OutcomeRow]) -> Result<MagnitudeCase> {
        let case = rows[0].case;
        if let Some(row) = rows.iter().find(|row| row.case.observed != case.observed) {
            return Err(self.disagreement(row, case.observed));
        }
        let due = self.models.iter().filter(|model| model.issues[case.time as usize].is_some()).count();
        if self.is_long && rows.iter().filter(|row| row.has_forecast).count() < due {
            return Err(self.disagreement(&rows[0], 0.0));
        }
        Ok(case)
    }

    fn disagreement(&self, row: &OutcomeRow, other: f64) -> Error {
        let MagnitudeCase { time, cell, magnitude, observed } = row.case;
        let time = Time(self.times[time as usize]).brief();
        let place = geometry::describe(self.grid, cell as usize);
        let bin = self.bins.map_or(String::new(), |_| format!(" at magnitude {magnitude}"));
        Error::new(format!("the outcome for {time}{place}{bin} is {observed} here and {other} in another row"))
            .at(row.row_number)
            .remedy("all models must be judged on the same outcomes")
    }
}

/// Sums each model's rows into bins that may be wider than its own, and leaves out the rows below them all.
fn in_bins(mut outcome_rows: Vec<OutcomeRow>, bins: &MagnitudeBins) -> Vec<OutcomeRow> {
    outcome_rows.retain(|row| bins.holding(row.case.magnitude).is_some());
    outcome_rows.sort_by(|a, b| owner(a).cmp(&owner(b)).then(a.case.magnitude.total_cmp(&b.case.magnitude)));
    let summed = outcome_rows.into_iter().coalesce(|sum, next| {
        let is_same_bin = bins.nearest(sum.case.magnitude) == bins.nearest(next.case.magnitude);
        if owner(&sum) != owner(&next) || !is_same_bin || sum.case.magnitude == next.case.magnitude {
            return Err((sum, next));
        }
        Ok(OutcomeRow { case: MagnitudeCase { observed: sum.case.observed + next.case.observed, ..next.case }, ..sum })
    });
    let mut summed = summed.collect_vec();
    for OutcomeRow { case, .. } in &mut summed {
        case.magnitude = bins.edges()[bins.nearest(case.magnitude)];
    }
    summed
}

fn owner(row: &OutcomeRow) -> impl Ord + use<> {
    (row.case.time, row.case.cell, row.model)
}
