//! The columns of a table that hold its times.

use super::names::{self, Role};

/// The columns that make up a time.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum TimeColumns {
    Stamp(usize),
    /// The column of the date, then that of the time of day.
    DateAndClock([usize; 2]),
    /// Year and month, and then as many of day, hour, minute and second as there are.
    Parts(Vec<usize>),
    /// The time of day, then year, month and day.
    ClockAndParts([usize; 4]),
    /// The date, and then as many of hour, minute and second as there are.
    DateAndParts(Vec<usize>),
}

impl TimeColumns {
    pub fn find(header: &[String]) -> Option<Self> {
        let year = names::find(header, Role::Year).or_else(|| names::find(header, Role::DecimalYear));
        let mut parts = Vec::from_iter(year);
        if year.is_some() {
            parts.extend(leading(header, &[Role::Month, Role::Day, Role::Hour, Role::Minute, Role::Second]));
        }
        match (names::find(header, Role::Date), names::find(header, Role::Time), &parts[..]) {
            (Some(date), Some(clock), _) => Some(Self::DateAndClock([date, clock])),
            (Some(date), None, _) => Some(Self::from_date(date, header)),
            (None, Some(clock), &[year, month, day]) => Some(Self::ClockAndParts([clock, year, month, day])),
            (None, Some(stamp), _) => Some(Self::Stamp(stamp)),
            (None, None, [_, _, _, ..]) => Some(Self::Parts(parts)),
            (None, None, [_, _]) => {
                Some(names::find(header, Role::DecimalYear).map_or(Self::Parts(parts), Self::Stamp))
            }
            (None, None, _) => [Role::DecimalYear, Role::Day, Role::Year, Role::Month]
                .into_iter()
                .find_map(|role| names::find(header, role))
                .map(Self::Stamp),
        }
    }

    fn from_date(date: usize, header: &[String]) -> Self {
        let clock = leading(header, &[Role::Hour, Role::Minute, Role::Second]);
        match clock[..] {
            [] => Self::Stamp(date),
            // A lone `HR` may well be a model.
            [hour] if names::plain(&header[hour]) != "hour" => Self::Stamp(date),
            _ => Self::DateAndParts([vec![date], clock].concat()),
        }
    }

    pub fn columns(&self) -> &[usize] {
        match self {
            Self::Stamp(column) => std::slice::from_ref(column),
            Self::DateAndClock(columns) => columns,
            Self::ClockAndParts(columns) => columns,
            Self::Parts(columns) | Self::DateAndParts(columns) => columns,
        }
    }
}

/// The columns of these roles, up to the first role that has none.
fn leading(header: &[String], roles: &[Role]) -> Vec<usize> {
    roles.iter().map_while(|&role| names::find(header, role)).collect()
}
