//! How one forecast divides among magnitude bins: by one distribution where that holds, else bin by bin.

use std::ops::Range;
use std::sync::Arc;

use super::rates::{Precision, Rates};
use crate::input::resources::Store;
use crate::study::MagnitudeBins;
use crate::support::{Error, Result};

/// A distribution may differ from each rate that it stands for by this share of the rate.
pub const DISTRIBUTION_TOLERANCE: f64 = 1e-5;
/// The most bins that one forecast may have, counting each depth layer apart.
pub const MOST_BINS: usize = 10_000;

#[derive(Clone)]
pub struct IssuedBins {
    pub bins: MagnitudeBins,
    pub rates: BinRates,
}

#[derive(Clone)]
pub enum BinRates {
    Distribution(MagnitudeDistribution),
    /// All bins of the first cell, then those of the second, and so on.
    Whole(Rates),
}

#[derive(Clone)]
pub struct MagnitudeDistribution {
    pub shares: Arc<[f64]>,
    /// No rate that was read differs from the distribution's by more than this share of it.
    pub deviation: f64,
}

/// Rates by cell and bin, wherever a reader has them.
pub struct BinTable<'a, F> {
    /// Each cell's sum over its bins.
    pub totals: &'a [f64],
    /// Takes a cell and a bin.
    pub rate: F,
    pub precision: Precision,
}

impl<F: Fn(usize, usize) -> f64> BinTable<'_, F> {
    pub fn keep(&self, bins: MagnitudeBins, store: &Store) -> Result<IssuedBins> {
        let rates = match self.distribution(bins.len()) {
            Some(distribution) => BinRates::Distribution(distribution),
            None => BinRates::Whole(self.whole(bins.len(), store)?),
        };
        Ok(IssuedBins { bins, rates })
    }

    fn distribution(&self, bins: usize) -> Option<MagnitudeDistribution> {
        let shares = self.shares(bins)?;
        let mut deviation = 0.0;
        for (cell, total) in self.totals.iter().enumerate() {
            for (bin, share) in shares.iter().enumerate() {
                let rate = (self.rate)(cell, bin);
                let difference = (total * share - rate).abs();
                if difference > deviation * rate {
                    deviation = difference / rate;
                }
            }
            if deviation > DISTRIBUTION_TOLERANCE {
                return None;
            }
        }
        Some(MagnitudeDistribution { shares, deviation })
    }

    fn shares(&self, bins: usize) -> Option<Arc<[f64]>> {
        let mut sums = vec![0.0; bins];
        for cell in 0..self.totals.len() {
            for (bin, sum) in sums.iter_mut().enumerate() {
                *sum += (self.rate)(cell, bin);
            }
        }
        sums.iter().sum::<f64>().is_finite().then(|| shares_of(&sums))
    }

    fn whole(&self, bins: usize, store: &Store) -> Result<Rates> {
        let mut rates = Vec::with_capacity(self.totals.len() * bins);
        for cell in 0..self.totals.len() {
            rates.extend((0..bins).map(|bin| (self.rate)(cell, bin)));
        }
        Rates::keep(rates, self.precision, store)
    }
}

/// Where nothing is expected, any distribution holds, and the even one is taken.
fn shares_of(weights: &[f64]) -> Arc<[f64]> {
    let total: f64 = weights.iter().sum();
    weights.iter().map(|weight| if total > 0.0 { weight / total } else { 1.0 / weights.len() as f64 }).collect()
}

/// The bins with these sorted and distinct lower edges.
pub fn bins_from(edges: Vec<f64>) -> Result<MagnitudeBins> {
    MagnitudeBins::new(edges).ok_or_else(|| {
        Error::new("two magnitude bins start less than a millionth apart")
            .remedy("write each bin's magnitude the same way throughout")
    })
}

/// A forecast from a higher magnitude on.
pub struct RaisedForecast {
    pub totals: Vec<f64>,
    pub bins: IssuedBins,
}

impl IssuedBins {
    /// The forecast in the bins from `first` on. `totals` are the cells' rates in all bins.
    pub fn raised(&self, first: usize, totals: &[f64], store: &Store) -> Result<RaisedForecast> {
        let bins = self.bins.tail(first);
        match &self.rates {
            BinRates::Distribution(distribution) => {
                let kept = &distribution.shares[first..];
                let share: f64 = kept.iter().sum();
                let rates = BinRates::Distribution(MagnitudeDistribution {
                    shares: shares_of(kept),
                    deviation: distribution.deviation,
                });
                let totals = totals.iter().map(|total| total * share).collect();
                Ok(RaisedForecast { totals, bins: IssuedBins { bins, rates } })
            }
            BinRates::Whole(whole) => {
                let width = self.bins.len();
                let totals: Vec<f64> =
                    (0..totals.len()).map(|cell| whole.sum(cell * width + first..(cell + 1) * width)).collect();
                let table = BinTable {
                    totals: &totals,
                    rate: |cell, bin| whole.get(cell * width + first + bin),
                    precision: whole.precision(),
                };
                let bins = table.keep(bins, store)?;
                Ok(RaisedForecast { totals, bins })
            }
        }
    }

    /// Sums the bins into `wider` ones, whose edges are among their own.
    pub fn widen(&mut self, wider: &MagnitudeBins, store: &Store) -> Result<()> {
        if self.bins.len() != wider.len() {
            let groups = self.groups(wider);
            match &mut self.rates {
                BinRates::Distribution(distribution) => {
                    distribution.shares =
                        groups.iter().map(|group| distribution.shares[group.clone()].iter().sum()).collect();
                }
                BinRates::Whole(whole) => {
                    let mut sums = Vec::new();
                    for first in (0..whole.len()).step_by(self.bins.len()) {
                        sums.extend(groups.iter().map(|group| whole.sum(first + group.start..first + group.end)));
                    }
                    *whole = Rates::keep(sums, whole.precision(), store)?;
                }
            }
        }
        self.bins = wider.clone();
        Ok(())
    }

    /// The bins that lie in each of the `wider` ones.
    fn groups(&self, wider: &MagnitudeBins) -> Vec<Range<usize>> {
        let starts = wider.edges().iter().map(|&edge| self.bins.nearest(edge));
        let ends = starts.clone().skip(1).chain([self.bins.len()]);
        starts.zip(ends).map(|(start, end)| start..end).collect()
    }
}
