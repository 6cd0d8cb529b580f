//! The columns of a table that hold its times, and how those are spelled.

use super::names::{self, Role};
use super::number::{self, Mark};
use super::time::{self, DateOrder, Flaw};
use crate::study::Time;
use crate::support::Result;

/// The columns that make up a time.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum When {
    Stamp(usize),
    DateAndClock([usize; 2]),
    /// Year, month and day, and then as many of hour, minute and second as there are.
    Parts(Vec<usize>),
}

impl When {
    pub fn find(header: &[String]) -> Option<Self> {
        let find = |role| names::find(header, role);
        let parts = [Role::Year, Role::Month, Role::Day, Role::Hour, Role::Minute, Role::Second];
        let parts: Vec<usize> = parts.into_iter().map_while(find).collect();
        match (find(Role::Date), find(Role::Time)) {
            (Some(date), Some(clock)) => Some(Self::DateAndClock([date, clock])),
            (Some(stamp), None) | (None, Some(stamp)) => Some(Self::Stamp(stamp)),
            (None, None) if parts.len() >= 3 => Some(Self::Parts(parts)),
            (None, None) if parts.len() == 2 => None,
            (None, None) => find(Role::Day).or(find(Role::Year)).or(find(Role::Month)).map(Self::Stamp),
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
    pub when: When,
    order: Option<DateOrder>,
    /// Dates have been seen that need an `order`.
    in_doubt: bool,
    /// The largest bare number seen, which tells seconds since 1970 from their thousandths.
    largest_count: f64,
}

impl Clock {
    pub fn new(when: When, order: Option<DateOrder>) -> Self {
        Self { when, order, in_doubt: false, largest_count: 0.0 }
    }

    /// Takes a hint from a field of the first time column.
    pub fn learn(&mut self, field: &[u8]) {
        let read = |order| time::parse(field, Some(order));
        match (read(DateOrder::Dmy), read(DateOrder::Mdy)) {
            (Ok(_), Err(_)) => self.order = self.order.or(Some(DateOrder::Dmy)),
            (Err(_), Ok(_)) => self.order = self.order.or(Some(DateOrder::Mdy)),
            // Only a date with the year last starts with fewer than four digits.
            (Ok(_), Ok(_)) => self.in_doubt |= field.iter().take(3).any(|byte| b"/- ".contains(byte)),
            (Err(_), Err(_)) => {
                self.largest_count = number::parse(field, Mark::Point).map_or(0.0, f64::abs).max(self.largest_count);
            }
        }
    }

    pub fn is_undecided(&self) -> bool {
        self.in_doubt && self.order.is_none()
    }

    pub fn read<'a>(&self, field: impl Fn(usize) -> &'a [u8]) -> Result<Time> {
        let joined = || self.when.columns().iter().map(|&column| field(column)).collect::<Vec<_>>().join(&b' ');
        match &self.when {
            When::Stamp(column) => self.stamp(field(*column)),
            When::DateAndClock([_, clock]) => {
                time::parse(&joined(), self.order).or_else(|flaw| time::parse(field(*clock), self.order).or(Err(flaw)))
            }
            When::Parts(columns) => {
                let mut parts = [0.0; 6];
                for (part, &column) in parts.iter_mut().zip(columns) {
                    *part = number::parse(field(column), Mark::Point)
                        .or_else(|| number::parse(field(column), Mark::Comma))
                        .unwrap_or(f64::NAN);
                }
                // ZMAP writes the year with a fraction, which rounding can push into the next year.
                let rounded_up = parts[1] == 12.0 && parts[0].fract() == 0.0 && self.largest_count.fract() != 0.0;
                parts[0] = parts[0].floor() - f64::from(rounded_up);
                time::from_parts(parts).ok_or(Flaw::Unreadable)
            }
        }
        .map_err(|flaw| flaw.explain(&joined()))
    }

    fn stamp(&self, field: &[u8]) -> Result<Time, Flaw> {
        let count = || number::parse(field, Mark::Point);
        let micros = match self.largest_count {
            1e8..1e11 => 1e6,
            1e11..1e14 => 1e3,
            1e14..1e17 => 1.0,
            1e17..1e19 => 1e-3,
            _ => {
                let year = || count().filter(|year| (1000.0..3000.0).contains(year)).and_then(time::from_decimal_year);
                return time::parse(field, self.order).or_else(|flaw| year().ok_or(flaw));
            }
        };
        let since_1970 = count().map(|count| (count * micros).round()).filter(|micros| micros.abs() < 1e17);
        since_1970.map(|micros| Time(micros as i64)).ok_or(Flaw::Unreadable)
    }
}
