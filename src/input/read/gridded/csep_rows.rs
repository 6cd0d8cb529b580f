//! Rows of the ten CSEP columns, from text or from the next-day database.

use super::bin::{BinBounds, BinFlag, DepthLayer};
use super::bin_sums::BinSums;
use crate::input::geometry::{self, CellEdges};
use crate::input::options::Reading;
use crate::input::read::context::ReadContext;
use crate::support::Result;

/// `lon0 lon1 lat0 lat1 z0 z1 mag0 mag1 rate flag`.
pub type CsepRow = [f64; 10];

#[derive(Clone, Copy)]
pub enum AxisOrder {
    LonFirst,
    LatFirst,
}

impl AxisOrder {
    pub fn of(reading: &Reading) -> Self {
        if reading.swap_lon_lat { Self::LatFirst } else { Self::LonFirst }
    }
}

pub struct CsepRows<'a> {
    pub bins: BinSums<'a>,
    order: AxisOrder,
    /// The edges in the row before, which are nearly always the same.
    last: Option<CellEdges>,
}

impl<'a> CsepRows<'a> {
    pub fn new(context: &'a ReadContext, order: AxisOrder) -> Self {
        Self { bins: BinSums::new(context), order, last: None }
    }

    pub fn add(&mut self, row: CsepRow) -> Result<()> {
        let [x0, x1, y0, y1, top, bottom, magnitude, magnitude_end, rate, flag] = row;
        let edges = match self.order {
            AxisOrder::LonFirst => CellEdges { west: x0, east: x1, south: y0, north: y1 },
            AxisOrder::LatFirst => CellEdges { west: y0, east: y1, south: x0, north: x1 },
        };
        if self.last.replace(edges) != Some(edges) {
            self.bins.enter(geometry::from_edges(edges)?)?;
        }
        let bounds =
            BinBounds { magnitude, magnitude_end: Some(magnitude_end), depths: Some(DepthLayer { top, bottom }) };
        self.bins.add(bounds, rate, BinFlag::of(flag)?)
    }
}
