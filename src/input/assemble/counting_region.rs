//! The cell in which an event counts.

use crate::input::contents::{CatalogEvent, EventLimits, MaskedBin, Remark, Remarks};
use crate::input::geometry::{self, Locator};
use crate::study::{Cell, Grid};
use crate::support::{Error, Result};

/// Where events count.
pub enum CountingRegion<'a> {
    /// A single time series has no place.
    Everywhere,
    Cells {
        cells: &'a [Cell],
        locator: Locator,
        masks: &'a [MaskedBin],
    },
}

impl<'a> CountingRegion<'a> {
    pub fn of(grid: &'a Grid, limits: &'a EventLimits, remarks: &mut Remarks) -> Result<Self> {
        match grid {
            Grid::Cells(cells) => Ok(Self::Cells { cells, locator: Locator::new(cells)?, masks: &limits.masks }),
            Grid::Single => {
                remarks.push(Remark::Note("The forecasts have no place, so events count wherever they are.".into()));
                Ok(Self::Everywhere)
            }
            Grid::Labels(_) => Err(Error::new("cells with labels have no positions to count a catalog into")
                .remedy("give the table lon and lat, or a column of outcomes")),
        }
    }

    pub fn cell_of(&self, event: &CatalogEvent) -> Option<u32> {
        match self {
            Self::Everywhere => Some(0),
            Self::Cells { cells, locator, masks } => {
                locator.find(event.lon, event.lat).filter(|&cell| !is_masked(event, &cells[cell as usize], masks))
            }
        }
    }
}

fn is_masked(event: &CatalogEvent, cell: &Cell, masks: &[MaskedBin]) -> bool {
    let key = geometry::key(cell);
    let masks = masks[masks.partition_point(|mask| mask.cell < key)..].iter();
    masks.take_while(|mask| mask.cell == key).any(|mask| {
        event.magnitude.is_some_and(|magnitude| mask.magnitudes.contains(&magnitude))
            && mask.depths.contains(&event.depth.unwrap_or(0.0))
    })
}
