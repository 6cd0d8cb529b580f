//! The rectangle around some cells.

use std::fmt::{self, Display};

use super::{Cell, Grid, wrap_longitude};

/// A rectangle in degrees. Across 180°, `east` goes on beyond 180.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Extent {
    pub west: f64,
    pub east: f64,
    pub south: f64,
    pub north: f64,
}

impl Extent {
    /// The narrower of the rectangles that are cut at 180° and at 0°.
    pub fn of(cells: &[Cell]) -> Self {
        let plain = Self::around(cells, 0.0);
        let turned = Self::around(cells, 360.0);
        if turned.width() < plain.width() - 1e-6 { turned } else { plain }
    }

    /// With `turn` degrees added to the cells of the western hemisphere.
    fn around(cells: &[Cell], turn: f64) -> Self {
        let mut extent = Self { west: f64::MAX, east: f64::MIN, south: f64::MAX, north: f64::MIN };
        for cell in cells {
            let shift = if cell.lon < 0.0 { turn } else { 0.0 };
            extent.west = extent.west.min(cell.west + shift);
            extent.east = extent.east.max(cell.east + shift);
            extent.south = extent.south.min(cell.south);
            extent.north = extent.north.max(cell.north);
        }
        extent
    }

    pub fn width(&self) -> f64 {
        self.east - self.west
    }

    pub fn height(&self) -> f64 {
        self.north - self.south
    }

    /// A cell's longitude as this rectangle counts it.
    pub fn unwrap(&self, lon: f64) -> f64 {
        if lon < self.west && self.east > 180.0 { lon + 360.0 } else { lon }
    }

    pub fn to_cell(self) -> Cell {
        let centre = self.west.midpoint(self.east);
        let shift = wrap_longitude(centre) - centre;
        Cell {
            lon: tidy(centre + shift),
            lat: tidy(self.south.midpoint(self.north)),
            west: tidy(self.west + shift),
            east: tidy(self.east + shift),
            south: tidy(self.south),
            north: tidy(self.north),
        }
    }
}

impl Display for Extent {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "longitude {} to {}, ", four_decimals(self.west), four_decimals(self.east))?;
        write!(f, "latitude {} to {}", four_decimals(self.south), four_decimals(self.north))
    }
}

fn four_decimals(degrees: f64) -> f64 {
    (degrees * 1e4).round() / 1e4
}

/// Degrees without the noise of binary arithmetic.
pub fn tidy(degrees: f64) -> f64 {
    (degrees * 1e9).round() / 1e9
}

impl Grid {
    /// Whether the places are cells of one size.
    pub fn is_regular(&self) -> bool {
        self.cells().is_some_and(|cells| cells.iter().all(|cell| have_one_size(cell, &cells[0])))
    }
}

fn have_one_size(a: &Cell, b: &Cell) -> bool {
    let in_width = (a.east - a.west) - (b.east - b.west);
    let in_height = (a.north - a.south) - (b.north - b.south);
    in_width.abs() + in_height.abs() < 1e-6
}
