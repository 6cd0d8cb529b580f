//! The filters on time and place, each of which prints as the text that it parses from.

use std::fmt::{self, Display};
use std::str::FromStr;

use crate::study::dates::Period;
use crate::study::{Cell, EARTH_RADIUS_KM, Grid, LonLat, Quake, Span, Time, wrap_longitude};
use crate::support::text::with_decimal_point;

/// The part of a selection that decides which cases are scored, whatever the times.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct CaseFilter {
    pub bounds: Option<Bounds>,
    pub aggregation: Aggregation,
    pub left_out: Vec<Sequence>,
    pub from_magnitude: Option<f64>,
}

pub fn parse_positive(text: &str) -> Result<f64, String> {
    let number =
        with_decimal_point(text.trim()).parse().ok().filter(|number: &f64| *number > 0.0 && number.is_finite());
    number.ok_or_else(|| format!("`{text}` is not a number above 0"))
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
    pub fn holds(&self, LonLat { lon, lat }: LonLat) -> bool {
        let west = wrap_longitude(self.west);
        let east = wrap_longitude(self.east);
        let between = if west <= east { (west <= lon) & (lon <= east) } else { (lon >= west) | (lon <= east) };
        // Without branches, since a million scattered earthquakes may be asked about.
        (between | (self.east - self.west >= 360.0)) & (self.south <= lat) & (lat <= self.north)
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
    /// Squares of this many cells on a side.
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

impl Aggregation {
    /// Those that a key goes through, and that are indexed ahead.
    pub fn steps(grid: &Grid) -> Vec<Self> {
        let mut steps = vec![Self::None];
        if grid.is_regular() {
            steps.extend([2, 5, 10].map(Self::Squares));
        }
        steps.push(Self::All);
        steps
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
    /// With none, the sequence covers every place.
    pub epicentre: Option<LonLat>,
    pub days: f64,
    pub kilometres: f64,
}

impl Sequence {
    pub const DAYS: f64 = 30.0;
    pub const KILOMETRES: f64 = 50.0;

    /// Whether the cell's centre is within the radius, or the cell holds the epicentre.
    pub fn reaches(&self, cell: &Cell) -> bool {
        self.epicentre.is_some_and(|LonLat { lon, lat }| cell.holds(lon, lat)) || self.is_near(cell.centre())
    }

    /// An earthquake whose place is unknown belongs by its time alone.
    pub fn holds(&self, quake: &Quake) -> bool {
        (self.time..=self.end()).contains(&quake.time) && quake.epicentre().is_none_or(|place| self.is_near(place))
    }

    pub fn end(&self) -> Time {
        self.time + Span::from_days(self.days)
    }

    fn is_near(&self, place: LonLat) -> bool {
        let Some(LonLat { lon, lat }) = self.epicentre else { return true };
        let chord = haversine(place.lat - lat)
            + lat.to_radians().cos() * place.lat.to_radians().cos() * haversine(place.lon - lon);
        2.0 * EARTH_RADIUS_KM * chord.sqrt().min(1.0).asin() <= self.kilometres
    }

    /// From the numbers that follow the time, which is left at zero.
    fn with_numbers(list: &str) -> Option<Self> {
        let usual = Self { time: Time(0), epicentre: None, days: Self::DAYS, kilometres: Self::KILOMETRES };
        let sequence = match *numbers(list)? {
            [days] => Self { days, ..usual },
            [lon, lat] => Self { epicentre: Some(LonLat { lon, lat }), ..usual },
            [lon, lat, days, kilometres] => Self { epicentre: Some(LonLat { lon, lat }), days, kilometres, ..usual },
            _ => return None,
        };
        let is_on_earth = sequence.epicentre.is_none_or(|epicentre| epicentre.lat.abs() <= 90.0);
        (is_on_earth && sequence.days >= 0.0 && sequence.kilometres >= 0.0).then_some(sequence)
    }
}

fn haversine(degrees: f64) -> f64 {
    (degrees.to_radians() / 2.0).sin().powi(2)
}

impl Display for Sequence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.epicentre {
            Some(LonLat { lon, lat }) => write!(f, "{},{lon},{lat},{},{}", self.time, self.days, self.kilometres),
            None => write!(f, "{},{}", self.time, self.days),
        }
    }
}

const SEQUENCE_FORMS: &str = "write TIME,LON,LAT or TIME,LON,LAT,DAYS,KM, or TIME,DAYS for every place";

impl FromStr for Sequence {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (time, rest) = text.split_once(',').ok_or(SEQUENCE_FORMS)?;
        let mut sequence = Self::with_numbers(rest).ok_or(SEQUENCE_FORMS)?;
        sequence.time = Period::parse(time)?.first;
        Ok(sequence)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn cell(lon: f64, lat: f64) -> Cell {
        Cell { lon, lat, west: lon - 0.05, east: lon + 0.05, south: lat - 0.05, north: lat + 0.05 }
    }

    #[test]
    fn boxes_cross_the_date_line_in_either_spelling() {
        for text in ["170,-170,-1,1", "170,190,-1,1"] {
            let bounds: Bounds = text.parse().unwrap();
            assert_eq!(
                [170.0, -175.0, -170.0, 0.0].map(|lon| bounds.holds(cell(lon, 0.0).centre())),
                [true, true, true, false]
            );
        }
        assert!("-180,180,-90,90".parse::<Bounds>().unwrap().holds(cell(3.0, 4.0).centre()));
        assert!("0,180,-90,90".parse::<Bounds>().unwrap().holds(cell(3.0, 4.0).centre()));
        assert!("3,3,4,4".parse::<Bounds>().unwrap().holds(cell(3.0, 4.0).centre()));
        assert!("14,12,41,43".parse::<Bounds>().is_err());
    }

    #[test]
    fn a_degree_of_latitude_is_111_km() {
        let reaches =
            |km: u32| format!("2016-08-24,13,42,30,{km}").parse::<Sequence>().unwrap().reaches(&cell(13.0, 43.0));
        assert_eq!((reaches(111), reaches(112)), (false, true));
    }
}
