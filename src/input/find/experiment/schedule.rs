//! The windows that a floatCSEP `time_config` describes.

use chrono::Months;
use itertools::Itertools;

use super::config::{ExperimentConfig, scalar_text};
use crate::input::contents::{ForecastWindow, Remarks};
use crate::input::options::parse_time;
use crate::study::{Span, Time};
use crate::support::{Error, Result};

const MOST_WINDOWS: u32 = 1_000_000;

/// A length of time, by the calendar or by the clock.
#[derive(Clone, Copy)]
enum CalendarSpan {
    Months(u32),
    Fixed(Span),
}

impl CalendarSpan {
    /// `1day`, `6-months`, `5 years`.
    fn parse(text: &str) -> Result<Self, String> {
        let digits = text.find(|c: char| !c.is_ascii_digit()).unwrap_or(0);
        let count = &text[..digits];
        let unit = text[digits..].trim_start_matches([' ', '-']).to_lowercase();
        match (count.parse::<u16>(), unit.trim_end_matches('s')) {
            (Ok(count @ 1..), "year") => Ok(Self::Months(12 * u32::from(count))),
            (Ok(count @ 1..), "month") => Ok(Self::Months(count.into())),
            _ => format!("{count}{unit}").parse().map(Self::Fixed),
        }
    }

    fn after(self, time: Time, steps: u32) -> Option<Time> {
        match self {
            Self::Months(months) => {
                Some(time.civil().naive_utc().checked_add_months(Months::new(months.checked_mul(steps)?))?.into())
            }
            Self::Fixed(span) => Some(time + Span(span.0.checked_mul(steps.into())?)),
        }
    }
}

pub fn windows(config: &ExperimentConfig, remarks: &mut Remarks) -> Result<Vec<ForecastWindow>> {
    let end = parsed(config, "end_date", parse_time)?;
    let intervals = parsed(config, "intervals", parse_intervals)?;
    let start = parsed(config, "start_date", parse_time)?.ok_or_else(no_windows)?;
    let horizon = match (parsed(config, "horizon", CalendarSpan::parse)?, end) {
        (Some(horizon), _) if end.is_some() || intervals.is_some() => horizon,
        (None, Some(end)) if start < end => {
            let Span(period) = end - start;
            CalendarSpan::Fixed(Span((period / i64::from(intervals.unwrap_or(1))).max(1)))
        }
        _ => return Err(no_windows()),
    };
    let offset = parsed(config, "offset", CalendarSpan::parse)?;
    let windows = (0..intervals.unwrap_or(MOST_WINDOWS))
        .map_while(|index| nth_window(index, start, horizon, offset))
        .take_while(|window| end.is_none() || window.end <= end)
        .collect_vec();
    if config.time_setting("growth").is_some_and(|growth| growth == "cumulative") {
        let note = "The experiment's growing windows are read as consecutive ones; --to selects one of them.";
        remarks.notes.push(note.into());
    }
    if windows.is_empty() { Err(no_windows()) } else { Ok(windows) }
}

fn nth_window(index: u32, first: Time, horizon: CalendarSpan, offset: Option<CalendarSpan>) -> Option<ForecastWindow> {
    let start = offset.unwrap_or(horizon).after(first, index)?;
    let end = if offset.is_some() { horizon.after(start, 1)? } else { horizon.after(first, index + 1)? };
    Some(ForecastWindow { start, end: Some(end) })
}

fn parsed<T>(config: &ExperimentConfig, key: &str, parse: fn(&str) -> Result<T, String>) -> Result<Option<T>> {
    let Some(value) = config.time_setting(key) else { return Ok(None) };
    parse(&scalar_text(value)).map(Some).map_err(|fault| Error::new(fault).at(format_args!("`{key}`")))
}

fn parse_intervals(text: &str) -> Result<u32, String> {
    match text.parse() {
        Ok(count @ 1..=MOST_WINDOWS) => Ok(count),
        _ => Err("this is no number of windows".into()),
    }
}

fn no_windows() -> Error {
    Error::new("`time_config` gives no windows")
        .remedy("it needs start_date, and end_date or both horizon and intervals")
}
