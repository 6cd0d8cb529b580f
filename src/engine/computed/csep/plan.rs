//! Which tests a model gets, and what they assume about its number of earthquakes.

use crate::engine::computed::evaluation::Evaluation;
use crate::engine::indexed::Index;
use crate::engine::selected::Times;
use crate::stats::Undefined;
use crate::stats::csep::CsepTest;
use crate::stats::csep::clustering::{Clustering, WindowCounts};
use crate::support::{Error, Result};

impl Evaluation<'_> {
    /// The user's, or else those that every model gets and those that this one has the data for.
    pub(super) fn tests_of(&self, model: usize) -> Vec<CsepTest> {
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

    /// `times` must not overlap.
    pub(super) fn clustering(&self, index: &Index, times: &Times) -> Clustering {
        let windows = times.selected.iter().map(|&time| {
            let moments = index.forecasts.moments(time);
            let counts = self.outcomes(time).iter().map(|case| case.observed);
            WindowCounts {
                expected: moments.sum,
                observed: counts.clone().sum(),
                expected_pairs: moments.squares / 2.0,
                observed_pairs: counts.map(|y| y * (y - 1.0) / 2.0).sum(),
            }
        });
        Clustering::of(&windows.collect::<Vec<_>>())
    }

    /// The variance of a model's number over its mean: by the user's variance, or else as estimated.
    pub(super) fn dispersion(
        &self,
        model: usize,
        times: &Times,
        clustering: Clustering,
    ) -> Result<Result<f64, Undefined>> {
        let Some(variance) = self.selection.variance else { return Ok(clustering.dispersion) };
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
}
