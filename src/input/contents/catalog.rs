//! Events, as the readers of catalogs return them.

use std::path::PathBuf;

use super::format::CatalogFormat;
use super::remarks::Remarks;
use crate::study::dates::RoughTime;
use crate::study::{LonLat, Time};

/// Wider than the rounding of a 32-bit magnitude, and narrower than the sixth decimal.
const MAGNITUDE_NOISE: f64 = 9e-7;

pub struct Catalog {
    pub path: PathBuf,
    pub format: CatalogFormat,
    /// By time. Depths are in km.
    pub entries: Vec<CatalogEntry>,
    pub remarks: Remarks,
}

/// What a catalog says of one event. Any part may be unknown.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct CatalogEntry {
    pub time: Option<RoughTime>,
    pub position: Option<LonLat>,
    pub depth: Option<f64>,
    pub magnitude: Option<f64>,
    pub kind: EventKind,
    pub id: Option<Box<str>>,
    /// All of the event's magnitudes whose type the catalog names.
    pub typed_magnitudes: Vec<TypedMagnitude>,
}

#[derive(Debug, Clone, PartialEq)]
pub struct TypedMagnitude {
    /// Such as `Mw` or `mb`.
    pub magnitude_type: Box<str>,
    pub value: f64,
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub enum EventKind {
    #[default]
    Earthquake,
    /// A blast, a landslide, a deleted event or the like, with what it is called.
    Other(Box<str>),
    /// A type that is not known here. It counts.
    Unfamiliar(Box<str>),
    /// The same event is listed again further on.
    Repeated,
}

impl CatalogEntry {
    /// The event, if its time and position are known.
    #[inline(always)]
    pub fn located(&self) -> Option<CatalogEvent> {
        Some(CatalogEvent::tidied(self.time?.written, self.position?, self.depth, self.magnitude))
    }

    /// The magnitude as the located event would have it.
    pub fn meant_magnitude(&self) -> Option<f64> {
        self.magnitude.filter(|magnitude| magnitude.is_finite()).map(meant_magnitude)
    }
}

/// An observed or simulated event with a time and a position.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct CatalogEvent {
    pub time: Time,
    pub lon: f64,
    pub lat: f64,
    pub depth: Option<f64>,
    pub magnitude: Option<f64>,
}

impl CatalogEvent {
    /// Values become the decimal numbers that were meant, so that every later comparison with an edge agrees.
    #[inline(always)]
    fn tidied(time: Time, position: LonLat, depth: Option<f64>, magnitude: Option<f64>) -> Self {
        // ZMAP and NumPy write NaN for what is not known.
        let depth = depth.filter(|depth| depth.is_finite()).map(meant_coordinate);
        let magnitude = magnitude.filter(|magnitude| magnitude.is_finite()).map(meant_magnitude);
        Self { time, lon: meant_coordinate(position.lon), lat: meant_coordinate(position.lat), depth, magnitude }
    }

    pub fn reaches(&self, min_magnitude: Option<f64>) -> bool {
        self.magnitude.is_some_and(|magnitude| min_magnitude.is_none_or(|least| magnitude >= least))
    }

    pub fn is_within(&self, max_depth: Option<f64>) -> bool {
        self.depth.zip(max_depth).is_none_or(|(depth, most)| depth <= most)
    }

    /// A range that starts at sea level also holds the events above it.
    pub fn is_below(&self, min_depth: Option<f64>) -> bool {
        self.depth.zip(min_depth).is_none_or(|(depth, least)| depth >= least || least <= 0.0)
    }
}

/// Binning in floating point leaves 4.099999999999999, and 32-bit storage 4.099999904632568, where 4.1 is meant.
fn meant_magnitude(magnitude: f64) -> f64 {
    let round = nearest_whole(magnitude * 1e3) / 1e3;
    if (magnitude - round).abs() < MAGNITUDE_NOISE { round } else { magnitude }
}

/// Positions do have six decimals, so only a value that is exactly a 32-bit number, or all but round, is moved.
fn meant_coordinate(value: f64) -> f64 {
    let round = nearest_whole(value * 1e4) / 1e4;
    if f64::from(round as f32) == value || (value - round).abs() < 1e-12 { round } else { value }
}

/// Without the call that `round` needs on the plainest x86-64. From 2^52 on, floats have no fractions.
fn nearest_whole(value: f64) -> f64 {
    const WHOLE_FROM: f64 = 1.5 * (1u64 << 52) as f64;
    value + WHOLE_FROM - WHOLE_FROM
}
