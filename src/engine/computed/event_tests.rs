//! CSEP's T-test and W-test, which look only at the forecasts where the earthquakes were.
//!
//! Where both models have magnitude bins, that is each earthquake's own cell and bin. Else it is its cell.

use super::evaluation::Evaluation;
use super::pairs::{ModelPair, Pairs};
use crate::engine::selected::Times;
use crate::kernels::vector;
use crate::stats::t_test::{LogRatio, TTest};
use crate::stats::w_test::WTest;
use crate::stats::{Score, Undefined};
use crate::study::MagnitudeBins;
use crate::support::Result;

pub struct GainTests {
    /// The information gain of `versus` over `model`.
    pub gains: Pairs<f64>,
    pub tests: Pairs<TTest>,
}

impl Evaluation<'_> {
    /// On all selected windows, as in the paper.
    pub fn t_tests(&self) -> Result<GainTests> {
        let totals: Vec<f64> = self.daily(Score::Poisson)?.iter().map(|daily| vector::sum(daily)).collect();
        let gains = Pairs::new(self.models.len(), |pair| {
            let magnitudes = self.magnitude_ratios(pair, &self.times);
            let of_magnitudes: f64 = magnitudes.iter().map(|ratio| ratio.count * ratio.value).sum();
            Ok(totals[pair.model] - totals[pair.versus] + of_magnitudes)
        });
        let tests = Pairs::new(self.models.len(), |pair| {
            TTest::new(gains.get(pair)?, &self.log_ratios(pair, &self.times), self.rounding_between(pair))
        });
        self.cancel.check()?;
        Ok(GainTests { gains, tests })
    }

    /// On the windows that do not overlap, so that each earthquake has one rank.
    pub fn w_tests(&self) -> Result<Pairs<WTest>> {
        let times = self.disjoint_times();
        let totals = self.each_model(|_, index| Ok(index.forecasts.total_expected(&times.selected)))?;
        let tests = Pairs::new(self.models.len(), |pair| {
            let surplus = totals[pair.versus] - totals[pair.model];
            WTest::new(surplus, &self.log_ratios(pair, &times), self.rounding_between(pair))
        });
        self.cancel.check().map(|()| tests)
    }

    /// The bins on which these tests compare two models.
    pub fn bins_between(&self, pair: ModelPair) -> Result<MagnitudeBins, Undefined> {
        let bins = self.shared_bins([pair.model, pair.versus])?;
        // Nearly all of their bins are empty, so any earthquake would make the gain infinite.
        if self.has_catalogs(pair.model) || self.has_catalogs(pair.versus) {
            return Err(Undefined::SparseCatalogs);
        }
        Ok(bins)
    }

    pub(super) fn rounding_between(&self, pair: ModelPair) -> f64 {
        self.roundings[pair.model] + self.roundings[pair.versus]
    }

    fn log_ratios(&self, pair: ModelPair, times: &Times) -> Vec<LogRatio> {
        let own = &self.indexes[pair.model];
        let other = &self.indexes[pair.versus];
        let Ok(bins) = self.bins_between(pair) else {
            let events = own.forecasts.selected_events(times).zip(other.forecasts.selected_events(times));
            return events
                .map(|(j, k)| LogRatio { value: k.forecast.ln() - j.forecast.ln(), count: j.observed })
                .collect();
        };
        let own = own.magnitudes.events(&bins, &times.selected);
        let other = other.magnitudes.events(&bins, &times.selected);
        let events = own.into_iter().zip(other);
        events.map(|(j, k)| LogRatio { value: k.rate().ln() - j.rate().ln(), count: j.observed }).collect()
    }

    /// What the magnitude bins add to the log ratios of the cells; nothing if there are none.
    fn magnitude_ratios(&self, pair: ModelPair, times: &Times) -> Vec<LogRatio> {
        let Ok(bins) = self.bins_between(pair) else { return Vec::new() };
        let own = self.indexes[pair.model].magnitudes.events(&bins, &times.selected);
        let other = self.indexes[pair.versus].magnitudes.events(&bins, &times.selected);
        let events = own.into_iter().zip(other);
        events.map(|(j, k)| LogRatio { value: k.share.ln() - j.share.ln(), count: j.observed }).collect()
    }
}
