//! The tests of catalog-based forecasts (Savran et al. 2020; Serafini et al. 2025).
//!
//! The observed statistic is ranked among those of the model's own synthetic catalogs, so nothing is
//! assumed about their distribution. `x` is their mean count.

use rand::RngExt;
use rayon::prelude::*;

use super::likelihood::BinCount;
use super::magnitude_distance::{MultinomialRatio, squared_logarithms};
use super::sampler::Sampler;
use super::{Distribution, FailingSide, TestResult};
use crate::kernels::vector;
use crate::stats::random::{self, Generator};
use crate::stats::{Draws, Undefined};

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

/// Sums over the earthquakes of one catalog.
#[derive(Clone)]
struct CatalogSums {
    size: f64,
    log_rates: f64,
    magnitudes: Vec<f64>,
}

pub struct CatalogTests {
    /// By place.
    rates: Vec<f64>,
    catalogs: Vec<CatalogSums>,
    /// The magnitudes of all catalogs together.
    pooled: Vec<f64>,
}

impl CatalogTests {
    /// The catalogs of one window, each as it is. `rates` is `x` by place.
    pub fn of_one_window(window: &WindowCatalogs, rates: Vec<f64>, magnitude_bins: usize) -> Self {
        let mut tests = Self::empty(rates, magnitude_bins, window.count);
        for &entry in &window.entries {
            tests.add(entry.catalog as usize, entry);
            tests.pooled[entry.magnitude_bin as usize] += 1.0;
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
        let mut tests = Self::empty(rates, magnitude_bins, draws.count);
        let mut generator = random::generator(draws.seed, 0);
        let mut first_count = None;
        for window in windows.take_while(|_| !(draws.stop)()) {
            // A window with more catalogs must not weigh more in the pooled magnitudes.
            let weight = *first_count.get_or_insert(window.count) as f64 / window.count as f64;
            let mut by_catalog = vec![Vec::new(); window.count.max(1)];
            for entry in window.entries {
                by_catalog[entry.catalog as usize].push(entry);
                tests.pooled[entry.magnitude_bin as usize] += weight;
            }
            for draw in 0..draws.count {
                for &entry in &by_catalog[generator.random_range(0..by_catalog.len())] {
                    tests.add(draw, entry);
                }
            }
        }
        tests
    }

    fn empty(rates: Vec<f64>, magnitude_bins: usize, catalogs: usize) -> Self {
        let nothing = CatalogSums { size: 0.0, log_rates: 0.0, magnitudes: vec![0.0; magnitude_bins] };
        Self { rates, catalogs: vec![nothing; catalogs], pooled: vec![0.0; magnitude_bins] }
    }

    fn add(&mut self, catalog: usize, entry: SyntheticEntry) {
        let sums = &mut self.catalogs[catalog];
        sums.size += 1.0;
        sums.log_rates += self.rates[entry.place as usize].ln();
        sums.magnitudes[entry.magnitude_bin as usize] += 1.0;
    }

    pub fn catalog_count(&self) -> usize {
        self.catalogs.len()
    }

    /// The N-test.
    pub fn number_test(&self, earthquakes: f64) -> TestResult {
        let sizes = self.catalogs.iter().map(|catalog| catalog.size).collect();
        TestResult::ranked(earthquakes, sizes, Distribution::Catalogs, FailingSide::Either)
    }

    /// The S-test: the mean of `ln(x / X)` over a catalog's earthquakes.
    pub fn spatial_test(&self, observed: &[BinCount]) -> Result<TestResult, Undefined> {
        let log_total = vector::sum(&self.rates).ln();
        let own = self.observed_sums(observed)?;
        let simulated = self.not_empty().map(|catalog| catalog.log_rates / catalog.size - log_total).collect();
        let statistic = own.log_rates / own.size - log_total;
        let least_rate = self.rates.iter().copied().filter(|&rate| rate > 0.0).fold(f64::INFINITY, f64::min);
        let result = TestResult::ranked(statistic, simulated, Distribution::Catalogs, FailingSide::Low);
        Ok(result.at_worst(least_rate.ln() - log_total))
    }

    /// The PL-test: the sum of `ln x` over a catalog's earthquakes, less `X`.
    pub fn pseudo_likelihood_test(&self, observed: &[BinCount]) -> Result<TestResult, Undefined> {
        let total = vector::sum(&self.rates);
        let own = self.observed_sums(observed)?;
        let simulated = self.catalogs.iter().map(|catalog| catalog.log_rates - total).collect();
        Ok(TestResult::ranked(own.log_rates - total, simulated, Distribution::Catalogs, FailingSide::Low))
    }

    /// The M-test. `observed` is a histogram.
    pub fn magnitude_test(&self, observed: &[f64]) -> Result<TestResult, Undefined> {
        let earthquakes = self.checked_size(observed)?;
        let catalogs = self.catalogs.par_iter().filter(|catalog| catalog.size > 0.0);
        let simulated = catalogs.map(|catalog| squared_logarithms(&catalog.magnitudes, &self.pooled, earthquakes));
        let statistic = |histogram: &[f64]| squared_logarithms(histogram, &self.pooled, earthquakes);
        Ok(ranked_magnitudes(observed, simulated.collect(), statistic))
    }

    /// The RM-test.
    pub fn resampled_magnitude_test(&self, observed: &[f64], draws: Draws) -> Result<TestResult, Undefined> {
        let earthquakes = self.checked_size(observed)?;
        self.resampled(observed, draws, |histogram| squared_logarithms(histogram, &self.pooled, earthquakes))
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

    fn not_empty(&self) -> impl Iterator<Item = &CatalogSums> {
        self.catalogs.iter().filter(|catalog| catalog.size > 0.0)
    }

    fn observed_sums(&self, observed: &[BinCount]) -> Result<CatalogSums, Undefined> {
        if observed.is_empty() {
            return Err(Undefined::NoEvents);
        }
        let mut sums = CatalogSums { size: 0.0, log_rates: 0.0, magnitudes: Vec::new() };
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
        let tests = CatalogTests::of_one_window(&window(), vec![0.75, 0.25, 0.0], 2);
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
    fn windows_are_joined_as_independent_draws() {
        let windows = [window(), window()].into_iter();
        let tests = CatalogTests::of_many_windows(windows, vec![1.5, 0.5], 2, Draws::for_tests(20_000));
        // Joined by their numbers, a quarter of the catalogs would have four earthquakes.
        assert_close(shares(tests.number_test(4.0))[1], 1.0 / 16.0, 0.08);
    }
}
