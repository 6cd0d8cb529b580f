//! The forecasts that a model issued: for each window a rate in each cell, and perhaps bins or synthetic catalogs.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use super::issued_bins::{BinRates, IssuedBins};
use super::rates::Rates;
use crate::input::resources::Store;
use crate::study::Simulations;
use crate::support::Result;

/// A model's forecasts, one for each window of its file.
pub struct ModelIssues {
    /// Empty if the model is to be named after its file.
    pub name: String,
    pub issues: Vec<Option<Issue>>,
}

impl ModelIssues {
    /// One model, named after its file, that forecasts the same for each of so many windows.
    pub fn repeated(issue: Issue, windows: usize) -> Vec<Self> {
        vec![Self { name: String::new(), issues: vec![Some(issue); windows] }]
    }

    /// Multiplies each window's forecast by its factor. A repeated forecast stays one copy for each factor.
    pub fn scale(&mut self, factors: &[f64], store: &Store) -> Result<()> {
        let mut original: Option<Rates> = None;
        let mut by_factor: HashMap<u64, Issue> = HashMap::new();
        for (issue, factor) in self.issues.iter_mut().zip(factors) {
            let Some(issue) = issue else { continue };
            if original.replace(issue.rates.clone()).is_some_and(|before| !before.is_same_memory(&issue.rates)) {
                by_factor.clear();
            }
            *issue = match by_factor.entry(factor.to_bits()) {
                Entry::Occupied(known) => known.get().clone(),
                Entry::Vacant(new) => new.insert(issue.scaled(*factor, store)?).clone(),
            };
        }
        Ok(())
    }
}

#[derive(Clone)]
pub struct Issue {
    pub rates: Rates,
    pub simulations: Option<Simulations>,
    pub bins: Option<IssuedBins>,
}

impl Issue {
    /// A gridded forecast, multiplied by a factor.
    fn scaled(&self, factor: f64, store: &Store) -> Result<Self> {
        let rates = Rates::F64(self.rates.clone().into_f64()).scaled(factor, store)?;
        let mut scaled = Self { rates, ..self.clone() };
        if let Some(IssuedBins { rates: BinRates::Whole(whole), .. }) = &mut scaled.bins {
            *whole = whole.scaled(factor, store)?;
        }
        Ok(scaled)
    }

    /// The forecast for these cells, in this order. `moved` gives each old cell's new number.
    pub fn select(&mut self, cells: &[usize], moved: &[Option<u32>], store: &Store) -> Result<()> {
        self.rates = self.rates.select(cells, 1, store)?;
        if let Some(simulations) = &mut self.simulations {
            renumber_simulations(simulations, moved);
        }
        if let Some(IssuedBins { bins, rates: BinRates::Whole(whole) }) = &mut self.bins {
            *whole = whole.select(cells, bins.len(), store)?;
        }
        Ok(())
    }
}

impl From<Rates> for Issue {
    fn from(rates: Rates) -> Self {
        Self { rates, simulations: None, bins: None }
    }
}

/// The expected count in each cell.
pub fn means(simulations: &Simulations, cells: usize) -> Vec<f64> {
    let mut means = vec![0.0; cells];
    for in_cell in simulations.events.chunk_by(|event, next| event.cell == next.cell) {
        means[in_cell[0].cell as usize] = in_cell.len() as f64 / f64::from(simulations.count);
    }
    means
}

/// Moves simulated events to a new grid. `moved` gives each old cell's new number, if it is still there.
pub fn renumber_simulations(simulations: &mut Simulations, moved: &[Option<u32>]) {
    simulations.events.retain_mut(|event| renumber(&mut event.cell, moved));
    simulations.sort();
}

/// For each of `count` cells, its position among the `kept` ones.
pub fn new_numbers(kept: &[usize], count: usize) -> Vec<Option<u32>> {
    let mut moved = vec![None; count];
    for (&old, new) in kept.iter().zip(0..) {
        moved[old] = Some(new);
    }
    moved
}

/// Gives a cell its new number, and tells whether it has one.
pub fn renumber(cell: &mut u32, moved: &[Option<u32>]) -> bool {
    let Some(&Some(new)) = moved.get(*cell as usize) else { return false };
    *cell = new;
    true
}
