//! Times that are written as one number.

use chrono::Datelike;

use super::calendar::Period;
use crate::study::time::{Span, Time};

/// The unit of a count since 1970.
#[derive(Clone, Copy)]
pub struct EpochUnit {
    micros: f64,
}

impl EpochUnit {
    /// The unit, from seconds to nanoseconds, that makes this count a time of our age.
    pub fn of(count: f64) -> Option<Self> {
        let micros = match count.abs() {
            1e8..1e11 => 1e6,
            1e11..1e14 => 1e3,
            1e14..1e17 => 1.0,
            1e17..1e19 => 1e-3,
            _ => return None,
        };
        Some(Self { micros })
    }

    pub fn time(self, count: f64) -> Option<Time> {
        let micros = (count * self.micros).round();
        (micros.abs() < 1e17).then_some(Time(micros as i64))
    }
}

/// The time of a year with a fraction, such as 2016.5.
pub fn from_decimal_year(year: f64) -> Option<Time> {
    if !(1000.0..3000.0).contains(&year) {
        return None;
    }
    let whole = Period::year(year as i32)?;
    Some(whole.first + Span::from_days(days_in(whole) * year.fract()))
}

pub fn to_decimal_year(time: Time) -> f64 {
    let year = time.civil().year();
    f64::from(year) + Period::year(year).map_or(0.0, |whole| (time - whole.first).days() / days_in(whole))
}

fn days_in(period: Period) -> f64 {
    (period.last - period.first).days().round()
}
