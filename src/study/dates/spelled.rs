//! A whole text as a time, or as the period that it names.

use chrono::NaiveDate;

use super::calendar::Period;
use super::date::{DateOrder, TimeFlaw};
use super::numeric::{EpochUnit, from_decimal_year};
use super::scanner::Scanner;
use super::time_of_day::time_of_day;
use crate::study::Span;
use crate::study::time::Time;

/// A date with or without a time of day, in UTC unless it carries an offset.
///
/// Without an `order`, a date with the year last is read if it has dots or only one reading.
pub fn parse(text: &[u8], order: Option<DateOrder>) -> Result<Time, TimeFlaw> {
    parse_period(text, order).map(|period| period.first)
}

/// Like [`parse`], but a date without a time of day stands for all of its day, week, month or quarter.
pub fn parse_period(text: &[u8], order: Option<DateOrder>) -> Result<Period, TimeFlaw> {
    if let Some(time) = iso_instant(text) {
        return Ok(Period::instant(time));
    }
    let mut scanner = Scanner { rest: text.trim_ascii() };
    if let Some(period) = scanner.longer_period() {
        return Ok(period);
    }
    let date = scanner.date(order)?;
    if scanner.rest.is_empty() {
        return Ok(Period::days(date, 1));
    }
    let since_midnight = scanner.clock().filter(|_| scanner.rest.is_empty()).ok_or(TimeFlaw::Unreadable)?;
    Ok(Period::instant(Time::from(date) + since_midnight))
}

/// A time like `2016-08-24T01:36:32.250Z`. Trying the other spellings first takes an eighth of a catalog's reading.
#[inline(always)]
pub fn iso_instant(text: &[u8]) -> Option<Time> {
    let (&[y0, y1, y2, y3, b'-', m0, m1, b'-', d0, d1], clock) = text.split_first_chunk()? else { return None };
    let year = whole_number(&[y0, y1, y2, y3]).filter(|&year| year >= 1000)?;
    let date = NaiveDate::from_ymd_opt(year as i32, whole_number(&[m0, m1])?, whole_number(&[d0, d1])?)?;
    Some(Time::from(date) + iso_clock(clock)?)
}

#[inline(always)]
fn iso_clock(text: &[u8]) -> Option<Span> {
    let (&[b'T' | b' ', h0, h1, b':', m0, m1, b':', s0, s1], rest) = text.split_first_chunk()? else { return None };
    let micros = match rest.strip_suffix(b"Z").unwrap_or(rest) {
        [] => 0,
        [b'.', digits @ ..] if digits.len() <= 6 => whole_number(digits)? * 10_u32.pow(6 - digits.len() as u32),
        _ => return None,
    };
    let micros = i64::from(whole_number(&[s0, s1])?) * Span::SECOND.0 + i64::from(micros);
    time_of_day(whole_number(&[h0, h1])?, whole_number(&[m0, m1])?, micros)
}

#[inline]
fn whole_number(digits: &[u8]) -> Option<u32> {
    digits.iter().try_fold(0, |number, &digit| digit.is_ascii_digit().then(|| 10 * number + u32::from(digit - b'0')))
}

impl Period {
    /// Reads an option's date, in any spelling that a file may have.
    pub fn parse(text: &str) -> Result<Self, String> {
        const ADVICE: &str = "write a date like 2016-08-24, 2016-08, 2016 or 2016-08-24T01:36:00Z";
        match parse_period(text.as_bytes(), None) {
            Ok(period) => Ok(period),
            Err(TimeFlaw::Unreadable) => Self::of_number(text.trim()).ok_or_else(|| ADVICE.into()),
            Err(TimeFlaw::Ambiguous) => Err(format!("day and month could be either way round; {ADVICE}")),
            Err(TimeFlaw::ShortYear) => Err(format!("the year has only two digits; {ADVICE}")),
        }
    }

    fn of_number(text: &str) -> Option<Self> {
        if text.len() == 4 && text.bytes().all(|byte| byte.is_ascii_digit()) {
            return Self::year(text.parse().ok()?);
        }
        let number: f64 = text.parse().ok()?;
        let time = match EpochUnit::of(number) {
            Some(unit) => unit.time(number),
            None => from_decimal_year(number),
        };
        time.map(Self::instant)
    }
}
