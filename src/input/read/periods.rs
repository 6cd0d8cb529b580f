//! The periods of pandas, which are stored as counts of days, weeks, months and the like since 1970.

use chrono::{Months, NaiveDate};
use polars::prelude::ArrowDataType;

use crate::study::{Span, Time};

const WEEKDAYS: [&str; 7] = ["SUN", "MON", "TUE", "WED", "THU", "FRI", "SAT"];
const MONTHS: [&str; 12] = ["JAN", "FEB", "MAR", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC"];

#[derive(Debug, Clone, Copy)]
pub struct Frequency {
    unit: PeriodUnit,
    /// A period lasts so many units, but is counted in single ones.
    multiple: u32,
}

#[derive(Debug, Clone, Copy)]
enum PeriodUnit {
    /// Period 0 starts at `origin`.
    Fixed { length: Span, origin: Time },
    /// Period 0 starts so many months before 1970, as a fiscal year does.
    Months { length: u32, early: u32 },
}

/// The name of the frequency, if this is the type of a column of periods.
pub fn frequency_name(dtype: &ArrowDataType) -> Option<String> {
    let ArrowDataType::Extension(extension) = dtype else { return None };
    let metadata: serde_json::Value = serde_json::from_str(extension.metadata.as_deref()?).ok()?;
    Some(metadata["freq"].as_str().filter(|_| extension.name == "pandas.period")?.to_owned())
}

impl Frequency {
    /// Reads names like `D`, `6h`, `W-SUN` and `Q-DEC`, also as older versions of pandas spell them.
    pub fn named(name: &str) -> Option<Self> {
        let (digits, code) = name.split_at(name.find(char::is_alphabetic)?);
        let (code, anchor) = code.split_once('-').unwrap_or((code, "DEC"));
        let unit = match code {
            "us" | "U" => fixed(Span(1)),
            "ms" | "L" => fixed(Span(1000)),
            "s" | "S" => fixed(Span::SECOND),
            "min" | "T" => fixed(Span::MINUTE),
            "h" | "H" => fixed(Span::HOUR),
            "D" => fixed(Span::DAY),
            "W" => {
                // Week 1 of those that end on a Sunday starts three days before 1970.
                let last_day = WEEKDAYS.iter().position(|&day| day == anchor)? as i64;
                PeriodUnit::Fixed { length: Span(7 * Span::DAY.0), origin: Time((last_day - 10) * Span::DAY.0) }
            }
            "M" => months(1, anchor)?,
            "Q" => months(3, anchor)?,
            "Y" | "A" => months(12, anchor)?,
            _ => return None,
        };
        Some(Self { unit, multiple: if digits.is_empty() { 1 } else { digits.parse().ok()? } })
    }

    pub fn start(self, count: i64) -> Option<Time> {
        match self.unit {
            PeriodUnit::Fixed { length: Span(length), origin: Time(origin) } => {
                count.checked_mul(length)?.checked_add(origin).map(Time)
            }
            PeriodUnit::Months { length, early } => {
                let month = i32::try_from(count.checked_mul(length.into())?.checked_sub(early.into())?).ok()?;
                NaiveDate::from_ymd_opt(1970 + month.div_euclid(12), month.rem_euclid(12) as u32 + 1, 1).map(Time::from)
            }
        }
    }

    pub fn end(self, start: Time) -> Option<Time> {
        match self.unit {
            PeriodUnit::Fixed { length: Span(length), .. } => {
                start.0.checked_add(length.checked_mul(self.multiple.into())?).map(Time)
            }
            PeriodUnit::Months { length, .. } => {
                let months = Months::new(length.checked_mul(self.multiple)?);
                start.civil().naive_utc().checked_add_months(months).map(Time::from)
            }
        }
    }
}

fn fixed(length: Span) -> PeriodUnit {
    PeriodUnit::Fixed { length, origin: Time(0) }
}

fn months(length: u32, last_month: &str) -> Option<PeriodUnit> {
    Some(PeriodUnit::Months { length, early: 11 - MONTHS.iter().position(|&month| month == last_month)? as u32 })
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The counts and starts are those of pandas: `Period("2016-08-24", name)`.
    #[test]
    fn periods_start_and_end_as_in_pandas() {
        for (name, count, start, end) in [
            ("D", 17037, "2016-08-24", "2016-08-25"),
            ("7D", 17037, "2016-08-24", "2016-08-31"),
            ("24h", 408_888, "2016-08-24", "2016-08-25"),
            ("W-SUN", 2435, "2016-08-22", "2016-08-29"),
            ("W-TUE", 2435, "2016-08-24", "2016-08-31"),
            ("M", 559, "2016-08-01", "2016-09-01"),
            ("Q-DEC", 186, "2016-07-01", "2016-10-01"),
            ("Q-JAN", 190, "2016-08-01", "2016-11-01"),
            ("Y-JUN", 47, "2016-07-01", "2017-07-01"),
        ] {
            let frequency = Frequency::named(name).unwrap();
            let found = frequency.start(count).unwrap();
            assert_eq!([found.brief(), frequency.end(found).unwrap().brief()], [start, end], "{name}");
        }
    }
}
