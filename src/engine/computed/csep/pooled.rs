//! The tests on the sums over the selected windows that do not overlap.

use super::bench::TestBench;
use super::judgement::{Judge, Judgement, NumberBasis};
use crate::engine::computed::evaluation::Evaluation;
use crate::engine::selected::Times;
use crate::stats::csep::clustering::Clustering;
use crate::stats::csep::{CsepTest, TestResult};
use crate::stats::{Draws, Undefined};
use crate::study::MagnitudeBins;
use crate::support::Result;

pub struct Consistency {
    /// How many windows were tested.
    pub windows: usize,
    pub models: Vec<ModelConsistency>,
}

pub struct ModelConsistency {
    pub tests: Vec<JudgedTest>,
    pub expected: f64,
    pub has_catalogs: bool,
    pub is_clustered: bool,
    /// The variance of the number under the negative binomial.
    pub variance: Result<f64, Undefined>,
    /// The negative-binomial test, if the verdict on the number is its.
    pub deciding_number_test: Option<TestResult>,
    /// Earthquakes where none of the model's synthetic catalogs reached.
    pub unreached: f64,
    pub bins: Result<MagnitudeBins, Undefined>,
}

#[derive(Debug, Clone, Copy)]
pub struct JudgedTest {
    pub test: CsepTest,
    pub result: Result<TestResult, Undefined>,
    pub judgement: Option<Judgement>,
}

impl Evaluation<'_> {
    /// With no `draws`, only the exact tests get quantiles.
    pub fn consistency(&self, draws: usize) -> Result<Consistency> {
        let times = self.disjoint_times();
        let draws = Draws { count: draws, seed: self.selection.seed, stop: &|| self.cancel.is_cancelled() };
        let models = self.each_model(|model, _| self.model_consistency(model, &times, draws))?;
        Ok(Consistency { windows: times.selected.len(), models })
    }

    fn model_consistency(&self, model: usize, times: &Times, draws: Draws) -> Result<ModelConsistency> {
        let clustering = self.clustering(&self.indexes[model], times);
        let bench = TestBench::new(self, model, times, self.dispersion(model, times, clustering)?, draws);
        let judge = Judge {
            bench: &bench,
            basis: self.number_basis(model, clustering),
            clustering: (self.time_count() > 1).then_some(clustering),
        };
        let mut tests = Vec::new();
        for test in self.tests_of(model) {
            let result = bench.run(test);
            tests.push(JudgedTest {
                test,
                result,
                judgement: result.ok().and_then(|result| judge.judge(test, &result)),
            });
        }
        Ok(ModelConsistency {
            tests,
            expected: bench.expected,
            has_catalogs: self.has_catalogs(model),
            is_clustered: clustering.is_found(),
            variance: bench.negative_binomial().map(|law| law.variance),
            deciding_number_test: judge.deciding_number_test(),
            unreached: bench.unreached(),
            bins: self.shared_bins([model]),
        })
    }

    fn number_basis(&self, model: usize, clustering: Clustering) -> NumberBasis {
        if self.has_catalogs(model) {
            NumberBasis::Catalogs
        } else if self.selection.variance.is_some() {
            NumberBasis::Given
        } else if clustering.is_found() {
            NumberBasis::Estimated
        } else {
            NumberBasis::Poisson
        }
    }
}
