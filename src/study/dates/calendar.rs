//! What a date names: a year, a month, a day or an instant.

use chrono::{Months, NaiveDate};

use crate::study::time::{Span, Time};

/// The first and the last instant of what a date names.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Period {
    pub first: Time,
    pub last: Time,
}

impl Period {
    pub fn instant(time: Time) -> Self {
        Self { first: time, last: time }
    }

    pub fn lasting(first: Time, length: Span) -> Self {
        Self { first, last: first + length + Span(-1) }
    }

    pub fn days(first: NaiveDate, count: i64) -> Self {
        Self::lasting(first.into(), Span(count * Span::DAY.0))
    }

    pub fn months(year: i32, first_month: u32, count: u32) -> Option<Self> {
        let first = NaiveDate::from_ymd_opt(year, first_month, 1)?;
        let next = first.checked_add_months(Months::new(count))?;
        Some(Self::days(first, (next - first).num_days()))
    }

    pub fn quarter(year: i32, quarter: u32) -> Option<Self> {
        Self::months(year, 3 * quarter.checked_sub(1)? + 1, 3)
    }

    pub fn year(year: i32) -> Option<Self> {
        Self::months(year, 1, 12)
    }
}

/// A time as it is written, and the period in which the true one lies.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct RoughTime {
    pub written: Time,
    pub within: Period,
}

impl From<Period> for RoughTime {
    fn from(within: Period) -> Self {
        Self { written: within.first, within }
    }
}

impl From<Time> for RoughTime {
    fn from(exact: Time) -> Self {
        Period::instant(exact).into()
    }
}
