//! The tests of catalog-based forecasts (Savran et al. 2020; Serafini et al. 2025).
//!
//! The observed statistic is ranked among those of the model's own synthetic catalogs, so nothing is
//! assumed about their distribution. `x` is their mean count.

use std::mem;

use rand::RngExt;
use rayon::prelude::*;

use super::likelihood::BinCount;
use super::magnitude_distance::{MultinomialRatio, SquaredLogarithms};
use super::result::Simulated;
use super::sampler::Sampler;
use super::{Distribution, FailingSide, TestResult};
use crate::kernels::vector;
use crate::stats::random::{self, Generator};
use crate::stats::{Draws, Undefined};
use crate::support::sorting;

/// A synthetic earthquake, reduced to what the tests need.
#[derive(Debug, Clone, Copy)]
pub struct SyntheticEntry {
    pub catalog: u32,
    pub place: u32,
    pub magnitude_bin: u32,
}

/// The synthetic catalogs of one window.
pub struct WindowCatalogs {
    /// Empty ones included.
    pub count: usize,
    pub entries: Vec<SyntheticEntry>,
}

impl WindowCatalogs {
    /// The order within a catalog stays, and with it the last bits of its sums.
    fn by_catalog(mut self) -> Vec<SyntheticEntry> {
        sorting::sort_by_small_key(&mut self.entries, self.count, |entry| entry.catalog);
        self.entries
    }
}

/// Sums over the earthquakes of one catalog.
#[derive(Clone, Copy, Default)]
struct CatalogSums {
    size: f64,
    log_rates: f64,
}

impl CatalogSums {
    fn add(&mut self, log_rate: f64) {
        self.size += 1.0;
        self.log_rates += log_rate;
    }
}

/// How many of a catalog's earthquakes lie in one magnitude bin.
#[derive(Clone, Copy)]
struct MagnitudeCount {
    bin: u32,
    count: u32,
}

/// Time and memory follow the number of earthquakes: an empty catalog is only counted.
pub struct CatalogTests {
    /// By place.
    rates: Vec<f64>,
    /// Empty ones included.
    count: usize,
    not_empty: Vec<CatalogSums>,
    /// The magnitudes of one catalog after the other. A bin may come more than once.
    magnitudes: Vec<MagnitudeCount>,
    /// Where each catalog of `not_empty` starts among the `magnitudes`, and where the last ends.
    magnitude_starts: Vec<usize>,
    /// The magnitudes of all catalogs together.
    pooled: Vec<f64>,
}

impl CatalogTests {
    /// The catalogs of one window, each as it is. `rates` is `x` by place.
    pub fn of_one_window(window: WindowCatalogs, rates: Vec<f64>, magnitude_bins: usize) -> Self {
        let log_rates: Vec<f64> = rates.iter().map(|rate| rate.ln()).collect();
        let mut tests = Self::empty(rates, magnitude_bins, window.count);
        for catalog in window.by_catalog().chunk_by(|a, b| a.catalog == b.catalog) {
            let mut sums = CatalogSums::default();
            for entry in catalog {
                sums.add(log_rates[entry.place as usize]);
                tests.pooled[entry.magnitude_bin as usize] += 1.0;
            }
            tests.push(sums, catalog.iter().map(|entry| MagnitudeCount { bin: entry.magnitude_bin, count: 1 }));
        }
        tests
    }

    /// Catalogs of different windows have nothing to do with each other, so each draw joins one of each at random.
    pub fn of_many_windows(
        windows: impl Iterator<Item = WindowCatalogs>,
        rates: Vec<f64>,
        magnitude_bins: usize,
        draws: Draws,
    ) -> Self {
        let log_rates: Vec<f64> = rates.iter().map(|rate| rate.ln()).collect();
        let mut tests = Self::empty(rates, magnitude_bins, draws.count);
        let mut sums = vec![CatalogSums::default(); draws.count];
        let mut histograms = vec![vec![0; magnitude_bins]; draws.count];
        let mut generator = random::generator(draws.seed, 0);
        let mut first_count = None;
        for window in windows.take_while(|_| !(draws.stop)()) {
            let count = window.count;
            // A window with more catalogs must not weigh more in the pooled magnitudes.
            let weight = *first_count.get_or_insert(count) as f64 / count as f64;
            let entries = window.by_catalog();
            for entry in &entries {
                tests.pooled[entry.magnitude_bin as usize] += weight;
            }
            for (sums, histogram) in sums.iter_mut().zip(&mut histograms) {
                let drawn = generator.random_range(0..count.max(1)) as u32;
                let from_drawn = &entries[entries.partition_point(|entry| entry.catalog < drawn)..];
                for entry in from_drawn.iter().take_while(|entry| entry.catalog == drawn) {
                    sums.add(log_rates[entry.place as usize]);
                    histogram[entry.magnitude_bin as usize] += 1;
                }
            }
        }
        for (sums, histogram) in sums.into_iter().zip(histograms).filter(|(sums, _)| sums.size > 0.0) {
            tests.push(sums, histogram.into_iter().zip(0..).map(|(count, bin)| MagnitudeCount { bin, count }));
        }
        tests
    }

    fn empty(rates: Vec<f64>, magnitude_bins: usize, count: usize) -> Self {
        let pooled = vec![0.0; magnitude_bins];
        Self { rates, count, not_empty: Vec::new(), magnitudes: Vec::new(), magnitude_starts: vec![0], pooled }
    }

    fn push(&mut self, sums: CatalogSums, magnitudes: impl Iterator<Item = MagnitudeCount>) {
        self.not_empty.push(sums);
        self.magnitudes.extend(magnitudes);
        self.magnitude_starts.push(self.magnitudes.len());
    }

    pub fn catalog_count(&self) -> usize {
        self.count
    }

    /// A statistic of every catalog, the empty ones too.
    fn of_all(&self, statistic: impl Fn(&CatalogSums) -> f64) -> Simulated {
        Simulated {
            shared_value: statistic(&CatalogSums::default()),
            sharing: self.count - self.not_empty.len(),
            listed: self.not_empty.iter().map(statistic).collect(),
        }
    }

    /// The N-test.
    pub fn number_test(&self, earthquakes: f64) -> TestResult {
        TestResult::ranked(
            earthquakes,
            self.of_all(|catalog| catalog.size),
            Distribution::Catalogs,
            FailingSide::Either,
        )
    }

    /// The S-test: the mean of `ln(x / X)` over a catalog's earthquakes.
    pub fn spatial_test(&self, observed: &[BinCount]) -> Result<TestResult, Undefined> {
        let log_total = vector::sum(&self.rates).ln();
        let own = self.observed_sums(observed)?;
        let simulated: Vec<f64> =
            self.not_empty.iter().map(|catalog| catalog.log_rates / catalog.size - log_total).collect();
        let statistic = own.log_rates / own.size - log_total;
        let least_rate = self.rates.iter().copied().filter(|&rate| rate > 0.0).fold(f64::INFINITY, f64::min);
        let result = TestResult::ranked(statistic, simulated, Distribution::Catalogs, FailingSide::Low);
        Ok(result.at_worst(least_rate.ln() - log_total))
    }

    /// The PL-test: the sum of `ln x` over a catalog's earthquakes, less `X`.
    pub fn pseudo_likelihood_test(&self, observed: &[BinCount]) -> Result<TestResult, Undefined> {
        let total = vector::sum(&self.rates);
        let own = self.observed_sums(observed)?;
        let simulated = self.of_all(|catalog| catalog.log_rates - total);
        Ok(TestResult::ranked(own.log_rates - total, simulated, Distribution::Catalogs, FailingSide::Low))
    }

    /// The M-test. `observed` is a histogram.
    pub fn magnitude_test(&self, observed: &[f64]) -> Result<TestResult, Undefined> {
        let distance = SquaredLogarithms::new(&self.pooled, self.checked_size(observed)?);
        let catalogs = self.magnitude_starts.par_windows(2).map(|ends| &self.magnitudes[ends[0]..ends[1]]);
        let simulated = catalogs.map_with(vec![0.0; observed.len()], |histogram, magnitudes| {
            magnitudes.iter().for_each(|&MagnitudeCount { bin, count }| histogram[bin as usize] += f64::from(count));
            let size = magnitudes.iter().map(|magnitude| f64::from(magnitude.count)).sum();
            let counts = magnitudes.iter().map(|magnitude| magnitude.bin as usize);
            distance.of_some_bins(size, counts.map(|bin| BinCount { bin, count: mem::take(&mut histogram[bin]) }))
        });
        Ok(ranked_magnitudes(observed, simulated.collect(), |histogram| distance.of(histogram)))
    }

    /// The RM-test.
    pub fn resampled_magnitude_test(&self, observed: &[f64], draws: Draws) -> Result<TestResult, Undefined> {
        let distance = SquaredLogarithms::new(&self.pooled, self.checked_size(observed)?);
        self.resampled(observed, draws, |histogram| distance.of(histogram))
    }

    /// The MLL-test.
    pub fn multinomial_test(&self, observed: &[f64], draws: Draws) -> Result<TestResult, Undefined> {
        let ratio = MultinomialRatio::new(&self.pooled, self.checked_size(observed)?);
        self.resampled(observed, draws, |histogram| ratio.of(histogram))
    }

    /// How many earthquakes lie where no catalog reached. The S-test and the PL-test leave them out.
    pub fn unreached(&self, observed: &[BinCount]) -> f64 {
        observed.iter().filter(|place| self.rates[place.bin] == 0.0).fold(0.0, |sum, place| sum + place.count)
    }

    fn observed_sums(&self, observed: &[BinCount]) -> Result<CatalogSums, Undefined> {
        if observed.is_empty() {
            return Err(Undefined::NoEvents);
        }
        let mut sums = CatalogSums::default();
        for place in observed.iter().filter(|place| self.rates[place.bin] > 0.0) {
            sums.size += place.count;
            sums.log_rates += place.count * self.rates[place.bin].ln();
        }
        if sums.size == 0.0 { Err(Undefined::Unreached) } else { Ok(sums) }
    }

    fn checked_size(&self, observed: &[f64]) -> Result<f64, Undefined> {
        match vector::sum(observed) {
            0.0 => Err(Undefined::NoEvents),
            _ if vector::sum(&self.pooled) == 0.0 => Err(Undefined::Unreached),
            earthquakes => Ok(earthquakes),
        }
    }

    /// Ranks the statistic among catalogs of the observed size, drawn from the pooled magnitudes.
    fn resampled(
        &self,
        observed: &[f64],
        draws: Draws,
        statistic: impl Fn(&[f64]) -> f64 + Sync,
    ) -> Result<TestResult, Undefined> {
        let sampler = Sampler::new(&self.pooled).ok_or(Undefined::Unreached)?;
        let earthquakes = vector::sum(observed) as usize;
        let simulated =
            draws.simulate(|generator, _| statistic(&histogram(&sampler, earthquakes, observed.len(), generator)));
        Ok(ranked_magnitudes(observed, simulated, statistic))
    }
}

/// The worst that can happen is that all earthquakes fall in one bin.
fn ranked_magnitudes(observed: &[f64], simulated: Vec<f64>, statistic: impl Fn(&[f64]) -> f64) -> TestResult {
    let mut worst = f64::NEG_INFINITY;
    for bin in 0..observed.len() {
        let mut histogram = vec![0.0; observed.len()];
        histogram[bin] = vector::sum(observed);
        worst = worst.max(statistic(&histogram));
    }
    TestResult::ranked(statistic(observed), simulated, Distribution::Catalogs, FailingSide::High).at_worst(worst)
}

fn histogram(sampler: &Sampler, earthquakes: usize, bins: usize, generator: &mut Generator) -> Vec<f64> {
    let mut counts = vec![0.0; bins];
    for _ in 0..earthquakes {
        counts[sampler.pick(generator)] += 1.0;
    }
    counts
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::stats::assert_close;

    /// Four catalogs: none; one in place 0; two in place 0; one in place 1, which is the only large earthquake.
    fn window() -> WindowCatalogs {
        let entry = |catalog, place| SyntheticEntry { catalog, place, magnitude_bin: place };
        WindowCatalogs { count: 4, entries: vec![entry(1, 0), entry(2, 0), entry(2, 0), entry(3, 1)] }
    }

    fn shares(result: TestResult) -> [f64; 2] {
        result.quantiles.map(|quantiles| [quantiles.at_most, quantiles.at_least]).unwrap()
    }

    #[test]
    fn one_window_by_hand() {
        let tests = CatalogTests::of_one_window(window(), vec![0.75, 0.25, 0.0], 2);
        let observed = [BinCount { bin: 1, count: 1.0 }, BinCount { bin: 2, count: 3.0 }];
        assert_eq!(shares(tests.number_test(1.0)), [0.75, 0.75]);
        assert_eq!(tests.unreached(&observed), 3.0);
        let spatial = tests.spatial_test(&observed).unwrap();
        assert_eq!((spatial.statistic, shares(spatial)), (0.25f64.ln(), [1.0 / 3.0, 1.0]));
        let pseudo = tests.pseudo_likelihood_test(&observed).unwrap();
        assert_eq!((pseudo.statistic, shares(pseudo)), (0.25f64.ln() - 1.0, [0.25, 1.0]));
        assert_eq!(tests.spatial_test(&observed[1..]), Err(Undefined::Unreached));

        let magnitude = tests.magnitude_test(&[0.0, 1.0]).unwrap();
        assert_close(magnitude.statistic, 1.75f64.log10().powi(2) + 1.6f64.log10().powi(2), 1e-14);
        assert_eq!(shares(magnitude), [1.0, 1.0 / 3.0]);
        let resampled = tests.resampled_magnitude_test(&[0.0, 1.0], Draws::for_tests(20_000)).unwrap();
        assert_close(shares(resampled)[1], 0.25, 0.05);
    }

    #[test]
    fn a_billion_empty_catalogs_are_only_counted() {
        let window = WindowCatalogs { count: 1_000_000_000, ..window() };
        let tests = CatalogTests::of_one_window(window, vec![3e-9, 1e-9], 2);
        assert_eq!(shares(tests.number_test(1.0)), [0.999_999_999, 3e-9]);
    }

    #[test]
    fn windows_are_joined_as_independent_draws() {
        let windows = [window(), window()].into_iter();
        let tests = CatalogTests::of_many_windows(windows, vec![1.5, 0.5], 2, Draws::for_tests(20_000));
        // Joined by their numbers, a quarter of the catalogs would have four earthquakes.
        assert_close(shares(tests.number_test(4.0))[1], 1.0 / 16.0, 0.08);
    }
}
