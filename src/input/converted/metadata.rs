//! The metadata of a converted file. Version 2 adds magnitudes, and version 3 probabilities.
//! A study is written in the lowest version that holds it.
//!
//! These types are the format. They are kept apart from the study's own, which are free to change.
//! Where the JSON has an array of unnamed values, the type is an array or a tuple too.

use std::io::{BufReader, Read};

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use serde::{Deserialize, Serialize};

use crate::support::{Error, Result};

pub const PLAIN_VERSION: u32 = 1;
pub const MAGNITUDES_VERSION: u32 = 2;
pub const PROBABILITIES_VERSION: u32 = 3;
const BULK_KEY: &str = "quakescore.bulk";
const LARGEST_BULK: u64 = 4 << 30;
/// The columns that come before the models'.
pub const KEY_COLUMNS: [&str; 5] = ["time", "lon", "lat", "cell", "observed"];

/// Times are microseconds since 1970.
#[derive(Serialize, Deserialize)]
pub struct Metadata {
    pub version: u32,
    pub name: String,
    pub synthetic: bool,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub probabilities: bool,
    /// For people to read; `windows` is what counts.
    pub horizon: Option<String>,
    pub horizon_assumed: bool,
    pub min_magnitude: Option<f64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub min_depth: Option<f64>,
    pub max_depth: Option<f64>,
    pub models: Vec<ModelEntry>,
    pub windows: Vec<WindowEntry>,
    /// Empty for labels and for a single time series.
    pub cells: Vec<CellEntry>,
    pub cell_size_assumed: bool,
    pub masks: Vec<MaskEntry>,
    pub events: Option<EventsEntry>,
    pub notes: Vec<String>,
    pub warnings: Vec<String>,
    #[serde(skip)]
    pub bulk: Bulk,
}

#[derive(Serialize, Deserialize)]
pub struct ModelEntry {
    pub name: String,
    pub column: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub magnitudes: Option<BinsEntry>,
}

#[derive(Serialize, Deserialize)]
pub struct BinsEntry {
    pub edges: Vec<f64>,
    pub deviation: f64,
    /// The column of lists for the windows whose bins are kept whole, if there are any.
    pub column: Option<String>,
}

/// Start and end.
pub type WindowEntry = [i64; 2];

/// Lon, lat, west, east, south and north.
pub type CellEntry = [f64; 6];

/// A cell's centre in millionths of a degree, then the bounds of magnitude and of depth.
pub type MaskEntry = ([i64; 2], [f64; 4]);

/// Time, lon, lat, depth, magnitude and index into the cells.
pub type QuakeEntry = (i64, f64, f64, Option<f64>, f64, u32);

#[derive(Serialize, Deserialize)]
pub struct EventsEntry {
    pub counted: Vec<QuakeEntry>,
    /// By region, period, magnitude and depth.
    pub left_out: Option<[u32; 4]>,
    #[serde(default, skip_serializing_if = "is_zero")]
    pub not_earthquakes: usize,
    #[serde(default, skip_serializing_if = "is_zero")]
    pub incomplete: usize,
    #[serde(default, skip_serializing_if = "is_zero")]
    pub too_large: usize,
    #[serde(default, skip_serializing_if = "is_zero")]
    pub repeated: usize,
}

/// The lists that can be long, and that are stored compressed.
#[derive(Default, Serialize, Deserialize)]
pub struct Bulk {
    /// For each model, nothing or an entry for each window.
    pub simulations: Vec<Option<Vec<SimulationsEntry>>>,
    /// The times of the events that were left out by magnitude and by depth, so that shards count them once.
    pub too_small: Vec<i64>,
    pub too_deep: Vec<i64>,
    /// For each model, unless none has magnitudes.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub magnitudes: Vec<Option<SplitsEntry>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub binned_outcomes: Option<BinnedOutcomesEntry>,
}

#[derive(Default, Serialize, Deserialize)]
pub struct SplitsEntry {
    /// Each distribution's share for each bin.
    #[serde(rename = "laws")]
    pub distributions: Vec<Vec<f64>>,
    /// For each window, nothing or an index into the distributions.
    #[serde(rename = "law_of_window")]
    pub distribution_of_window: Vec<Option<usize>>,
    /// For each window of a model of synthetic catalogs, the magnitude of each event.
    pub simulated: Vec<Vec<f64>>,
}

#[derive(Serialize, Deserialize)]
pub struct BinnedOutcomesEntry {
    pub edges: Vec<f64>,
    /// Indices into the windows and the cells, the bin's lower edge, and the outcome.
    pub cases: Vec<(u32, u32, f64, f64)>,
}

/// The number of catalogs, and the cell and catalog of each event.
pub type SimulationsEntry = (u32, Vec<(u32, u32)>);

/// One entry of a file's key-value metadata.
pub struct KeyedText {
    pub key: &'static str,
    pub text: String,
}

impl Metadata {
    pub const KEY: &str = "quakescore";

    /// The entries for a file's key-value metadata.
    pub fn entries(&self) -> Result<Vec<KeyedText>> {
        let mut packer = std::io::BufWriter::new(zstd::Encoder::new(Vec::new(), 9)?);
        serde_json::to_writer(&mut packer, &self.bulk).map_err(Error::new)?;
        let packed = packer.into_inner().map_err(|failed| failed.into_error())?.finish()?;
        Ok(vec![
            KeyedText { key: Self::KEY, text: serde_json::to_string(self).map_err(Error::new)? },
            KeyedText { key: BULK_KEY, text: BASE64_STANDARD.encode(packed) },
        ])
    }

    /// The metadata among a file's entries, if it is a converted file.
    pub fn find<'a>(entry: impl Fn(&str) -> Option<&'a str>) -> Result<Option<Self>> {
        #[derive(Deserialize)]
        struct Versioned {
            version: u64,
        }
        let Some(json) = entry(Self::KEY) else { return Ok(None) };
        let Versioned { version } = serde_json::from_str(json).map_err(damaged)?;
        if !(u64::from(PLAIN_VERSION)..=u64::from(PROBABILITIES_VERSION)).contains(&version) {
            return Err(Error::new(format!(
                "the file is in format version {version}, and this program reads up to version {PROBABILITIES_VERSION}"
            ))
            .remedy("install a newer quakescore"));
        }
        let mut metadata: Self = serde_json::from_str(json).map_err(damaged)?;
        if let Some(text) = entry(BULK_KEY) {
            let packed = BASE64_STANDARD.decode(text).map_err(damaged)?;
            let unpacked = BufReader::new(zstd::Decoder::new(&packed[..])?.take(LARGEST_BULK));
            metadata.bulk = serde_json::from_reader(unpacked).map_err(damaged)?;
        }
        if !metadata.cells.iter().all(is_cell) || metadata.windows.iter().any(|[start, end]| start >= end) {
            return Err(damaged("a cell or a window is empty"));
        }
        if !metadata.has_sound_magnitudes() {
            return Err(damaged("its magnitude bins cannot be right"));
        }
        Ok(Some(metadata))
    }

    pub fn columns(&self) -> impl Iterator<Item = &str> {
        self.models.iter().map(|model| model.column.as_str())
    }
}

fn is_zero(count: &usize) -> bool {
    *count == 0
}

fn damaged(fault: impl std::fmt::Display) -> Error {
    Error::new(format!("the metadata of this converted file is damaged ({fault})")).remedy("convert it again")
}

fn is_cell(&[lon, lat, west, east, south, north]: &CellEntry) -> bool {
    let is_centred = west < lon && lon < east && south < lat && lat < north;
    is_centred && (-180.0..180.0).contains(&lon) && east - west <= 360.0 && north - south <= 360.0
}
