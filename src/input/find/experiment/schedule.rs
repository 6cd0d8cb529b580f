//! The windows that floatCSEP 0.5 lays out for a `time_config`. Its files are named after them.

use std::iter;
use std::ops::Range;
use std::sync::Arc;

use chrono::{DateTime, NaiveDateTime, NaiveTime};
use itertools::Itertools;
use serde_norway::Value;

use super::config::{ExperimentConfig, parsed};
use super::step::Step;
use crate::input::contents::{ForecastWindow, Remark, Remarks};
use crate::input::options::parse_time;
use crate::study::Time;
use crate::support::{Error, Result};

const MOST_WINDOWS: usize = 1_000_000;

/// A window as floatCSEP lays it out.
type LaidWindow = Range<NaiveDateTime>;

pub struct Schedule {
    pub windows: Arc<[ForecastWindow]>,
    pub growth: Growth,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Growth {
    Incremental,
    /// floatCSEP's windows all start with the first. A study holds what each adds to the one before.
    Cumulative,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum ExperimentClass {
    TimeIndependent,
    TimeDependent,
}

impl Schedule {
    pub fn of(config: &ExperimentConfig, remarks: &mut Remarks) -> Result<Self> {
        let laid = match config.time_setting("time_windows").or_else(|| config.time_setting("timewindows")) {
            Some(listed) => listed_windows(listed).map_err(|error| error.at("`time_windows`"))?,
            None => TimeSettings::read(config, remarks)?.windows(remarks).ok_or_else(no_windows)?,
        };
        let time_of_day = time_of_day(&laid, remarks);
        let edge = |time: NaiveDateTime| Time::from(time.date().and_time(time_of_day));
        let mut days = laid.iter().map(|window| edge(window.start)..edge(window.end)).collect_vec();
        days.sort_by_key(|window| (window.start, window.end));
        days.dedup();
        if days.is_empty() || days.iter().any(Range::is_empty) {
            return Err(no_windows());
        }
        let mut growth = Growth::Incremental;
        if days.len() > 1 && days.iter().map(|window| window.start).all_equal() {
            growth = Growth::Cumulative;
            for later in 1..days.len() {
                days[later].start = days[later - 1].end;
            }
            let note = "The experiment's growing windows are read as consecutive ones; --to selects one of them.";
            remarks.push(Remark::Note(note.into()));
        }
        if let Some(start) = days.iter().map(|window| window.start).duplicates().next() {
            return Err(
                Error::new(format!("two windows start on {}", start.brief())).remedy("list windows of one horizon")
            );
        }
        let windows = days.iter().map(|window| ForecastWindow { start: window.start, end: Some(window.end) });
        Ok(Self { windows: windows.collect(), growth })
    }
}

/// The one at which all windows start and end. Where they differ in it, floatCSEP's midnight holds.
fn time_of_day(laid: &[LaidWindow], remarks: &mut Remarks) -> NaiveTime {
    let mut times = laid.iter().flat_map(|window| [window.start.time(), window.end.time()]);
    let (time, note) = match times.all_equal_value() {
        Ok(NaiveTime::MIN) | Err(None) => return NaiveTime::MIN,
        Ok(time) => (
            time,
            format!(
                "Windows start and end at {time}, as the experiment says. floatCSEP 0.5 cuts the observed events at midnight."
            ),
        ),
        Err(Some(_)) => {
            (NaiveTime::MIN, "As in floatCSEP, each window starts and ends at the midnight before its time.".into())
        }
    };
    remarks.push(Remark::Note(note));
    time
}

fn listed_windows(listed: &Value) -> Result<Vec<LaidWindow>> {
    let mut windows = Vec::new();
    for pair in listed.as_sequence().ok_or_else(no_pairs)? {
        let Some([start, end]) = pair.as_sequence().map(Vec::as_slice) else { return Err(no_pairs()) };
        windows.push(listed_time(start, "start")?..listed_time(end, "end")?);
    }
    Ok(windows)
}

fn listed_time(value: &Value, key: &str) -> Result<NaiveDateTime> {
    match pandas_timestamp(value) {
        Some(time) => Ok(time),
        None => parsed(Some(value), key, parse_local)?.ok_or_else(no_pairs),
    }
}

/// floatCSEP writes the windows that it has laid out as pickled times: a count, two nulls, and NumPy's code of the unit.
fn pandas_timestamp(value: &Value) -> Option<NaiveDateTime> {
    let parts = value.as_sequence()?;
    let count = parts.first()?.as_i64()?;
    let time = match parts.get(3).map_or(Some(10), Value::as_u64)? {
        7 => DateTime::from_timestamp(count, 0),
        8 => DateTime::from_timestamp_millis(count),
        9 => DateTime::from_timestamp_micros(count),
        10 => Some(DateTime::from_timestamp_nanos(count)),
        _ => None,
    };
    Some(time?.naive_utc())
}

struct TimeSettings {
    start: Option<NaiveDateTime>,
    end: Option<NaiveDateTime>,
    intervals: Option<usize>,
    horizon: Option<Step>,
    offset: Option<Step>,
    growth: Growth,
}

impl TimeSettings {
    fn read(config: &ExperimentConfig, remarks: &mut Remarks) -> Result<Self> {
        let mut settings = Self {
            start: setting(config, "start_date", parse_local)?,
            end: setting(config, "end_date", parse_local)?,
            intervals: setting(config, "intervals", parse_intervals)?,
            horizon: setting(config, "horizon", Step::parse)?,
            offset: None,
            growth: setting(config, "growth", parse_growth)?.unwrap_or(Growth::Incremental),
        };
        let mut ignored = vec!["offset"];
        if setting(config, "exp_class", parse_class)? == Some(ExperimentClass::TimeDependent) {
            settings.offset = setting(config, "timeoffset", Step::parse)?;
            if settings.growth == Growth::Cumulative {
                settings.growth = Growth::Incremental;
                ignored.push("growth");
            }
            let own_intervals = setting(config, "timeintervals", parse_intervals)?;
            // Where floatCSEP would stop for want of `timeintervals`, `intervals` can only mean the same.
            if own_intervals.is_some() || (settings.end.is_some() && settings.horizon.is_some()) {
                settings.intervals = own_intervals;
                ignored.push("intervals");
            }
        } else {
            ignored.extend(["timeoffset", "timeintervals"]);
            if settings.end.is_some() && config.time_setting("horizon").is_some_and(Value::is_number) {
                settings.horizon = None;
                let warning = "`horizon` has no unit, so it is not used, as in floatCSEP 0.5. Write it like `1 year`.";
                remarks.push(Remark::Warning(warning.into()));
            }
        }
        for key in ignored.into_iter().filter(|key| config.time_setting(key).is_some()) {
            remarks.push(Remark::Warning(format!(
                "`{key}` is not used, since floatCSEP 0.5 lays out the windows of this class of experiment without it."
            )));
        }
        Ok(settings)
    }

    fn windows(&self, remarks: &mut Remarks) -> Option<Vec<LaidWindow>> {
        if let Some((horizon, offset)) = self.horizon.zip(self.offset) {
            return self.overlapping(horizon, offset);
        }
        let edges = self.edges()?;
        let first = *edges.first()?;
        if self.start.is_some_and(|start| start != first) {
            remarks.push(Remark::Warning(format!(
                "The first window starts on {}, not at `start_date`: floatCSEP starts years on 1 January, \
                 months on the 1st and weeks on a Sunday.",
                first.date()
            )));
        }
        let windows = edges.into_iter().tuple_windows().map(|(start, end)| match self.growth {
            Growth::Incremental => start..end,
            Growth::Cumulative => first..end,
        });
        Some(windows.collect())
    }

    /// The edges of consecutive windows, as `pandas.date_range` gives them.
    fn edges(&self) -> Option<Vec<NaiveDateTime>> {
        let most = self.intervals.unwrap_or(MOST_WINDOWS) + 1;
        match (self.start, self.end, self.horizon) {
            (Some(start), Some(end), None) => {
                let intervals = self.intervals.unwrap_or(1) as i128;
                let micros = i128::from((end - start).num_microseconds()?);
                let offsets = (0..=intervals).map(|index| (micros * index / intervals) as i64);
                Some(offsets.map(|micros| start + chrono::TimeDelta::microseconds(micros)).collect())
            }
            (Some(start), end, Some(horizon)) if end.is_some() || self.intervals.is_some() => {
                let edges = iter::successors(horizon.first_from(start), |&edge| horizon.after(edge));
                Some(edges.take(most).take_while(|&edge| end.is_none_or(|end| edge <= end)).collect())
            }
            (None, Some(end), Some(horizon)) if self.intervals.is_some() => Some(
                iter::successors(horizon.last_until(end), |&edge| horizon.before(edge)).take(most).sorted().collect(),
            ),
            _ => None,
        }
    }

    /// The last of these is the first that reaches `end_date`, and may pass it.
    fn overlapping(&self, horizon: Step, offset: Step) -> Option<Vec<LaidWindow>> {
        let most = if self.end.is_some() { MOST_WINDOWS } else { self.intervals? };
        let starts = iter::successors(self.start, |&start| offset.after(start)).take(most);
        let windows = starts.map_while(|start| Some(start..horizon.after(start)?));
        Some(windows.take_while_inclusive(|window| self.end.is_none_or(|end| window.end < end)).collect())
    }
}

fn setting<T>(config: &ExperimentConfig, key: &str, parse: fn(&str) -> Result<T, String>) -> Result<Option<T>> {
    parsed(config.time_setting(key), key, parse)
}

/// floatCSEP names a window after the date as it is written, whatever its offset from UTC.
fn parse_local(text: &str) -> Result<NaiveDateTime, String> {
    let clock = text.find(':').unwrap_or(text.len());
    let offset = text[clock..].find(['+', '-']).map_or(text.len(), |sign| clock + sign);
    parse_time(&text[..offset]).map(|time| time.civil().naive_utc())
}

fn parse_intervals(text: &str) -> Result<usize, String> {
    match text.parse() {
        Ok(count @ 1..=MOST_WINDOWS) => Ok(count),
        _ => Err("this is no number of windows".into()),
    }
}

fn parse_growth(text: &str) -> Result<Growth, String> {
    match text {
        "incremental" => Ok(Growth::Incremental),
        "cumulative" => Ok(Growth::Cumulative),
        _ => Err("write `incremental` or `cumulative`".into()),
    }
}

fn parse_class(text: &str) -> Result<ExperimentClass, String> {
    match text {
        "ti" | "time_independent" | "time-independent" => Ok(ExperimentClass::TimeIndependent),
        "td" | "time_dependent" | "time-dependent" => Ok(ExperimentClass::TimeDependent),
        _ => Err("write `ti` or `td`".into()),
    }
}

fn no_pairs() -> Error {
    Error::new("this is no list of windows").remedy("write each window like [2021-01-01, 2021-07-01]")
}

fn no_windows() -> Error {
    Error::new("`time_config` gives no windows of a day or more")
        .remedy("it needs `time_windows`, or start_date with end_date or with both horizon and intervals")
}
