//! The filters on time and place, each of which prints as the text that it parses from.

use std::fmt::{self, Display};
use std::str::FromStr;

use chrono::{DateTime, Months, NaiveDate, NaiveDateTime};

use crate::study::{Cell, Span, Time, wrap_longitude};

/// The first and last instant of a year, a month, a day or a single time, in ISO 8601.
pub fn parse_period(text: &str) -> Result<(Time, Time), String> {
    let text = text.trim().replacen(' ', "T", 1).replace('/', "-").to_uppercase();
    // A short first field would be a day or a month, in an order that nobody can be sure of.
    let has_year = text.get(..4).is_some_and(|year| year.bytes().all(|byte| byte.is_ascii_digit()));
    let whole = [("", 0), ("-01", 1), ("-01-01", 12)].into_iter().find_map(|(rest, months)| {
        let first = NaiveDate::parse_from_str(&format!("{text}{rest}"), "%Y-%m-%d").ok()?;
        let next = if months == 0 { first.succ_opt() } else { first.checked_add_months(Months::new(months)) }?;
        Some((Time::from(first), Time::from(next) + Span(-1)))
    });
    let instant = || {
        let in_utc = |format: &str| NaiveDateTime::parse_from_str(text.trim_end_matches('Z'), format).ok();
        let with_offset = |format: &str| DateTime::parse_from_str(&text, &format!("{format}%#z")).ok();
        let formats = ["%Y-%m-%dT%H:%M:%S%.f", "%Y-%m-%dT%H:%M"];
        let time =
            formats.into_iter().find_map(|format| in_utc(format).or(with_offset(format).map(|t| t.naive_utc())))?;
        Some((time.into(), time.into()))
    };
    (whole.or_else(instant).filter(|_| has_year))
        .ok_or_else(|| "write a date like 2016-08-24, 2016-08, 2016 or 2016-08-24T01:36:00Z".into())
}

fn numbers(list: &str) -> Option<Vec<f64>> {
    list.split(',').map(|field| field.trim().parse().ok().filter(|number: &f64| number.is_finite())).collect()
}

/// A box in degrees, edges included. It crosses 180° when `west` exceeds `east`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Bounds {
    pub west: f64,
    pub east: f64,
    pub south: f64,
    pub north: f64,
}

impl Bounds {
    pub fn holds(&self, cell: &Cell) -> bool {
        let (west, east) = (wrap_longitude(self.west), wrap_longitude(self.east));
        let between =
            if west <= east { (west..=east).contains(&cell.lon) } else { cell.lon >= west || cell.lon <= east };
        (between || self.east - self.west >= 360.0) && (self.south..=self.north).contains(&cell.lat)
    }
}

impl Display for Bounds {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{},{},{},{}", self.west, self.east, self.south, self.north)
    }
}

impl FromStr for Bounds {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match numbers(text).as_deref() {
            // Going the long way round is far more often a slip than a box across 180°.
            Some(&[west, east, south, north])
                if south <= north && !(0.0..180.0).contains(&(west - east).next_down()) =>
            {
                Ok(Self { west, east, south, north })
            }
            _ => Err("write west,east,south,north in degrees, like 12,14.5,41.5,43.5 or 170,-170,-45,-30".into()),
        }
    }
}

/// How cells are summed before they are scored.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Aggregation {
    #[default]
    None,
    /// Blocks of this many cells on a side.
    Squares(u32),
    All,
}

impl Display for Aggregation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::None => f.write_str("1"),
            Self::Squares(side) => write!(f, "{side}"),
            Self::All => f.write_str("all"),
        }
    }
}

impl FromStr for Aggregation {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match text.trim().parse::<u32>() {
            Ok(1) => Ok(Self::None),
            Ok(side @ 2..) => Ok(Self::Squares(side)),
            _ if text.trim().eq_ignore_ascii_case("all") => Ok(Self::All),
            _ => Err("write the number of cells on a block's side, or `all`".into()),
        }
    }
}

/// An earthquake's sequence: the cases from its time on for some days, within a radius of it.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Sequence {
    pub time: Time,
    /// Longitude and latitude. With none, the sequence covers every place.
    pub epicentre: Option<(f64, f64)>,
    pub days: f64,
    pub kilometres: f64,
}

impl Sequence {
    pub const DAYS: f64 = 30.0;
    pub const KILOMETRES: f64 = 50.0;

    /// Whether the cell's centre is within the radius, or the cell holds the epicentre.
    pub fn reaches(&self, cell: &Cell) -> bool {
        let Some((lon, lat)) = self.epicentre else { return true };
        let haversine = |degrees: f64| (degrees.to_radians() / 2.0).sin().powi(2);
        let chord = haversine(cell.lat - lat)
            + lat.to_radians().cos() * cell.lat.to_radians().cos() * haversine(cell.lon - lon);
        cell.holds(lon, lat) || 2.0 * 6371.0 * chord.sqrt().min(1.0).asin() <= self.kilometres
    }
}

impl Display for Sequence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.epicentre {
            Some((lon, lat)) => write!(f, "{},{lon},{lat},{},{}", self.time, self.days, self.kilometres),
            None => write!(f, "{},{}", self.time, self.days),
        }
    }
}

impl FromStr for Sequence {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let refusal = || "write TIME,LON,LAT or TIME,LON,LAT,DAYS,KM, or TIME,DAYS for every place".to_owned();
        let (time, rest) = text.split_once(',').ok_or_else(refusal)?;
        let (epicentre, days, kilometres) = match numbers(rest).as_deref() {
            Some(&[days]) => (None, days, Self::KILOMETRES),
            Some(&[lon, lat]) => (Some((lon, lat)), Self::DAYS, Self::KILOMETRES),
            Some(&[lon, lat, days, kilometres]) => (Some((lon, lat)), days, kilometres),
            _ => return Err(refusal()),
        };
        if days < 0.0 || kilometres < 0.0 || epicentre.is_some_and(|(_, lat)| lat.abs() > 90.0) {
            return Err(refusal());
        }
        Ok(Self { time: parse_period(time)?.0, epicentre, days, kilometres })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn cell(lon: f64, lat: f64) -> Cell {
        Cell { lon, lat, west: lon - 0.05, east: lon + 0.05, south: lat - 0.05, north: lat + 0.05 }
    }

    #[test]
    fn periods_cover_what_they_name() {
        let shown = |text| parse_period(text).map(|(first, last)| format!("{first} {last}")).unwrap();
        assert_eq!(shown("2016-02"), "2016-02-01T00:00:00Z 2016-02-29T23:59:59.999999Z");
        assert_eq!(shown("2016"), "2016-01-01T00:00:00Z 2016-12-31T23:59:59.999999Z");
        assert_eq!(shown("1969/12/31"), "1969-12-31T00:00:00Z 1969-12-31T23:59:59.999999Z");
        assert_eq!(shown("2016-08-24 03:36+02:00"), "2016-08-24T01:36:00Z 2016-08-24T01:36:00Z");
        for text in ["01/02/16", "2016-13", "yesterday", ""] {
            assert!(parse_period(text).is_err(), "{text}");
        }
    }

    #[test]
    fn boxes_cross_the_date_line_in_either_spelling() {
        for text in ["170,-170,-1,1", "170,190,-1,1"] {
            let bounds: Bounds = text.parse().unwrap();
            assert_eq!(
                [170.0, -175.0, -170.0, 0.0].map(|lon| bounds.holds(&cell(lon, 0.0))),
                [true, true, true, false]
            );
        }
        assert!("-180,180,-90,90".parse::<Bounds>().unwrap().holds(&cell(3.0, 4.0)));
        assert!("0,180,-90,90".parse::<Bounds>().unwrap().holds(&cell(3.0, 4.0)));
        assert!("3,3,4,4".parse::<Bounds>().unwrap().holds(&cell(3.0, 4.0)));
        assert!("14,12,41,43".parse::<Bounds>().is_err());
    }

    #[test]
    fn a_degree_of_latitude_is_111_km() {
        let reaches =
            |km: u32| format!("2016-08-24,13,42,30,{km}").parse::<Sequence>().unwrap().reaches(&cell(13.0, 43.0));
        assert_eq!((reaches(111), reaches(112)), (false, true));
    }
}
