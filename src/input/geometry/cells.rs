//! One cell from its centre, its edges or its quadkey.

use std::f64::consts::PI;
use std::fmt::{self, Display};

use crate::input::text::quoted;
use crate::study::{Cell, LonLat, wrap_longitude};
use crate::support::{Error, Result};

const DEEPEST_TILE: usize = 30;

/// In degrees.
#[derive(Debug, Clone, Copy)]
pub struct CellSize {
    pub width: f64,
    pub height: f64,
}

impl CellSize {
    pub fn of(cell: &Cell) -> Self {
        Self { width: tidy(cell.east - cell.west), height: tidy(cell.north - cell.south) }
    }
}

impl Display for CellSize {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} x {}", self.width, self.height)
    }
}

/// A cell's edges as a file gives them, before they are checked.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct CellEdges {
    pub west: f64,
    pub east: f64,
    pub south: f64,
    pub north: f64,
}

impl From<[f64; 4]> for CellEdges {
    /// From columns in CSEP's order.
    fn from([west, east, south, north]: [f64; 4]) -> Self {
        Self { west, east, south, north }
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

pub fn centre(lon: f64, lat: f64) -> Result<LonLat> {
    check_position(lon, lat)?;
    Ok(LonLat { lon: wrap_longitude(snap(lon)), lat: snap(lat) })
}

/// The square cell around a centre.
pub fn around(centre: LonLat, side: f64) -> Cell {
    let LonLat { lon, lat } = centre;
    let half = 0.5 * side;
    Cell { lon, lat, west: tidy(lon - half), east: tidy(lon + half), south: tidy(lat - half), north: tidy(lat + half) }
}

pub fn from_edges(edges: CellEdges) -> Result<Cell> {
    if let Some(tile) = tile_with(edges) {
        return Ok(tile);
    }
    let west = snap(edges.west);
    let east = snap(edges.east);
    let south = snap(edges.south);
    let north = snap(edges.north);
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
    Ok(tile(tile_index(key, 0), tile_index(key, 1), f64::from(1_u32 << key.len())))
}

/// The tile that has these edges, to the precision of 32 bits. Snapping them would make another cell of it.
fn tile_with(CellEdges { west, east, south, north }: CellEdges) -> Option<Cell> {
    let width = east - west;
    let tiles = (360.0 / width).log2().round().exp2();
    let slack = (0.01 * width).min(2e-5);
    // Near the equator, a square of degrees is all but a tile.
    let is_square = (north - south - width).abs() < 1e-9;
    if is_square || tiles < 2.0 || (360.0 / tiles - width).abs() > 2.0 * slack || !(-180.0..180.0).contains(&west) {
        return None;
    }
    let column = ((west + 180.0) / 360.0 * tiles).round();
    let row = ((1.0 - north.to_radians().tan().asinh() / PI) / 2.0 * tiles).round();
    let found = tile(column, row, tiles);
    let misfits = [found.west - west, found.east - east, found.south - south, found.north - north];
    misfits.iter().all(|misfit| misfit.abs() <= slack).then_some(found)
}

/// One of `tiles` x `tiles`, counted from the north-west.
fn tile(column: f64, row: f64, tiles: f64) -> Cell {
    let west = column / tiles * 360.0 - 180.0;
    let east = (column + 1.0) / tiles * 360.0 - 180.0;
    let north = mercator_latitude(row, tiles);
    let south = mercator_latitude(row + 1.0, tiles);
    Cell { lon: (west + east) / 2.0, lat: (south + north) / 2.0, west, east, south, north }
}

/// The number that is spelled by one bit of each digit.
fn tile_index(key: &str, bit: u8) -> f64 {
    f64::from(key.bytes().fold(0_u32, |index, digit| 2 * index + u32::from(digit >> bit & 1)))
}

/// The northern edge of a row of tiles.
fn mercator_latitude(row: f64, tiles: f64) -> f64 {
    (PI * (1.0 - 2.0 * row / tiles)).sinh().atan().to_degrees()
}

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
    let coarse = round_to(value, 1e3);
    let fine = round_to(value, 1e4);
    if (value - coarse).abs() <= value.abs().max(10.0) * f64::from(f32::EPSILON) {
        coarse
    } else if f64::from(fine as f32) == value {
        fine
    } else {
        tidy(value)
    }
}
