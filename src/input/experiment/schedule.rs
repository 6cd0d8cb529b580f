//! The windows that a floatCSEP `time_config` describes.

use chrono::Months;
use itertools::Itertools;
use serde_norway::Value;

use crate::input::part::{Remarks, Window};
use crate::input::reading::parse_time;
use crate::study::{Span, Time};
use crate::support::{Error, Result};

const MOST_WINDOWS: u32 = 1_000_000;

/// A length of time, by the calendar or by the clock.
#[derive(Clone, Copy)]
enum Step {
    Months(u32),
    Fixed(Span),
}

impl Step {
    /// `1day`, `6-months`, `5 years`.
    fn parse(text: &str) -> Result<Self, String> {
        let (count, unit) = text.split_at(text.find(|c: char| !c.is_ascii_digit()).unwrap_or(0));
        let unit = unit.trim_start_matches([' ', '-']).to_lowercase();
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

/// A scalar as it was written.
pub fn text(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Number(number) => number.to_string(),
        _ => String::new(),
    }
}

pub fn windows<'a>(setting: &dyn Fn(&str) -> Option<&'a Value>, remarks: &mut Remarks) -> Result<Vec<Window>> {
    fn read<T>(value: Option<&Value>, key: &str, parse: impl Fn(&str) -> Result<T, String>) -> Result<Option<T>> {
        value
            .map(|value| parse(&text(value)))
            .transpose()
            .map_err(|fault| Error::new(fault).at(format_args!("`{key}`")))
    }
    let [start, end] = ["start_date", "end_date"].map(|key| read(setting(key), key, parse_time));
    let [horizon, offset] = ["horizon", "offset"].map(|key| read(setting(key), key, Step::parse));
    let count = |text: &str| {
        text.parse()
            .ok()
            .filter(|count| (1..=MOST_WINDOWS).contains(count))
            .ok_or_else(|| "this is no number of windows".into())
    };
    let (end, intervals) = (end?, read(setting("intervals"), "intervals", count)?);
    let unclear = || {
        Error::new("`time_config` gives no windows")
            .remedy("it needs start_date, and end_date or both horizon and intervals")
    };
    let start = start?.ok_or_else(unclear)?;
    let horizon = match (horizon?, end) {
        (Some(horizon), _) if end.is_some() || intervals.is_some() => horizon,
        (None, Some(end)) if start < end => {
            Step::Fixed(Span(((end - start).0 / i64::from(intervals.unwrap_or(1))).max(1)))
        }
        _ => return Err(unclear()),
    };
    let offset = offset?;
    let window = |index| {
        let opens = offset.unwrap_or(horizon).after(start, index)?;
        let closes = if offset.is_some() { horizon.after(opens, 1) } else { horizon.after(start, index + 1) };
        Some(Window { start: opens, end: Some(closes?) })
    };
    let in_period = |window: &Window| end.is_none() || window.end <= end;
    let windows = (0..intervals.unwrap_or(MOST_WINDOWS)).map_while(window).take_while(in_period).collect_vec();
    if setting("growth").is_some_and(|growth| growth == "cumulative") {
        remarks
            .notes
            .push("The experiment's growing windows are read as consecutive ones; --to selects one of them.".into());
    }
    if windows.is_empty() { Err(unclear()) } else { Ok(windows) }
}
