//! Observed earthquakes, as every reader of catalogs returns them.

use std::path::PathBuf;

use crate::input::geometry;
use crate::study::{LonLat, Time};
use crate::support::Result;

pub struct Catalog {
    pub path: PathBuf,
    pub format: &'static str,
    /// By time.
    pub events: Vec<CatalogEvent>,
}

impl Catalog {
    pub fn new(path: PathBuf, format: &'static str, mut events: Vec<CatalogEvent>) -> Self {
        events.sort_by(|a, b| a.time.cmp(&b.time).then(a.lon.total_cmp(&b.lon)).then(a.lat.total_cmp(&b.lat)));
        Self { path, format, events }
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct CatalogEvent {
    pub time: Time,
    pub lon: f64,
    pub lat: f64,
    pub depth: Option<f64>,
    pub magnitude: Option<f64>,
}

impl CatalogEvent {
    /// ZMAP and NumPy write NaN for what is not known.
    pub fn new(time: Time, position: LonLat, depth: Option<f64>, magnitude: Option<f64>) -> Result<Self> {
        let LonLat { lon, lat } = position;
        geometry::check_position(lon, lat)?;
        let depth = depth.filter(|depth| depth.is_finite());
        let magnitude = magnitude.filter(|magnitude| magnitude.is_finite());
        Ok(Self { time, lon, lat, depth, magnitude })
    }

    pub fn reaches(&self, min_magnitude: Option<f64>) -> bool {
        self.magnitude.is_some_and(|magnitude| min_magnitude.is_none_or(|least| magnitude >= least))
    }

    pub fn is_within(&self, max_depth: Option<f64>) -> bool {
        self.depth.zip(max_depth).is_none_or(|(depth, most)| depth <= most)
    }
}
