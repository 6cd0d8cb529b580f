//! Where a table's windows end: by a column of ends or of horizons, or by the periods that its times are.

use itertools::Itertools;
use polars::prelude::PlHashMap;

use crate::input::contents::{FileContents, ForecastWindow, Remark, Remarks};
use crate::input::options::Reading;
use crate::input::read::table::batch::RowEnd;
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

/// The windows of a table, numbered as they first appear. One issue time has several if the table has several horizons.
#[derive(Default)]
pub struct WindowRegister {
    pub starts: Vec<i64>,
    ends: Vec<RowEnd>,
    by_start: PlHashMap<i64, Vec<usize>>,
    any_unreadable: bool,
}

/// Ends that lie no further apart are two spellings of one, such as midnight and the second before.
const SAME_END: Span = Span::MINUTE;
const MOST_HORIZONS: usize = 1000;

impl WindowRegister {
    /// The number of a row's window. A table without a column of ends gives none.
    pub fn number(&mut self, start: i64, end: Option<RowEnd>) -> Result<usize> {
        self.any_unreadable |= end == Some(RowEnd::Unreadable);
        let end = end.unwrap_or(RowEnd::Unreadable);
        let known = self.by_start.entry(start).or_default();
        if let Some(&window) = known.iter().find(|&&window| self.ends[window].agrees_with(end)) {
            if self.ends[window] == RowEnd::Unreadable {
                self.ends[window] = end;
            }
            return Ok(window);
        }
        if known.len() == MOST_HORIZONS {
            return Err(Error::new(format!("one issue time has over {MOST_HORIZONS} horizons"))
                .remedy("rename the column of ends or horizons if it holds something else"));
        }
        known.push(self.starts.len());
        self.starts.push(start);
        self.ends.push(end);
        Ok(self.starts.len() - 1)
    }

    pub fn len(&self) -> usize {
        self.starts.len()
    }

    /// Keeps the windows of `--horizon`, if the column of this `name` gives some issue time several.
    pub fn choose_horizon(&mut self, name: &str, contents: &mut FileContents, reading: &Reading) -> Result<()> {
        if self.by_start.len() == self.len() {
            return Ok(());
        }
        let lengths = self.starts.iter().zip(&self.ends).map(|(&start, end)| end.length(Time(start))).collect_vec();
        // A clock change makes a window of whole days an hour longer or shorter.
        let is_of = |length: Span, horizon: Span| {
            (length.0 - horizon.0).abs() <= SAME_END.0 + if horizon >= Span::DAY { Span::HOUR.0 } else { 0 }
        };
        let is_chosen =
            |length: &Option<Span>| length.zip(reading.horizon).is_some_and(|(length, horizon)| is_of(length, horizon));
        let kept = lengths.iter().positions(is_chosen).collect_vec();
        let horizons = lengths.iter().flatten().sorted().dedup().take(12).join(", ");
        if kept.is_empty() || !kept.iter().map(|&window| self.starts[window]).all_unique() {
            let fault = format!("column `{name}` gives the forecasts several horizons: {horizons}");
            return Err(Error::new(fault).remedy("choose one of those with --horizon"));
        }
        contents.keep_windows(&kept);
        self.ends = kept.iter().map(|&window| self.ends[window]).collect();
        let has_no_unit = self.ends.iter().any(|end| matches!(end, RowEnd::Steps(_)));
        let unit = if has_no_unit { " Its numbers are taken for days." } else { "" };
        let note = format!("Of the horizons in column `{name}` ({horizons}), only that of --horizon is read.{unit}");
        contents.remarks.push(Remark::Note(note));
        for end in self.ends.iter_mut().filter(|end| !matches!(end, RowEnd::At(_))) {
            *end = reading.horizon.map_or(*end, RowEnd::After);
        }
        Ok(())
    }

    /// Gives the windows their ends, or says why the column of this `name` cannot.
    pub fn apply(&self, name: &str, windows: &mut [ForecastWindow], reading: &Reading) -> Remarks {
        let ends: Option<Vec<Time>> =
            windows.iter().zip(&self.ends).map(|(window, end)| end.of(window.start)).collect();
        let Some(ends) = ends.filter(|_| !self.any_unreadable) else { return self.unused(name, reading) };
        for (window, end) in windows.iter_mut().zip(ends) {
            window.end = Some(end);
        }
        if reading.horizon.is_none() && leave_out_a_day(windows) {
            return vec![Remark::Warning(format!(
                "By column `{name}`, each window ends a day before the next starts; if that day belongs to it, give --horizon."
            ))];
        }
        Remarks::new()
    }

    fn unused(&self, name: &str, reading: &Reading) -> Remarks {
        let reason = if self.ends.iter().any(|end| matches!(end, RowEnd::Steps(_))) {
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
    fn agrees_with(self, other: Self) -> bool {
        match (self, other) {
            (Self::Unreadable, _) | (_, Self::Unreadable) => true,
            (Self::At(own), Self::At(other)) => (own - other).0.abs() <= SAME_END.0,
            _ => self == other,
        }
    }

    /// Numbers without a unit are taken for days.
    fn length(self, start: Time) -> Option<Span> {
        if let Self::Steps(days) = self { Some(Span::from_days(days)) } else { Some(self.of(start)? - start) }
    }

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
