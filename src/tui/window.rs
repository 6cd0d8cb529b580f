//! The time window, as keys move it.

use chrono::{Datelike, NaiveDate};

use super::state::State;
use crate::study::{Span, Time, Windows};

/// The issue times `first..=last` of a study.
#[derive(Debug, Clone, Copy)]
pub struct Window<'a> {
    windows: &'a Windows,
    pub first: usize,
    pub last: usize,
}

impl<'a> Window<'a> {
    /// A selection that holds no issue time gives the nearest one.
    fn of(windows: &'a Windows, from: Option<Time>, to: Option<Time>) -> Self {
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
    pub fn moved(self, direction: isize) -> Self {
        if self.length() == self.windows.len() {
            return self.placed(if direction > 0 { usize::MAX } else { 0 }, self.length() / 2);
        }
        self.placed(self.first.saturating_add_signed(direction * self.length().div_ceil(4) as isize), self.length())
    }

    pub fn narrowed(self) -> Self {
        self.placed(self.first + self.length() / 4, self.length() / 2)
    }

    pub fn widened(self) -> Self {
        self.placed(self.first.saturating_sub(self.length() / 2), self.length() * 2)
    }

    /// The values of `--from` and `--to`, as whole days where that selects the same.
    fn limits(self) -> (Option<Time>, Option<Time>) {
        let last = self.windows.starts[self.last];
        let end_of_day = last + Span(Span::DAY.0 - 1);
        let to = self
            .windows
            .starts
            .get(self.last + 1)
            .map(|&next| if last.is_midnight() && next > end_of_day { end_of_day } else { last });
        ((self.first > 0).then(|| self.windows.starts[self.first]), to)
    }
}

impl State {
    pub fn window(&self) -> Window<'_> {
        Window::of(&self.study().windows, self.selection.from, self.selection.to)
    }

    pub fn change_window(&mut self, change: impl for<'a> FnOnce(Window<'a>) -> Window<'a>) {
        let limits = change(self.window()).limits();
        self.select(|selection| (selection.from, selection.to) = limits);
    }

    /// To the calendar year at that end of the window, or on to the next year with forecasts.
    pub fn step_year(&mut self, step: i32) {
        let year_around = |time: Time| {
            let start = |year: i32| NaiveDate::from_yo_opt(year, 1).map_or(time, Time::from);
            (start(time.civil().year()), start(time.civil().year() + 1) + Span(-1))
        };
        let Window { windows: Windows { starts, .. }, first, last } = self.window();
        let (from, to) = year_around(starts[if step > 0 { first } else { last }]);
        let is_year = (self.selection.from, self.selection.to) == (Some(from), Some(to));
        let neighbour = starts.get(if step > 0 { last + 1 } else { first.wrapping_sub(1) }).filter(|_| is_year);
        let (from, to) = neighbour.map_or((from, to), |&time| year_around(time));
        self.select(|selection| (selection.from, selection.to) = (Some(from), Some(to)));
    }
}
