//! `--regrid`: each forecast shared out over `--cells`, as if its rate were even within each of its own cells.

use std::sync::Arc;

use itertools::Itertools;
use polars::prelude::PlIndexMap;
use rayon::prelude::*;

use crate::input::contents::{BinRates, FileContents, Issue, IssuedBins, Positions, Rates, Remark, Remarks};
use crate::input::geometry::{self, Overlap};
use crate::input::read::ReadContext;
use crate::input::resources::Store;
use crate::study::{Cell, Grid};
use crate::support::text::{counted, grouped};
use crate::support::{Error, Result};

/// Edges that were rounded for printing leave slivers of about this share of a cell.
const SLIVER: f64 = 1e-4;

/// From the cells of one grid to those of the list.
struct Sharing {
    /// The cells of the list that the grid covers.
    grid: Arc<Grid>,
    /// Their targets are cells of `grid`.
    portions: Vec<Portion>,
}

struct Portion {
    source: usize,
    target: usize,
    /// Of the source's area.
    share: f64,
}

#[derive(Default)]
struct RateSums {
    before: f64,
    after: f64,
}

pub fn all(files: &mut [FileContents], context: &ReadContext, remarks: &mut Remarks) -> Result<()> {
    let list = context.cells.ok_or_else(|| {
        Error::usage("--regrid needs the cells to share the rates out over")
            .remedy("give --cells with a region or a file")
    })?;
    let targets = list.grid.cells().filter(|_| list.locator.is_some()).ok_or_else(geometry::unknown_size)?;
    let mut sums: PlIndexMap<String, RateSums> = PlIndexMap::default();
    for alike in files.chunk_by_mut(|a, b| Arc::ptr_eq(&a.grid, &b.grid)) {
        if is_on(&alike[0].grid, targets) {
            continue;
        }
        let sharing = Sharing::new(&alike[0], targets, context).map_err(|error| error.in_file(&alike[0].path))?;
        for file in alike {
            sharing.apply(file, context, &mut sums).map_err(|error| error.in_file(&file.path))?;
        }
    }
    for (name, RateSums { before, after }) in sums.iter().filter(|(_, sums)| sums.before > 0.0) {
        let outside = (100.0 * (1.0 - after / before)).max(0.0);
        remarks.push(Remark::Note(format!(
            "`{name}` is shared out over --cells by area; {outside:.2}% of its rate lies outside them."
        )));
    }
    Ok(())
}

fn is_on(grid: &Grid, targets: &[Cell]) -> bool {
    let Some(cells) = grid.cells().filter(|cells| cells.len() == targets.len()) else { return false };
    let found = geometry::matching(&Grid::Cells(targets.to_vec()), grid);
    found.into_iter().zip(targets).all(|(own, target)| own.is_some_and(|own| cells[own] == *target))
}

impl Sharing {
    fn new(file: &FileContents, targets: &[Cell], context: &ReadContext) -> Result<Self> {
        let sources = file
            .grid
            .cells()
            .ok_or_else(|| Error::new("--regrid needs cells with positions, and this forecast has none"))?;
        if file.facts.cell_size_assumed {
            return Err(geometry::unknown_size());
        }
        let overlaps = geometry::overlaps(sources, targets);
        let mut covered = vec![0.0; targets.len()];
        for overlap in &overlaps {
            covered[overlap.target as usize] += overlap.area / targets[overlap.target as usize].area();
        }
        let place = |target: usize| format!("the cell at lon {}, lat {}", targets[target].lon, targets[target].lat);
        if let Some(twice) = covered.iter().position(|&share| share > 1.0 + 100.0 * SLIVER) {
            return Err(
                Error::new(format!("the forecast's cells overlap within {}", place(twice))).remedy("check --cell-size")
            );
        }
        let (kept, lacking): (Vec<usize>, Vec<usize>) =
            (0..targets.len()).partition(|&target| covered[target] >= 1.0 - SLIVER);
        if let Some(&first) = lacking.first().filter(|_| !context.reading.common_cells || kept.is_empty()) {
            return Err(Error::new(format!(
                "the forecast does not cover {} of the {} of --cells: it has a rate for {:.1}% of {}",
                grouped(lacking.len()),
                counted(targets.len(), "cell"),
                (1000.0 * covered[first]).floor() / 10.0,
                place(first)
            ))
            .remedy("list only cells that every model covers, or give --common-cells to keep just those"));
        }
        let portions = overlaps.into_iter().filter_map(|Overlap { source, target, area }| {
            let source = source as usize;
            Some(Portion {
                source,
                target: kept.binary_search(&(target as usize)).ok()?,
                share: area / sources[source].area(),
            })
        });
        let portions = portions.collect();
        Ok(Self { grid: Arc::new(Grid::Cells(kept.iter().map(|&target| targets[target]).collect())), portions })
    }

    fn apply(
        &self,
        file: &mut FileContents,
        context: &ReadContext,
        sums: &mut PlIndexMap<String, RateSums>,
    ) -> Result<()> {
        if file.outcomes.is_some() && context.reading.catalog.is_none() {
            return Err(Error::new("the table's outcomes cannot be shared out over other cells")
                .remedy("give --catalog to count them anew"));
        }
        if !file.limits.masks.is_empty() {
            return Err(Error::new("the forecast masks some bins of a cell, and such a mask cannot be shared out")
                .remedy("give --min-mag above those bins"));
        }
        if file.issues_mut().any(|issue| issue.simulations.is_some()) {
            return Err(Error::new("synthetic catalogs that were converted keep only their cells")
                .remedy("open the catalogs themselves, which are counted on --cells"));
        }
        for model in &mut file.models {
            let sums = sums.entry(model.name.clone()).or_default();
            let mut issues = model.issues.iter_mut().flatten().collect_vec();
            let total =
                |issues: &[&mut Issue]| issues.iter().map(|issue| issue.rates.sum(0..issue.rates.len())).sum::<f64>();
            sums.before += total(&issues);
            // A forecast that is repeated for many windows stays one copy.
            issues.par_chunk_by_mut(|a, b| a.rates.is_same_memory(&b.rates)).try_for_each(|same| {
                let shared = self.issue(same[0], context.store)?;
                same.iter_mut().for_each(|issue| **issue = shared.clone());
                Ok::<_, Error>(())
            })?;
            sums.after += total(&issues);
        }
        file.grid = Arc::clone(&self.grid);
        (file.outcomes, file.binned_outcomes, file.events) = (None, None, None);
        file.facts.positions = Positions::Edges;
        Ok(())
    }

    fn issue(&self, issue: &Issue, store: &Store) -> Result<Issue> {
        let mut shared = Issue { rates: self.rates(&issue.rates, 1, store)?, ..issue.clone() };
        if let Some(IssuedBins { bins, rates: BinRates::Whole(whole) }) = &mut shared.bins {
            *whole = self.rates(whole, bins.len(), store)?;
        }
        Ok(shared)
    }

    /// Each cell has `width` rates.
    fn rates(&self, rates: &Rates, width: usize, store: &Store) -> Result<Rates> {
        let mut shared = vec![0.0; self.grid.len() * width];
        for Portion { source, target, share } in &self.portions {
            for (bin, sum) in shared[target * width..][..width].iter_mut().enumerate() {
                *sum += share * rates.get(source * width + bin);
            }
        }
        store.keep(shared).map(Rates::F64)
    }
}
