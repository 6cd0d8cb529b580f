//! Reading the times of one table, and how finely they are given.

use chrono::{Month, NaiveDate};

use super::number::{self, DecimalMark};
use super::time::parse_week;
use super::time_columns::TimeColumns;
use crate::study::dates::{self, DateOrder, EpochUnit, Period, RoughTime, TimeFlaw};
use crate::study::{Span, Time};
use crate::support::Result;

/// A decimal year with this many decimals is good to a third of a second, and is taken as exact.
const EXACT_DECIMALS: i32 = 8;

/// What a single field cannot tell, it learns from the whole column.
#[derive(Debug, Clone)]
pub struct Clock {
    pub when: TimeColumns,
    order: Option<DateOrder>,
    /// Dates have been seen that need an `order`.
    in_doubt: bool,
    /// The largest bare number seen, which tells seconds since 1970 from their thousandths.
    largest_count: f64,
    /// The most decimals that a bare number has had.
    decimals: i32,
}

/// What an empty part of a time means.
#[derive(Clone, Copy, PartialEq, Eq)]
enum MissingParts {
    Fault,
    /// The time is known only as far as the parts before it go.
    Unknown,
}

impl Clock {
    pub fn new(when: TimeColumns, order: Option<DateOrder>) -> Self {
        Self { when, order, in_doubt: false, largest_count: 0.0, decimals: 0 }
    }

    /// Takes a hint from a field of the first time column.
    pub fn learn(&mut self, field: &[u8]) {
        match (dates::parse(field, Some(DateOrder::Dmy)), dates::parse(field, Some(DateOrder::Mdy))) {
            (Ok(_), Err(_)) => self.order = self.order.or(Some(DateOrder::Dmy)),
            (Err(_), Ok(_)) => self.order = self.order.or(Some(DateOrder::Mdy)),
            // Only a date with the year last starts with fewer than four digits.
            (Ok(_), Ok(_)) => self.in_doubt |= field.iter().take(3).any(|byte| b"/- ".contains(byte)),
            (Err(_), Err(_)) => {
                if let Some(count) = number::parse_with_either_mark(field).filter(|count| count.is_finite()) {
                    self.largest_count = self.largest_count.max(count.abs());
                    self.decimals = self.decimals.max(decimals_of(count));
                }
            }
        }
    }

    pub fn is_undecided(&self) -> bool {
        self.in_doubt && self.order.is_none()
    }

    /// `field` gives the text of a column.
    pub fn read<'a>(&self, field: impl Fn(usize) -> &'a [u8]) -> Result<Time> {
        let time = self.time(&field, MissingParts::Fault).map_err(|flaw| flaw.explain(&self.joined(&field)))?;
        Ok(time.written)
    }

    /// The time of an event, of which any part or all may be unknown.
    #[inline(always)]
    pub fn read_roughly<'a>(&self, field: impl Fn(usize) -> &'a [u8]) -> Result<Option<RoughTime>> {
        if let TimeColumns::Stamp(column) = self.when
            && EpochUnit::of(self.largest_count).is_none()
            && let Some(time) = dates::iso_instant(field(column))
        {
            return Ok(Some(time.into()));
        }
        if self.when.columns().iter().all(|&column| number::is_unknown(field(column))) {
            return Ok(None);
        }
        self.time(&field, MissingParts::Unknown).map(Some).map_err(|flaw| flaw.explain(&self.joined(&field)))
    }

    fn time<'a>(&self, field: &impl Fn(usize) -> &'a [u8], missing: MissingParts) -> Result<RoughTime, TimeFlaw> {
        match &self.when {
            TimeColumns::Stamp(column) => self.stamp(field(*column)),
            TimeColumns::DateAndClock([date, clock]) => self
                .date_and_clock(field(*date), field(*clock))
                .or_else(|flaw| self.spelled(field(*clock)).or(Err(flaw))),
            TimeColumns::ClockAndParts([clock, date @ ..]) => {
                let clock = field(*clock);
                self.stamp(clock).or_else(|flaw| {
                    // A bare number could be anything, such as the days since a main shock.
                    if !clock.contains(&b':') && (missing == MissingParts::Fault || !number::is_unknown(clock)) {
                        return Err(flaw);
                    }
                    let day = self.parts(&date.map(field), missing).ok_or(TimeFlaw::Unreadable)?;
                    if !is_day(day) {
                        return Ok(day.into());
                    }
                    self.date_and_clock(day.first.brief().as_bytes(), clock)
                })
            }
            TimeColumns::Parts(columns) => {
                let fields: Vec<&[u8]> = columns.iter().map(|&column| field(column)).collect();
                self.parts(&fields, missing).map(RoughTime::from).ok_or(TimeFlaw::Unreadable)
            }
            TimeColumns::DateAndParts(columns) => {
                let date = self.stamp(field(columns[0]))?;
                if !date.written.is_midnight() {
                    return Ok(date);
                }
                let fields: Vec<&[u8]> = columns[1..].iter().map(|&column| field(column)).collect();
                within_day(date.written, &fields, missing).map(RoughTime::from).ok_or(TimeFlaw::Unreadable)
            }
        }
    }

    fn joined<'a>(&self, field: impl Fn(usize) -> &'a [u8]) -> Vec<u8> {
        self.when.columns().iter().map(|&column| field(column)).collect::<Vec<_>>().join(&b' ')
    }

    fn spelled(&self, field: &[u8]) -> Result<RoughTime, TimeFlaw> {
        dates::parse_period(field, self.order).or_else(|flaw| parse_week(field).ok_or(flaw)).map(RoughTime::from)
    }

    fn date_and_clock(&self, date: &[u8], clock: &[u8]) -> Result<RoughTime, TimeFlaw> {
        if number::is_unknown(clock) {
            return self.spelled(date);
        }
        // RCMT leaves out zero seconds, but not the colon before them.
        self.spelled(&[date, clock.strip_suffix(b":").unwrap_or(clock)].join(&b' '))
    }

    /// `fields` are the year, the month, and as many of the smaller parts as there are.
    fn parts(&self, fields: &[&[u8]], missing: MissingParts) -> Option<Period> {
        let year = number::parse_with_either_mark(fields[0]).filter(|year| year.abs() < 1e4)?;
        if is_unknown_in_date(fields[1], missing) {
            return Period::year(year.floor() as i32);
        }
        let month = month_number(fields[1])?;
        // ZMAP writes the year with a fraction, which rounding can push into the next year.
        let rounded_up = month == 12 && year.fract() == 0.0 && self.decimals > 0;
        let year = year.floor() as i32 - i32::from(rounded_up);
        let Some(day) = fields.get(2).filter(|day| !is_unknown_in_date(day, missing)) else {
            return Period::months(year, month, 1);
        };
        let day = whole(day)?;
        match NaiveDate::from_ymd_opt(year, month, day) {
            Some(date) => within_day(date.into(), &fields[3..], missing),
            // Historical catalogs keep the leap days of the Julian calendar.
            None if month == 2 && day == 29 && year % 100 == 0 && year <= 1900 => Period::months(year, month, 2),
            None => None,
        }
    }

    fn stamp(&self, field: &[u8]) -> Result<RoughTime, TimeFlaw> {
        let Some(unit) = EpochUnit::of(self.largest_count) else {
            return self.spelled(field).or_else(|flaw| self.decimal_year(field).ok_or(flaw));
        };
        let time = number::parse(field, DecimalMark::Point).and_then(|count| unit.time(count));
        time.map(RoughTime::from).ok_or(TimeFlaw::Unreadable)
    }

    fn decimal_year(&self, field: &[u8]) -> Option<RoughTime> {
        let year = number::parse(field, DecimalMark::Point)?;
        let written = dates::from_decimal_year(year)?;
        let within = match self.decimals.max(decimals_of(year)) {
            0 => Period::year(year as i32)?,
            EXACT_DECIMALS.. => Period::instant(written),
            decimals => {
                let Span(half_step) = Span::from_days(366.0 * 0.5 / 10_f64.powi(decimals));
                Period { first: written + Span(-half_step), last: written + Span(half_step) }
            }
        };
        Some(RoughTime { written, within })
    }
}

/// `fields` are as many of hour, minute and second as there are.
fn within_day(midnight: Time, fields: &[&[u8]], missing: MissingParts) -> Option<Period> {
    let unknown = fields.iter().position(|field| missing == MissingParts::Unknown && is_unknown_on_clock(field));
    Some(match fields[..unknown.unwrap_or(fields.len())] {
        [] => Period::lasting(midnight, Span::DAY),
        [hour] => Period::lasting(midnight + dates::time_of_day(whole(hour)?, 0, 0)?, Span::HOUR),
        [hour, minute] => {
            Period::lasting(midnight + dates::time_of_day(whole(hour)?, whole(minute)?, 0)?, Span::MINUTE)
        }
        [hour, minute, second, ..] => {
            let second = number::parse_with_either_mark(second).filter(|&second| second >= 0.0)?;
            Period::instant(midnight + dates::time_of_day(whole(hour)?, whole(minute)?, (second * 1e6).round() as i64)?)
        }
    })
}

fn is_day(period: Period) -> bool {
    period.last - period.first < Span::DAY
}

/// Old catalogs write -1 or 99 for a part that they do not know.
fn is_unknown_on_clock(field: &[u8]) -> bool {
    number::is_unknown(field) || number::parse_with_either_mark(field).is_some_and(|part| part < 0.0 || part == 99.0)
}

fn is_unknown_in_date(field: &[u8], missing: MissingParts) -> bool {
    missing == MissingParts::Unknown && (is_unknown_on_clock(field) || whole(field) == Some(0))
}

fn whole(field: &[u8]) -> Option<u32> {
    let part = number::parse_with_either_mark(field)?;
    (part.fract() == 0.0 && (0.0..1e4).contains(&part)).then_some(part as u32)
}

fn month_number(field: &[u8]) -> Option<u32> {
    whole(field).or_else(|| Some(str::from_utf8(field).ok()?.parse::<Month>().ok()?.number_from_month()))
}

/// The decimals that it takes to write a number.
fn decimals_of(number: f64) -> i32 {
    for decimals in 0..EXACT_DECIMALS {
        let scale = 10_f64.powi(decimals);
        if (number * scale).round() / scale == number {
            return decimals;
        }
    }
    EXACT_DECIMALS
}
