//! Dates as users write them in options: a year, a month, a day or an instant.

use chrono::{DateTime, Months, NaiveDate, NaiveDateTime};

use crate::study::{Span, Time};

/// The first and the last instant of what a date names.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Period {
    pub first: Time,
    pub last: Time,
}

impl Period {
    /// Reads a year, a month, a day or a single time in ISO 8601.
    pub fn parse(text: &str) -> Result<Self, String> {
        let text = text.trim().replacen(' ', "T", 1).replace('/', "-").to_uppercase();
        // A short first field would be a day or a month, in an order that nobody can be sure of.
        let has_year = text.get(..4).is_some_and(|year| year.bytes().all(|byte| byte.is_ascii_digit()));
        match Self::of_whole_days(&text).or_else(|| Self::of_instant(&text)) {
            Some(period) if has_year => Ok(period),
            _ => Err("write a date like 2016-08-24, 2016-08, 2016 or 2016-08-24T01:36:00Z".into()),
        }
    }

    fn of_whole_days(text: &str) -> Option<Self> {
        if let Some(day) = parse_date(text) {
            return Some(Self::until(day, day.succ_opt()?));
        }
        if let Some(month) = parse_date(&format!("{text}-01")) {
            return Some(Self::until(month, month.checked_add_months(Months::new(1))?));
        }
        let year = parse_date(&format!("{text}-01-01"))?;
        Some(Self::until(year, year.checked_add_months(Months::new(12))?))
    }

    fn until(first: NaiveDate, next: NaiveDate) -> Self {
        Self { first: first.into(), last: Time::from(next) + Span(-1) }
    }

    fn of_instant(text: &str) -> Option<Self> {
        let formats = ["%Y-%m-%dT%H:%M:%S%.f", "%Y-%m-%dT%H:%M"];
        let time = formats.into_iter().find_map(|format| parse_utc(text, format))?;
        Some(Self { first: time.into(), last: time.into() })
    }
}

fn parse_date(text: &str) -> Option<NaiveDate> {
    NaiveDate::parse_from_str(text, "%Y-%m-%d").ok()
}

/// A time with no offset is in UTC.
fn parse_utc(text: &str, format: &str) -> Option<NaiveDateTime> {
    if let Ok(time) = NaiveDateTime::parse_from_str(text.trim_end_matches('Z'), format) {
        return Some(time);
    }
    let with_offset = DateTime::parse_from_str(text, &format!("{format}%#z")).ok()?;
    Some(with_offset.naive_utc())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shown(text: &str) -> String {
        let period = Period::parse(text).unwrap();
        format!("{} {}", period.first, period.last)
    }

    #[test]
    fn periods_cover_what_they_name() {
        assert_eq!(shown("2016-02"), "2016-02-01T00:00:00Z 2016-02-29T23:59:59.999999Z");
        assert_eq!(shown("2016"), "2016-01-01T00:00:00Z 2016-12-31T23:59:59.999999Z");
        assert_eq!(shown("1969/12/31"), "1969-12-31T00:00:00Z 1969-12-31T23:59:59.999999Z");
        assert_eq!(shown("2016-08-24 03:36+02:00"), "2016-08-24T01:36:00Z 2016-08-24T01:36:00Z");
        for text in ["01/02/16", "2016-13", "yesterday", ""] {
            assert!(Period::parse(text).is_err(), "{text}");
        }
    }
}
