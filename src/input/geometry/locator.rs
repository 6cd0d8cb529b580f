//! Which cell holds a point, for cells of any sizes, in memory that follows their number.

use std::collections::BTreeMap;

use itertools::iproduct;
use polars::prelude::PlHashMap;

use crate::study::{Cell, wrap_longitude};
use crate::support::{Error, Result};

/// A cell, or one of its halves if it lies across 180 degrees.
#[derive(Clone, Copy)]
struct Patch {
    cell: u32,
    lons: [f64; 2],
    lats: [f64; 2],
}

type Buckets = PlHashMap<[i64; 2], Vec<Patch>>;

/// Cells of like size share a sparse grid of buckets a little larger than they are.
pub struct Locator(BTreeMap<[i32; 2], Buckets>);

impl Locator {
    /// Refuses cells that overlap, since an earthquake would belong to two.
    pub fn new(cells: &[Cell]) -> Result<Self> {
        let mut locator = Self(BTreeMap::new());
        for (cell, index) in cells.iter().zip(0..) {
            locator.refuse_other(cells, index)?;
            let lats = [cell.south, cell.north];
            let level = [cell.east - cell.west, cell.north - cell.south].map(|size| (size * 1.01).log2().ceil() as i32);
            let buckets = locator.0.entry(level).or_default();
            let beyond = [
                (cell.west < -180.0).then(|| [wrap_longitude(cell.west), 180.0]),
                (cell.east > 180.0).then(|| [-180.0, wrap_longitude(cell.east)]),
            ];
            for lons in beyond.into_iter().flatten().chain([[cell.west, cell.east]]) {
                let [low, high] = [0, 1].map(|side| bucket(level, lons[side], lats[side]));
                for (x, y) in iproduct!(low[0]..=high[0], low[1]..=high[1]) {
                    buckets.entry([x, y]).or_default().push(Patch { cell: index, lons, lats });
                }
            }
        }
        (0..cells.len() as u32).try_for_each(|index| locator.refuse_other(cells, index))?;
        Ok(locator)
    }

    pub fn find(&self, lon: f64, lat: f64) -> Option<u32> {
        self.holding(wrap_longitude(lon), lat).next()
    }

    fn holding(&self, lon: f64, lat: f64) -> impl Iterator<Item = u32> {
        let near = self.0.iter().filter_map(move |(&level, buckets)| buckets.get(&bucket(level, lon, lat))).flatten();
        let within = |[low, high]: [f64; 2], value| (low..high).contains(&value);
        near.filter(move |patch| within(patch.lons, lon) && within(patch.lats, lat)).map(|patch| patch.cell)
    }

    fn refuse_other(&self, cells: &[Cell], index: u32) -> Result<()> {
        let cell = cells[index as usize];
        // A little inside the corners, since edges that were rounded for printing may overlap by a hair.
        let inside = |low: f64, high: f64| [0.01, 0.99].map(|share| low + share * (high - low));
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

fn bucket(level: [i32; 2], lon: f64, lat: f64) -> [i64; 2] {
    [(lon, level[0]), (lat, level[1])].map(|(degrees, level)| (degrees / 2_f64.powi(level)).floor() as i64)
}
