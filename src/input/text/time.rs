//! Why a field is no time, in words. The spellings themselves are in `study::dates`.

use super::fields::quoted;
use super::number::{self, DecimalMark};
pub use crate::study::dates::{DateOrder, TimeFlaw, parse};
use crate::study::dates::{Period, parse_period};
use crate::support::Error;

/// A week as pandas writes it: `2016-08-22/2016-08-28`.
pub fn parse_week(field: &[u8]) -> Option<Period> {
    let (first_day, [b'/', last_day @ ..]) = field.split_at_checked(10)? else { return None };
    let week = Period { first: parse(first_day, None).ok()?, last: parse_period(last_day, None).ok()?.last };
    ((week.last - week.first).days().round() == 7.0).then_some(week)
}

/// Whether the field is written as a time, though perhaps an ambiguous one.
pub fn is_time(field: &[u8]) -> bool {
    parse(field, None) != Err(TimeFlaw::Unreadable) || parse_week(field).is_some()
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
