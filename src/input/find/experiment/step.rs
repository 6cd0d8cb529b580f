//! floatCSEP's lengths of time. They are frequencies of pandas, so years, months and weeks keep to the calendar.

use std::iter;

use chrono::{Datelike, Days, Months, NaiveDate, NaiveDateTime, Weekday};

#[derive(Clone, Copy)]
pub struct Step {
    count: u32,
    unit: StepUnit,
}

#[derive(Clone, Copy)]
enum StepUnit {
    /// From 1 January.
    Year,
    /// From the first of a month.
    Month,
    /// From a Sunday.
    Week,
    Day,
}

impl Step {
    /// `1day`, `6-months` or `5 years`. A bare number counts years.
    pub fn parse(text: &str) -> Result<Self, String> {
        let (count, unit) = text.split_at(text.find(|c: char| !c.is_ascii_digit() && c != '.').unwrap_or(text.len()));
        let unit = match unit.trim_matches([' ', '-']).to_lowercase().trim_end_matches('s') {
            "year" | "yr" | "y" | "" => Some(StepUnit::Year),
            "month" => Some(StepUnit::Month),
            "week" | "w" => Some(StepUnit::Week),
            "day" | "d" => Some(StepUnit::Day),
            _ => None,
        };
        match (count.trim_end_matches(".0").parse::<u16>(), unit) {
            (Ok(count @ 1..), Some(unit)) => Ok(Self { count: count.into(), unit }),
            _ => Err(format!("`{text}` is no whole number of days, weeks, months or years, as floatCSEP needs")),
        }
    }

    fn starts_on(self, date: NaiveDate) -> bool {
        match self.unit {
            StepUnit::Year => date.ordinal() == 1,
            StepUnit::Month => date.day() == 1,
            StepUnit::Week => date.weekday() == Weekday::Sun,
            StepUnit::Day => true,
        }
    }

    /// The first time from this one on at which a step can start. The time of day is kept.
    pub fn first_from(self, time: NaiveDateTime) -> Option<NaiveDateTime> {
        Some(time.date().iter_days().find(|&date| self.starts_on(date))?.and_time(time.time()))
    }

    pub fn last_until(self, time: NaiveDateTime) -> Option<NaiveDateTime> {
        let mut earlier = iter::successors(Some(time.date()), NaiveDate::pred_opt);
        Some(earlier.find(|&date| self.starts_on(date))?.and_time(time.time()))
    }

    /// One step on from where the next can start.
    pub fn after(self, time: NaiveDateTime) -> Option<NaiveDateTime> {
        let start = self.first_from(time)?;
        start.checked_add_months(self.months())?.checked_add_days(self.days())
    }

    pub fn before(self, time: NaiveDateTime) -> Option<NaiveDateTime> {
        time.checked_sub_months(self.months())?.checked_sub_days(self.days())
    }

    fn months(self) -> Months {
        Months::new(match self.unit {
            StepUnit::Year => 12 * self.count,
            StepUnit::Month => self.count,
            StepUnit::Week | StepUnit::Day => 0,
        })
    }

    fn days(self) -> Days {
        Days::new(match self.unit {
            StepUnit::Year | StepUnit::Month => 0,
            StepUnit::Week => 7 * u64::from(self.count),
            StepUnit::Day => self.count.into(),
        })
    }
}
