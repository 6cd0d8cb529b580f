//! Catalogs of observed earthquakes, recognised by their content.

mod count;
mod delimited;
mod events;
mod json;
mod quakeml;

use std::path::{Path, PathBuf};

pub use delimited::{Columns, fits};
pub use events::Events;
pub use quakeml::is_quakeml;

use super::text::{Delimited, Text};
use super::{Reading, geometry};
use crate::study::Time;
use crate::support::{Error, Progress, Result};

pub struct Catalog {
    pub path: PathBuf,
    pub format: &'static str,
    /// By time.
    events: Vec<Event>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Event {
    pub time: Time,
    pub lon: f64,
    pub lat: f64,
    pub depth: Option<f64>,
    pub magnitude: Option<f64>,
}

impl Event {
    /// ZMAP and NumPy write NaN for what is not known.
    fn new(time: Time, [lon, lat]: [f64; 2], depth: Option<f64>, magnitude: Option<f64>) -> Result<Self> {
        geometry::check_position(lon, lat)?;
        let [depth, magnitude] = [depth, magnitude].map(|value| value.filter(|value| value.is_finite()));
        Ok(Self { time, lon, lat, depth, magnitude })
    }

    pub fn reaches(&self, min_magnitude: Option<f64>) -> bool {
        self.magnitude.is_some_and(|magnitude| min_magnitude.is_none_or(|least| magnitude >= least))
    }

    pub fn is_within(&self, max_depth: Option<f64>) -> bool {
        self.depth.zip(max_depth).is_none_or(|(depth, most)| depth <= most)
    }
}

pub fn read(path: &Path, reading: &Reading) -> Result<Catalog> {
    let unseen = Progress::default();
    let read = Text::open(path, &unseen).and_then(|text| match text.initial() {
        Some(b'<') => Ok(("QuakeML catalog", quakeml::read(text)?)),
        Some(b'{') => Ok(("pyCSEP JSON catalog", json::read(text)?)),
        _ => delimited::read(Delimited::new(text)?, reading),
    });
    let (format, mut events) = read.map_err(|error| error.in_file(path))?;
    events.sort_by(|a, b| a.time.cmp(&b.time).then(a.lon.total_cmp(&b.lon)).then(a.lat.total_cmp(&b.lat)));
    Ok(Catalog { path: path.into(), format, events })
}

pub fn misplaced() -> Error {
    Error::new("this looks like a catalog of earthquakes, not a forecast")
        .remedy("give it with --catalog, beside a forecast")
}
