//! Scores of whole distributions of a count (the paper's section 2.1).
//!
//! The ranked probability score is the sum over `k` of `(P(Y <= k) - 1{y <= k})^2`.

use std::f64::consts::{PI, TAU};

use statrs::distribution::{Discrete, DiscreteCDF, Poisson};

use super::{Score, normal_tail};

/// The chances that a Poisson count with mean `x` is at most `y`, exactly `y`, and at least `y`.
pub fn poisson_chances(x: f64, y: f64) -> [f64; 3] {
    // No real forecast is this large, but a fill value is, and the exact functions would stall on it.
    if x > 1e12 {
        let (x, spread) = (x.min(f64::MAX), x.min(f64::MAX).sqrt());
        let z = (y - x) / spread;
        return [normal_tail(-z), (-z * z / 2.0).exp() / (spread * TAU.sqrt()), normal_tail(z)];
    }
    match (Poisson::new(x), y as u64) {
        (Ok(poisson), count) => {
            [poisson.cdf(count), poisson.pmf(count), count.checked_sub(1).map_or(1.0, |fewer| poisson.sf(fewer))]
        }
        (Err(_), count) => [1.0, f64::from(count == 0), f64::from(count == 0)],
    }
}

/// The ranked probability score of the Poisson distribution with mean `x`, for a whole `y`.
pub fn poisson_rps(x: f64, y: f64) -> f64 {
    // Up here `exp(-x)` nears underflow, and the expansion of the closed form's Bessel terms is exact enough.
    if x > 500.0 {
        let [at_most, exactly, _] = poisson_chances(x, y);
        let spread = (x / PI).sqrt() * (1.0 - 1.0 / (16.0 * x) - 3.0 / (512.0 * x * x));
        return (y - x) * (2.0 * at_most - 1.0) + 2.0 * (x * exactly) - spread;
    }
    let (mut k, mut mass, mut tail, mut sum) = (0.0, (-x).exp(), -(-x).exp_m1(), 0.0);
    while k <= x || mass > 1e-17 * x.min(1.0) {
        sum += if k < y { (1.0 - tail).powi(2) } else { tail * tail };
        k += 1.0;
        mass *= x / k;
        tail -= mass;
    }
    sum + (y - k).max(0.0)
}

/// The distribution of a count over synthetic catalogs.
pub struct Empirical<'a> {
    pub catalogs: u32,
    /// The counts of the catalogs that have any event, sorted.
    pub positive: &'a [u32],
}

impl Empirical<'_> {
    /// The score of this distribution. `floor` bounds the chance under the logarithm.
    pub fn score(&self, score: Score, y: f64, floor: f64) -> f64 {
        let above = |k: f64| {
            let catalogs = self.positive.len() - self.positive.partition_point(|&count| f64::from(count) <= k);
            if k < 0.0 { 1.0 } else { catalogs as f64 / f64::from(self.catalogs) }
        };
        match score {
            Score::Log => 0.0 - (above(y - 1.0) - above(y)).max(floor).min(1.0).ln(),
            Score::Rps => {
                let largest = self.positive.last().copied().unwrap_or(0);
                let terms = (0..largest).map(f64::from).map(|k| (f64::from(k < y) - above(k)).powi(2));
                terms.sum::<f64>() + (y - f64::from(largest)).max(0.0)
            }
            _ => Score::Brier.of_fit(above(0.0), y),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::stats::assert_close;

    /// `E|Y - y| - E|Y - Y'| / 2`, the other form of the score.
    fn by_expectations(masses: &[f64], y: f64) -> f64 {
        let distance = |to: f64| masses.iter().enumerate().map(|(k, p)| p * (k as f64 - to).abs()).sum::<f64>();
        distance(y) - masses.iter().enumerate().map(|(k, p)| p * distance(k as f64)).sum::<f64>() / 2.0
    }

    #[test]
    fn poisson_rps_equals_its_other_form() {
        for (x, y) in [(0.3, 0.0), (0.3, 2.0), (0.001, 40.0), (12.0, 9.0), (499.0, 480.0), (600.0, 640.0)] {
            let masses: Vec<f64> = (0..900).map(|k| Poisson::new(x).unwrap().pmf(k)).collect();
            assert_close(poisson_rps(x, y), by_expectations(&masses, y), 1e-9);
        }
        assert_eq!(poisson_rps(0.0, 3.0), 3.0);
        assert_close(poisson_rps(1e36, 0.0), 1e36, 1e-15);
        // That of a normal distribution at its mean.
        assert_close(poisson_rps(1e14, 1e14), 1e7 * (2f64.sqrt() - 1.0) / PI.sqrt(), 1e-9);
    }

    #[test]
    fn empirical_scores_by_hand() {
        let counts = Empirical { catalogs: 4, positive: &[1, 3] };
        assert_eq!(counts.score(Score::Brier, 2.0, 0.0), 0.25);
        assert_eq!(counts.score(Score::Log, 0.0, 0.0), 2f64.ln());
        assert_eq!(counts.score(Score::Log, 3.0, 0.0), 4f64.ln());
        assert_eq!(counts.score(Score::Log, 2.0, 0.0), f64::INFINITY);
        assert_eq!(counts.score(Score::Log, 2.0, 0.125), 8f64.ln());
        for y in [0.0, 2.0, 5.0] {
            assert_close(counts.score(Score::Rps, y, 0.0), by_expectations(&[0.5, 0.25, 0.0, 0.25], y), 1e-15);
        }
    }
}
