//! From a CSEP test's quantile to its verdict. This is ours, and not CSEP's.
//!
//! Over several windows, clustering fails right models, and summing the forecasts passes those that copy the last
//! earthquakes. So a quantile's verdict stands only if our test of the same question does not contradict it.

use super::number::CountDistribution;
use super::{CsepTest, Distribution, SIZE, TestResult};
use crate::stats::Undefined;
use crate::stats::bias::{BiasTest, BiasVerdict, Part};
use crate::stats::verdict::unseen_sequence;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Judgement {
    Passes,
    Fails,
    Open(Doubt),
}

/// Each message completes "no verdict, as ...".
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum Doubt {
    #[error("the model fails on {} when it is tested window by window", .0.name())]
    Contradicted(Part),
    #[error("the tests window by window, which allow for clustering, do not confirm the failure")]
    Unconfirmed,
    #[error("one sequence of earthquakes could explain the failure")]
    OneSequence,
    #[error("the model gave no chance to an earthquake in its own window")]
    ZeroForecast,
    #[error("the sum lets later forecasts take credit for earlier earthquakes")]
    Hindsight,
    #[error("the estimated variance may be the model's own misfit")]
    EstimatedVariance,
    #[error("the test assumes Poisson counts, which this model's own catalogs do not have")]
    NotPoisson,
}

/// What is known of one model on the tested windows, beside the tests' own results.
pub struct Circumstances<'a> {
    pub bias: &'a [BiasTest],
    pub is_single_window: bool,
    pub is_variance_given: bool,
    pub has_catalogs: bool,
    /// An earthquake fell where the forecast of its own window was zero.
    pub has_zero_forecast: bool,
    /// The cells' shares change between the windows, and our test of place cannot tell whether for the better.
    pub has_untested_changes: bool,
    pub expected: f64,
    pub most_in_a_window: f64,
    pub most_in_a_case: f64,
}

impl Circumstances<'_> {
    /// The result must have its quantiles.
    pub fn judge(&self, test: CsepTest, result: &TestResult) -> Result<Judgement, Undefined> {
        if result.fails() {
            Ok(self.doubt_of_failure(test, result).map_or(Judgement::Fails, Judgement::Open))
        } else if result.could_fail() {
            Ok(self.doubt_of_pass(test).map_or(Judgement::Passes, Judgement::Open))
        } else {
            Err(Undefined::CannotFail)
        }
    }

    fn doubt_of_pass(&self, test: CsepTest) -> Option<Doubt> {
        let is_of_place = test.parts().contains(&Part::Place);
        if is_of_place && self.has_zero_forecast {
            return Some(Doubt::ZeroForecast);
        }
        if self.stands_alone(test) {
            return None;
        }
        if let Some(failed) = self.our_tests(test).find(|ours| ours.verdict() == Some(BiasVerdict::Fails)) {
            return Some(Doubt::Contradicted(failed.part));
        }
        if is_of_place && self.has_untested_changes {
            return Some(Doubt::Hindsight);
        }
        (test == CsepTest::Nb && self.our_tests(test).next().is_none()).then_some(Doubt::EstimatedVariance)
    }

    fn doubt_of_failure(&self, test: CsepTest, result: &TestResult) -> Option<Doubt> {
        let assumes_poisson = matches!(result.distribution, Distribution::Poisson | Distribution::Binary);
        if self.has_catalogs && assumes_poisson {
            return Some(Doubt::NotPoisson);
        }
        if self.stands_alone(test) {
            return None;
        }
        let p_values: Vec<f64> = self.our_tests(test).filter_map(BiasTest::p).collect();
        if p_values.is_empty() {
            let is_explained =
                result.distribution != Distribution::Catalogs && self.one_sequence_explains(test, result);
            return is_explained.then_some(Doubt::OneSequence);
        }
        // Any of several parts may confirm the failure, so they share the level.
        p_values.iter().all(|&p| p >= SIZE / p_values.len() as f64).then_some(Doubt::Unconfirmed)
    }

    /// Whether the row gets CSEP's own verdict.
    fn stands_alone(&self, test: CsepTest) -> bool {
        self.is_single_window || (test == CsepTest::Nb && self.is_variance_given)
    }

    /// Those of the same question that are defined.
    fn our_tests(&self, test: CsepTest) -> impl Iterator<Item = &BiasTest> {
        self.bias.iter().filter(move |ours| test.parts().contains(&ours.part) && ours.decision.is_ok())
    }

    /// For a failure that none of our tests can speak to.
    fn one_sequence_explains(&self, test: CsepTest, result: &TestResult) -> bool {
        if result.statistic.is_infinite() || self.expected == 0.0 {
            return false;
        }
        match test.parts() {
            [Part::Number] => {
                let sequence = unseen_sequence(self.expected).max(self.most_in_a_window);
                let nearest = self.expected.clamp(result.statistic - sequence, result.statistic + sequence);
                !CountDistribution::poisson(self.expected).test(nearest.round()).fails()
            }
            [Part::Magnitude] => false,
            _ => self.most_in_a_case > 1.0,
        }
    }
}
