//! Consistency bands for reliability curves (the paper's Appendix D).
//!
//! A calibrated outcome for the forecast `x` is non-zero with chance `x / E[Y | Y > 0]`, and then as
//! large as an observed non-zero outcome picked at random. Where that is no distribution, it is Poisson.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::Undefined;
use super::isotonic::{Group, Isotonic};
use super::random::{self, Generator};

/// How often each non-zero outcome was observed.
pub struct Sizes {
    frequencies: Vec<(f64, f64)>,
    cases: f64,
    mean: f64,
}

impl Sizes {
    pub fn new(positive_outcomes: impl Iterator<Item = f64>) -> Result<Self, Undefined> {
        let mut frequencies: BTreeMap<u64, f64> = BTreeMap::new();
        for outcome in positive_outcomes {
            if outcome.fract() != 0.0 {
                return Err(Undefined::FractionalCounts);
            }
            *frequencies.entry(outcome as u64).or_default() += 1.0;
        }
        let frequencies: Vec<(f64, f64)> = frequencies.into_iter().map(|(size, cases)| (size as f64, cases)).collect();
        let cases: f64 = frequencies.iter().map(|(_, cases)| cases).sum();
        let mean = frequencies.iter().map(|(size, cases)| size * cases).sum::<f64>() / cases.max(1.0);
        Ok(Self { frequencies, cases, mean })
    }

    /// The sum of the outcomes of `cases` calibrated forecasts `x`.
    fn draw(&self, x: f64, cases: f64, generator: &mut Generator) -> f64 {
        if x > self.mean || self.frequencies.is_empty() {
            return random::poisson(x * cases, generator);
        }
        let positive = random::binomial(cases, x / self.mean, generator);
        let shares = random::multinomial(positive, self.frequencies.iter().map(|f| f.1), self.cases, generator);
        shares.zip(&self.frequencies).map(|(drawn, (size, _))| drawn * size).sum()
    }
}

/// For each group, the 5th and 95th percentile of its recalibrated value over the resamples.
///
/// Resamples are skipped once `stop` says so, which leaves a result that is only good for discarding.
pub fn bands(
    groups: &[Group],
    sizes: &Sizes,
    resamples: usize,
    seed: u64,
    stop: impl Fn() -> bool + Sync,
) -> Vec<[f64; 2]> {
    let resample = |replicate: usize| {
        let mut generator = random::generator(seed, replicate);
        let mut curve = Isotonic::default();
        for group in groups {
            curve.push(Group { observed: sizes.draw(group.middle(), group.cases, &mut generator), ..*group });
        }
        curve
    };
    let curves: Vec<Isotonic> = (0..resamples).into_par_iter().filter(|&r| r == 0 || !stop()).map(resample).collect();
    let band = |group: &Group| {
        let mut fits: Vec<f64> = curves.iter().map(|curve| curve.fit(group.first)).collect();
        fits.sort_by(f64::total_cmp);
        [0.05, 0.95].map(|level| percentile(&fits, level))
    };
    groups.par_iter().map(band).collect()
}

fn percentile(sorted: &[f64], level: f64) -> f64 {
    let at = level * (sorted.len() - 1) as f64;
    let (below, above) = (sorted[at.floor() as usize], sorted[at.ceil() as usize]);
    below + at.fract() * (above - below)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::stats::assert_close;

    #[test]
    fn one_large_group_has_the_normal_band() {
        // Non-zero outcomes 1 and 3: E[Y^2] = 0.1 / 2 * 5, so the variance is 0.24.
        let group = Group { first: 0.1, last: 0.1, cases: 1e4, observed: 0.0 };
        let sizes = Sizes::new([1.0, 3.0].into_iter()).unwrap();
        let [lower, upper] = bands(&[group], &sizes, 4000, 1, || false)[0];
        let half_width = 1.645 * (0.24f64 / 1e4).sqrt();
        assert_close(0.1 - lower, half_width, 0.06);
        assert_close(upper - 0.1, half_width, 0.06);
    }

    #[test]
    fn without_events_the_draws_are_poisson() {
        // Poisson(4) has its 5th percentile at 1 and its 95th at 8.
        let group = Group { first: 4.0, last: 4.0, cases: 1.0, observed: 0.0 };
        assert_eq!(bands(&[group], &Sizes::new([].into_iter()).unwrap(), 100_000, 1, || false), [[1.0, 8.0]]);
    }
}
