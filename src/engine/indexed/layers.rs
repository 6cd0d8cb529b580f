//! How a stored or derived model's forecasts divide among magnitudes.
//!
//! A mean of models is the sum of their layers. A transformation changes a cell's rate and keeps its shares.

use super::source::Source;
use crate::kernels::vector;
use crate::stats::Undefined;
use crate::study::{MagnitudeBins, MagnitudeSplit, Magnitudes, Rate, Study, with_values};

/// One stored model's part of a window's forecast.
pub struct MagnitudeLayer {
    /// By cell.
    pub rates: Vec<f64>,
    shares: LayerShares,
}

enum LayerShares {
    Distribution(Vec<f64>),
    /// The shares of the first cell, then those of the second, and so on.
    ByCell(Vec<f64>),
}

impl MagnitudeLayer {
    /// Adds a cell's rate in each bin.
    pub fn add_cell(&self, cell: usize, bins: &mut [f64]) {
        let shares = match &self.shares {
            LayerShares::Distribution(shares) => shares,
            LayerShares::ByCell(shares) => &shares[cell * bins.len()..],
        };
        for (bin, share) in bins.iter_mut().zip(shares) {
            *bin += self.rates[cell] * share;
        }
    }

    /// Adds the rate of all cells in each bin.
    pub fn add_all_cells(&self, bins: &mut [f64]) {
        match &self.shares {
            LayerShares::Distribution(shares) => vector::add_scaled(shares, vector::sum(&self.rates), bins),
            LayerShares::ByCell(_) => (0..self.rates.len()).for_each(|cell| self.add_cell(cell, bins)),
        }
    }
}

impl Source {
    /// The finest bins that all the stored models behind it share.
    pub fn bins(&self, study: &Study) -> Result<MagnitudeBins, Undefined> {
        let mut shared: Option<MagnitudeBins> = None;
        for stored in self.stored() {
            let magnitudes = study.models[stored.model].magnitudes.as_ref().ok_or(Undefined::NoMagnitudes)?;
            let own = magnitudes.bins.tail(stored.first_bin);
            shared = Some(match shared {
                Some(others) => others.shared_with(&own).ok_or(Undefined::DifferentBins)?,
                None => own,
            });
        }
        shared.ok_or(Undefined::NoMagnitudes)
    }

    /// Each bin's share at a time, if that is the same in every cell.
    pub fn distribution(&self, study: &Study, time: usize, bins: &MagnitudeBins) -> Option<Vec<f64>> {
        let mut common: Option<Vec<f64>> = None;
        for stored in self.stored() {
            let magnitudes = study.models[stored.model].magnitudes.as_ref()?;
            let Some(MagnitudeSplit::Distribution(shares)) = &magnitudes.splits[time] else { return None };
            let own = Rebinning::new(magnitudes, stored.first_bin, bins).shares(shares);
            if common.as_ref().is_some_and(|others| *others != own) {
                return None;
            }
            common = Some(own);
        }
        common
    }

    /// `None` if there is no forecast at this time, or it has no magnitudes.
    pub fn layers(&self, study: &Study, time: usize, bins: &MagnitudeBins) -> Option<Vec<MagnitudeLayer>> {
        match self {
            Self::Stored(stored) => {
                let model = &study.models[stored.model];
                let magnitudes = model.magnitudes.as_ref()?;
                let rebinning = Rebinning::new(magnitudes, stored.first_bin, bins);
                let shares = match magnitudes.splits[time].as_ref()? {
                    MagnitudeSplit::Distribution(shares) => LayerShares::Distribution(rebinning.shares(shares)),
                    MagnitudeSplit::F32(rates) => shares_by_cell(rebinning.rates_by_cell(rates), bins.len()),
                    MagnitudeSplit::F64(rates) => shares_by_cell(rebinning.rates_by_cell(rates), bins.len()),
                    MagnitudeSplit::Simulated => {
                        let mut counts = vec![0.0; study.grid.len() * bins.len()];
                        for event in self.catalogs(study)?.events(time) {
                            counts[event.cell as usize * bins.len() + bins.nearest(event.magnitude)] += 1.0;
                        }
                        shares_by_cell(counts, bins.len())
                    }
                };
                Some(vec![MagnitudeLayer { rates: self.rates(study, time)?, shares }])
            }
            Self::Transformed(parent, _) => {
                let mut layers = parent.layers(study, time, bins)?;
                rescale(&mut layers, &parent.rates(study, time)?, &self.rates(study, time)?);
                Some(layers)
            }
            Self::Mean(members) => {
                let weights = vec![1.0 / members.len() as f64; members.len()];
                weighted_layers(members, &weights, study, time, bins)
            }
            Self::Weighted(members, weights) => weighted_layers(members, &weights[time], study, time, bins),
        }
    }

    fn rates(&self, study: &Study, time: usize) -> Option<Vec<f64>> {
        let mut rates = vec![0.0; study.grid.len()];
        with_values!(self.row(study, time, &mut Vec::new())?, |x| vector::add_scaled(x, 1.0, &mut rates));
        Some(rates)
    }
}

fn weighted_layers(
    members: &[Source],
    weights: &[f64],
    study: &Study,
    time: usize,
    bins: &MagnitudeBins,
) -> Option<Vec<MagnitudeLayer>> {
    let mut layers = Vec::new();
    for (member, weight) in members.iter().zip(weights) {
        for mut layer in member.layers(study, time, bins)? {
            layer.rates.iter_mut().for_each(|rate| *rate *= weight);
            layers.push(layer);
        }
    }
    Some(layers)
}

/// Makes the layers of each cell sum to its new rate. Where they were zero, they get equal parts.
fn rescale(layers: &mut [MagnitudeLayer], old_rates: &[f64], new_rates: &[f64]) {
    let equal_part = 1.0 / layers.len() as f64;
    for layer in layers {
        for (rate, &old, new) in itertools::izip!(&mut layer.rates, old_rates, new_rates) {
            *rate = new * if old > 0.0 { *rate / old } else { equal_part };
        }
    }
}

/// A cell with no rate gets the shares of all cells together, in case a floor gives it one.
fn shares_by_cell(mut rates: Vec<f64>, bins: usize) -> LayerShares {
    let mut overall = vec![0.0; bins];
    for cell in rates.chunks(bins) {
        vector::add_scaled(cell, 1.0, &mut overall);
    }
    normalise(&mut overall, &vec![1.0 / bins as f64; bins]);
    for cell in rates.chunks_mut(bins) {
        normalise(cell, &overall);
    }
    LayerShares::ByCell(rates)
}

fn normalise(rates: &mut [f64], if_all_zero: &[f64]) {
    let total: f64 = rates.iter().sum();
    if total > 0.0 {
        rates.iter_mut().for_each(|rate| *rate /= total);
    } else {
        rates.copy_from_slice(if_all_zero);
    }
}

/// Sums a stored model's bins, from one of them on, into bins that are as fine or coarser.
struct Rebinning {
    first_bin: usize,
    /// The new bin of each stored one from the first on.
    targets: Vec<usize>,
    new_bins: usize,
}

impl Rebinning {
    fn new(magnitudes: &Magnitudes, first_bin: usize, bins: &MagnitudeBins) -> Self {
        let targets = magnitudes.bins.edges()[first_bin..].iter().map(|&edge| bins.nearest(edge)).collect();
        Self { first_bin, targets, new_bins: bins.len() }
    }

    fn rates_by_cell<T: Rate>(&self, stored: &[T]) -> Vec<f64> {
        let cells = stored.chunks(self.first_bin + self.targets.len());
        let mut rates = vec![0.0; cells.len() * self.new_bins];
        for (old, new) in cells.zip(rates.chunks_mut(self.new_bins)) {
            for (&rate, &target) in old[self.first_bin..].iter().zip(&self.targets) {
                new[target] += rate.into();
            }
        }
        rates
    }

    fn shares(&self, stored: &[f64]) -> Vec<f64> {
        let mut shares = self.rates_by_cell(stored);
        normalise(&mut shares, &vec![1.0 / self.new_bins as f64; self.new_bins]);
        shares
    }
}
