//! Which earthquakes a forecast is about.

use std::ops::Range;

use crate::input::geometry::CellKey;

/// The earthquakes that the forecasts are about.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct EventLimits {
    pub min_magnitude: Option<f64>,
    pub max_depth: Option<f64>,
    /// By cell.
    pub masks: Vec<MaskedBin>,
}

/// A masked bin of a cell that also has bins in use.
#[derive(Debug, Clone, PartialEq)]
pub struct MaskedBin {
    pub cell: CellKey,
    pub magnitudes: Range<f64>,
    pub depths: Range<f64>,
}
