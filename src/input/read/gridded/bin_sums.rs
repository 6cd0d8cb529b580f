//! Sums a forecast's bins into one rate for each cell, as they stream by.

use std::sync::Arc;

use itertools::Itertools;
use polars::prelude::{PlHashMap, PlIndexMap};
use polars_arrow::bitmap::MutableBitmap;

use super::bin::{BinBounds, BinFlag, DepthLayer, check_edge};
use crate::input::contents::{EventLimits, FileContents, ForecastWindow, MaskedBin, ModelIssues, Rates, checked_count};
use crate::input::geometry::{self, CellKey, snap};
use crate::input::read::context::ReadContext;
use crate::study::{Cell, Grid};
use crate::support::{Error, Result};

const MOST_BOUNDS: usize = 10_000;

struct BinnedCell {
    cell: Cell,
    rate: f64,
    /// By index into the known bounds.
    seen: MutableBitmap,
    masked: MutableBitmap,
}

pub struct BinSums<'a> {
    context: &'a ReadContext<'a>,
    known_bounds: Vec<BinBounds>,
    by_spelling: PlHashMap<[u64; 3], usize>,
    sums: PlIndexMap<CellKey, BinnedCell>,
    /// The cell that bins are added to.
    current: usize,
}

impl<'a> BinSums<'a> {
    pub fn new(context: &'a ReadContext) -> Self {
        Self {
            context,
            known_bounds: Vec::new(),
            by_spelling: PlHashMap::default(),
            sums: PlIndexMap::default(),
            current: 0,
        }
    }

    /// Turns to a cell.
    pub fn enter(&mut self, cell: Cell) -> Result<()> {
        let entry = self.sums.entry(geometry::key(&cell));
        self.current = entry.index();
        entry.or_insert(BinnedCell { cell, rate: 0.0, seen: MutableBitmap::new(), masked: MutableBitmap::new() });
        if self.current + 1 == self.sums.len() { self.context.store.take(2 * size_of::<BinnedCell>()) } else { Ok(()) }
    }

    /// Adds a bin of the cell last entered. A masked bin's rate is not looked at.
    pub fn add(&mut self, bounds: BinBounds, rate: f64, flag: BinFlag) -> Result<()> {
        let index = self.index_of(bounds)?;
        let wanted = self.known_bounds[index].is_wanted(self.context.reading);
        let (_, sum) = self.sums.get_index_mut(self.current).ok_or_else(|| Error::new("a bin lies in no cell"))?;
        if raise(&mut sum.seen, index) {
            let Cell { lon, lat, .. } = sum.cell;
            let magnitude = self.known_bounds[index].magnitude;
            return Err(Error::new(format!(
                "the cell at lon {lon}, lat {lat} has a second bin for magnitude {magnitude}"
            ))
            .remedy("list each bin once; quadkeys must keep their leading zeros"));
        }
        if flag == BinFlag::Masked {
            raise(&mut sum.masked, index);
        } else if checked_count(rate)? > 0.0 && wanted {
            sum.rate = checked_count(sum.rate + rate)?;
        }
        Ok(())
    }

    fn index_of(&mut self, bounds: BinBounds) -> Result<usize> {
        let spelling = bounds.spelling();
        if let Some(&index) = self.by_spelling.get(&spelling) {
            return Ok(index);
        }
        if self.by_spelling.len() == MOST_BOUNDS {
            return Err(Error::new(format!("there are more than {MOST_BOUNDS} different bins of magnitude and depth")));
        }
        let bounds = bounds.snapped()?;
        let index = self.known_bounds.iter().position(|known| *known == bounds).unwrap_or(self.known_bounds.len());
        if index == self.known_bounds.len() {
            self.known_bounds.push(bounds);
        }
        self.by_spelling.insert(spelling, index);
        Ok(index)
    }

    pub fn finish(mut self, format: &str, stated: Option<ForecastWindow>) -> Result<FileContents> {
        let reading = self.context.reading;
        let edges =
            self.known_bounds.iter().map(|bounds| bounds.magnitude).sorted_by(f64::total_cmp).dedup().collect_vec();
        let lowest = *edges.first().ok_or_else(|| Error::new("the forecast has no bins"))?;
        if let Some(asked) = reading.min_mag {
            check_edge(snap(asked), &edges)?;
        }
        self.refuse_missing_bins()?;
        self.sums.sort_unstable_keys();
        let wanted = self.known_bounds.iter().positions(|bounds| bounds.is_wanted(reading)).collect_vec();
        let mut cells = Vec::new();
        let mut rates = Vec::new();
        let mut masks = Vec::new();
        for (&key, sum) in &self.sums {
            let masked = wanted.iter().filter(|&&index| index < sum.masked.len() && sum.masked.get(index));
            if masked.clone().count() < wanted.len() {
                cells.push(sum.cell);
                rates.push(sum.rate);
                masks.extend(masked.map(|&index| self.mask(key, self.known_bounds[index], &edges)));
            }
        }
        if cells.is_empty() {
            return Err(Error::new("every bin is masked, or lies below --max-depth"));
        }

        let windows = self.context.windows(stated)?;
        let models = ModelIssues::repeated(Rates::F64(self.context.store.keep(rates)?).into(), windows.len());
        let mut contents = FileContents::new(format, Arc::new(Grid::Cells(cells)), windows, models);
        let layers = wanted.iter().filter_map(|&index| self.known_bounds[index].depths);
        let deepest = layers.map(|layer| layer.bottom).max_by(f64::total_cmp);
        if let Some(asked) = reading.max_depth
            && let Some(own) = deepest
            && asked != own
        {
            let warning = format!("Events count down to {asked} km, but a forecast is for depths down to {own} km.");
            contents.remarks.warnings.push(warning);
        }
        contents.limits = EventLimits {
            min_magnitude: reading.min_mag.or(Some(lowest)),
            max_depth: reading.max_depth.or(deepest),
            masks,
        };
        Ok(contents)
    }

    fn refuse_missing_bins(&self) -> Result<()> {
        let due = self.known_bounds.len();
        let Some(sum) = self.sums.values().find(|sum| sum.seen.set_bits() < due) else { return Ok(()) };
        let Cell { lon, lat, .. } = sum.cell;
        let found = sum.seen.set_bits();
        Err(Error::new(format!("the cell at lon {lon}, lat {lat} has {found} of the {due} bins"))
            .remedy("the file may be cut short; every cell needs every bin"))
    }

    /// The outermost bins are open: events above sea level belong to the top layer.
    fn mask(&self, cell: CellKey, bounds: BinBounds, edges: &[f64]) -> MaskedBin {
        let next = edges.iter().copied().find(|&edge| edge > bounds.magnitude);
        let own = bounds.depths.unwrap_or(DepthLayer { top: f64::MIN, bottom: f64::MAX });
        let top = if self.layers().any(|other| other.top < own.top) { own.top } else { f64::MIN };
        let bottom = if self.layers().any(|other| other.bottom > own.bottom) { own.bottom } else { f64::MAX };
        MaskedBin { cell, magnitudes: bounds.magnitude..next.unwrap_or(f64::MAX), depths: top..bottom }
    }

    fn layers(&self) -> impl Iterator<Item = DepthLayer> {
        self.known_bounds.iter().filter_map(|bounds| bounds.depths)
    }
}

/// Sets a bit, and tells whether it was set before.
fn raise(bits: &mut MutableBitmap, index: usize) -> bool {
    bits.extend_constant((index + 1).saturating_sub(bits.len()), false);
    let before = bits.get(index);
    bits.set(index, true);
    before
}
