//! One bin of magnitude and depth, apart from its cell.

use crate::input::geometry::snap;
use crate::input::read::context::ReadContext;
use crate::support::{Error, Result};

/// A range of depths in km.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct DepthLayer {
    pub top: f64,
    pub bottom: f64,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct BinBounds {
    /// The lower edge. Earthquakes are counted up to the next bin's, and the last bin is open.
    pub magnitude: f64,
    /// The upper edge, if the file states one. It only shows whether the bins tile.
    pub magnitude_end: Option<f64>,
    pub depths: Option<DepthLayer>,
}

impl BinBounds {
    /// The bits of the numbers as the file wrote them, for a quick look-up.
    pub fn spelling(self) -> [u64; 3] {
        let DepthLayer { top, bottom } = self.depths.unwrap_or(DepthLayer { top: f64::NAN, bottom: f64::NAN });
        [self.magnitude, top, bottom].map(f64::to_bits)
    }

    /// The bounds without the noise of their storage, if they can be right.
    pub fn snapped(self) -> Result<Self> {
        let is_layer = self.depths.is_none_or(|DepthLayer { top, bottom }| top <= bottom && (bottom - top).is_finite());
        if !self.magnitude.is_finite() || !is_layer {
            return Err(Error::new("the bin's magnitude or depths cannot be right"));
        }
        let depths = self.depths.map(|layer| DepthLayer { top: snap(layer.top), bottom: snap(layer.bottom) });
        let magnitude_end = self.magnitude_end.map(snap).filter(|&end| end > self.magnitude);
        Ok(Self { magnitude: snap(self.magnitude), magnitude_end, depths })
    }

    pub fn is_same_bin(self, other: Self) -> bool {
        self.magnitude == other.magnitude && self.depths == other.depths
    }

    pub fn is_wanted(self, context: &ReadContext) -> bool {
        let reading = context.reading;
        reading.min_mag.is_none_or(|least| self.magnitude >= snap(least))
            && context.magnitude_ceiling.is_none_or(|ceiling| self.magnitude < snap(ceiling))
            && self.depths.zip(reading.max_depth).is_none_or(|(layer, most)| layer.top < most || layer.bottom <= most)
            && self
                .depths
                .zip(reading.min_depth)
                .is_none_or(|(layer, least)| layer.bottom > least || layer.top >= least)
    }
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum BinFlag {
    InUse,
    /// Neither 0 nor 1. The bin is used, with a warning, as its rate is in pyCSEP's sums.
    Irregular,
    #[default]
    Masked,
}

impl BinFlag {
    pub fn of(value: f64) -> Result<Self> {
        match value {
            0.0 => Ok(Self::Masked),
            1.0 => Ok(Self::InUse),
            _ if value > 0.0 && value.is_finite() => Ok(Self::Irregular),
            _ => Err(Error::new(format!("the flag is {value}"))
                .remedy("a flag is 1 for a bin in use and 0 for a masked one")),
        }
    }
}
