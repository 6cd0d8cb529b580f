//! The paper's null experiment (section 2.3 and Appendix B.3).
//!
//! Mix A takes one of two models at random for each time or cell, and mix B the other. Neither is
//! better, so a valid test gives uniform p values.

use itertools::Itertools;
use rand::{Rng, RngExt};
use rayon::prelude::*;

use super::{Evaluation, Mix};
use crate::stats::diebold_mariano::DmTest;
use crate::stats::signed_sums::{Lanes, TIMES, signed_sums};
use crate::stats::t_test::{LogRatio, TTest};
use crate::stats::{Score, Undefined, random, vector};
use crate::support::{Error, Result};

/// One-sided p values for mix A against mix B, for A against the reference, and for B against it.
pub struct Replicate {
    pub dm: [Result<f64, Undefined>; 3],
    pub t_test: [Result<f64, Undefined>; 3],
}

/// One replicate's A minus B.
struct Mixture {
    /// In the selected score, at each time.
    daily: Vec<f64>,
    /// In the Poisson score, summed.
    gain: f64,
    /// For each case with an earthquake, whether A took the first model.
    took_first: Vec<bool>,
}

impl Evaluation<'_> {
    /// Mixes the first two selected models.
    pub fn null_experiment(&self) -> Result<Vec<Replicate>> {
        if self.models.len() < 2 {
            return Err(Error::new("the null experiment mixes two models, and only one is selected")
                .remedy("select a second one, or make one with --derive"));
        }
        let (daily, poisson, logs) =
            (self.daily(self.selection.score)?, self.daily(Score::Poisson)?, self.log_forecasts()?);
        let counts: Vec<f64> = self.cases().map(|case| case.observed).collect();
        // The mixes lie half their difference above and below the mean of the two models.
        let above_reference = |series: &[Vec<f64>]| -> Vec<f64> {
            itertools::izip!(&series[0], &series[1], &series[self.reference])
                .map(|(a, b, r)| (a + b) / 2.0 - r)
                .collect()
        };
        let (centre, centre_gain) = (above_reference(&daily), vector::sum(&above_reference(&poisson)));

        let test = |mixture: Mixture| {
            let dm = |differences: &[f64]| DmTest::new(differences, self.lag()).map(DmTest::p);
            let dm_reference =
                |half: f64| dm(&centre.iter().zip(&mixture.daily).map(|(c, d)| c + half * d).collect_vec());
            let t_test = |gain: f64, pair: &dyn Fn(usize) -> (usize, usize)| {
                let ratio = |(case, &first): (usize, &bool)| {
                    let (j, k) = pair(usize::from(!first));
                    LogRatio { value: logs[k][case] - logs[j][case], count: counts[case] }
                };
                TTest::new(gain, &mixture.took_first.iter().enumerate().map(ratio).collect_vec()).map(|test| test.p)
            };
            Replicate {
                dm: [dm(&mixture.daily), dm_reference(0.5), dm_reference(-0.5)],
                t_test: [
                    t_test(mixture.gain, &|a| (a, 1 - a)),
                    t_test(centre_gain + mixture.gain / 2.0, &|a| (a, self.reference)),
                    t_test(centre_gain - mixture.gain / 2.0, &|a| (1 - a, self.reference)),
                ],
            }
        };
        let count = self.selection.resamples_or(400);
        let mut replicates = Vec::with_capacity(count);
        // In batches, so that memory does not grow with the number of replicates.
        for batch in (0..count).collect_vec().chunks(512) {
            let mixtures = match self.selection.mix {
                Mix::Time => self.mix_times(batch, &daily, &poisson),
                Mix::Cell => self.mix_cells(batch)?,
            };
            replicates.par_extend(mixtures.into_par_iter().map(test));
            self.cancel.check()?;
        }
        Ok(replicates)
    }

    fn mix_times(&self, replicates: &[usize], daily: &[Vec<f64>], poisson: &[Vec<f64>]) -> Vec<Mixture> {
        let (differences, gains) =
            (vector::difference(&daily[0], &daily[1]), vector::difference(&poisson[0], &poisson[1]));
        let events = self.each_time(|time| self.indexes[0].outcomes(time).len());
        let mixture = |&replicate: &usize| {
            let mut generator = random::generator(self.selection.seed, replicate);
            let signs = self.each_time(|_| sign(generator.random()));
            Mixture {
                daily: signs.iter().zip(&differences).map(|(sign, difference)| sign * difference).collect(),
                gain: vector::dot(&signs, &gains),
                took_first: signs
                    .iter()
                    .zip(&events)
                    .flat_map(|(&sign, &cases)| std::iter::repeat_n(sign > 0.0, cases))
                    .collect(),
            }
        };
        replicates.par_iter().map(mixture).collect()
    }

    fn mix_cells(&self, replicates: &[usize]) -> Result<Vec<Mixture>> {
        let bytes = self.units().len().div_ceil(8);
        let coins = |&replicate: &usize| {
            let mut bits = vec![0; bytes];
            random::generator(self.selection.seed, replicate).fill_bytes(&mut bits);
            bits
        };
        let coins: Vec<Vec<u8>> = replicates.iter().map(coins).collect();
        let signs: Vec<u8> = (0..bytes).flat_map(|byte| coins.iter().map(move |bits| bits[byte])).collect();
        let sum_times =
            |times: &[usize]| self.cancel.check().map(|()| signed_sums(&self.differences(times), &signs, coins.len()));
        let sums: Vec<Vec<Lanes>> = self.times.selected.par_chunks(TIMES).map(sum_times).collect::<Result<_>>()?;

        let totals = |model: usize| self.indexes[model].cell_sums(Score::Poisson, &self.times, self.cancel);
        let gains = vector::difference(&totals(0)?.1, &totals(1)?.1);
        let mixture = |(position, bits): (usize, &Vec<u8>)| {
            let took_first = |unit: usize| bits[unit / 8] >> (unit % 8) & 1 == 1;
            Mixture {
                daily: sums.iter().flat_map(|times| times[position].0).take(self.time_count()).collect(),
                gain: gains.iter().enumerate().map(|(unit, gain)| sign(took_first(unit)) * gain).sum(),
                took_first: self.cases().map(|case| took_first(case.cell as usize)).collect(),
            }
        };
        Ok(coins.par_iter().enumerate().map(mixture).collect())
    }

    /// The first model's score minus the second's, in each unit at a few times.
    fn differences(&self, times: &[usize]) -> Vec<Lanes> {
        let (score, units) = (self.selection.score, self.units().len());
        let mut models = [0, 1].map(|model| (&self.indexes[model], self.indexes[model].rows(), vec![0.0; units]));
        let mut differences = vec![Lanes::default(); units];
        for (lane, &time) in times.iter().enumerate() {
            for (index, rows, scores) in &mut models {
                index.quiet_scores(score, rows.at(time), scores);
                index.exceptions(score, time).iter().for_each(|case| scores[case.unit as usize] = case.score);
            }
            for (difference, (first, second)) in differences.iter_mut().zip(models[0].2.iter().zip(&models[1].2)) {
                difference.0[lane] = first - second;
            }
        }
        differences
    }
}

fn sign(positive: bool) -> f64 {
    2.0 * f64::from(positive) - 1.0
}
