//! The date at the start of a text.

use std::fmt::{self, Display};

use chrono::{Month, NaiveDate, Weekday};
use serde::{Deserialize, Serialize};

use super::calendar::Period;
use super::scanner::{Digits, Scanner};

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

    /// A quarter, a month or a week, if that is all the text.
    pub fn longer_period(&self) -> Option<Period> {
        let forms = [Self::year_then_part, Self::part_then_year];
        forms.into_iter().find_map(|form| {
            let mut ahead = Self { rest: self.rest };
            form(&mut ahead).filter(|_| ahead.rest.is_empty())
        })
    }

    /// `2001Q1`, `2016-W34`, `2016M08`, `2016-08` or `2016 Aug`.
    fn year_then_part(&mut self) -> Option<Period> {
        let year = self.year()?;
        let between = self.skip(b" -/");
        if self.eat("q") {
            return Period::quarter(year, self.digits(1)?.value);
        }
        if self.eat("w") {
            let monday = NaiveDate::from_isoywd_opt(year, self.digits(2)?.value, Weekday::Mon)?;
            return Some(Period::days(monday, 7));
        }
        let is_marked = self.rest.get(1).is_some_and(u8::is_ascii_digit) && self.eat("m");
        match self.word()? {
            DateWord::Month(month) => Period::months(year, month, 1),
            DateWord::Number { value, digits: ..=2 } if is_marked => Period::months(year, value, 1),
            DateWord::Number { value, digits: 2 } if matches!(between, b"-" | b"/") => Period::months(year, value, 1),
            DateWord::Number { .. } => None,
        }
    }

    /// `Q1 2001`, `Aug 2016` or `08/2016`.
    fn part_then_year(&mut self) -> Option<Period> {
        if self.eat("q") {
            let quarter = self.digits(1)?.value;
            self.skip(b" -/");
            return Period::quarter(self.year()?, quarter);
        }
        let month = match self.word()? {
            DateWord::Month(month) => month,
            DateWord::Number { value, digits: 2 } if self.rest.starts_with(b"/") => value,
            DateWord::Number { .. } => return None,
        };
        self.skip(b" -/.");
        Period::months(self.year()?, month, 1)
    }

    fn year(&mut self) -> Option<i32> {
        self.digits(4).filter(|digits| digits.count == 4).map(|digits| digits.value as i32)
    }

    /// `2016-W34-3`, the day of the year in `2016-237`, or `2016年8月24日`.
    fn rare_date(&mut self) -> Option<NaiveDate> {
        let year = self.year()?;
        if self.eat("年") {
            let month = self.digits(2).filter(|_| self.eat("月"))?;
            let day = self.digits(2).filter(|_| self.eat("日"))?;
            return NaiveDate::from_ymd_opt(year, month.value, day.value);
        }
        if self.eat("-w") {
            let week = self.digits(2).filter(|_| self.eat("-"))?;
            let weekday = Weekday::try_from((self.digits(1)?.value as u8).checked_sub(1)?).ok()?;
            return NaiveDate::from_isoywd_opt(year, week.value, weekday);
        }
        let day = self.eat("-").then(|| self.digits(4)).flatten().filter(|digits| digits.count == 3)?;
        NaiveDate::from_yo_opt(year, day.value)
    }

    pub fn date(&mut self, order: Option<DateOrder>) -> Result<NaiveDate, TimeFlaw> {
        let mut ahead = Self { rest: self.rest };
        let Some(date) = ahead.rare_date() else { return self.usual_date(order) };
        self.rest = ahead.rest;
        Ok(date)
    }

    fn usual_date(&mut self, order: Option<DateOrder>) -> Result<NaiveDate, TimeFlaw> {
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
