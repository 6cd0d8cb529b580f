//! The selected issue times, as keys move them. The screen calls them the time window.

use chrono::{Datelike, NaiveDate};

use crate::engine::Selection;
use crate::study::{Span, Time, Windows};
use crate::tui::keys::Direction;

/// The values of `--from` and `--to`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct PeriodLimits {
    pub from: Option<Time>,
    pub to: Option<Time>,
}

impl PeriodLimits {
    pub fn of(selection: &Selection) -> Self {
        Self { from: selection.from, to: selection.to }
    }

    pub fn year_around(time: Time) -> Self {
        let year = time.civil().year();
        let start = NaiveDate::from_yo_opt(year, 1).map_or(time, Time::from);
        let next_start = NaiveDate::from_yo_opt(year + 1, 1).map_or(time, Time::from);
        Self { from: Some(start), to: Some(next_start + Span(-1)) }
    }

    pub fn put_into(self, selection: &mut Selection) {
        selection.from = self.from;
        selection.to = self.to;
    }
}

/// The issue times `first..=last` of a study.
#[derive(Debug, Clone, Copy)]
pub struct SelectedPeriod<'a> {
    windows: &'a Windows,
    pub first: usize,
    pub last: usize,
}

impl<'a> SelectedPeriod<'a> {
    /// A selection that holds no issue time gives the nearest one.
    pub(super) fn of(windows: &'a Windows, from: Option<Time>, to: Option<Time>) -> Self {
        let issued = windows.issued(from, to);
        let first = issued.start.min(windows.len() - 1);
        Self { windows, first, last: issued.end.saturating_sub(1).max(first) }
    }

    pub fn between(self, from: Time, to: Time) -> Self {
        Self::of(self.windows, Some(from), Some(to))
    }

    pub fn length(self) -> usize {
        self.last - self.first + 1
    }

    /// Keeps the length and slides back inside the study if need be.
    pub fn placed(self, first: usize, length: usize) -> Self {
        let length = length.clamp(1, self.windows.len());
        let first = first.min(self.windows.len() - length);
        Self { first, last: first + length - 1, ..self }
    }

    /// By a quarter of its length. The whole period has nowhere to go, and becomes its half on that side.
    pub fn moved(self, direction: Direction) -> Self {
        let length = self.length();
        let is_whole = length == self.windows.len();
        match direction {
            Direction::Back if is_whole => self.placed(0, length / 2),
            Direction::Forward if is_whole => self.placed(usize::MAX, length / 2),
            Direction::Back => self.placed(self.first.saturating_sub(length.div_ceil(4)), length),
            Direction::Forward => self.placed(self.first + length.div_ceil(4), length),
        }
    }

    pub fn halved(self) -> Self {
        self.placed(self.first + self.length() / 4, self.length() / 2)
    }

    pub fn doubled(self) -> Self {
        self.placed(self.first.saturating_sub(self.length() / 2), self.length() * 2)
    }

    /// The limits that select it, as whole days where that selects the same.
    pub fn limits(self) -> PeriodLimits {
        let starts = &self.windows.starts;
        let last = starts[self.last];
        let end_of_day = last + Span::DAY + Span(-1);
        let to = match starts.get(self.last + 1) {
            Some(&next) if last.is_midnight() && next > end_of_day => Some(end_of_day),
            Some(_) => Some(last),
            None => None,
        };
        PeriodLimits { from: (self.first > 0).then(|| starts[self.first]), to }
    }
}
