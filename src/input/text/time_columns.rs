//! The columns of a table that hold its times, and how those are spelled.

use super::names::Role;
use super::number::DecimalMark;
use super::time::{DateOrder, TimeFlaw};
use super::{names, number, time};
use crate::study::Time;
use crate::support::Result;

/// The columns that make up a time.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum TimeColumns {
    Stamp(usize),
    /// The column of the date, then that of the time of day.
    DateAndClock([usize; 2]),
    /// Year, month and day, and then as many of hour, minute and second as there are.
    Parts(Vec<usize>),
}

impl TimeColumns {
    pub fn find(header: &[String]) -> Option<Self> {
        let parts = [Role::Year, Role::Month, Role::Day, Role::Hour, Role::Minute, Role::Second];
        let parts: Vec<usize> = parts.into_iter().map_while(|role| names::find(header, role)).collect();
        match (names::find(header, Role::Date), names::find(header, Role::Time)) {
            (Some(date), Some(clock)) => Some(Self::DateAndClock([date, clock])),
            (Some(stamp), None) | (None, Some(stamp)) => Some(Self::Stamp(stamp)),
            (None, None) if parts.len() >= 3 => Some(Self::Parts(parts)),
            (None, None) if parts.len() == 2 => None,
            (None, None) => [Role::Day, Role::Year, Role::Month]
                .into_iter()
                .find_map(|role| names::find(header, role))
                .map(Self::Stamp),
        }
    }

    pub fn columns(&self) -> &[usize] {
        match self {
            Self::Stamp(column) => std::slice::from_ref(column),
            Self::DateAndClock(columns) => columns,
            Self::Parts(columns) => columns,
        }
    }
}

/// Reads the times of one table. What a single field cannot tell, it learns from the whole column.
#[derive(Debug, Clone)]
pub struct Clock {
    pub when: TimeColumns,
    order: Option<DateOrder>,
    /// Dates have been seen that need an `order`.
    in_doubt: bool,
    /// The largest bare number seen, which tells seconds since 1970 from their thousandths.
    largest_count: f64,
}

impl Clock {
    pub fn new(when: TimeColumns, order: Option<DateOrder>) -> Self {
        Self { when, order, in_doubt: false, largest_count: 0.0 }
    }

    /// Takes a hint from a field of the first time column.
    pub fn learn(&mut self, field: &[u8]) {
        match (time::parse(field, Some(DateOrder::Dmy)), time::parse(field, Some(DateOrder::Mdy))) {
            (Ok(_), Err(_)) => self.order = self.order.or(Some(DateOrder::Dmy)),
            (Err(_), Ok(_)) => self.order = self.order.or(Some(DateOrder::Mdy)),
            // Only a date with the year last starts with fewer than four digits.
            (Ok(_), Ok(_)) => self.in_doubt |= field.iter().take(3).any(|byte| b"/- ".contains(byte)),
            (Err(_), Err(_)) => {
                self.largest_count =
                    number::parse(field, DecimalMark::Point).map_or(0.0, f64::abs).max(self.largest_count);
            }
        }
    }

    pub fn is_undecided(&self) -> bool {
        self.in_doubt && self.order.is_none()
    }

    /// `field` gives the text of a column.
    pub fn read<'a>(&self, field: impl Fn(usize) -> &'a [u8]) -> Result<Time> {
        let time = match &self.when {
            TimeColumns::Stamp(column) => self.stamp(field(*column)),
            TimeColumns::DateAndClock([_, clock]) => time::parse(&self.joined(&field), self.order)
                .or_else(|flaw| time::parse(field(*clock), self.order).or(Err(flaw))),
            TimeColumns::Parts(columns) => self.parts(columns.iter().map(|&column| field(column))),
        };
        time.map_err(|flaw| flaw.explain(&self.joined(&field)))
    }

    fn joined<'a>(&self, field: impl Fn(usize) -> &'a [u8]) -> Vec<u8> {
        self.when.columns().iter().map(|&column| field(column)).collect::<Vec<_>>().join(&b' ')
    }

    fn parts<'a>(&self, fields: impl Iterator<Item = &'a [u8]>) -> Result<Time, TimeFlaw> {
        let mut parts = [0.0; 6];
        for (part, field) in parts.iter_mut().zip(fields) {
            *part = number::parse_with_either_mark(field).unwrap_or(f64::NAN);
        }
        let [year, month, day, hour, minute, second] = parts;
        // ZMAP writes the year with a fraction, which rounding can push into the next year.
        let rounded_up = month == 12.0 && year.fract() == 0.0 && self.largest_count.fract() != 0.0;
        let year = year.floor() - f64::from(rounded_up);
        time::from_parts([year, month, day, hour, minute, second]).ok_or(TimeFlaw::Unreadable)
    }

    fn stamp(&self, field: &[u8]) -> Result<Time, TimeFlaw> {
        let micros_in_unit = match self.largest_count {
            1e8..1e11 => 1e6,
            1e11..1e14 => 1e3,
            1e14..1e17 => 1.0,
            1e17..1e19 => 1e-3,
            _ => return time::parse(field, self.order).or_else(|flaw| decimal_year(field).ok_or(flaw)),
        };
        let count = number::parse(field, DecimalMark::Point).ok_or(TimeFlaw::Unreadable)?;
        let micros = (count * micros_in_unit).round();
        if micros.abs() < 1e17 { Ok(Time(micros as i64)) } else { Err(TimeFlaw::Unreadable) }
    }
}

fn decimal_year(field: &[u8]) -> Option<Time> {
    let year = number::parse(field, DecimalMark::Point).filter(|year| (1000.0..3000.0).contains(year))?;
    time::from_decimal_year(year)
}
