//! The likelihood tests of gridded forecasts: L, CL, S and M (Zechar, Gerstenberger and Rhoades 2010; Werner
//! et al. 2011), and the binary BS and BCL (Bayona et al. 2022). All fail when the likelihood is too low.
//!
//! `LL = sum of y ln x - x - ln y!`. `BLL` adds `ln(1 - exp(-x))` for each bin with an earthquake, and `-x`
//! for each other bin. The tests differ in their bins, and in how many earthquakes a simulated catalog has.

use std::collections::HashSet;
use std::sync::OnceLock;

use itertools::Itertools;
use rand::RngExt;
use rand_distr::Exp1;
use statrs::function::factorial::ln_factorial;

use super::result::{Quantiles, Simulated};
use super::sampler::Sampler;
use super::{Distribution, FailingSide, TestResult};
use crate::kernels::vector;
use crate::stats::random::{self, Generator};
use crate::stats::{Draws, Interval, Undefined};

/// The earthquakes of one bin.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct BinCount {
    pub bin: usize,
    pub count: f64,
}

/// Expected counts in bins. Each of `rates` is split by `shares`, so one magnitude distribution needs no large array.
pub struct BinnedRates {
    rates: Vec<f64>,
    shares: Vec<f64>,
    total: f64,
    samplers: OnceLock<Option<Samplers>>,
    /// The first that were asked for. Without magnitudes, the S-test and the CL-test need the same.
    kept_fits: OnceLock<ConditionalFits>,
}

/// Of catalogs with a given number of earthquakes.
#[derive(Clone)]
struct ConditionalFits {
    earthquakes: f64,
    seed: u64,
    simulated: Vec<f64>,
    worst: f64,
}

struct Samplers {
    of_rates: Sampler,
    of_shares: Sampler,
}

impl BinnedRates {
    pub fn new(rates: Vec<f64>) -> Self {
        Self::split(rates, vec![1.0])
    }

    /// The bin `r * shares.len() + s` expects `rates[r] * shares[s]`. The shares must sum to 1.
    pub fn split(rates: Vec<f64>, shares: Vec<f64>) -> Self {
        Self { total: vector::sum(&rates), rates, shares, samplers: OnceLock::new(), kept_fits: OnceLock::new() }
    }

    /// The L-test: a simulated catalog has a Poisson number of earthquakes.
    pub fn likelihood_test(&self, observed: &[BinCount], draws: Draws) -> TestResult {
        let draw_number = random::poisson_draws(self.total);
        let simulated = draws.simulate(|generator, picks| {
            let earthquakes = draw_number(generator);
            self.simulated_fit(earthquakes, generator, picks)
        });
        poisson_result(self.fit(observed), simulated.into(), -self.total)
    }

    /// The CL-test: a simulated catalog has the observed number.
    pub fn conditional_test(&self, observed: &[BinCount], draws: Draws) -> TestResult {
        self.test_given_the_number(observed, -self.total, draws)
    }

    /// The S-test or the M-test: as the CL-test, with the rates scaled to the observed number.
    pub fn scaled_test(&self, observed: &[BinCount], draws: Draws) -> Result<TestResult, Undefined> {
        let earthquakes = total_count(observed);
        if earthquakes == 0.0 {
            return Err(Undefined::NoEvents);
        }
        Ok(self.test_given_the_number(observed, self.scaling_term(earthquakes), draws))
    }

    /// `constant` turns a fit into the test's log likelihood.
    fn test_given_the_number(&self, observed: &[BinCount], constant: f64, draws: Draws) -> TestResult {
        let count = total_count(observed);
        if count == 0.0 {
            return quiet_conditional_test(-constant, draws);
        }
        let ConditionalFits { simulated, worst, .. } = self.conditional_fits(count, draws);
        poisson_result(self.fit(observed), simulated.into(), constant).at_worst(worst + constant)
    }

    fn conditional_fits(&self, earthquakes: f64, draws: Draws) -> ConditionalFits {
        let asked = (earthquakes, draws.seed, draws.count);
        if let Some(kept) =
            self.kept_fits.get().filter(|kept| (kept.earthquakes, kept.seed, kept.simulated.len()) == asked)
        {
            return kept.clone();
        }
        let simulated = draws.simulate(|generator, picks| self.simulated_fit(earthquakes, generator, picks));
        let least_rate = vector::least(&self.rates) * vector::least(&self.shares);
        let fits = ConditionalFits { earthquakes, seed: draws.seed, simulated, worst: term(least_rate, earthquakes) };
        self.kept_fits.get_or_init(|| fits.clone());
        fits
    }

    /// The BS-test or the BCL-test: a simulated catalog has as many bins with earthquakes as were observed.
    pub fn binary_test(&self, observed: &[BinCount], draws: Draws) -> TestResult {
        let statistic = self.binary_likelihood(observed.iter().map(|active| active.bin));
        let simulated = draws.simulate(|generator, picks| {
            self.pick_distinct(observed.len(), generator, picks);
            self.binary_likelihood(picks.iter().copied())
        });
        let worst = self.binary_likelihood(self.least_likely_bins(observed.len()));
        TestResult::ranked(statistic, simulated, Distribution::Binary, FailingSide::Low).at_worst(worst)
    }

    fn least_likely_bins(&self, count: usize) -> impl Iterator<Item = usize> {
        // Only the least rates can give the least products with a share.
        let least_rates = (0..self.rates.len()).k_smallest_by(count, |&a, &b| self.rates[a].total_cmp(&self.rates[b]));
        let candidates = least_rates.flat_map(|at| at * self.shares.len()..(at + 1) * self.shares.len());
        candidates.k_smallest_by(count, |&a, &b| self.rate(a).total_cmp(&self.rate(b)))
    }

    fn bins(&self) -> usize {
        self.rates.len() * self.shares.len()
    }

    fn rate(&self, bin: usize) -> f64 {
        match self.shares.len() {
            1 => self.rates[bin],
            shares => self.rates[bin / shares] * self.shares[bin % shares],
        }
    }

    /// What turns a fit into the likelihood under rates that are scaled to sum to `earthquakes`.
    fn scaling_term(&self, earthquakes: f64) -> f64 {
        let scaling = if self.total > 0.0 { earthquakes * (earthquakes / self.total).ln() } else { 0.0 };
        scaling - earthquakes
    }

    /// The log likelihood without `-X`, which is the same whatever happens.
    fn fit(&self, counts: &[BinCount]) -> f64 {
        counts.iter().map(|&count| self.term(count)).sum()
    }

    fn term(&self, BinCount { bin, count }: BinCount) -> f64 {
        term(self.rate(bin), count)
    }

    fn binary_likelihood(&self, active: impl Iterator<Item = usize>) -> f64 {
        let rates = active.map(|bin| self.rate(bin));
        rates.map(|x| x + (-(-x).exp_m1()).ln()).sum::<f64>() - self.total
    }

    /// `None` if every rate is zero.
    fn pick(&self, generator: &mut Generator) -> Option<usize> {
        let samplers = self
            .samplers
            .get_or_init(|| {
                Some(Samplers { of_rates: Sampler::new(&self.rates)?, of_shares: Sampler::new(&self.shares)? })
            })
            .as_ref()?;
        Some(samplers.of_rates.pick(generator) * self.shares.len() + samplers.of_shares.pick(generator))
    }

    fn simulated_fit(&self, earthquakes: f64, generator: &mut Generator, picks: &mut Vec<usize>) -> f64 {
        // With more earthquakes than bins, it is less work to go through the bins.
        if earthquakes > 2.0 * self.bins() as f64 {
            let rates = (0..self.bins()).map(|bin| self.rate(bin));
            let counts = random::multinomial(earthquakes, rates, self.total, generator);
            return counts.enumerate().map(|(bin, count)| self.term(BinCount { bin, count })).sum();
        }
        if earthquakes < 2.0 {
            let pick = if earthquakes < 1.0 { None } else { self.pick(generator) };
            return pick.map_or(0.0, |bin| self.term(BinCount { bin, count: 1.0 }));
        }
        picks.clear();
        picks.extend((0..earthquakes as usize).filter_map(|_| self.pick(generator)));
        picks.sort_unstable();
        picks.chunk_by(usize::eq).map(|same| self.term(BinCount { bin: same[0], count: same.len() as f64 })).sum()
    }

    /// Picks until `count` different bins have come up, or all that can.
    fn pick_distinct(&self, count: usize, generator: &mut Generator, picks: &mut Vec<usize>) {
        picks.clear();
        let mut seen = HashSet::with_capacity(count);
        for _ in 0..self.bins() + count {
            if picks.len() == count {
                return;
            }
            picks.extend(self.pick(generator).filter(|&bin| seen.insert(bin)));
        }
        // The rest of the bins are so unlikely that waiting could take forever. Their waiting times say who is next.
        let unseen = (0..self.bins()).filter(|bin| self.rate(*bin) > 0.0 && !seen.contains(bin));
        let waits = unseen.map(|bin| Wait { bin, time: generator.sample::<f64, _>(Exp1) / self.rate(bin) });
        let next = waits.k_smallest_by(count - picks.len(), |a, b| a.time.total_cmp(&b.time));
        picks.extend(next.map(|wait| wait.bin));
    }
}

fn term(rate: f64, count: f64) -> f64 {
    match count {
        0.0 => 0.0,
        1.0 => rate.ln(),
        _ => count * rate.ln() - ln_factorial(count as u64),
    }
}

/// The L-test of a window without an earthquake, exactly, if no bin expects as much as one.
///
/// Every earthquake would then lower the likelihood, so only an empty catalog ties. The passing range is left open.
pub fn quiet_likelihood_test(expected: f64) -> TestResult {
    let range = Interval { lower: f64::NEG_INFINITY, upper: -expected };
    let quantiles = Some(Quantiles { at_most: 1.0, at_least: (-expected).exp(), range });
    let failing_side = FailingSide::Low;
    TestResult { statistic: -expected, distribution: Distribution::Poisson, failing_side, worst: None, quantiles }
}

/// The CL-test without an earthquake, in which every simulated catalog is empty too.
pub fn quiet_conditional_test(expected: f64, draws: Draws) -> TestResult {
    let simulated = Simulated { listed: Vec::new(), shared_value: 0.0, sharing: draws.count };
    poisson_result(0.0, simulated, -expected).at_worst(-expected)
}

struct Wait {
    bin: usize,
    time: f64,
}

/// One count for each bin that has any, by rising bin.
pub fn merged(counts: impl Iterator<Item = BinCount>) -> Vec<BinCount> {
    let sorted = counts.sorted_by_key(|count| count.bin).collect_vec();
    sorted.chunk_by(|a, b| a.bin == b.bin).map(|same| BinCount { bin: same[0].bin, count: total_count(same) }).collect()
}

fn total_count(counts: &[BinCount]) -> f64 {
    counts.iter().fold(0.0, |sum, bin| sum + bin.count)
}

fn poisson_result(fit: f64, mut simulated: Simulated, constant: f64) -> TestResult {
    for value in simulated.listed.iter_mut().chain([&mut simulated.shared_value]) {
        *value += constant;
    }
    TestResult::ranked(fit + constant, simulated, Distribution::Poisson, FailingSide::Low)
}

#[cfg(test)]
mod tests;
