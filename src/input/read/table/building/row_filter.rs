//! Which forecasts of a table are wanted. Times, places and outcomes always are.

use polars::prelude::PlIndexSet;

use crate::input::contents::Precision;
use crate::input::options::Wanted;
use crate::input::read::table::columns::roles::ColumnRoles;
use crate::study::Time;

pub struct RowFilter<'a> {
    /// `None` if every forecast is read.
    wanted: Option<&'a Wanted>,
    roles: &'a ColumnRoles,
    /// Whether each of the table's models is wanted.
    by_model: Vec<bool>,
    /// By model, the precision of the forecasts that were skipped, if any were.
    pub skipped: Vec<Option<Precision>>,
}

impl<'a> RowFilter<'a> {
    pub fn new(roles: &'a ColumnRoles, wanted: &'a Wanted) -> Self {
        // The bins of the outcomes and the lowest magnitude depend on the rows of all models.
        // Times that are made up are not known before the rows are counted.
        let may_skip = !wanted.is_everything() && roles.magnitude.is_none() && !roles.rows_are_cases;
        Self { wanted: may_skip.then_some(wanted), roles, by_model: Vec::new(), skipped: Vec::new() }
    }

    pub fn passes_everything(&self) -> bool {
        self.wanted.is_none()
    }

    /// Takes note of the models that have appeared so far.
    pub fn learn(&mut self, models: &PlIndexSet<String>) {
        for name in models.iter().skip(self.by_model.len()) {
            self.by_model.push(self.roles.is_anonymous() || self.wanted.is_none_or(|wanted| wanted.has_model(name)));
            self.skipped.push(None);
        }
    }

    pub fn passes(&self, model: usize, micros: i64) -> bool {
        self.wanted.is_none_or(|wanted| self.by_model[model] && wanted.has_time(Time(micros)))
    }
}
