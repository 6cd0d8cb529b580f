//! The paper's null experiment (section 2.3 and Appendix B.3).
//!
//! Mix A takes one of two models at random for each time or cell, and mix B the other. Neither is
//! better, so a valid test gives uniform p values.

use itertools::Itertools;
use rayon::prelude::*;

use super::evaluation::Evaluation;
use super::mixtures::{self, Mixture};
use super::pairs::ModelPair;
use crate::engine::selected::Mix;
use crate::kernels::vector;
use crate::stats::diebold_mariano::DmTest;
use crate::stats::t_test::{LogRatio, TTest};
use crate::stats::{Score, Undefined};
use crate::support::{Error, Result};

/// Replicates are made this many at a time, so that memory does not grow with their number.
const BATCH: usize = 512;

const MIXED: ModelPair = ModelPair { model: 0, versus: 1 };

pub struct Replicate {
    pub dm: MixPValues,
    pub t_test: MixPValues,
}

/// The one-sided p values of one test in one replicate.
pub struct MixPValues {
    pub a_against_b: Result<f64, Undefined>,
    pub a_against_reference: Result<f64, Undefined>,
    pub b_against_reference: Result<f64, Undefined>,
}

impl Evaluation<'_> {
    /// Mixes the first two selected models.
    pub fn null_experiment(&self) -> Result<Vec<Replicate>> {
        if self.models.len() < 2 {
            return Err(Error::new("the null experiment mixes two models, and only one is selected")
                .remedy("select a second one, or make one with --derive"));
        }
        let series = self.series(self.applied_score())?;
        let daily = &series.daily;
        let poisson = self.daily(Score::Poisson)?;
        let tester = MixTester {
            lag: self.lag(),
            rounding: self.rounding_between(MIXED),
            are_twins: series.differences(MIXED).are_only_rounding(),
            reference: self.reference,
            centre: centre_above_reference(daily, self.reference),
            centre_gain: vector::sum(&centre_above_reference(&poisson, self.reference)),
            log_forecasts: self.log_forecasts()?,
            counts: self.cases().map(|case| case.observed).collect(),
        };
        let count = self.selection.resamples_or(400);
        let mut replicates = Vec::with_capacity(count);
        for batch in (0..count).collect_vec().chunks(BATCH) {
            let mixtures = match self.selection.mix {
                Mix::Time => mixtures::by_time(self, batch, daily, &poisson),
                Mix::Cell => mixtures::by_cell(self, batch)?,
            };
            replicates.par_extend(mixtures.into_par_iter().map(|mixture| tester.test(&mixture)));
            self.cancel.check()?;
        }
        Ok(replicates)
    }
}

/// The mean score of the first two models minus the reference's, at each time.
fn centre_above_reference(daily: &[Vec<f64>], reference: usize) -> Vec<f64> {
    let scores = itertools::izip!(&daily[0], &daily[1], &daily[reference]);
    scores.map(|(first, second, reference)| (first + second) / 2.0 - reference).collect()
}

/// One of the three forecasts that a replicate compares.
#[derive(Clone, Copy)]
enum Rival {
    MixA,
    MixB,
    Reference,
}

/// What the tests of all replicates share.
///
/// The two mixes have the same mean score as the two models: the centre. So A lies half the
/// difference of the mixes above the centre, and B as far below it.
struct MixTester {
    lag: usize,
    /// How far rounding could move a log ratio.
    rounding: f64,
    /// Whether the mixed models differ only by rounding.
    are_twins: bool,
    reference: usize,
    /// The centre minus the reference in the selected score, at each time.
    centre: Vec<f64>,
    /// The same in the Poisson score, summed.
    centre_gain: f64,
    /// Each model's `ln x` at each case with an earthquake.
    log_forecasts: Vec<Vec<f64>>,
    /// The outcome of each such case.
    counts: Vec<f64>,
}

impl MixTester {
    fn test(&self, mixture: &Mixture) -> Replicate {
        let dm = MixPValues {
            a_against_b: if self.are_twins { Err(Undefined::OnlyRounding) } else { self.dm_test(&mixture.daily) },
            a_against_reference: self.dm_test(&self.centre_plus(0.5, &mixture.daily)),
            b_against_reference: self.dm_test(&self.centre_plus(-0.5, &mixture.daily)),
        };
        let half_gain = mixture.gain / 2.0;
        let t_test = MixPValues {
            a_against_b: self.t_test(mixture, Rival::MixA, Rival::MixB, mixture.gain),
            a_against_reference: self.t_test(mixture, Rival::MixA, Rival::Reference, self.centre_gain + half_gain),
            b_against_reference: self.t_test(mixture, Rival::MixB, Rival::Reference, self.centre_gain - half_gain),
        };
        Replicate { dm, t_test }
    }

    fn centre_plus(&self, share: f64, differences: &[f64]) -> Vec<f64> {
        self.centre.iter().zip(differences).map(|(centre, difference)| centre + share * difference).collect()
    }

    fn dm_test(&self, differences: &[f64]) -> Result<f64, Undefined> {
        DmTest::new(differences, self.lag).map(DmTest::p)
    }

    /// `gain` is the information gain of `k` over `j`.
    fn t_test(&self, mixture: &Mixture, j: Rival, k: Rival, gain: f64) -> Result<f64, Undefined> {
        let ratios = self.counts.iter().enumerate().map(|(case, &count)| LogRatio {
            value: self.log_forecast(mixture, k, case) - self.log_forecast(mixture, j, case),
            count,
        });
        TTest::new(gain, &ratios.collect_vec(), self.rounding).map(|test| test.p)
    }

    fn log_forecast(&self, mixture: &Mixture, rival: Rival, case: usize) -> f64 {
        let model_of_a = if mixture.took_first[case] { 0 } else { 1 };
        let model = match rival {
            Rival::MixA => model_of_a,
            Rival::MixB => 1 - model_of_a,
            Rival::Reference => self.reference,
        };
        self.log_forecasts[model][case]
    }
}
