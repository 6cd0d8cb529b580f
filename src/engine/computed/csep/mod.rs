//! CSEP's consistency tests of one model: on the selected windows together, and on each by itself.

mod by_window;
mod pooled;
mod summed;

pub use self::by_window::WindowTests;
pub use self::pooled::{JudgedTest, ModelConsistency};
use super::evaluation::Evaluation;
use crate::engine::selected::Times;
use crate::stats::Undefined;
use crate::stats::csep::CsepTest;
use crate::stats::csep::dispersion::{self, WindowCounts};
use crate::support::{Error, Result};

impl Evaluation<'_> {
    /// The user's, or else those that every model gets and those that this one has the data for.
    fn tests_of(&self, model: usize) -> Vec<CsepTest> {
        if !self.selection.tests.is_empty() {
            return self.selection.tests.clone();
        }
        let mut tests = vec![CsepTest::N, CsepTest::S, CsepTest::Cl, CsepTest::L];
        if self.shared_bins([model]).is_ok() {
            tests.push(CsepTest::M);
        }
        if self.has_catalogs(model) {
            tests.push(CsepTest::Pl);
        }
        if self.selection.variance.is_some() {
            tests.push(CsepTest::Nb);
        }
        tests
    }

    /// The variance of a model's number over its mean: by the user's variance, or else as estimated.
    fn dispersion(&self, model: usize, times: &Times) -> Result<Result<f64, Undefined>> {
        let Some(variance) = self.selection.variance else {
            return Ok(dispersion::estimate(&self.window_counts(model, times)));
        };
        let expected = self.indexes[model].forecasts.total_expected(&times.selected);
        if variance <= expected {
            let name = &self.models[model].name;
            return Err(Error::usage(format!(
                "--variance {variance} is not above the {expected:.4} earthquakes that {name} expects"
            ))
            .remedy(
                "the negative binomial needs a variance above its mean; leave the option out to have one estimated",
            ));
        }
        Ok(Ok(if expected > 0.0 { variance / expected } else { 1.0 }))
    }

    fn window_counts(&self, model: usize, times: &Times) -> Vec<WindowCounts> {
        let windows = times.selected.iter().map(|&time| {
            let moments = self.indexes[model].forecasts.moments(time);
            let counts = self.outcomes(time).iter().map(|case| case.observed);
            WindowCounts {
                expected: moments.sum,
                observed: counts.clone().sum(),
                expected_pairs: moments.squares / 2.0,
                observed_pairs: counts.map(|y| y * (y - 1.0) / 2.0).sum(),
            }
        });
        windows.collect()
    }
}
