//! The Diebold-Mariano test (the paper's section 2.3; Diebold and Mariano 1995).
//!
//! `z = sqrt(T) mean(d) / sigma` with `sigma^2 = gamma(0) + 2 (gamma(1) + ... + gamma(L))`.

use itertools::Itertools;

use super::{Interval, Undefined, normal_critical, normal_tail};
use crate::kernels::vector;

/// The weights of the autocovariances.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Weights {
    Rectangular,
    /// `1 - l / (L + 1)`, for when the rectangular sum is not positive.
    Bartlett,
}

impl Weights {
    fn at(self, l: usize, lag: usize) -> f64 {
        match self {
            Self::Rectangular => 1.0,
            Self::Bartlett => 1.0 - l as f64 / (lag + 1) as f64,
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct DmTest {
    pub mean: f64,
    pub standard_error: f64,
    pub weights: Weights,
}

impl DmTest {
    /// Tests the score differences `j - k` of successive times.
    pub fn new(differences: &[f64], lag: usize) -> Result<Self, Undefined> {
        let gamma = autocovariances(differences, lag)?;
        for weights in [Weights::Rectangular, Weights::Bartlett] {
            let variance = gamma[0] + 2.0 * (1..=lag).map(|l| weights.at(l, lag) * gamma[l]).sum::<f64>();
            if variance > 0.0 {
                let standard_error = (variance / differences.len() as f64).sqrt();
                return Ok(Self { mean: vector::mean(differences), standard_error, weights });
            }
        }
        Err(Undefined::NoVariance)
    }

    /// The same test for `k - j`.
    pub fn reversed(self) -> Self {
        Self { mean: -self.mean, ..self }
    }

    /// Positive when `k` is better.
    pub fn z(self) -> f64 {
        self.mean / self.standard_error
    }

    /// One-sided: small when `k` is better.
    pub fn p(self) -> f64 {
        normal_tail(self.z())
    }

    pub fn two_sided_p(self) -> f64 {
        2.0 * normal_tail(self.z().abs())
    }

    /// The confidence interval of the mean difference, at a two-sided level.
    pub fn interval(self, level: f64) -> Interval {
        let half_width = normal_critical(level) * self.standard_error;
        Interval { lower: self.mean - half_width, upper: self.mean + half_width }
    }
}

/// `gamma(0..=lag)`, each divided by the length of the series.
pub fn autocovariances(series: &[f64], lag: usize) -> Result<Vec<f64>, Undefined> {
    let mean = vector::mean(series);
    if !mean.is_finite() {
        return Err(Undefined::InfiniteScore);
    }
    if series.len() <= lag.saturating_add(1) {
        return Err(Undefined::TooFewTimes);
    }
    // Rounding in the mean would give a constant series a tiny variance, and so a huge z.
    if series.iter().all_equal() {
        return Err(Undefined::NoVariance);
    }
    let centred: Vec<f64> = series.iter().map(|value| value - mean).collect();
    let count = centred.len();
    Ok((0..=lag).map(|l| vector::dot(&centred[l..], &centred[..count - l]) / count as f64).collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::stats::assert_close;

    #[test]
    fn by_hand() {
        // Centred: -2 -1 0 3, so gamma(0) = 3.5 and gamma(1) = 0.5.
        let test = DmTest::new(&[1.0, 2.0, 3.0, 6.0], 1).unwrap();
        assert_close(test.z(), 2.0 * 3.0 / 4.5f64.sqrt(), 1e-15);
        assert_close(test.p(), 0.002_338_867_49, 1e-8);
        assert_eq!(test.weights, Weights::Rectangular);
    }

    #[test]
    fn falls_back_to_bartlett_weights() {
        // gamma(0) = 1 and gamma(1) = -0.75.
        let test = DmTest::new(&[2.0, 0.0, 2.0, 0.0], 1).unwrap();
        assert_eq!((test.weights, test.z()), (Weights::Bartlett, 4.0));
    }

    #[test]
    fn says_why_it_is_undefined() {
        assert_eq!(DmTest::new(&[0.1; 7], 1), Err(Undefined::NoVariance));
        assert_eq!(DmTest::new(&[1.0, 2.0, 4.0], 2), Err(Undefined::TooFewTimes));
        assert_eq!(DmTest::new(&[1.0, 2.0, 4.0], usize::MAX), Err(Undefined::TooFewTimes));
        assert_eq!(DmTest::new(&[1.0, f64::INFINITY, 4.0], 0), Err(Undefined::InfiniteScore));
    }
}
