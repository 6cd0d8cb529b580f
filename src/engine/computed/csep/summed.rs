//! One model on some windows, summed into bins and ready for any test. Each sum is made when a test asks for it.

use std::cell::OnceCell;

use crate::engine::computed::evaluation::Evaluation;
use crate::engine::indexed::{Index, SyntheticCatalogs};
use crate::engine::selected::Times;
use crate::stats::csep::catalogs::{CatalogTests, SyntheticEntry, WindowCatalogs};
use crate::stats::csep::likelihood::{BinCount, BinnedRates, merged};
use crate::stats::csep::number::CountDistribution;
use crate::stats::csep::{CsepTest, TestResult};
use crate::stats::{Draws, Undefined};
use crate::study::MagnitudeBins;

/// So many give a quantile with a standard error of at most 0.0016.
const MOST_RESAMPLES: usize = 100_000;

/// Forecasts and outcomes in the same bins.
struct BinnedWindows {
    rates: BinnedRates,
    observed: Vec<BinCount>,
}

pub struct SummedWindows<'a> {
    evaluation: &'a Evaluation<'a>,
    index: &'a Index,
    times: &'a Times,
    draws: Draws<'a>,
    /// The variance of the number over its mean, for the negative binomial.
    dispersion: Result<f64, Undefined>,
    bins: Result<MagnitudeBins, Undefined>,
    observed_by_place: Vec<BinCount>,
    pub expected: f64,
    earthquakes: f64,
    rates_by_place: OnceCell<Vec<f64>>,
    by_place: OnceCell<BinnedWindows>,
    by_place_and_magnitude: OnceCell<BinnedWindows>,
    catalogs: OnceCell<CatalogTests>,
}

impl<'a> SummedWindows<'a> {
    /// When cancelled, its sums are left incomplete, so the caller must check before using a result.
    pub fn new(
        evaluation: &'a Evaluation<'a>,
        model: usize,
        times: &'a Times,
        dispersion: Result<f64, Undefined>,
        draws: Draws<'a>,
    ) -> Self {
        let index = &*evaluation.indexes[model];
        let cases = times.selected.iter().flat_map(|&time| evaluation.outcomes(time));
        let observed_by_place = merged(cases.map(|case| BinCount { bin: case.cell as usize, count: case.observed }));
        Self {
            evaluation,
            index,
            times,
            draws,
            dispersion,
            bins: evaluation.shared_bins([model]),
            expected: index.forecasts.total_expected(&times.selected),
            earthquakes: observed_by_place.iter().fold(0.0, |sum, place| sum + place.count),
            observed_by_place,
            rates_by_place: OnceCell::new(),
            by_place: OnceCell::new(),
            by_place_and_magnitude: OnceCell::new(),
            catalogs: OnceCell::new(),
        }
    }

    pub fn run(&self, test: CsepTest) -> Result<TestResult, Undefined> {
        if self.case_sizes().any(|size| size.fract() != 0.0) {
            return Err(Undefined::FractionalCounts);
        }
        match test {
            CsepTest::N => Ok(self.number_test()),
            CsepTest::Nb => Ok(self.negative_binomial()?.test(self.earthquakes)),
            CsepTest::S => self.spatial_test(),
            CsepTest::M => self.magnitude_test(),
            CsepTest::Cl => Ok(self.finest().rates.conditional_test(&self.finest().observed, self.draws)),
            CsepTest::L => Ok(self.finest().rates.likelihood_test(&self.finest().observed, self.draws)),
            CsepTest::Bs => Ok(self.by_place().rates.binary_test(&self.observed_by_place, self.draws)),
            CsepTest::Bcl => Ok(self.finest().rates.binary_test(&self.finest().observed, self.draws)),
            CsepTest::Pl => self.catalogs()?.pseudo_likelihood_test(&self.observed_by_place),
            CsepTest::Rm => self.catalogs()?.resampled_magnitude_test(&self.observed_magnitudes()?, self.resamples()?),
            CsepTest::Mll => self.catalogs()?.multinomial_test(&self.observed_magnitudes()?, self.resamples()?),
        }
    }

    pub fn negative_binomial(&self) -> Result<CountDistribution, Undefined> {
        Ok(CountDistribution { mean: self.expected, variance: self.expected * self.dispersion? })
    }

    /// How many earthquakes lie where none of the model's synthetic catalogs reached.
    pub fn unreached(&self) -> f64 {
        self.catalogs().map_or(0.0, |catalogs| catalogs.unreached(&self.observed_by_place))
    }

    fn case_sizes(&self) -> impl Iterator<Item = f64> {
        self.times.selected.iter().flat_map(|&time| self.evaluation.outcomes(time)).map(|case| case.observed)
    }

    fn number_test(&self) -> TestResult {
        match self.catalogs() {
            Ok(catalogs) => catalogs.number_test(self.earthquakes),
            Err(_) => CountDistribution::poisson(self.expected).test(self.earthquakes),
        }
    }

    fn spatial_test(&self) -> Result<TestResult, Undefined> {
        // Most single windows are quiet, and then their rates need not be read.
        if self.earthquakes == 0.0 {
            return Err(Undefined::NoEvents);
        }
        match self.catalogs() {
            Ok(catalogs) => catalogs.spatial_test(&self.observed_by_place),
            Err(_) => self.by_place().rates.scaled_test(&self.observed_by_place, self.draws),
        }
    }

    fn magnitude_test(&self) -> Result<TestResult, Undefined> {
        let observed = self.observed_magnitudes()?;
        if self.earthquakes == 0.0 {
            return Err(Undefined::NoEvents);
        }
        if let Ok(catalogs) = self.catalogs() {
            return catalogs.magnitude_test(&observed);
        }
        let bins = self.bins.clone()?;
        let rates = self.index.magnitudes.totals(&bins, &self.times.selected, self.evaluation.cancel);
        let counts: Vec<BinCount> =
            observed.into_iter().enumerate().map(|(bin, count)| BinCount { bin, count }).collect();
        BinnedRates::new(rates.unwrap_or_else(|_| vec![0.0; bins.len()])).scaled_test(&counts, self.draws)
    }

    fn observed_magnitudes(&self) -> Result<Vec<f64>, Undefined> {
        Ok(self.evaluation.observed_by_magnitude(&self.bins.clone()?, &self.times.selected))
    }

    /// As many as the model has catalogs, up to a limit, unless the user says otherwise or no draws are wanted yet.
    fn resamples(&self) -> Result<Draws<'a>, Undefined> {
        let usual = self.catalogs()?.catalog_count().min(MOST_RESAMPLES).max(self.draws.count);
        let count = self.evaluation.selection.resamples_or(usual);
        Ok(Draws { count: if self.draws.count == 0 { 0 } else { count }, ..self.draws })
    }

    fn rates_by_place(&self) -> &[f64] {
        self.rates_by_place
            .get_or_init(|| self.index.forecasts.expected_by_unit_anew(self.times, self.evaluation.cancel))
    }

    fn by_place(&self) -> &BinnedWindows {
        self.by_place.get_or_init(|| BinnedWindows {
            rates: BinnedRates::new(self.rates_by_place().to_vec()),
            observed: self.observed_by_place.clone(),
        })
    }

    /// By place and magnitude, or by place alone if there are no magnitudes.
    fn finest(&self) -> &BinnedWindows {
        let Ok(bins) = &self.bins else { return self.by_place() };
        self.by_place_and_magnitude.get_or_init(|| {
            let magnitudes = &self.index.magnitudes;
            let times = &self.times.selected;
            let rates = match magnitudes.common_distribution(bins, times) {
                Some(shares) => BinnedRates::split(self.rates_by_place().to_vec(), shares),
                None => BinnedRates::new(magnitudes.by_unit_and_bin(bins, times, self.evaluation.cancel)),
            };
            let units = &self.evaluation.units;
            let cases = times.iter().flat_map(|&time| units.magnitude_cases(time));
            let counts = cases.map(|case| BinCount {
                bin: units.unit_of[case.cell as usize] as usize * bins.len() + bins.nearest(case.magnitude),
                count: case.observed,
            });
            BinnedWindows { rates, observed: merged(counts) }
        })
    }

    fn catalogs(&self) -> Result<&CatalogTests, Undefined> {
        let catalogs = self.index.forecasts.catalogs().ok_or(Undefined::NoCatalogs)?;
        Ok(self.catalogs.get_or_init(|| {
            let rates = self.rates_by_place().to_vec();
            let bins = self.bins.as_ref().map_or(1, MagnitudeBins::len);
            match self.times.selected[..] {
                [time] => CatalogTests::of_one_window(self.catalogs_at(catalogs, time), rates, bins),
                ref times => {
                    let windows = times.iter().map(|&time| self.catalogs_at(catalogs, time));
                    CatalogTests::of_many_windows(windows, rates, bins, self.draws)
                }
            }
        }))
    }

    fn catalogs_at(&self, catalogs: SyntheticCatalogs<'_>, time: usize) -> WindowCatalogs {
        let mut entries = Vec::new();
        for event in catalogs.events(time) {
            if let Some(place) = self.evaluation.units.unit(time, event.cell) {
                let magnitude_bin = self.bins.as_ref().map_or(0, |bins| bins.nearest(event.magnitude)) as u32;
                entries.push(SyntheticEntry { catalog: event.catalog, place, magnitude_bin });
            }
        }
        WindowCatalogs { count: catalogs.count(time) as usize, entries }
    }
}
