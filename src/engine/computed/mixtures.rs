//! The random mixes of the null experiment.
//!
//! Mix A takes one of the first two models at random for each time or cell, and mix B the other.

use rand::{Rng, RngExt};
use rayon::prelude::*;

use super::evaluation::Evaluation;
use crate::engine::indexed::{Index, RowReader, Scorer};
use crate::kernels::signed_sums::{Lanes, TIMES, signed_sums};
use crate::kernels::vector;
use crate::stats::{Score, random};
use crate::support::Result;

/// One replicate's mix A minus its mix B.
pub struct Mixture {
    /// In the selected score, at each time.
    pub daily: Vec<f64>,
    /// In the Poisson score, summed.
    pub gain: f64,
    /// For each case with an earthquake, whether A took the first model.
    pub took_first: Vec<bool>,
}

/// Tosses a coin for each time. `daily` and `poisson` are each model's selected and Poisson score at each time.
pub fn by_time(
    evaluation: &Evaluation,
    replicates: &[usize],
    daily: &[Vec<f64>],
    poisson: &[Vec<f64>],
) -> Vec<Mixture> {
    let differences = vector::difference(&daily[0], &daily[1]);
    let gains = vector::difference(&poisson[0], &poisson[1]);
    let event_cases = evaluation.each_time(|time| evaluation.outcomes(time).len());
    let mixtures = replicates.par_iter().map(|&replicate| {
        let mut generator = random::generator(evaluation.selection.seed, replicate);
        let signs = evaluation.each_time(|_| sign(generator.random()));
        let mut took_first = Vec::new();
        for (&sign, &cases) in signs.iter().zip(&event_cases) {
            took_first.extend(std::iter::repeat_n(sign > 0.0, cases));
        }
        Mixture {
            daily: signs.iter().zip(&differences).map(|(sign, difference)| sign * difference).collect(),
            gain: vector::dot(&signs, &gains),
            took_first,
        }
    });
    mixtures.collect()
}

/// Tosses a coin for each unit.
pub fn by_cell(evaluation: &Evaluation, replicates: &[usize]) -> Result<Vec<Mixture>> {
    let units = evaluation.units().len();
    let tosses: Vec<Tosses> =
        replicates.iter().map(|&replicate| Tosses::new(units, evaluation.selection.seed, replicate)).collect();
    let sums = signed_differences(evaluation, &tosses)?;
    let gains = vector::difference(&poisson_by_unit(evaluation, 0)?, &poisson_by_unit(evaluation, 1)?);
    let mixtures = tosses.par_iter().enumerate().map(|(position, tosses)| Mixture {
        daily: sums.iter().flat_map(|times| times[position].values).take(evaluation.time_count()).collect(),
        gain: gains.iter().enumerate().map(|(unit, gain)| sign(tosses.took_first(unit)) * gain).sum(),
        took_first: evaluation.cases().map(|case| tosses.took_first(case.cell as usize)).collect(),
    });
    Ok(mixtures.collect())
}

/// One replicate's coins, a bit for each unit.
struct Tosses {
    bytes: Vec<u8>,
}

impl Tosses {
    fn new(units: usize, seed: u64, replicate: usize) -> Self {
        let mut bytes = vec![0; units.div_ceil(8)];
        random::generator(seed, replicate).fill_bytes(&mut bytes);
        Self { bytes }
    }

    fn took_first(&self, unit: usize) -> bool {
        self.bytes[unit / 8] >> (unit % 8) & 1 == 1
    }
}

fn poisson_by_unit(evaluation: &Evaluation, model: usize) -> Result<Vec<f64>> {
    let sums = evaluation.indexes[model].sums.cell_sums(Score::Poisson, &evaluation.times, evaluation.cancel)?;
    Ok(sums.score)
}

/// A's score minus B's: for every [`TIMES`] successive times, a list over the replicates.
fn signed_differences(evaluation: &Evaluation, tosses: &[Tosses]) -> Result<Vec<Vec<Lanes>>> {
    let mut signs = Vec::new();
    for byte in 0..evaluation.units().len().div_ceil(8) {
        signs.extend(tosses.iter().map(|tosses| tosses.bytes[byte]));
    }
    let sums = evaluation.times.selected.par_chunks(TIMES).map(|times| {
        evaluation.cancel.check()?;
        Ok(signed_sums(&differences(evaluation, times), &signs, tosses.len()))
    });
    sums.collect()
}

/// The first model's score minus the second's, in each unit at a few times.
fn differences(evaluation: &Evaluation, times: &[usize]) -> Vec<Lanes> {
    let mut first = UnitScores::new(&evaluation.indexes[0], evaluation.applied_score());
    let mut second = UnitScores::new(&evaluation.indexes[1], evaluation.applied_score());
    let mut differences = vec![Lanes::default(); evaluation.units().len()];
    for (lane, &time) in times.iter().enumerate() {
        for (difference, (first, second)) in differences.iter_mut().zip(first.at(time).iter().zip(second.at(time))) {
            difference.values[lane] = first - second;
        }
    }
    differences
}

/// Gives a model's score in every unit, one time after another.
struct UnitScores<'a> {
    scorer: Scorer<'a>,
    reader: RowReader<'a>,
    scores: Vec<f64>,
}

impl<'a> UnitScores<'a> {
    fn new(index: &'a Index, score: Score) -> Self {
        let forecasts = &index.forecasts;
        Self { scorer: index.scorer(score), reader: forecasts.reader(), scores: vec![0.0; forecasts.units.len()] }
    }

    fn at(&mut self, time: usize) -> &[f64] {
        self.scorer.quiet_scores(self.reader.at(time), &mut self.scores);
        for exception in self.scorer.exceptions(time) {
            self.scores[exception.unit as usize] = exception.score;
        }
        &self.scores
    }
}

fn sign(positive: bool) -> f64 {
    2.0 * f64::from(positive) - 1.0
}
