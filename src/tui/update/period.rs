//! Changing the selected issue times.

use crate::tui::keys::Direction;
use crate::tui::state::{PeriodLimits, SelectedPeriod, State};

impl State {
    pub(super) fn change_period(&mut self, change: impl for<'a> FnOnce(SelectedPeriod<'a>) -> SelectedPeriod<'a>) {
        let limits = change(self.period()).limits();
        self.select(|selection| limits.put_into(selection));
    }

    /// To the calendar year in which the period begins or ends. From a whole year, on to the next with forecasts.
    pub(super) fn step_year(&mut self, direction: Direction) {
        let period = self.period();
        let starts = &self.study().windows.starts;
        let mut year = match direction {
            Direction::Forward => PeriodLimits::year_around(starts[period.first]),
            Direction::Back => PeriodLimits::year_around(starts[period.last]),
        };
        if year == PeriodLimits::of(&self.selection) {
            let beyond = match direction {
                Direction::Forward => starts.get(period.last + 1),
                Direction::Back => starts[..period.first].last(),
            };
            if let Some(&time) = beyond {
                year = PeriodLimits::year_around(time);
            }
        }
        self.select(|selection| year.put_into(selection));
    }
}
