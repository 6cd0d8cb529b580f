//! Consistency bands for reliability curves (the paper's Appendix D), and ours for windows that overlap.
//!
//! A calibrated outcome for the forecast `x` is non-zero with chance `x / E[Y | Y > 0]`, and then as
//! large as an observed non-zero outcome picked at random. Where that is no distribution, it is Poisson.
//!
//! The paper draws every case by itself. But if `m` windows hold each earthquake, outcomes come `m` at a
//! time, so we draw one case in `m` and count it `m` times. Our band also holds its 90% where it starts at zero.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::isotonic::{Group, Isotonic};
use super::random::{self, Generator};
use super::{Draws, Interval, Undefined};

/// How often each non-zero outcome was observed.
pub struct Sizes {
    frequencies: Vec<OutcomeFrequency>,
    cases: f64,
    mean: f64,
}

struct OutcomeFrequency {
    size: f64,
    cases: f64,
}

impl Sizes {
    pub fn new(positive_outcomes: impl Iterator<Item = f64>) -> Result<Self, Undefined> {
        let mut by_size: BTreeMap<u64, f64> = BTreeMap::new();
        for outcome in positive_outcomes {
            if outcome.fract() != 0.0 {
                return Err(Undefined::FractionalCounts);
            }
            *by_size.entry(outcome as u64).or_default() += 1.0;
        }
        let frequencies: Vec<OutcomeFrequency> =
            by_size.into_iter().map(|(size, cases)| OutcomeFrequency { size: size as f64, cases }).collect();
        let cases: f64 = frequencies.iter().map(|frequency| frequency.cases).sum();
        let total: f64 = frequencies.iter().map(|frequency| frequency.size * frequency.cases).sum();
        Ok(Self { frequencies, cases, mean: total / cases.max(1.0) })
    }

    /// The sum of the outcomes of `cases` calibrated forecasts `x`. The cases need not be a whole number.
    fn draw(&self, x: f64, cases: f64, generator: &mut Generator) -> f64 {
        if x > self.mean || self.frequencies.is_empty() {
            return random::poisson(x * cases, generator);
        }
        let trials = cases.ceil();
        let positive = random::binomial(trials, x / self.mean * (cases / trials), generator);
        let weights = self.frequencies.iter().map(|frequency| frequency.cases);
        let drawn = random::multinomial(positive, weights, self.cases, generator);
        drawn.zip(&self.frequencies).map(|(cases, frequency)| cases * frequency.size).sum()
    }
}

/// The paper's band at each group: the 5th and 95th percentile of its recalibrated value over the resamples.
pub fn paper_bands(groups: &[Group], sizes: &Sizes, draws: Draws) -> Vec<Interval> {
    bands(groups, sizes, 1.0, draws, |fits| Interval { lower: percentile(fits, 0.05), upper: percentile(fits, 0.95) })
}

/// Our band at each group, for outcomes in which each earthquake counts `repeats` times.
pub fn overlap_bands(groups: &[Group], sizes: &Sizes, repeats: f64, draws: Draws) -> Vec<Interval> {
    bands(groups, sizes, repeats, draws, |fits| {
        let lower = prediction_limit(fits, 0.05);
        // No curve is below zero, so there the whole chance of leaving the band lies above it.
        Interval { lower, upper: prediction_limit(fits, if lower > 0.0 { 0.95 } else { 0.9 }) }
    })
}

/// `band` gets the resampled fits at a group, sorted.
fn bands(groups: &[Group], sizes: &Sizes, repeats: f64, draws: Draws, band: fn(&[f64]) -> Interval) -> Vec<Interval> {
    let replicates = (0..draws.count).into_par_iter().filter(|&replicate| replicate == 0 || !(draws.stop)());
    let curves: Vec<Isotonic> = replicates
        .map(|replicate| resampled_curve(groups, sizes, repeats, &mut random::generator(draws.seed, replicate)))
        .collect();
    groups.par_iter().map(|group| band(&sorted_fits(&curves, group.first))).collect()
}

fn resampled_curve(groups: &[Group], sizes: &Sizes, repeats: f64, generator: &mut Generator) -> Isotonic {
    let mut curve = Isotonic::default();
    for group in groups {
        let observed = repeats * sizes.draw(group.middle(), group.cases / repeats, generator);
        curve.push(Group { observed, ..*group });
    }
    curve
}

fn sorted_fits(curves: &[Isotonic], x: f64) -> Vec<f64> {
    let mut fits: Vec<f64> = curves.iter().map(|curve| curve.fit(x)).collect();
    fits.sort_by(f64::total_cmp);
    fits
}

fn percentile(sorted: &[f64], share: f64) -> f64 {
    interpolated(sorted, share * (sorted.len() - 1) as f64)
}

/// The value that one more draw stays below with this chance. With few draws it lies beyond the percentile.
fn prediction_limit(sorted: &[f64], chance: f64) -> f64 {
    let count = sorted.len() as f64;
    interpolated(sorted, (chance * (count + 1.0) - 1.0).clamp(0.0, count - 1.0))
}

fn interpolated(sorted: &[f64], at: f64) -> f64 {
    let below = sorted[at.floor() as usize];
    let above = sorted[at.ceil() as usize];
    below + at.fract() * (above - below)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::stats::assert_close;

    #[test]
    fn one_large_group_has_the_normal_band_of_its_separate_windows() {
        // Non-zero outcomes 1 and 3: E[Y^2] = 0.1 / 2 * 5, so the variance is 0.24.
        let group = Group { first: 0.1, last: 0.1, cases: 1e5, observed: 0.0 };
        let sizes = Sizes::new([1.0, 3.0].into_iter()).unwrap();
        let draws = Draws::for_tests(4000);
        for (repeats, band) in
            [(1.0, paper_bands(&[group], &sizes, draws)[0]), (7.0, overlap_bands(&[group], &sizes, 7.0, draws)[0])]
        {
            let half_width = 1.645 * (0.24f64 * repeats / 1e5).sqrt();
            assert_close(0.1 - band.lower, half_width, 0.06);
            assert_close(band.upper - 0.1, half_width, 0.06);
        }
    }

    #[test]
    fn a_band_that_starts_at_zero_has_its_whole_tenth_above() {
        // Poisson(2) is 0 with chance 0.135, at most 4 with 0.947, and at most 5 with 0.983.
        let (group, sizes) =
            (Group { first: 2.0, last: 2.0, cases: 1.0, observed: 0.0 }, Sizes::new([].into_iter()).unwrap());
        assert_eq!(overlap_bands(&[group], &sizes, 1.0, Draws::for_tests(5000)), [Interval { lower: 0.0, upper: 4.0 }]);
    }

    #[test]
    fn without_events_the_draws_are_poisson() {
        // Poisson(4) has its 5th percentile at 1 and its 95th at 8.
        let group = Group { first: 4.0, last: 4.0, cases: 1.0, observed: 0.0 };
        let found = paper_bands(&[group], &Sizes::new([].into_iter()).unwrap(), Draws::for_tests(100_000));
        assert_eq!(found, [Interval { lower: 1.0, upper: 8.0 }]);
    }
}
