//! Which cell holds a point, for cells of any sizes, in memory that follows their number.

use std::collections::BTreeMap;
use std::ops::Range;

use itertools::iproduct;
use polars::prelude::PlHashMap;

use crate::study::{Cell, wrap_longitude};
use crate::support::{Error, Result};
use std::hint;

/// Cells of like size share a sparse grid of buckets a little larger than they are.
pub struct Locator {
    levels: BTreeMap<BucketSize, PlHashMap<BucketKey, Vec<Patch>>>,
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
        let mut locator = Self { levels: BTreeMap::new() };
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

    pub fn find(&self, lon: f64, lat: f64) -> Option<u32> {
        let lon = wrap_longitude(lon);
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
