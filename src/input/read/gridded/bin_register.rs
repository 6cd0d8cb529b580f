//! The distinct bins of magnitude and depth in a file, and the cells that have each or mask it.

use itertools::Itertools;
use polars::prelude::PlIndexMap;
use polars_arrow::bitmap::MutableBitmap;

use super::bin::{BinBounds, BinFlag, DepthLayer};
use crate::input::contents::tiling::{self, Axis};
use crate::input::contents::{MOST_BINS, MaskedBin, Remarks};
use crate::input::geometry;
use crate::input::read::context::ReadContext;
use crate::study::Cell;
use crate::support::{Error, Result};

#[derive(Default)]
pub struct BinRegister {
    bins: Vec<KnownBin>,
    /// The distinct lower edges, as they first appear.
    magnitudes: Vec<f64>,
    by_spelling: PlIndexMap<[u64; 3], usize>,
    /// The spelling after the last one found. Nearly every cell lists its bins in the same order.
    next_spelling: usize,
}

pub struct KnownBin {
    pub bounds: BinBounds,
    pub is_wanted: bool,
    /// The same for all depth layers of a magnitude.
    pub magnitude_number: usize,
    seen: CellSet,
    masked: CellSet,
}

impl KnownBin {
    /// Notes that a cell has this bin, and tells whether that is news.
    pub fn record(&mut self, cell: usize, flag: BinFlag) -> bool {
        if self.seen.contains(cell) {
            return false;
        }
        self.seen.insert(cell);
        if flag == BinFlag::Masked {
            self.masked.insert(cell);
        }
        true
    }
}

impl BinRegister {
    pub fn len(&self) -> usize {
        self.bins.len()
    }

    /// The bin with these bounds, which is added if it is new.
    pub fn find(&mut self, bounds: BinBounds, context: &ReadContext) -> Result<&mut KnownBin> {
        let spelling = bounds.spelling();
        let position = match self.by_spelling.get_index(self.next_spelling) {
            Some((next, _)) if *next == spelling => self.next_spelling,
            _ => self.by_spelling.get_index_of(&spelling).map_or_else(|| self.add_spelling(bounds, context), Ok)?,
        };
        self.next_spelling = position + 1;
        Ok(&mut self.bins[self.by_spelling[position]])
    }

    fn add_spelling(&mut self, written: BinBounds, context: &ReadContext) -> Result<usize> {
        if self.by_spelling.len() == MOST_BINS {
            return Err(Error::new(format!("there are more than {MOST_BINS} different bins of magnitude and depth")));
        }
        let bounds = written.snapped()?;
        let index = self.bins.iter().position(|known| known.bounds.is_same_bin(bounds)).unwrap_or(self.bins.len());
        if index == self.bins.len() {
            let magnitude_number = self.magnitude_number(bounds.magnitude).unwrap_or(self.magnitudes.len());
            if magnitude_number == self.magnitudes.len() {
                self.magnitudes.push(bounds.magnitude);
            }
            let is_wanted = bounds.is_wanted(context);
            self.bins.push(KnownBin {
                bounds,
                is_wanted,
                magnitude_number,
                seen: CellSet::default(),
                masked: CellSet::default(),
            });
        }
        self.by_spelling.insert(written.spelling(), index);
        Ok(self.by_spelling.len() - 1)
    }

    pub fn magnitude_number(&self, magnitude: f64) -> Option<usize> {
        self.magnitudes.iter().position(|&known| known == magnitude)
    }

    /// The lower edges of all magnitudes, wanted or not, in rising order.
    pub fn edges(&self) -> Vec<f64> {
        self.magnitudes.iter().copied().sorted_by(f64::total_cmp).collect()
    }

    /// The first of so many cells that lacks a bin.
    pub fn first_incomplete(&self, cells: usize) -> Option<usize> {
        let lacking = self.bins.iter().filter(|bin| bin.seen.len() < cells);
        lacking.filter_map(|bin| (0..cells).find(|&cell| !bin.seen.contains(cell))).min()
    }

    pub fn count_in(&self, cell: usize) -> usize {
        self.bins.iter().filter(|bin| bin.seen.contains(cell)).count()
    }

    pub fn is_in_use(&self, cell: usize) -> bool {
        self.wanted().any(|bin| !bin.masked.contains(cell))
    }

    /// Refuses wanted bins that overlap, and warns of gaps between them.
    pub fn check_tiling(&self) -> Result<Remarks> {
        let bounds = || self.wanted().map(|bin| bin.bounds);
        let magnitudes = bounds().filter_map(|bin| Some(bin.magnitude..bin.magnitude_end?));
        let layers = bounds().filter_map(|bin| bin.depths).map(|layer| layer.top..layer.bottom);
        let gaps = [tiling::check(Axis::Magnitude, magnitudes)?, tiling::check(Axis::Depth, layers)?];
        Ok(gaps.into_iter().flatten().collect())
    }

    pub fn shallowest_wanted(&self) -> Option<f64> {
        self.wanted().filter_map(|bin| bin.bounds.depths).map(|layer| layer.top).min_by(f64::total_cmp)
    }

    pub fn deepest_wanted(&self) -> Option<f64> {
        self.wanted().filter_map(|bin| bin.bounds.depths).map(|layer| layer.bottom).max_by(f64::total_cmp)
    }

    /// The wanted bins that the cell with this number masks.
    pub fn masks(&self, number: usize, cell: &Cell) -> impl Iterator<Item = MaskedBin> {
        self.wanted().filter(move |bin| bin.masked.contains(number)).map(|bin| self.mask(cell, bin.bounds))
    }

    /// The outermost bins are open: events above sea level belong to the top layer.
    fn mask(&self, cell: &Cell, bounds: BinBounds) -> MaskedBin {
        let next = self.magnitudes.iter().copied().filter(|&edge| edge > bounds.magnitude).fold(f64::MAX, f64::min);
        let own = bounds.depths.unwrap_or(DepthLayer { top: f64::MIN, bottom: f64::MAX });
        let top = if self.layers().any(|other| other.top < own.top) { own.top } else { f64::MIN };
        let bottom = if self.layers().any(|other| other.bottom > own.bottom) { own.bottom } else { f64::MAX };
        MaskedBin { cell: geometry::key(cell), magnitudes: bounds.magnitude..next, depths: top..bottom }
    }

    fn wanted(&self) -> impl Iterator<Item = &KnownBin> {
        self.bins.iter().filter(|bin| bin.is_wanted)
    }

    fn layers(&self) -> impl Iterator<Item = DepthLayer> {
        self.bins.iter().filter_map(|bin| bin.bounds.depths)
    }
}

#[derive(Default)]
struct CellSet(MutableBitmap);

impl CellSet {
    fn len(&self) -> usize {
        self.0.set_bits()
    }

    fn contains(&self, cell: usize) -> bool {
        cell < self.0.len() && self.0.get(cell)
    }

    fn insert(&mut self, cell: usize) {
        if cell >= self.0.len() {
            // Room for the next cells too, since growing by single bits is slow.
            self.0.extend_constant(cell + 512 - self.0.len(), false);
        }
        self.0.set(cell, true);
    }
}
