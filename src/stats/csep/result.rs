//! An observed statistic, and where it lies among those that the model would give.

use super::{FailingSide, SIZE};
use crate::stats::Interval;

/// What the observed statistic is compared with.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Distribution {
    Poisson,
    NegativeBinomial,
    Binary,
    Catalogs,
}

impl Distribution {
    pub fn name(self) -> &'static str {
        match self {
            Self::Poisson => "poisson",
            Self::NegativeBinomial => "negative-binomial",
            Self::Binary => "binary",
            Self::Catalogs => "catalogs",
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct TestResult {
    pub statistic: f64,
    pub distribution: Distribution,
    pub failing_side: FailingSide,
    /// The statistic of the outcome that would speak most against the model, where there is a worst one.
    pub worst: Option<f64>,
    /// `None` until the draws have been made.
    pub quantiles: Option<Quantiles>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Quantiles {
    /// The chance of a statistic at most the observed one.
    pub at_most: f64,
    /// The chance of a statistic at least the observed one.
    pub at_least: f64,
    /// The statistics that pass, which are 95% of the distribution or a little more.
    pub range: Interval,
}

impl TestResult {
    /// Ranks the statistic among `simulated` ones. Ties count on both sides.
    pub(super) fn ranked(
        statistic: f64,
        simulated: impl Into<Simulated>,
        distribution: Distribution,
        side: FailingSide,
    ) -> Self {
        let mut simulated = simulated.into();
        let quantiles = (simulated.len() > 0).then(|| rank(statistic, &mut simulated, side));
        Self { statistic, distribution, failing_side: side, worst: None, quantiles }
    }

    pub(super) fn at_worst(self, worst: f64) -> Self {
        Self { worst: Some(worst), ..self }
    }

    /// Whether any outcome would have failed. None would with one bin, or with no earthquake to place.
    pub fn could_fail(&self) -> bool {
        let (Some(worst), Some(Quantiles { range, .. })) = (self.worst, self.quantiles) else { return true };
        worst < range.lower - slack_of(worst) || worst > range.upper + slack_of(worst)
    }

    pub fn p(&self) -> Option<f64> {
        let Quantiles { at_most, at_least, .. } = self.quantiles?;
        Some(match self.failing_side {
            FailingSide::Low => at_most,
            FailingSide::High => at_least,
            FailingSide::Either => f64::min(2.0 * at_most.min(at_least), 1.0),
        })
    }

    pub fn fails(&self) -> bool {
        self.p().is_some_and(|p| p < SIZE)
    }
}

/// Equal catalogs can differ by rounding, as their terms are added in another order.
fn slack_of(statistic: f64) -> f64 {
    if statistic.is_finite() { 1e-11 * (1.0 + statistic.abs()) } else { 0.0 }
}

/// Simulated statistics. Empty catalogs, of which there may be millions, share one value, which is then kept once.
pub(super) struct Simulated {
    pub listed: Vec<f64>,
    pub shared_value: f64,
    pub sharing: usize,
}

impl From<Vec<f64>> for Simulated {
    fn from(listed: Vec<f64>) -> Self {
        Self { listed, shared_value: 0.0, sharing: 0 }
    }
}

impl Simulated {
    fn len(&self) -> usize {
        self.listed.len() + self.sharing
    }

    fn count(&self, holds: impl Fn(f64) -> bool) -> usize {
        self.listed.iter().filter(|&&value| holds(value)).count()
            + if holds(self.shared_value) { self.sharing } else { 0 }
    }

    /// The value with so many below it.
    fn nth(&mut self, rank: usize) -> f64 {
        let below_shared = self.count(|value| value < self.shared_value);
        if (below_shared..below_shared + self.sharing).contains(&rank) {
            return self.shared_value;
        }
        let among_listed = if rank < below_shared { rank } else { rank - self.sharing };
        *self.listed.select_nth_unstable_by(among_listed, f64::total_cmp).1
    }
}

fn rank(statistic: f64, simulated: &mut Simulated, side: FailingSide) -> Quantiles {
    let slack = slack_of(statistic);
    let count = simulated.len() as f64;
    let at_most = simulated.count(|value| value <= statistic + slack) as f64 / count;
    let at_least = simulated.count(|value| value >= statistic - slack) as f64 / count;
    let range = match side {
        FailingSide::Low => central_range(simulated, SIZE, 0.0),
        FailingSide::High => central_range(simulated, 0.0, SIZE),
        FailingSide::Either => central_range(simulated, SIZE / 2.0, SIZE / 2.0),
    };
    Quantiles { at_most, at_least, range }
}

/// From the first value at which the share `below` is reached, to the last that leaves the share `above`.
fn central_range(values: &mut Simulated, below: f64, above: f64) -> Interval {
    let count = values.len();
    let first = ((below * count as f64 - 1e-9).ceil() as usize).max(1) - 1;
    let last = count - ((above * count as f64 - 1e-9).ceil() as usize).max(1);
    Interval { lower: values.nth(first), upper: values.nth(last) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_shared_value_ranks_as_if_each_were_listed() {
        let listed: Vec<f64> = (0..60).map(|k| f64::from(k * 7 % 31)).collect();
        for shared_value in [-1.0, 0.0, 12.5, 30.0, 40.0] {
            for sharing in [0, 1, 5, 3000] {
                let all = [listed.clone(), vec![shared_value; sharing]].concat();
                let short = Simulated { listed: listed.clone(), shared_value, sharing };
                assert_eq!(
                    TestResult::ranked(12.5, short, Distribution::Catalogs, FailingSide::Either),
                    TestResult::ranked(12.5, all, Distribution::Catalogs, FailingSide::Either)
                );
            }
        }
    }

    #[test]
    fn a_statistic_fails_just_when_it_is_outside_the_range() {
        let simulated: Vec<f64> = (1..=200).rev().map(f64::from).collect();
        for (side, passing) in
            [(FailingSide::Low, 10..=200), (FailingSide::High, 1..=191), (FailingSide::Either, 5..=196)]
        {
            for statistic in 1..=200 {
                let result = TestResult::ranked(statistic.into(), simulated.clone(), Distribution::Catalogs, side);
                assert_eq!(result.fails(), !passing.contains(&statistic));
                assert_eq!(result.quantiles.unwrap().range.holds(statistic.into()), passing.contains(&statistic));
            }
        }
    }
}
