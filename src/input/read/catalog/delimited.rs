//! Catalogs as delimited text: CSEP CSV, ComCat, FDSN text, HORUS, JMA, ZMAP, and any table with known names.

use crate::input::contents::{Catalog, CatalogEvent};
use crate::input::find::matrix_folder;
use crate::input::options::Reading;
use crate::input::text::names::Role;
use crate::input::text::{Clock, Delimited, Record, TimeColumns, names, number, time};
use crate::study::LonLat;
use crate::support::{Error, Result};

pub struct CatalogColumns {
    format: &'static str,
    pub when: TimeColumns,
    lon: usize,
    lat: usize,
    magnitude: usize,
    depth: Option<usize>,
    depth_in_metres: bool,
}

impl CatalogColumns {
    pub fn find(text: &Delimited) -> Option<Self> {
        Self::by_name(text.header()).or_else(|| Self::by_position(text))
    }

    fn by_name(header: &[String]) -> Option<Self> {
        let depth = names::find(header, Role::Depth);
        Some(Self {
            format: format_of(header),
            when: TimeColumns::find(header)?,
            lon: names::find(header, Role::Lon)?,
            lat: names::find(header, Role::Lat)?,
            magnitude: names::find(header, Role::Magnitude)?,
            depth,
            depth_in_metres: depth.is_some_and(|depth| says_metres(&header[depth])),
        })
    }

    fn by_position(text: &Delimited) -> Option<Self> {
        let is_unnamed = !text.header().iter().any(|name| names::is_known(name));
        match text.dialect.width {
            5.. if text.path.parent().is_some_and(matrix_folder::is_folder) && holds_times(text, 0) => {
                Some(Self::oef_italy())
            }
            5..=7 if is_unnamed && (holds_times(text, 3) || is_empty(text, 0)) => Some(Self::csep()),
            9..=14 if is_unnamed && holds_years(text, 2) => Some(Self::zmap(text.dialect.columns)),
            _ => None,
        }
    }

    fn oef_italy() -> Self {
        let when = TimeColumns::Stamp(0);
        Self { format: "OEF-Italy catalog", when, lat: 1, lon: 2, depth: Some(3), magnitude: 4, depth_in_metres: false }
    }

    fn csep() -> Self {
        let when = TimeColumns::Stamp(3);
        Self { format: "CSEP CSV catalog", when, lon: 0, lat: 1, magnitude: 2, depth: Some(4), depth_in_metres: false }
    }

    fn zmap(columns: usize) -> Self {
        let when = TimeColumns::Parts([2, 3, 4, 7, 8, 9].into_iter().filter(|&column| column < columns).collect());
        Self { format: "ZMAP catalog", when, lon: 0, lat: 1, magnitude: 5, depth: Some(6), depth_in_metres: false }
    }

    pub fn is_blank(&self, record: &Record) -> bool {
        [self.lon, self.lat, self.magnitude].into_iter().all(|column| is_absent(record.field(column)))
    }

    pub fn parse(&self, record: &Record, clock: &Clock) -> Result<CatalogEvent> {
        let depth = self.depth.map_or(Ok(None), |column| record.optional(column))?;
        let depth = depth.map(|depth| if self.depth_in_metres { depth / 1000.0 } else { depth });
        let time = record.time(clock)?;
        let position = LonLat { lon: record.number(self.lon)?, lat: record.number(self.lat)? };
        CatalogEvent::new(time, position, depth, record.optional(self.magnitude)?)
    }
}

/// Whether a table that was given as a forecast is a catalog. A model may well be called `ML`.
pub fn fits(text: &Delimited) -> bool {
    let header = text.header();
    let Some(columns) = CatalogColumns::find(text) else { return false };
    let says_magnitude = header.get(columns.magnitude).is_some_and(|name| names::plain(name).starts_with("mag"));
    let is_table = names::find(header, Role::Forecast).is_some() || names::find(header, Role::Observed).is_some();
    (columns.depth.is_some() || says_magnitude) && !is_table
}

pub fn read(text: Delimited, reading: &Reading) -> Result<Catalog> {
    let columns = CatalogColumns::find(&text).ok_or_else(|| {
        Error::new(format!("a catalog needs a time, a position and a magnitude; {}", names::listed(text.header())))
            .remedy("call the columns time, lon, lat, mag and depth")
    })?;
    let clock = text.clock(columns.when.clone(), reading.date_order)?;
    let path = text.path.clone();
    let events = text.collect(|record| columns.parse(record, &clock))?;
    Ok(Catalog::new(path, columns.format, events))
}

/// The format, by a column that only it has.
fn format_of(header: &[String]) -> &'static str {
    if has_column(header, "timestring") {
        "CSEP CSV catalog"
    } else if has_column(header, "contributorid") {
        "FDSN text catalog"
    } else if has_column(header, "magsource") {
        "ComCat catalog"
    } else if has_column(header, "sigmw") {
        "HORUS catalog"
    } else {
        "delimited catalog"
    }
}

fn has_column(header: &[String], plain_name: &str) -> bool {
    header.iter().any(|name| names::plain(name) == plain_name)
}

fn says_metres(depth_name: &str) -> bool {
    let letters: String = depth_name.to_lowercase().chars().filter(char::is_ascii_alphabetic).collect();
    matches!(letters.as_str(), "depthm" | "depthmetres" | "depthmeters")
}

fn holds_times(text: &Delimited, column: usize) -> bool {
    text.sample(column).into_iter().any(|field| time::parse(field, None) != Err(time::TimeFlaw::Unreadable))
}

fn holds_years(text: &Delimited, column: usize) -> bool {
    let mut numbers = text.sample(column).into_iter().filter_map(|field| number::parse(field, text.dialect.mark));
    numbers.any(|year| (1000.0..2200.0).contains(&year))
}

fn is_empty(text: &Delimited, column: usize) -> bool {
    text.sample(column).iter().all(|field| field.is_empty())
}

fn is_absent(field: &[u8]) -> bool {
    number::is_missing(field) || field.eq_ignore_ascii_case(b"nan")
}
