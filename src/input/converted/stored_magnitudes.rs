//! The magnitudes in the metadata of version 2, on their way in and out.

use std::sync::Arc;

use itertools::Itertools;

use super::metadata::{BinnedOutcomesEntry, BinsEntry, Metadata, SplitsEntry};
use crate::input::contents::{
    BinRates, Issue, IssuedBins, MOST_BINS, MagnitudeDistribution, ModelIssues, new_numbers, outcome_cases, renumber,
};
use crate::study::{BinnedOutcomes, Case, MagnitudeBins, MagnitudeCase, MagnitudeSplit, Model, Outcomes, Simulations};

/// `column` is the name for a column of whole bins, should the model need one.
pub fn bins_entry(model: &Model, column: impl FnOnce() -> String) -> Option<BinsEntry> {
    let magnitudes = model.magnitudes.as_ref()?;
    let has_whole_bins = magnitudes
        .splits
        .iter()
        .flatten()
        .any(|split| matches!(split, MagnitudeSplit::F32(_) | MagnitudeSplit::F64(_)));
    Some(BinsEntry {
        edges: magnitudes.bins.edges().to_vec(),
        deviation: magnitudes.deviation,
        column: has_whole_bins.then(column),
    })
}

pub fn splits_entry(model: &Model) -> Option<SplitsEntry> {
    let mut entry = SplitsEntry::default();
    for split in &model.magnitudes.as_ref()?.splits {
        let Some(MagnitudeSplit::Distribution(shares)) = split else {
            entry.distribution_of_window.push(None);
            continue;
        };
        if entry.distributions.last().is_none_or(|last| last[..] != shares[..]) {
            entry.distributions.push(shares.to_vec());
        }
        entry.distribution_of_window.push(Some(entry.distributions.len() - 1));
    }
    entry.simulated = model.simulations.iter().flatten().map(magnitudes_of).collect();
    Some(entry)
}

fn magnitudes_of(simulations: &Simulations) -> Vec<f64> {
    simulations.events.iter().map(|event| event.magnitude).collect()
}

pub fn outcomes_entry(binned: &BinnedOutcomes) -> BinnedOutcomesEntry {
    BinnedOutcomesEntry {
        edges: binned.bins.edges().to_vec(),
        cases: binned.cases.iter().map(|case| (case.time, case.cell, case.magnitude, case.observed)).collect(),
    }
}

/// A column of whole bins that the metadata names.
pub struct StoredBinColumn<'a> {
    pub name: &'a str,
    /// The column of the model's forecasts.
    pub forecast: &'a str,
    pub bins: MagnitudeBins,
}

impl Metadata {
    pub fn bin_columns(&self) -> impl Iterator<Item = StoredBinColumn<'_>> {
        self.models.iter().filter_map(|model| {
            let entry = model.magnitudes.as_ref()?;
            let bins = self.bins(&entry.edges)?;
            Some(StoredBinColumn { name: entry.column.as_deref()?, forecast: &model.column, bins })
        })
    }

    /// Bins start at the lowest magnitude.
    fn bins(&self, edges: &[f64]) -> Option<MagnitudeBins> {
        let bins = MagnitudeBins::new(edges.to_vec()).filter(|bins| bins.len() <= MOST_BINS)?;
        (bins.starting_at(self.min_magnitude?) == Some(0)).then_some(bins)
    }

    /// Whether the bins, distributions and simulated magnitudes are such as this program writes.
    pub(super) fn has_sound_magnitudes(&self) -> bool {
        for (index, model) in self.models.iter().enumerate() {
            let Some(entry) = &model.magnitudes else { continue };
            let mut distributions = self.splits(index).into_iter().flat_map(|splits| &splits.distributions);
            let is_sound = self.bins(&entry.edges).is_some()
                && entry.deviation >= 0.0
                && distributions.all(|shares| is_distribution(shares, entry.edges.len()));
            if !is_sound {
                return false;
            }
        }
        self.bulk.binned_outcomes.as_ref().is_none_or(|entry| self.bins(&entry.edges).is_some())
    }

    fn splits(&self, model: usize) -> Option<&SplitsEntry> {
        self.bulk.magnitudes.get(model)?.as_ref()
    }

    /// The magnitudes of a window's simulated events, or nothing if they were not stored.
    pub(super) fn simulated_magnitudes(&self, model: usize, window: usize) -> &[f64] {
        self.splits(model).and_then(|splits| splits.simulated.get(window)).map_or(&[], Vec::as_slice)
    }

    /// Gives their distributions to the issues of the stored model `index`, which are for the stored `windows`.
    pub(super) fn restore_distributions(&self, index: usize, model: &mut ModelIssues, windows: &[usize]) {
        let Some(entry) = &self.models[index].magnitudes else { return };
        let Some(bins) = self.bins(&entry.edges) else { return };
        let Some(splits) = self.splits(index) else { return };
        let distributions: Vec<Arc<[f64]>> = splits.distributions.iter().map(|shares| shares[..].into()).collect();
        for (issue, &window) in model.issues.iter_mut().zip(windows) {
            if let Some(Issue { bins: issued, .. }) = issue
                && let Some(&Some(distribution)) = splits.distribution_of_window.get(window)
                && let Some(shares) = distributions.get(distribution)
            {
                let distribution = MagnitudeDistribution { shares: Arc::clone(shares), deviation: entry.deviation };
                *issued = Some(IssuedBins { bins: bins.clone(), rates: BinRates::Distribution(distribution) });
            }
        }
    }

    /// The outcomes by bin in the stored `windows` and the `moved` cells, if they add up to the table's.
    pub(super) fn binned_outcomes(
        &self,
        outcomes: &[Case],
        windows: &[usize],
        moved: &[Option<u32>],
    ) -> Option<BinnedOutcomes> {
        let entry = self.bulk.binned_outcomes.as_ref()?;
        let times = new_numbers(windows, self.windows.len());
        let mut cases = Vec::new();
        for &(time, cell, magnitude, observed) in &entry.cases {
            let mut case = MagnitudeCase { time, cell, magnitude, observed };
            if observed > 0.0 && renumber(&mut case.time, &times) && renumber(&mut case.cell, moved) {
                cases.push(case);
            }
        }
        let binned = BinnedOutcomes { bins: self.bins(&entry.edges)?, cases };
        are_alike(&Outcomes::new(outcome_cases(&binned.cases)), &Outcomes::new(outcomes.to_vec())).then_some(binned)
    }
}

fn is_distribution(shares: &[f64], bins: usize) -> bool {
    shares.len() == bins && shares.iter().all(|&share| share >= 0.0) && (shares.iter().sum::<f64>() - 1.0).abs() < 1e-9
}

/// Outcomes that are not whole may have been summed in another order.
fn are_alike(a: &Outcomes, b: &Outcomes) -> bool {
    a.cases().len() == b.cases().len()
        && a.cases()
            .iter()
            .zip_eq(b.cases())
            .all(|(a, b)| a.time == b.time && a.cell == b.cell && (a.observed - b.observed).abs() <= 1e-12 * a.observed)
}
