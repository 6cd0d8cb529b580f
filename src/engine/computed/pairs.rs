//! Tests between every two selected models.

use rayon::prelude::*;

use super::evaluation::Evaluation;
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
        let tests = (0..models * models).into_par_iter().map(|position| {
            let j = position / models;
            let k = position % models;
            if j == k { Err(Undefined::NoVariance) } else { test(j, k) }
        });
        Self { models, tests: tests.collect() }
    }

    pub fn get(&self, j: usize, k: usize) -> Result<T, Undefined> {
        self.tests[self.position(j, k)]
    }

    fn position(&self, j: usize, k: usize) -> usize {
        j * self.models + k
    }

    /// The reason of each test that is undefined.
    pub fn failures(&self) -> impl Iterator<Item = Undefined> {
        let pairs = itertools::iproduct!(0..self.models, 0..self.models);
        pairs.filter(|(j, k)| j != k).filter_map(|(j, k)| self.get(j, k).err())
    }
}

impl Pairs<DmTest> {
    /// From each model's score at each time.
    pub fn diebold_mariano(daily: &[Vec<f64>], lag: usize) -> Self {
        // The test of `(k, j)` mirrors that of `(j, k)`, so only one of them is computed.
        let half = Self::new(daily.len(), |j, k| {
            if j < k { DmTest::new(&vector::difference(&daily[j], &daily[k]), lag) } else { Err(Undefined::NoVariance) }
        });
        Self::new(daily.len(), |j, k| if j < k { half.get(j, k) } else { half.get(k, j).map(DmTest::reversed) })
    }

    /// Two-sided p values, adjusted for all the pairs that have a test.
    pub fn holm(&self) -> Pairs<f64> {
        let mut tested = Vec::new();
        let mut p_values = Vec::new();
        for j in 0..self.models {
            for k in j + 1..self.models {
                if let Ok(test) = self.get(j, k) {
                    tested.push(self.position(j, k));
                    p_values.push(test.two_sided_p());
                }
            }
        }
        let adjusted = holm::adjust(&p_values);
        Pairs::new(self.models, |j, k| {
            self.get(j, k)?;
            let own = self.position(j.min(k), j.max(k));
            Ok(adjusted[tested.partition_point(|&position| position < own)])
        })
    }
}

impl Evaluation<'_> {
    fn test_log_ratios<T: Copy + Send>(
        &self,
        test: impl Fn(usize, usize, &[LogRatio]) -> Result<T, Undefined> + Sync,
    ) -> Result<Pairs<T>> {
        let logs = self.log_forecasts()?;
        let counts: Vec<f64> = self.cases().map(|case| case.observed).collect();
        Ok(Pairs::new(self.models.len(), |j, k| {
            let cases = itertools::izip!(&logs[j], &logs[k], &counts);
            let ratios = cases.map(|(log_j, log_k, &count)| LogRatio { value: log_k - log_j, count });
            test(j, k, &ratios.collect::<Vec<_>>())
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
