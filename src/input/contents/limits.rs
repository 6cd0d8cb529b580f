//! Which earthquakes a forecast is about.

use std::ops::Range;

use crate::input::geometry::CellKey;
use crate::support::{Error, Result};

/// The earthquakes that the forecasts are about.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct EventLimits {
    pub min_magnitude: Option<f64>,
    /// The top of the depth range. At or above sea level it leaves nothing out.
    pub min_depth: Option<f64>,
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

/// Refuses a lowest magnitude that is none of the bins' sorted lower `edges`.
pub fn check_edge(asked: f64, edges: &[f64]) -> Result<()> {
    let first_above = edges.partition_point(|&edge| edge < asked);
    match (edges[..first_above].last(), edges.get(first_above)) {
        (_, Some(&edge)) if edge == asked => Ok(()),
        (Some(low), Some(high)) => {
            Err(Error::new(format!("--min-mag {asked} lies inside the bin from {low} to {high}"))
                .remedy(format!("give --min-mag {low} or {high}")))
        }
        (Some(last), None) => {
            Err(Error::new(format!("--min-mag {asked} lies inside the open last bin, which starts at {last}"))
                .remedy(format!("give --min-mag {last}")))
        }
        (None, _) => {
            Err(Error::new(format!("--min-mag {asked} lies below the lowest bin, which starts at {}", edges[0]))
                .remedy(format!("give --min-mag {}", edges[0])))
        }
    }
}
