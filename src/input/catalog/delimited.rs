//! Catalogs as delimited text: CSEP CSV, ComCat, FDSN text, HORUS, JMA, ZMAP, and any table with known names.

use super::Event;
use crate::input::text::names::{self, Role};
use crate::input::text::{Clock, Delimited, Record, When, number, time};
use crate::input::{Reading, matrices};
use crate::support::{Error, Result};

pub struct Columns {
    format: &'static str,
    pub when: When,
    position: [usize; 2],
    magnitude: usize,
    depth: Option<usize>,
    depth_in_metres: bool,
}

impl Columns {
    pub fn find(text: &Delimited) -> Option<Self> {
        Self::by_name(text.header()).or_else(|| Self::by_position(text))
    }

    fn by_name(header: &[String]) -> Option<Self> {
        let has = |name| header.iter().any(|found| names::plain(found) == name);
        let formats = [
            ("timestring", "CSEP CSV catalog"),
            ("contributorid", "FDSN text catalog"),
            ("magsource", "ComCat catalog"),
            ("sigmw", "HORUS catalog"),
        ];
        let format = formats.into_iter().find(|(name, _)| has(*name)).map_or("delimited catalog", |(_, format)| format);
        let depth = names::find(header, Role::Depth);
        let unit = |name: &str| name.to_lowercase().chars().filter(char::is_ascii_alphabetic).collect::<String>();
        Some(Self {
            format,
            when: When::find(header)?,
            position: names::find_each(header, [Role::Lon, Role::Lat])?,
            magnitude: names::find(header, Role::Magnitude)?,
            depth,
            depth_in_metres: depth
                .is_some_and(|depth| matches!(&*unit(&header[depth]), "depthm" | "depthmetres" | "depthmeters")),
        })
    }

    fn by_position(text: &Delimited) -> Option<Self> {
        let any = |column, fits: &dyn Fn(&[u8]) -> bool| text.sample(column).into_iter().any(fits);
        let is_time = |field: &[u8]| time::parse(field, None) != Err(time::Flaw::Unreadable);
        let is_year =
            |field: &[u8]| number::parse(field, text.dialect.mark).is_some_and(|year| (1000.0..2200.0).contains(&year));
        let is_unnamed = !text.header().iter().any(|name| names::is_known(name));
        let is_all_empty = || text.sample(0).iter().all(|field| field.is_empty());
        let (format, when, position, magnitude, depth) = match text.dialect.width {
            5.. if text.path.parent().is_some_and(matrices::is_folder) && any(0, &is_time) => {
                ("OEF-Italy catalog", When::Stamp(0), [2, 1], 4, 3)
            }
            5..=7 if is_unnamed && (any(3, &is_time) || is_all_empty()) => {
                ("CSEP CSV catalog", When::Stamp(3), [0, 1], 2, 4)
            }
            9..=14 if is_unnamed && any(2, &is_year) => {
                let parts = [2, 3, 4, 7, 8, 9].into_iter().filter(|&column| column < text.dialect.columns);
                ("ZMAP catalog", When::Parts(parts.collect()), [0, 1], 5, 6)
            }
            _ => return None,
        };
        Some(Self { format, when, position, magnitude, depth: Some(depth), depth_in_metres: false })
    }

    pub fn is_blank(&self, record: &Record) -> bool {
        let is_absent = |field: &[u8]| number::is_missing(field) || field.eq_ignore_ascii_case(b"nan");
        self.position.iter().chain([&self.magnitude]).all(|&column| is_absent(record.field(column)))
    }

    pub fn parse(&self, record: &Record, clock: &Clock) -> Result<Event> {
        let depth = self.depth.map_or(Ok(None), |column| record.optional(column))?;
        let depth = depth.map(|depth| if self.depth_in_metres { depth / 1000.0 } else { depth });
        Event::new(record.time(clock)?, record.numbers(self.position)?, depth, record.optional(self.magnitude)?)
    }
}

/// Whether a table that was given as a forecast is a catalog. A model may well be called `ML`.
pub fn fits(text: &Delimited) -> bool {
    let has = |role| names::find(text.header(), role).is_some();
    let is_plain = |columns: Columns| {
        columns.depth.is_some()
            || text.header().get(columns.magnitude).is_some_and(|name| names::plain(name).starts_with("mag"))
    };
    Columns::find(text).is_some_and(is_plain) && !has(Role::Forecast) && !has(Role::Observed)
}

pub fn read(text: Delimited, reading: &Reading) -> Result<(&'static str, Vec<Event>)> {
    let columns = Columns::find(&text).ok_or_else(|| {
        Error::new(format!("a catalog needs a time, a position and a magnitude; {}", names::listed(text.header())))
            .remedy("call the columns time, lon, lat, mag and depth")
    })?;
    let clock = text.clock(columns.when.clone(), reading.date_order)?;
    Ok((columns.format, text.collect(|record| columns.parse(record, &clock))?))
}
