//! Which cell holds a point, for cells of any sizes, in memory that follows their number.

use std::collections::BTreeMap;
use std::hint;
use std::ops::Range;

use itertools::iproduct;
use polars::prelude::PlHashMap;

use crate::study::{Cell, LonLat, wrap_longitude};
use crate::support::{Error, Result};

/// Cells of like size share a sparse grid of buckets a little larger than they are.
pub struct Locator {
    levels: BTreeMap<BucketSize, PlHashMap<BucketKey, Vec<Patch>>>,
    lattice: Option<Lattice>,
}

/// Most grids have cells of one size in rows and columns. Nearly all points then need no search.
struct Lattice {
    corner: LonLat,
    cells_in_a_degree: f64,
    columns: usize,
    /// Row by row, with `u32::MAX` where there is none.
    cells: Vec<u32>,
}

impl Lattice {
    /// Edges may be off by this share of a cell, so a point that is nearer to one is left to the search.
    const MARGIN: f64 = 1e-3;

    fn of(cells: &[Cell]) -> Option<Self> {
        let least = |edge: fn(&Cell) -> f64| cells.iter().map(edge).fold(f64::INFINITY, f64::min);
        let corner = LonLat { lon: least(|cell| cell.west), lat: least(|cell| cell.south) };
        let cells_in_a_degree = (cells.first()?.east - cells[0].west).recip();
        let step = |from: f64, low: f64, high: f64| {
            let [low, high] = [low, high].map(|edge| (edge - from) * cells_in_a_degree);
            let error = (low - low.round()).abs().max((high - low.round() - 1.0).abs());
            (error < Self::MARGIN / 2.0).then_some(low.round() as u32 as usize)
        };
        let place = |cell: &Cell| step(corner.lon, cell.west, cell.east).zip(step(corner.lat, cell.south, cell.north));
        let places: Vec<(usize, usize)> = cells.iter().map(place).collect::<Option<_>>()?;
        let columns = places.iter().map(|&(column, _)| column + 1).max()?;
        let rows = places.iter().map(|&(_, row)| row + 1).max()?;
        let mut table = vec![u32::MAX; columns.checked_mul(rows).filter(|&size| size <= 16 * cells.len())?];
        for ((column, row), cell) in places.into_iter().zip(0..) {
            table[row * columns + column] = cell;
        }
        Some(Self { corner, cells_in_a_degree, columns, cells: table })
    }

    #[inline(always)]
    fn find(&self, lon: f64, lat: f64) -> Option<u32> {
        let step = |degrees: f64| {
            let steps = degrees * self.cells_in_a_degree;
            let whole = steps as u32;
            (Self::MARGIN..1.0 - Self::MARGIN).contains(&(steps - f64::from(whole))).then_some(whole as usize)
        };
        let column = step(lon - self.corner.lon).filter(|&column| column < self.columns)?;
        self.cells.get(step(lat - self.corner.lat)? * self.columns + column).copied().filter(|&cell| cell != u32::MAX)
    }
}

/// A cell, or one of its halves if it lies across 180 degrees.
struct Patch {
    cell: u32,
    lons: Range<f64>,
    lats: Range<f64>,
}

/// In degrees, as powers of two.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct BucketSize {
    width_power: i32,
    height_power: i32,
}

#[derive(PartialEq, Eq, Hash)]
struct BucketKey {
    x: i64,
    y: i64,
}

impl Patch {
    fn holds(&self, lon: f64, lat: f64) -> bool {
        (self.lons.start <= lon) & (lon < self.lons.end) & (self.lats.start <= lat) & (lat < self.lats.end)
    }
}

impl BucketSize {
    fn holding(cell: &Cell) -> Self {
        Self { width_power: power_above(cell.east - cell.west), height_power: power_above(cell.north - cell.south) }
    }

    fn bucket(self, lon: f64, lat: f64) -> BucketKey {
        BucketKey { x: steps(lon, self.width_power), y: steps(lat, self.height_power) }
    }
}

/// How many steps of `2^power` lie between a point beyond every coordinate and this one.
fn steps(degrees: f64, power: i32) -> i64 {
    // A float's exponent is written directly, and a positive number is rounded down by the cast: both save a call.
    let steps_in_a_degree = f64::from_bits(((1023 - power.clamp(-40, 40)) as u64) << 52);
    ((degrees + 512.0) * steps_in_a_degree) as i64
}

fn power_above(degrees: f64) -> i32 {
    (degrees * 1.01).log2().ceil() as i32
}

impl Locator {
    /// Refuses cells that overlap, since an earthquake would belong to two.
    pub fn new(cells: &[Cell]) -> Result<Self> {
        let mut locator = Self { levels: BTreeMap::new(), lattice: Lattice::of(cells) };
        for (cell, index) in cells.iter().zip(0..) {
            locator.refuse_other(cells, index)?;
            if cell.west < -180.0 {
                locator.add(cell, index, wrap_longitude(cell.west)..180.0);
            }
            if cell.east > 180.0 {
                locator.add(cell, index, -180.0..wrap_longitude(cell.east));
            }
            locator.add(cell, index, cell.west..cell.east);
        }
        for index in 0..cells.len() as u32 {
            locator.refuse_other(cells, index)?;
        }
        Ok(locator)
    }

    fn add(&mut self, cell: &Cell, index: u32, lons: Range<f64>) {
        let size = BucketSize::holding(cell);
        let buckets = self.levels.entry(size).or_default();
        let low = size.bucket(lons.start, cell.south);
        let high = size.bucket(lons.end, cell.north);
        for x in low.x..=high.x {
            for y in low.y..=high.y {
                let patch = Patch { cell: index, lons: lons.clone(), lats: cell.south..cell.north };
                buckets.entry(BucketKey { x, y }).or_default().push(patch);
            }
        }
    }

    #[inline(always)]
    pub fn find(&self, lon: f64, lat: f64) -> Option<u32> {
        let lon = wrap_longitude(lon);
        self.lattice.as_ref().and_then(|lattice| lattice.find(lon, lat)).or_else(|| self.search(lon, lat))
    }

    fn search(&self, lon: f64, lat: f64) -> Option<u32> {
        self.levels.iter().find_map(|(size, buckets)| {
            // Any patch may be the one, so all are tried without a branch. Where two overlap, the first wins.
            let found = buckets.get(&size.bucket(lon, lat))?.iter().fold(u32::MAX, |found, patch| {
                found.min(hint::select_unpredictable(patch.holds(lon, lat), patch.cell, u32::MAX))
            });
            (found != u32::MAX).then_some(found)
        })
    }

    fn holding(&self, lon: f64, lat: f64) -> impl Iterator<Item = u32> {
        let near = self.levels.iter().filter_map(move |(size, buckets)| buckets.get(&size.bucket(lon, lat))).flatten();
        near.filter(move |patch| patch.holds(lon, lat)).map(|patch| patch.cell)
    }

    fn refuse_other(&self, cells: &[Cell], index: u32) -> Result<()> {
        let cell = cells[index as usize];
        let corners = iproduct!(inside(cell.west, cell.east), inside(cell.south, cell.north));
        let mut others = corners.flat_map(|(lon, lat)| self.holding(wrap_longitude(lon), lat));
        let Some(other) = others.find(|&other| other != index).map(|other| cells[other as usize]) else {
            return Ok(());
        };
        Err(Error::new(format!(
            "the cells at lon {}, lat {} and lon {}, lat {} overlap",
            cell.lon, cell.lat, other.lon, other.lat
        ))
        .remedy("list each cell once, and check --cell-size; quadkeys must keep their leading zeros"))
    }
}

/// A little inside both edges, since edges that were rounded for printing may overlap by a hair.
fn inside(low: f64, high: f64) -> [f64; 2] {
    [0.01, 0.99].map(|share| low + share * (high - low))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::input::geometry::around;

    #[test]
    fn a_lattice_with_holes_finds_the_cell_that_holds_each_point() {
        let steps = iproduct!(0..6, 0..5).filter(|(column, row)| (column + 2 * row) % 4 != 0);
        let centre = |(column, row): (i32, i32)| LonLat {
            lon: f64::from(column) / 10.0 - 0.25,
            lat: f64::from(row) / 10.0 + 0.05,
        };
        let cells: Vec<Cell> = steps.map(|step| around(centre(step), 0.1)).collect();
        let locator = Locator::new(&cells).unwrap();
        assert!(locator.lattice.is_some());
        for (lon, lat) in iproduct!(-50..50, -20..70).map(|(x, y)| (f64::from(x) / 100.0, f64::from(y) / 100.0)) {
            let holding = cells.iter().position(|cell| cell.holds(lon, lat));
            assert_eq!(locator.find(lon, lat).map(|cell| cell as usize), holding, "{lon}, {lat}");
        }
    }
}
