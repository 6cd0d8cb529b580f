//! Gathers a forecast's bins as they stream by, and sums them over depth and into one rate for each cell.

use std::sync::Arc;

use itertools::Itertools;
use polars::prelude::PlIndexMap;

use super::bin::{BinBounds, BinFlag};
use super::bin_register::BinRegister;
use crate::input::contents::{
    BinTable, EventLimits, FileContents, FileParts, ForecastFormat, ForecastWindow, Issue, IssuedBins, ModelIssues,
    Precision, Rates, Remark, bins_from, check_edge, checked_count,
};
use crate::input::geometry::{self, CellKey, snap};
use crate::input::read::context::ReadContext;
use crate::study::{Cell, Grid};
use crate::support::{Error, Result};

struct CellSum {
    cell: Cell,
    rate: f64,
}

pub struct BinSums<'a> {
    /// That of the rates in the file.
    pub precision: Precision,
    context: &'a ReadContext<'a>,
    bins: BinRegister,
    /// Cells are numbered as they first appear.
    sums: PlIndexMap<CellKey, CellSum>,
    /// By the register's number of a magnitude, then by cell. Zeros at the end are left off.
    by_magnitude: Vec<Vec<f64>>,
    /// The cell that bins are added to.
    current: usize,
    has_irregular_flag: bool,
}

impl<'a> BinSums<'a> {
    pub fn new(context: &'a ReadContext) -> Self {
        Self {
            precision: Precision::Double,
            context,
            bins: BinRegister::default(),
            sums: PlIndexMap::default(),
            by_magnitude: Vec::new(),
            current: 0,
            has_irregular_flag: false,
        }
    }

    /// Turns to a cell.
    pub fn enter(&mut self, cell: Cell) -> Result<()> {
        let entry = self.sums.entry(geometry::key(&cell));
        self.current = entry.index();
        entry.or_insert(CellSum { cell, rate: 0.0 });
        if self.current + 1 < self.sums.len() {
            return Ok(());
        }
        self.context.store.take(2 * size_of::<CellSum>() + self.bins.len() / 4)
    }

    /// Adds a bin of the cell last entered. A masked bin's rate is not looked at.
    pub fn add(&mut self, bounds: BinBounds, rate: f64, flag: BinFlag) -> Result<()> {
        self.has_irregular_flag |= flag == BinFlag::Irregular;
        let flag = if flag == BinFlag::Irregular { BinFlag::InUse } else { flag };
        let cell = self.current;
        let bin = self.bins.find(bounds, self.context)?;
        let (_, sum) = self.sums.get_index_mut(cell).ok_or_else(|| Error::new("a bin lies in no cell"))?;
        if !bin.record(cell, flag) {
            let Cell { lon, lat, .. } = sum.cell;
            let magnitude = bin.bounds.magnitude;
            return Err(Error::new(format!(
                "the cell at lon {lon}, lat {lat} has a second bin for magnitude {magnitude}"
            ))
            .remedy("list each bin once; quadkeys must keep their leading zeros"));
        }
        if flag == BinFlag::InUse && checked_count(rate)? > 0.0 && bin.is_wanted {
            sum.rate = checked_count(sum.rate + rate)?;
            let magnitude = bin.magnitude_number;
            self.add_to_magnitude(magnitude, rate)?;
        }
        Ok(())
    }

    fn add_to_magnitude(&mut self, magnitude: usize, rate: f64) -> Result<()> {
        if self.by_magnitude.len() <= magnitude {
            self.by_magnitude.resize_with(magnitude + 1, Vec::new);
        }
        let rates = &mut self.by_magnitude[magnitude];
        if rates.capacity() <= self.current {
            let more = (self.current + 1).max(rates.len() + rates.len() / 4) - rates.len();
            self.context.store.take(more * size_of::<f64>())?;
            rates.reserve_exact(more);
        }
        if rates.len() <= self.current {
            rates.resize(self.current + 1, 0.0);
        }
        rates[self.current] += rate;
        Ok(())
    }

    pub fn finish(
        self,
        format: ForecastFormat,
        stated: Option<ForecastWindow>,
        file_parts: &FileParts,
    ) -> Result<FileContents> {
        let reading = self.context.reading;
        let edges = self.bins.edges();
        let lowest = *edges.first().ok_or_else(|| Error::new("the forecast has no bins"))?;
        if let Some(asked) = reading.min_mag {
            check_edge(snap(asked), &edges).map_err(|error| self.context.blame_experiment(error))?;
        }
        let gaps = self.bins.check_tiling()?;
        self.refuse_missing_bins()?;
        let kept = self.cells_in_use();
        if kept.is_empty() {
            return Err(Error::new("every bin is masked, or lies outside the depths and magnitudes that count"));
        }

        let rates = kept.iter().map(|&cell| self.sums[cell].rate).collect_vec();
        let bins = Some(self.issued_bins(&kept, &rates, reading.min_mag.map_or(lowest, snap))?);
        let issue = Issue { rates: Rates::F64(self.context.store.keep(rates)?), simulations: None, bins };
        let windows = self.context.windows(stated)?;
        let models = ModelIssues::repeated(issue, windows.len());
        let cells = kept.iter().map(|&cell| self.sums[cell].cell).collect_vec();
        let masks = kept.iter().zip(&cells).flat_map(|(&number, cell)| self.bins.masks(number, cell)).collect();
        let mut contents = FileContents::new(format, Arc::new(Grid::Cells(cells)), windows, models, file_parts);
        contents.remarks.extend(gaps);
        let deepest = self.bins.deepest_wanted();
        if let Some(asked) = reading.max_depth
            && let Some(own) = deepest
            && asked != own
        {
            let warning = format!("Events count down to {asked} km, but a forecast is for depths down to {own} km.");
            contents.remarks.push(Remark::Warning(warning));
        }
        // Events above sea level count in the top layer, so all tops up there are the same.
        let shallowest = self.bins.shallowest_wanted().map(|top| top.max(0.0));
        if let Some(asked) = reading.min_depth
            && let Some(own) = shallowest
            && asked.max(0.0) != own
        {
            let warning =
                format!("Events count from a depth of {asked} km, but a forecast is for depths from {own} km.");
            contents.remarks.push(Remark::Warning(warning));
        }
        if self.has_irregular_flag {
            let warning = "A forecast has a flag that is neither 0 nor 1; such a bin is taken to be in use.";
            contents.remarks.push(Remark::Warning(warning.into()));
        }
        contents.limits = EventLimits {
            min_magnitude: reading.min_mag.or(Some(lowest)),
            min_depth: reading.min_depth.map(|top| top.max(0.0)).or(shallowest),
            max_depth: reading.max_depth.or(deepest),
            masks,
        };
        Ok(contents)
    }

    /// The cells that have a bin that is wanted and not masked, by position.
    fn cells_in_use(&self) -> Vec<usize> {
        let keys = self.sums.keys().collect_vec();
        (0..keys.len()).filter(|&cell| self.bins.is_in_use(cell)).sorted_unstable_by_key(|&cell| keys[cell]).collect()
    }

    fn issued_bins(&self, cells: &[usize], totals: &[f64], least: f64) -> Result<IssuedBins> {
        let ceiling = self.context.magnitude_ceiling.map_or(f64::INFINITY, snap);
        let edges = self.bins.edges().into_iter().filter(|edge| (least..ceiling).contains(edge)).collect_vec();
        let columns = edges.iter().map(|&edge| self.rates_at(edge)).collect_vec();
        let table = BinTable {
            totals,
            rate: |cell: usize, bin: usize| columns[bin].get(cells[cell]).copied().unwrap_or(0.0),
            precision: self.precision,
        };
        table.keep(bins_from(edges)?, self.context.store)
    }

    fn rates_at(&self, magnitude: f64) -> &[f64] {
        let rates = self.bins.magnitude_number(magnitude).and_then(|number| self.by_magnitude.get(number));
        rates.map_or(&[], Vec::as_slice)
    }

    fn refuse_missing_bins(&self) -> Result<()> {
        let Some(cell) = self.bins.first_incomplete(self.sums.len()) else { return Ok(()) };
        let Cell { lon, lat, .. } = self.sums[cell].cell;
        let found = self.bins.count_in(cell);
        let due = self.bins.len();
        Err(Error::new(format!("the cell at lon {lon}, lat {lat} has {found} of the {due} bins"))
            .remedy("the file may be cut short; every cell needs every bin"))
    }
}
