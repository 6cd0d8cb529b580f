//! Where a table's windows end: by a column of ends or of horizons, or by the periods that its times are.

use itertools::Itertools;

use crate::input::contents::{ForecastWindow, Remark, Remarks};
use crate::input::options::Reading;
use crate::input::read::table::batch::{RowEnd, RowNumber};
use crate::input::text::names::{self, Role};
use crate::input::text::{Clock, TimeColumns, number, time};
use crate::study::{Span, Time};
use crate::support::{Error, Result};

#[derive(Debug, Clone, Copy)]
pub struct EndColumn {
    pub column: usize,
    pub meaning: EndMeaning,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum EndMeaning {
    Instant,
    /// The unit is that of bare numbers, if the column's name has one.
    Horizon {
        unit: Option<Span>,
    },
}

impl EndColumn {
    pub fn find(header: &[String]) -> Option<Self> {
        if let Some(column) = names::find(header, Role::End) {
            return Some(Self { column, meaning: EndMeaning::Instant });
        }
        let column = names::find(header, Role::Horizon)?;
        Some(Self { column, meaning: EndMeaning::Horizon { unit: unit_in(&header[column]) } })
    }

    /// `clock` has seen the column.
    pub fn read(self, field: &[u8], clock: &Clock) -> RowEnd {
        if self.meaning == EndMeaning::Instant {
            return clock.read(|_| field).map_or(RowEnd::Unreadable, RowEnd::At);
        }
        if let Some(number) = number::parse_with_either_mark(field) {
            return self.of_number(number);
        }
        let text = String::from_utf8_lossy(field);
        text.parse().ok().or_else(|| pandas_duration(&text)).map_or(RowEnd::Unreadable, RowEnd::After)
    }

    pub fn of_number(self, number: f64) -> RowEnd {
        match self.meaning {
            _ if !(0.0..1e6).contains(&number) => RowEnd::Unreadable,
            EndMeaning::Horizon { unit: Some(unit) } => RowEnd::After(Span::from_days(number * unit.days())),
            _ => RowEnd::Steps(number),
        }
    }

    pub fn times(self) -> TimeColumns {
        TimeColumns::Stamp(self.column)
    }
}

/// `1 days 12:00:00`.
fn pandas_duration(text: &str) -> Option<Span> {
    let (days, clock) = text.split_once(" days ")?;
    let Time(within_day) = time::parse(format!("1970-01-01 {clock}").as_bytes(), None).ok()?;
    Some(Span(i64::from(days.parse::<u16>().ok()?) * Span::DAY.0 + within_day))
}

/// `horizon_days` or `Horizon (h)`.
fn unit_in(name: &str) -> Option<Span> {
    let name = name.to_lowercase();
    let last_word = name.split(|letter: char| !letter.is_alphabetic()).rfind(|word| !word.is_empty())?;
    format!("1{}", last_word.trim_start_matches("horizon")).parse().ok()
}

/// The end that the rows give to each of the table's times.
#[derive(Default)]
pub struct EndRegister {
    by_time: Vec<RowEnd>,
    /// The first row that differs from an earlier one of its time.
    first_conflict: Option<RowNumber>,
    any_unreadable: bool,
}

impl EndRegister {
    /// Takes the rows of a run, whose time is a known one or the next. `number` tells where one of them is.
    pub fn add(&mut self, time: usize, ends: &[RowEnd], number: impl Fn(usize) -> RowNumber) {
        if self.by_time.len() == time {
            self.by_time.push(RowEnd::Unreadable);
        }
        let known = &mut self.by_time[time];
        for (row, &end) in ends.iter().enumerate() {
            if end == RowEnd::Unreadable {
                self.any_unreadable = true;
            } else if *known == RowEnd::Unreadable {
                *known = end;
            } else if *known != end {
                self.first_conflict.get_or_insert_with(|| number(row));
            }
        }
    }

    /// Gives the windows their ends, or says why the column of this `name` cannot.
    pub fn apply(&self, name: &str, windows: &mut [ForecastWindow], reading: &Reading) -> Result<Remarks> {
        if let Some(row) = self.first_conflict {
            let fault = format!("column `{name}` differs between forecasts of one issue time");
            if reading.horizon.is_none() {
                return Err(Error::new(fault).at(row).remedy("keep the rows of one horizon; --horizon overrides them"));
            }
            return Ok(vec![Remark::Warning(format!("The {fault}, but all are judged on windows of --horizon."))]);
        }
        let ends: Option<Vec<Time>> =
            windows.iter().zip(&self.by_time).map(|(window, end)| end.of(window.start)).collect();
        let Some(ends) = ends.filter(|_| !self.any_unreadable) else { return Ok(self.unused(name, reading)) };
        for (window, end) in windows.iter_mut().zip(ends) {
            window.end = Some(end);
        }
        if reading.horizon.is_none() && leave_out_a_day(windows) {
            return Ok(vec![Remark::Warning(format!(
                "By column `{name}`, each window ends a day before the next starts; if that day belongs to it, give --horizon."
            ))]);
        }
        Ok(Remarks::new())
    }

    fn unused(&self, name: &str, reading: &Reading) -> Remarks {
        let reason = if self.by_time.iter().any(|end| matches!(end, RowEnd::Steps(_))) {
            "its numbers have no unit"
        } else {
            "not all of its values give an end after the start"
        };
        let sentence = format!("Column `{name}` is not used, since {reason}");
        match reading.horizon {
            Some(_) => vec![Remark::Note(format!("{sentence}."))],
            None => vec![Remark::Warning(format!("{sentence}; --horizon sets the length of the windows."))],
        }
    }
}

impl RowEnd {
    fn of(self, start: Time) -> Option<Time> {
        let end = match self {
            Self::At(end) => end,
            Self::After(horizon) => start + horizon,
            Self::Steps(_) | Self::Unreadable => return None,
        };
        (end > start && end < start + Span::from_days(4e6)).then_some(end)
    }
}

/// This is how a column looks that holds the last day of each window, and not its end.
fn leave_out_a_day(windows: &[ForecastWindow]) -> bool {
    let mut pairs = windows.iter().sorted_by_key(|window| window.start).tuple_windows();
    windows.len() > 1 && pairs.all(|(window, next)| window.end.map(|end| end + Span::DAY) == Some(next.start))
}
