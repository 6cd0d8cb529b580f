//! The size of cells that are given by their centres alone.

use itertools::Itertools;

use super::cells::{around, snap};
use crate::study::{Grid, LonLat};
use crate::support::Error;

/// The size of a cell when nothing tells it: that of the CSEP testing regions.
const USUAL_SIZE: f64 = 0.1;

pub struct SizedGrid {
    pub grid: Grid,
    /// The size of the cells is made up.
    pub cell_size_assumed: bool,
}

impl SizedGrid {
    pub fn known(grid: Grid) -> Self {
        Self { grid, cell_size_assumed: false }
    }
}

/// Square cells of the given size, else of the centres' spacing, else of the usual size.
pub fn from_centres(centres: &[LonLat], size: Option<f64>) -> SizedGrid {
    let size = size.or_else(|| spacing(centres));
    let side = size.unwrap_or(USUAL_SIZE);
    let cells = centres.iter().map(|&centre| around(centre, side)).collect();
    SizedGrid { grid: Grid::Cells(cells), cell_size_assumed: size.is_none() }
}

/// The spacing of centres that lie on a square lattice.
pub fn spacing(centres: &[LonLat]) -> Option<f64> {
    let across = sorted_gaps(centres.iter().map(|centre| centre.lon));
    let up = sorted_gaps(centres.iter().map(|centre| centre.lat));
    // Squares on a lattice of rectangles would leave strips between them where no event counts.
    if across.len() >= 3 && up.len() >= 3 && (across[0] / up[0] - 1.0).abs() > 0.01 {
        return None;
    }
    let gaps = [across, up].concat();
    let least = gaps.iter().copied().min_by(f64::total_cmp)?;
    let are_multiples = gaps.iter().all(|gap| (gap / least - (gap / least).round()).abs() < 0.01);
    (are_multiples && least >= 1e-3).then_some(least)
}

fn sorted_gaps(degrees: impl Iterator<Item = f64>) -> Vec<f64> {
    let gaps = degrees.sorted_by(f64::total_cmp).dedup().tuple_windows().map(|(a, b)| b - a);
    // The way round the back of the globe is the short one for a region across 180 degrees.
    let gaps = gaps.map(|gap| snap(gap.min(360.0 - gap)));
    gaps.filter(|&gap| gap > 1e-8).sorted_by(f64::total_cmp).collect()
}

pub fn unknown_size() -> Error {
    Error::new("the cells' centres lie on no square grid, so their size is unknown")
        .remedy("give --cell-size, or the columns lon_min, lon_max, lat_min and lat_max")
}
