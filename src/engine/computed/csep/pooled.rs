//! The tests on the sums over the selected windows that do not overlap.

use super::summed::SummedWindows;
use crate::engine::computed::bias::ModelBias;
use crate::engine::computed::evaluation::Evaluation;
use crate::engine::selected::Times;
use crate::stats::bias::Part;
use crate::stats::csep::judgement::{Circumstances, Judgement};
use crate::stats::csep::{CsepTest, TestResult};
use crate::stats::{Draws, Undefined};
use crate::study::MagnitudeBins;
use crate::support::Result;

pub struct ModelConsistency {
    pub tests: Vec<JudgedTest>,
    /// Our own tests on the same windows.
    pub bias: ModelBias,
    pub expected: f64,
    /// The variance of the number under the negative binomial.
    pub variance: Result<f64, Undefined>,
    /// Earthquakes where none of the model's synthetic catalogs reached.
    pub unreached: f64,
    pub bins: Result<MagnitudeBins, Undefined>,
}

#[derive(Debug, Clone, Copy)]
pub struct JudgedTest {
    pub test: CsepTest,
    pub result: Result<TestResult, Undefined>,
    /// `None` until the test's draws have been made.
    pub judgement: Option<Result<Judgement, Undefined>>,
}

impl Evaluation<'_> {
    /// With no `draws`, only the exact tests get quantiles.
    pub fn consistency(&self, model: usize, draws: usize) -> Result<ModelConsistency> {
        let times = self.disjoint_times();
        let draws = Draws { count: draws, seed: self.selection.seed, stop: &|| self.cancel.is_cancelled() };
        let summed = SummedWindows::new(self, model, &times, self.dispersion(model, &times)?, draws);
        let run_all = move || (Vec::from_iter(self.tests_of(model).into_iter().map(|test| summed.run(test))), summed);
        let ((results, summed), bias) = rayon::join(run_all, || self.bias(model));
        let bias = bias?;
        let circumstances = self.circumstances(model, &times, &bias);
        let mut tests = Vec::new();
        for (test, result) in self.tests_of(model).into_iter().zip(results) {
            let judgement = match result {
                Ok(result) => result.quantiles.map(|_| circumstances.judge(test, &result)),
                Err(why) => Some(Err(why)),
            };
            tests.push(JudgedTest { test, result, judgement });
        }
        let consistency = ModelConsistency {
            tests,
            bias,
            expected: summed.expected,
            variance: summed.negative_binomial().map(|distribution| distribution.variance),
            unreached: summed.unreached(),
            bins: self.shared_bins([model]),
        };
        self.cancel.check().map(|()| consistency)
    }

    fn circumstances<'b>(&self, model: usize, times: &Times, bias: &'b ModelBias) -> Circumstances<'b> {
        let is_place_untested = bias.test(Part::Place).is_some_and(|test| test.decision.is_err());
        let cases = times.selected.iter().flat_map(|&time| self.outcomes(time));
        Circumstances {
            bias: &bias.tests,
            is_single_window: times.selected.len() == 1,
            is_variance_given: self.selection.variance.is_some(),
            has_catalogs: self.has_catalogs(model),
            has_zero_forecast: bias.has_zero_forecast,
            has_untested_changes: is_place_untested && self.map_changes(model, times),
            expected: self.indexes[model].forecasts.total_expected(&times.selected),
            most_in_a_window: times.selected.iter().map(|&time| self.observed_at(time)).fold(0.0, f64::max),
            most_in_a_case: cases.map(|case| case.observed).fold(0.0, f64::max),
        }
    }
}
