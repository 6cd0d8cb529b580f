//! Tests between every two selected models.

use rayon::prelude::*;

use super::Evaluation;
use crate::stats::diebold_mariano::DmTest;
use crate::stats::t_test::{LogRatio, TTest};
use crate::stats::w_test::WTest;
use crate::stats::{Score, Undefined, holm, vector};
use crate::support::Result;

/// A test for each ordered pair `(j, k)` of models. Its statistic is positive when `k` is better.
#[derive(Debug, Clone)]
pub struct Pairs<T> {
    models: usize,
    tests: Vec<Result<T, Undefined>>,
}

impl<T: Copy + Send> Pairs<T> {
    fn new(models: usize, test: impl Fn(usize, usize) -> Result<T, Undefined> + Sync) -> Self {
        let pairs = (0..models * models).into_par_iter().map(|pair| (pair / models, pair % models));
        Self {
            models,
            tests: pairs.map(|(j, k)| if j == k { Err(Undefined::NoVariance) } else { test(j, k) }).collect(),
        }
    }

    pub fn get(&self, j: usize, k: usize) -> Result<T, Undefined> {
        self.tests[j * self.models + k]
    }

    /// The reason of each test that is undefined.
    pub fn failures(&self) -> impl Iterator<Item = Undefined> {
        self.ordered().into_iter().filter_map(|(j, k)| self.get(j, k).err())
    }

    /// Every `(j, k)` of two different models.
    pub fn ordered(&self) -> Vec<(usize, usize)> {
        itertools::iproduct!(0..self.models, 0..self.models).filter(|(j, k)| j != k).collect()
    }
}

impl Pairs<DmTest> {
    /// From each model's score at each time.
    pub fn diebold_mariano(daily: &[Vec<f64>], lag: usize) -> Self {
        let test = |j: usize, k: usize| DmTest::new(&vector::difference(&daily[j], &daily[k]), lag);
        let half = Self::new(daily.len(), |j, k| if j < k { test(j, k) } else { Err(Undefined::NoVariance) });
        Self::new(daily.len(), |j, k| if j < k { half.get(j, k) } else { half.get(k, j).map(DmTest::reversed) })
    }

    /// Two-sided p values, adjusted for all the pairs that have a test.
    pub fn holm(&self) -> Pairs<f64> {
        let tested = self.ordered().into_iter().filter(|(j, k)| j < k);
        let (pairs, p_values): (Vec<(usize, usize)>, Vec<f64>) =
            tested.filter_map(|(j, k)| Some(((j, k), self.get(j, k).ok()?.two_sided_p()))).unzip();
        let adjusted = holm::adjust(&p_values);
        let position = |j: usize, k: usize| pairs.partition_point(|&pair| pair < (j.min(k), j.max(k)));
        Pairs::new(self.models, |j, k| self.get(j, k).map(|_| adjusted[position(j, k)]))
    }
}

impl Evaluation<'_> {
    /// Each model's `ln x` at each selected case with an earthquake.
    pub(super) fn log_forecasts(&self) -> Result<Vec<Vec<f64>>> {
        self.each_model(|_, index| Ok(self.events(index).map(|(_, x)| x.ln()).collect()))
    }

    fn test_log_ratios<T: Copy + Send>(
        &self,
        test: impl Fn(usize, usize, &[LogRatio]) -> Result<T, Undefined> + Sync,
    ) -> Result<Pairs<T>> {
        let logs = self.log_forecasts()?;
        let counts: Vec<f64> = self.cases().map(|case| case.observed).collect();
        Ok(Pairs::new(self.models.len(), |j, k| {
            let ratio = |(case, &count): (usize, &f64)| LogRatio { value: logs[k][case] - logs[j][case], count };
            test(j, k, &counts.iter().enumerate().map(ratio).collect::<Vec<_>>())
        }))
    }

    pub fn t_tests(&self) -> Result<Pairs<TTest>> {
        let totals: Vec<f64> = self.daily(Score::Poisson)?.iter().map(|daily| vector::sum(daily)).collect();
        self.test_log_ratios(|j, k, ratios| TTest::new(totals[j] - totals[k], ratios))
    }

    pub fn w_tests(&self) -> Result<Pairs<WTest>> {
        let totals = self.total_expected();
        self.test_log_ratios(|j, k, ratios| WTest::new(totals[k] - totals[j], ratios))
    }
}
