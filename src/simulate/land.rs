//! A rough outline of Italy with a belt of faults along it. Distances are in km on a flat map.

use std::collections::HashMap;

use itertools::Itertools;

use crate::study::{Cell, Extent, LonLat};

pub const KM_PER_DEGREE_EAST: f64 = 82.6;
pub const KM_PER_DEGREE_NORTH: f64 = 111.2;

const fn at(lon: f64, lat: f64) -> LonLat {
    LonLat { lon, lat }
}

#[rustfmt::skip]
const COASTS: [&[LonLat]; 3] = [
    &[
        at(7.5, 43.8), at(6.8, 45.1), at(7.0, 45.9), at(8.4, 46.4), at(9.0, 45.9), at(10.5, 46.8), at(12.2, 47.1),
        at(13.7, 46.5), at(13.7, 45.7), at(12.3, 45.4), at(12.4, 44.2), at(13.6, 43.6), at(14.1, 42.6), at(15.2, 41.9),
        at(16.2, 41.9), at(16.0, 41.4), at(18.0, 40.7), at(18.5, 40.1), at(18.3, 39.8), at(17.0, 40.5), at(16.5, 39.8),
        at(17.2, 39.2), at(16.6, 38.7), at(16.1, 37.9), at(15.6, 38.0), at(16.1, 38.9), at(15.6, 40.0), at(14.9, 40.3),
        at(13.7, 41.2), at(12.6, 41.4), at(11.1, 42.4), at(10.5, 43.0), at(10.1, 44.0), at(8.8, 44.4),
    ],
    &[
        at(12.4, 37.8), at(12.8, 38.2), at(14.0, 38.0), at(15.6, 38.3), at(15.1, 37.5), at(15.2, 36.7), at(14.4, 36.8),
    ],
    &[
        at(8.2, 40.9), at(9.2, 41.3), at(9.8, 40.5), at(9.6, 39.2), at(8.6, 38.9), at(8.4, 39.2), at(8.5, 40.2),
    ],
];

#[rustfmt::skip]
const BELT: &[LonLat] = &[
    at(10.2, 44.4), at(12.0, 43.8), at(13.2, 42.7), at(14.3, 41.6), at(15.6, 40.6), at(16.3, 39.3), at(15.8, 38.2),
    at(14.8, 37.6),
];

/// The land's area in square degrees.
const AREA: f64 = 34.0;

/// Equal cells that cover the land.
pub struct LandGrid {
    pub cells: Vec<Cell>,
    /// Of a cell, in degrees.
    side: f64,
    numbers: HashMap<Tile, u32>,
}

/// A possible cell, counted from 0° east and 0° north.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Tile {
    column: i64,
    row: i64,
}

impl Tile {
    fn centre(self, side: f64) -> LonLat {
        at((self.column as f64 + 0.5) * side, (self.row as f64 + 0.5) * side)
    }

    fn to_cell(self, side: f64) -> Cell {
        let extent = Extent {
            west: self.column as f64 * side,
            east: (self.column + 1) as f64 * side,
            south: self.row as f64 * side,
            north: (self.row + 1) as f64 * side,
        };
        extent.to_cell()
    }
}

struct RankedTile {
    tile: Tile,
    offshore: f64,
}

impl LandGrid {
    /// The `count` cells that lie furthest inland, of a size at which they cover the land.
    pub fn new(count: usize) -> Self {
        let ideal = (AREA / count as f64).sqrt();
        let second_digit = 10f64.powf(ideal.log10().floor() - 1.0);
        let side = (ideal / second_digit).ceil() * second_digit;

        let columns = (6.0 / side) as i64..=(19.0 / side) as i64;
        let rows = (36.0 / side) as i64..=(48.0 / side) as i64;
        let tiles = columns.cartesian_product(rows).map(|(column, row)| Tile { column, row });
        let ranked = tiles.map(|tile| RankedTile { tile, offshore: offshore(tile.centre(side)) });
        let inland = ranked.k_smallest_by(count, |a, b| a.offshore.total_cmp(&b.offshore));
        let chosen = inland.map(|ranked| ranked.tile).sorted().collect_vec();
        let cells = chosen.iter().map(|tile| tile.to_cell(side)).collect();
        Self { cells, side, numbers: chosen.into_iter().zip(0..).collect() }
    }

    pub fn cell_at(&self, point: LonLat) -> Option<u32> {
        let tile = Tile { column: self.tiles_up_to(point.lon), row: self.tiles_up_to(point.lat) };
        self.numbers.get(&tile).copied()
    }

    fn tiles_up_to(&self, degrees: f64) -> i64 {
        (degrees / self.side + 1e-9).floor() as i64
    }

    /// The side of a cell in km.
    pub fn cell_size(&self) -> f64 {
        self.side * KM_PER_DEGREE_NORTH
    }
}

pub fn squared_distance(a: LonLat, b: LonLat) -> f64 {
    ((a.lon - b.lon) * KM_PER_DEGREE_EAST).powi(2) + ((a.lat - b.lat) * KM_PER_DEGREE_NORTH).powi(2)
}

/// A straight piece of the coast or of the belt.
struct Leg {
    from: LonLat,
    to: LonLat,
}

impl Leg {
    fn squared_distance(&self, point: LonLat) -> f64 {
        let Self { from, to } = *self;
        let length = squared_distance(from, to);
        let along = (squared_distance(from, point) + length - squared_distance(to, point)) / (2.0 * length);
        let share = along.clamp(0.0, 1.0);
        let nearest = at(from.lon + share * (to.lon - from.lon), from.lat + share * (to.lat - from.lat));
        squared_distance(point, nearest)
    }

    /// Whether a line from the point due east crosses this leg.
    fn lies_east_of(&self, point: LonLat) -> bool {
        let Self { from, to } = *self;
        (from.lat > point.lat) != (to.lat > point.lat)
            && point.lon < from.lon + (point.lat - from.lat) / (to.lat - from.lat) * (to.lon - from.lon)
    }
}

fn distance_to_nearest(point: LonLat, legs: impl Iterator<Item = Leg>) -> f64 {
    legs.map(|leg| leg.squared_distance(point)).fold(f64::MAX, f64::min).sqrt()
}

pub fn distance_to_belt(point: LonLat) -> f64 {
    distance_to_nearest(point, BELT.iter().tuple_windows().map(|(&from, &to)| Leg { from, to }))
}

fn coast() -> impl Iterator<Item = Leg> {
    COASTS.iter().flat_map(|ring| ring.iter().circular_tuple_windows()).map(|(&from, &to)| Leg { from, to })
}

/// The distance from the coast, negative on land.
fn offshore(point: LonLat) -> f64 {
    let distance = distance_to_nearest(point, coast());
    let is_on_land = coast().filter(|leg| leg.lies_east_of(point)).count() % 2 == 1;
    if is_on_land { -distance } else { distance }
}
