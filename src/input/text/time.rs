//! Dates and times in the spellings that catalogs and spreadsheets use.
//!
//! Written out because chrono refuses minute 60 and second 64.29, which real catalogs hold.

use std::fmt::{self, Display};

use chrono::{Month, NaiveDate, Weekday};
use serde::{Deserialize, Serialize};

use super::number::{self, Mark};
use super::quoted;
use crate::study::{Span, Time};
use crate::support::Error;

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
pub enum Flaw {
    Unreadable,
    /// Day and month could be either way round.
    Ambiguous,
    ShortYear,
}

impl Flaw {
    pub fn explain(self, field: &[u8]) -> Error {
        let (fault, remedy) = match self {
            Self::Unreadable if number::parse(field, Mark::Point).is_some() => {
                ("is a bare number, perhaps a step or a spreadsheet's count of days", "write dates like 2016-08-24")
            }
            Self::Unreadable => ("is no date or time", "write it like 2016-08-24 or 2016-08-24T01:36:32Z"),
            Self::Ambiguous => {
                ("is ambiguous: day and month could be either way round", "give --date-order dmy or mdy")
            }
            Self::ShortYear => ("is ambiguous: its year has two digits", "write dates like 2016-08-24"),
        };
        Error::new(format!("{} {fault}", quoted(field))).remedy(remedy)
    }
}

/// A date with or without a time of day, in UTC unless it carries an offset.
///
/// Without an `order`, a date with the year last is read if it has dots or only one reading.
pub fn parse(text: &[u8], order: Option<DateOrder>) -> Result<Time, Flaw> {
    let mut rest = Scanner(text.trim_ascii());
    let date = rest.date(order)?;
    let since_midnight = rest.clock().filter(|_| rest.0.is_empty()).ok_or(Flaw::Unreadable)?;
    Ok(Time::from(date) + since_midnight)
}

/// The time of `[year, month, day, hour, minute, second]`. A minute or second that overflows is carried.
pub fn from_parts([year, month, day, hour, minute, second]: [f64; 6]) -> Option<Time> {
    let whole = |part: f64| (part.fract() == 0.0 && (0.0..1e4).contains(&part)).then_some(part as u32);
    let date = NaiveDate::from_ymd_opt(whole(year)? as i32, whole(month)?, whole(day)?)?;
    let micros = (second >= 0.0).then(|| (second * 1e6).round() as i64)?;
    Some(Time::from(date) + time_of_day(whole(hour)?, whole(minute)?, micros)?)
}

/// The time of a year with a fraction, such as 2016.5.
pub fn from_decimal_year(year: f64) -> Option<Time> {
    let new_year = |year| from_parts([year, 1.0, 1.0, 0.0, 0.0, 0.0]);
    let (start, end) = (new_year(year.floor())?, new_year(year.floor() + 1.0)?);
    Some(start + Span::from_days((end - start).days() * year.fract()))
}

fn time_of_day(hour: u32, minute: u32, micros: i64) -> Option<Span> {
    (hour <= 24 && minute <= 60 && micros < 100 * Span::SECOND.0)
        .then(|| Span(i64::from(hour) * Span::HOUR.0 + i64::from(minute) * Span::MINUTE.0 + micros))
}

#[derive(Clone, Copy)]
enum Piece {
    Number { value: u32, digits: usize },
    Month(u32),
}

struct Scanner<'a>(&'a [u8]);

impl<'a> Scanner<'a> {
    fn run(&mut self, most: usize, belongs: impl Fn(&u8) -> bool) -> &'a [u8] {
        let (run, rest) = self.0.split_at(self.0.iter().take(most).take_while(|byte| belongs(byte)).count());
        self.0 = rest;
        run
    }

    fn skip(&mut self, any_of: &[u8]) -> &'a [u8] {
        self.run(usize::MAX, |byte| any_of.contains(byte))
    }

    fn eat(&mut self, word: &str) -> bool {
        let found =
            self.0.split_at_checked(word.len()).filter(|(start, _)| start.eq_ignore_ascii_case(word.as_bytes()));
        found.inspect(|(_, rest)| self.0 = rest).is_some()
    }

    fn number(&mut self, most_digits: usize) -> Option<(u32, usize)> {
        let digits = self.run(most_digits, u8::is_ascii_digit);
        let value = digits.iter().fold(0, |value, digit| value * 10 + u32::from(digit - b'0'));
        (!digits.is_empty()).then_some((value, digits.len()))
    }

    fn piece(&mut self) -> Option<Piece> {
        if let Some((value, digits)) = self.number(8) {
            let _ordinal = ["st", "nd", "rd", "th"].iter().any(|ending| self.eat(ending));
            return Some(Piece::Number { value, digits });
        }
        let word = str::from_utf8(self.run(usize::MAX, u8::is_ascii_alphabetic)).ok()?;
        let word = if word.eq_ignore_ascii_case("sept") { "sep" } else { word };
        word.parse::<Month>().ok().map(|month| Piece::Month(month.number_from_month()))
    }

    fn date(&mut self, order: Option<DateOrder>) -> Result<NaiveDate, Flaw> {
        use Piece::{Month, Number};
        let mut ahead = Self(self.0);
        if str::from_utf8(ahead.run(9, u8::is_ascii_alphabetic)).is_ok_and(|word| word.parse::<Weekday>().is_ok()) {
            ahead.skip(b" ,.");
            self.0 = ahead.0;
        }
        let date = |year: u32, month, day| NaiveDate::from_ymd_opt(year as i32, month, day).ok_or(Flaw::Unreadable);
        let first = self.piece().ok_or(Flaw::Unreadable)?;
        if let Number { value, digits: 8 } = first {
            // More digits are a time of day, unless the whole is a count of seconds since 1970.
            let more = self.0.iter().take_while(|byte| byte.is_ascii_digit()).count();
            let is_date = more == 0 || (matches!(more, 4 | 6) && (18_000_000..22_000_000).contains(&value));
            return if is_date { date(value / 10_000, value / 100 % 100, value % 100) } else { Err(Flaw::Unreadable) };
        }
        let between = self.skip(b" -/.,");
        let second = self.piece().ok_or(Flaw::Unreadable)?;
        let (after, dotted) = (self.skip(b" -/.,"), between.starts_with(b"."));
        // Otherwise two numbers side by side, like `13.25 42.35`, would pass for a date.
        let is_regular = matches!(between, b"-" | b"/" | b"." | b". ") && (after == between || after.is_empty());
        if !is_regular && matches!((first, second), (Number { .. }, Number { .. })) {
            return Err(Flaw::Unreadable);
        }
        match (first, second, self.piece()) {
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
                    None => Err(Flaw::Ambiguous),
                }
            }
            (
                Number { digits: ..=2, .. } | Month(_),
                Number { digits: ..=2, .. } | Month(_),
                Some(Number { digits: 2, .. }),
            ) => Err(Flaw::ShortYear),
            _ => Err(Flaw::Unreadable),
        }
    }

    /// The time since midnight UTC; none at all is midnight.
    fn clock(&mut self) -> Option<Span> {
        self.skip(b" ,_Tt");
        let (mut hour, mut minute, mut micros) = (0, 0, 0);
        if let Some((value, _)) = self.number(2) {
            hour = value;
            minute = self.sixtieths()?;
            micros = i64::from(self.sixtieths()?) * Span::SECOND.0;
            if self.eat(".") || self.eat(",") {
                let (value, digits) = self.number(6).unwrap_or((0, 6));
                micros += i64::from(value) * 10_i64.pow(6 - digits as u32);
                self.run(usize::MAX, u8::is_ascii_digit);
            }
            self.skip(b" ");
            if let Some(half) = ["am", "pm"].iter().position(|half| self.eat(half)) {
                hour = (hour <= 12).then_some(hour % 12 + 12 * half as u32)?;
            }
        }
        Some(Span(time_of_day(hour, minute, micros)?.0 - self.offset()?.0))
    }

    /// Minutes or seconds, after a colon or not; zero if they are left out.
    fn sixtieths(&mut self) -> Option<u32> {
        let announced = self.eat(":");
        self.number(2).map(|(value, _)| value).or((!announced).then_some(0))
    }

    fn offset(&mut self) -> Option<Span> {
        self.skip(b" ");
        let _named = ["z", "utc", "gmt"].iter().any(|zone| self.eat(zone));
        let Some(west) = ["+", "-"].iter().position(|sign| self.eat(sign)) else { return Some(Span(0)) };
        let (hours, _) = self.number(2).filter(|&(hours, _)| hours <= 14)?;
        let offset = time_of_day(hours, self.sixtieths()?, 0)?;
        let _named = self.eat(" utc");
        Some(if west == 1 { Span(-offset.0) } else { offset })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str) -> Result<String, Flaw> {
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
        assert_eq!(read("01/02/2016"), Err(Flaw::Ambiguous));
        assert_eq!(read("24/08/16"), Err(Flaw::ShortYear));
        for text in ["2016-02-30", "2016-08-", "2016-08-24T13:", "2016-08-24 13:06 CEST", "2016-08-24T25:00", "17", ""]
        {
            assert_eq!(read(text), Err(Flaw::Unreadable), "{text}");
        }
    }
}
