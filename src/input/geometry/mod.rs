//! Cells from the ways that files give them, with edges that are exact decimal numbers.

mod locator;

use std::f64::consts::PI;

use itertools::Itertools;
pub use locator::Locator;

use super::text::quoted;
use crate::study::{Cell, Grid, wrap_longitude};
use crate::support::{Error, Result};

/// The size of a cell when nothing tells it: that of the CSEP testing regions.
const USUAL_SIZE: f64 = 0.1;
const DEEPEST_TILE: usize = 30;

fn round_to(value: f64, scale: f64) -> f64 {
    // Adding zero turns -0 into 0, which has other bits.
    (value * scale).round() / scale + 0.0
}

/// Removes the noise of 64-bit arithmetic: 42.25 + 0.05 becomes the number that `42.3` is read as.
pub fn tidy(value: f64) -> f64 {
    round_to(value, 1e10)
}

/// Also removes the noise of 32-bit storage: -125.400002 becomes -125.4.
pub fn snap(value: f64) -> f64 {
    let (coarse, fine) = (round_to(value, 1e3), round_to(value, 1e4));
    if (value - coarse).abs() <= value.abs().max(10.0) * f64::from(f32::EPSILON) {
        coarse
    } else if f64::from(fine as f32) == value {
        fine
    } else {
        tidy(value)
    }
}

pub fn check_position(lon: f64, lat: f64) -> Result<()> {
    if !(-90.0..=90.0).contains(&lat) {
        let remedy = "longitude and latitude may be swapped; for a forecast without a header, give --swap-lon-lat";
        return Err(Error::new(format!("latitude {lat} is not between -90 and 90")).remedy(remedy));
    }
    if !(-360.0..=360.0).contains(&lon) {
        return Err(
            Error::new(format!("longitude {lon} is not between -360 and 360")).remedy("give positions in degrees")
        );
    }
    Ok(())
}

pub fn centre(lon: f64, lat: f64) -> Result<[f64; 2]> {
    check_position(lon, lat)?;
    Ok([wrap_longitude(snap(lon)), snap(lat)])
}

pub fn around([lon, lat]: [f64; 2], width: f64, height: f64) -> Cell {
    let [west, east] = [-0.5, 0.5].map(|side| tidy(lon + side * width));
    let [south, north] = [-0.5, 0.5].map(|side| tidy(lat + side * height));
    Cell { lon, lat, west, east, south, north }
}

pub fn from_edges(edges: [f64; 4]) -> Result<Cell> {
    let [west, east, south, north] = edges.map(snap);
    let east = if west - east > 180.0 { east + 360.0 } else { east };
    check_position(west, south).and(check_position(west, north))?;
    if !(east - west > 1e-8 && east - west <= 360.0 && north - south > 1e-8) {
        return Err(Error::new(format!(
            "the cell from {west} to {east} east and {south} to {north} north has no area"
        ))
        .remedy("the order is west, east, south, north"));
    }
    let middle = tidy((west + east) / 2.0);
    let lon = wrap_longitude(middle);
    let turn = (lon - middle).round();
    Ok(Cell { lon, lat: tidy((south + north) / 2.0), west: tidy(west + turn), east: tidy(east + turn), south, north })
}

/// The Web-Mercator tile with this quadkey.
pub fn from_quadkey(key: &str) -> Result<Cell> {
    if !(1..=DEEPEST_TILE).contains(&key.len()) || key.bytes().any(|digit| !matches!(digit, b'0'..=b'3')) {
        return Err(Error::new(format!("{} is no quadkey", quoted(key.as_bytes())))
            .remedy(format!("a quadkey has 1 to {DEEPEST_TILE} of the digits 0 to 3")));
    }
    let index = |bit: u8| f64::from(key.bytes().fold(0_u32, |index, digit| 2 * index + u32::from(digit >> bit & 1)));
    let tiles = f64::from(1_u32 << key.len());
    let [west, east] = [0.0, 1.0].map(|side| (index(0) + side) / tiles * 360.0 - 180.0);
    let [north, south] =
        [0.0, 1.0].map(|side| (PI * (1.0 - 2.0 * (index(1) + side) / tiles)).sinh().atan().to_degrees());
    Ok(Cell { lon: (west + east) / 2.0, lat: (south + north) / 2.0, west, east, south, north })
}

/// The spacing of centres that lie on a square lattice.
pub fn spacing(centres: &[[f64; 2]]) -> Option<f64> {
    let gaps = |axis: usize| {
        let sorted = centres.iter().map(|centre| centre[axis]).sorted_by(f64::total_cmp).dedup().collect_vec();
        // The way round the back of the globe is the short one for a region across 180 degrees.
        let gaps = sorted.into_iter().tuple_windows().map(|(a, b)| b - a);
        gaps.map(|gap| snap(gap.min(360.0 - gap))).filter(|&gap| gap > 1e-8)
    };
    let axes = [0, 1].map(|axis| gaps(axis).sorted_by(f64::total_cmp).collect_vec());
    // Squares on a lattice of rectangles would leave strips between them where no event counts.
    if let [[across, _, _, ..], [up, _, _, ..]] = axes.each_ref().map(Vec::as_slice)
        && (across / up - 1.0).abs() > 0.01
    {
        return None;
    }
    let gaps = axes.concat();
    let least = gaps.iter().copied().min_by(f64::total_cmp)?;
    gaps.iter()
        .all(|gap| (gap / least - (gap / least).round()).abs() < 0.01)
        .then_some(least)
        .filter(|&size| size >= 1e-3)
}

/// Square cells, and whether their size is known rather than made up.
pub fn from_centres(centres: &[[f64; 2]], size: Option<f64>) -> (Vec<Cell>, bool) {
    let size = size.or_else(|| spacing(centres));
    let side = size.unwrap_or(USUAL_SIZE);
    (centres.iter().map(|&centre| around(centre, side, side)).collect(), size.is_some())
}

pub fn unknown_size() -> Error {
    Error::new("the cells' centres lie on no square grid, so their size is unknown")
        .remedy("give --cell-size, or the columns lon_min, lon_max, lat_min and lat_max")
}

/// What identifies a cell across files: its centre, to a tenth of a metre.
pub fn key(cell: &Cell) -> [i64; 2] {
    [cell.lon, cell.lat].map(|degrees| (snap(degrees) * 1e6).round() as i64)
}

/// A place as a message names it, with a leading blank; nothing for a single time series.
pub fn describe(grid: &Grid, cell: usize) -> String {
    match grid {
        Grid::Single => String::new(),
        Grid::Labels(labels) => format!(" in cell `{}`", labels[cell]),
        Grid::Cells(cells) => format!(" in the cell at lon {}, lat {}", cells[cell].lon, cells[cell].lat),
    }
}

/// The grid of these cells of another, in this order.
pub fn subset(grid: &Grid, chosen: &[usize]) -> Grid {
    match grid {
        Grid::Single => Grid::Single,
        Grid::Labels(labels) => Grid::Labels(chosen.iter().map(|&cell| labels[cell].clone()).collect()),
        Grid::Cells(cells) => Grid::Cells(chosen.iter().map(|&cell| cells[cell]).collect()),
    }
}

/// For each place of `wanted`, its index in `grid`.
pub fn matching(wanted: &Grid, grid: &Grid) -> Vec<Option<usize>> {
    fn by<'a, T, K: Eq + std::hash::Hash>(
        wanted: &'a [T],
        found: &'a [T],
        key: impl Fn(&'a T) -> K,
    ) -> Vec<Option<usize>> {
        let index: std::collections::HashMap<K, usize> = found.iter().map(&key).zip(0..).collect();
        wanted.iter().map(|place| index.get(&key(place)).copied()).collect()
    }
    match (wanted, grid) {
        (Grid::Single, Grid::Single) => vec![Some(0)],
        (Grid::Labels(wanted), Grid::Labels(found)) => by(wanted, found, |label| label),
        (Grid::Cells(wanted), Grid::Cells(found)) => by(wanted, found, key),
        _ => vec![None; wanted.len()],
    }
}
