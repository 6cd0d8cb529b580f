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
        let around = |turn: f64| {
            let nothing = Self { west: f64::MAX, east: f64::MIN, south: f64::MAX, north: f64::MIN };
            cells.iter().fold(nothing, |extent, cell| {
                let shift = if cell.lon < 0.0 { turn } else { 0.0 };
                Self {
                    west: extent.west.min(cell.west + shift),
                    east: extent.east.max(cell.east + shift),
                    south: extent.south.min(cell.south),
                    north: extent.north.max(cell.north),
                }
            })
        };
        let (plain, turned) = (around(0.0), around(360.0));
        if turned.width() < plain.width() - 1e-6 { turned } else { plain }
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
        let [west, east, south, north] =
            [self.west, self.east, self.south, self.north].map(|edge| (edge * 1e4).round() / 1e4);
        write!(f, "longitude {west} to {east}, latitude {south} to {north}")
    }
}

/// Degrees without the noise of binary arithmetic.
pub fn tidy(degrees: f64) -> f64 {
    (degrees * 1e9).round() / 1e9
}

impl Grid {
    /// Whether the places are cells of one size.
    pub fn is_regular(&self) -> bool {
        let same = |a: &Cell, b: &Cell| {
            ((a.east - a.west) - (b.east - b.west)).abs() + ((a.north - a.south) - (b.north - b.south)).abs() < 1e-6
        };
        self.cells().is_some_and(|cells| cells.iter().all(|cell| same(cell, &cells[0])))
    }
}
