//! Dates and times in the spellings that catalogs and spreadsheets use.
//!
//! Written out because chrono refuses minute 60 and second 64.29, which real catalogs hold.

use std::fmt::{self, Display};

use chrono::{Month, NaiveDate, Weekday};
use serde::{Deserialize, Serialize};

use super::fields::quoted;
use super::number;
use super::number::DecimalMark;
use super::scanner::{Digits, Scanner};
use super::time_of_day::time_of_day;
use crate::study::{Span, Time};
use crate::support::{Error, Result};

/// How to read a date such as 01/02/2016.
#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum DateOrder {
    /// Day first
    Dmy,
    /// Month first
    Mdy,
}

impl Display for DateOrder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if *self == Self::Dmy { "dmy" } else { "mdy" })
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum TimeFlaw {
    Unreadable,
    /// Day and month could be either way round.
    Ambiguous,
    ShortYear,
}

impl TimeFlaw {
    pub fn explain(self, field: &[u8]) -> Error {
        let shown = quoted(field);
        match self {
            Self::Unreadable if number::parse(field, DecimalMark::Point).is_some() => {
                Error::new(format!("{shown} is a bare number, perhaps a step or a spreadsheet's count of days"))
                    .remedy("write dates like 2016-08-24")
            }
            Self::Unreadable => Error::new(format!("{shown} is no date or time"))
                .remedy("write it like 2016-08-24 or 2016-08-24T01:36:32Z"),
            Self::Ambiguous => Error::new(format!("{shown} is ambiguous: day and month could be either way round"))
                .remedy("give --date-order dmy or mdy"),
            Self::ShortYear => Error::new(format!("{shown} is ambiguous: its year has two digits"))
                .remedy("write dates like 2016-08-24"),
        }
    }
}

/// A date with or without a time of day, in UTC unless it carries an offset.
///
/// Without an `order`, a date with the year last is read if it has dots or only one reading.
pub fn parse(text: &[u8], order: Option<DateOrder>) -> Result<Time, TimeFlaw> {
    let mut scanner = Scanner { rest: text.trim_ascii() };
    let date = scanner.date(order)?;
    let since_midnight = scanner.clock().filter(|_| scanner.rest.is_empty()).ok_or(TimeFlaw::Unreadable)?;
    Ok(Time::from(date) + since_midnight)
}

/// The time of `[year, month, day, hour, minute, second]`. A minute or second that overflows is carried.
pub fn from_parts([year, month, day, hour, minute, second]: [f64; 6]) -> Option<Time> {
    let date = NaiveDate::from_ymd_opt(whole(year)? as i32, whole(month)?, whole(day)?)?;
    let micros = (second >= 0.0).then(|| (second * 1e6).round() as i64)?;
    Some(Time::from(date) + time_of_day(whole(hour)?, whole(minute)?, micros)?)
}

/// The time of a year with a fraction, such as 2016.5.
pub fn from_decimal_year(year: f64) -> Option<Time> {
    let start = from_parts([year.floor(), 1.0, 1.0, 0.0, 0.0, 0.0])?;
    let end = from_parts([year.floor() + 1.0, 1.0, 1.0, 0.0, 0.0, 0.0])?;
    Some(start + Span::from_days((end - start).days() * year.fract()))
}

fn whole(part: f64) -> Option<u32> {
    (part.fract() == 0.0 && (0.0..1e4).contains(&part)).then_some(part as u32)
}

fn date(year: u32, month: u32, day: u32) -> Result<NaiveDate, TimeFlaw> {
    NaiveDate::from_ymd_opt(year as i32, month, day).ok_or(TimeFlaw::Unreadable)
}

#[derive(Clone, Copy)]
enum DateWord {
    Number { value: u32, digits: usize },
    Month(u32),
}

impl Scanner<'_> {
    fn word(&mut self) -> Option<DateWord> {
        if let Some(Digits { value, count }) = self.digits(8) {
            let _ordinal = ["st", "nd", "rd", "th"].iter().any(|ending| self.eat(ending));
            return Some(DateWord::Number { value, digits: count });
        }
        let word = str::from_utf8(self.run(usize::MAX, u8::is_ascii_alphabetic)).ok()?;
        let word = if word.eq_ignore_ascii_case("sept") { "sep" } else { word };
        word.parse::<Month>().ok().map(|month| DateWord::Month(month.number_from_month()))
    }

    fn date(&mut self, order: Option<DateOrder>) -> Result<NaiveDate, TimeFlaw> {
        use DateWord::{Month, Number};
        let mut ahead = Self { rest: self.rest };
        if str::from_utf8(ahead.run(9, u8::is_ascii_alphabetic)).is_ok_and(|word| word.parse::<Weekday>().is_ok()) {
            ahead.skip(b" ,.");
            self.rest = ahead.rest;
        }
        let first = self.word().ok_or(TimeFlaw::Unreadable)?;
        if let Number { value, digits: 8 } = first {
            // More digits are a time of day, unless the whole is a count of seconds since 1970.
            let more = self.rest.iter().take_while(|byte| byte.is_ascii_digit()).count();
            let is_date = more == 0 || (matches!(more, 4 | 6) && (18_000_000..22_000_000).contains(&value));
            return if is_date {
                date(value / 10_000, value / 100 % 100, value % 100)
            } else {
                Err(TimeFlaw::Unreadable)
            };
        }
        let between = self.skip(b" -/.,");
        let second = self.word().ok_or(TimeFlaw::Unreadable)?;
        let after = self.skip(b" -/.,");
        let dotted = between.starts_with(b".");
        // Otherwise two numbers side by side, like `13.25 42.35`, would pass for a date.
        let is_regular = matches!(between, b"-" | b"/" | b"." | b". ") && (after == between || after.is_empty());
        if !is_regular && matches!((first, second), (Number { .. }, Number { .. })) {
            return Err(TimeFlaw::Unreadable);
        }
        match (first, second, self.word()) {
            (Number { value: year, digits: 4 }, Number { value: month, digits: 2 }, None)
                if after.is_empty() && !dotted =>
            {
                date(year, month, 1)
            }
            (
                Number { value: year, digits: 4 },
                Number { value: month, digits: ..=2 } | Month(month),
                Some(Number { value: day, digits: ..=2 }),
            )
            | (Number { value: day, .. }, Month(month), Some(Number { value: year, digits: 4 }))
            | (Month(month), Number { value: day, .. }, Some(Number { value: year, digits: 4 })) => {
                date(year, month, day)
            }
            (Number { value: a, .. }, Number { value: b, .. }, Some(Number { value: year, digits: 4 })) => {
                match order {
                    Some(DateOrder::Dmy) => date(year, b, a),
                    Some(DateOrder::Mdy) => date(year, a, b),
                    None if dotted || a > 12 || a == b => date(year, b, a),
                    None if b > 12 => date(year, a, b),
                    None => Err(TimeFlaw::Ambiguous),
                }
            }
            (
                Number { digits: ..=2, .. } | Month(_),
                Number { digits: ..=2, .. } | Month(_),
                Some(Number { digits: 2, .. }),
            ) => Err(TimeFlaw::ShortYear),
            _ => Err(TimeFlaw::Unreadable),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str) -> Result<String, TimeFlaw> {
        parse(text.as_bytes(), None).map(|time| time.to_string())
    }

    #[test]
    fn spellings_of_one_instant() {
        for text in [
            "2016-08-24T13:06:00Z",
            "2016-8-24 13:06",
            "2016/08/24 13:06:00.000 UTC",
            "20160824T130600",
            "20160824130600",
            "24.08.2016 13:06",
            "24/08/2016 13:06",
            "8/24/2016 1:06:00 PM",
            "24-Aug-2016 13:06",
            "Wed, 24 Aug 2016 13:06:00 GMT",
            "August 24th, 2016, 1:06 pm",
            "2016-08-24T22:06:00+0900",
            "2016-08-24 09:36:00-03:30",
            "2016-08-24T12:60:00+00:00",
        ] {
            let expected = if text.contains(":60") { "2016-08-24T13:00:00Z" } else { "2016-08-24T13:06:00Z" };
            assert_eq!(read(text).as_deref(), Ok(expected), "{text}");
        }
    }

    #[test]
    fn overflow_is_carried_across_midnight_and_before_1970() {
        assert_eq!(read("1919-12-31T23:60:64.29").as_deref(), Ok("1920-01-01T00:01:04.290Z"));
        assert_eq!(from_parts([1919.0, 12.0, 31.0, 23.0, 60.0, 64.29]), parse(b"1920-01-01 00:01:04.29", None).ok());
    }

    #[test]
    fn nothing_is_guessed() {
        assert_eq!(read("01/02/2016"), Err(TimeFlaw::Ambiguous));
        assert_eq!(read("24/08/16"), Err(TimeFlaw::ShortYear));
        for text in ["2016-02-30", "2016-08-", "2016-08-24T13:", "2016-08-24 13:06 CEST", "2016-08-24T25:00", "17", ""]
        {
            assert_eq!(read(text), Err(TimeFlaw::Unreadable), "{text}");
        }
    }
}
