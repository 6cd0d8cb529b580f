//! Why a field is no time, in words. The spellings themselves are in `study::dates`.

use super::fields::quoted;
use super::number::{self, DecimalMark};
pub use crate::study::dates::{DateOrder, TimeFlaw, parse};
use crate::support::Error;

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
