//! Finding the places of one grid in another.

use super::cells::snap;
use crate::study::{Cell, Grid};

/// What identifies a cell across files: its centre in millionths of a degree, which is a tenth of a metre.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct CellKey {
    pub lon: i64,
    pub lat: i64,
}

pub fn key(cell: &Cell) -> CellKey {
    CellKey { lon: millionths(cell.lon), lat: millionths(cell.lat) }
}

fn millionths(degrees: f64) -> i64 {
    (snap(degrees) * 1e6).round() as i64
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
