//! The number tests: Poisson (Zechar, Gerstenberger and Rhoades 2010) and negative binomial (Werner et
//! al. 2011). Both are exact, and fail on either side.

use statrs::function::beta::beta_reg;

use super::{Distribution, FailingSide, Quantiles, SIZE, TestResult};
use crate::stats::{Interval, counts};

/// Closer to Poisson than this, the negative binomial cannot be told from it, and is hard to compute.
const LEAST_DISPERSION: f64 = 1.0 + 1e-6;

/// The distribution of the number of earthquakes: negative binomial, or Poisson if the variance is no more than the mean.
#[derive(Debug, Clone, Copy)]
pub struct CountDistribution {
    pub mean: f64,
    pub variance: f64,
}

impl CountDistribution {
    pub fn poisson(mean: f64) -> Self {
        Self { mean, variance: mean }
    }

    pub fn test(self, observed: f64) -> TestResult {
        let range = self.range();
        TestResult {
            statistic: observed,
            distribution: if self.is_poisson() { Distribution::Poisson } else { Distribution::NegativeBinomial },
            failing_side: FailingSide::Either,
            worst: None,
            quantiles: Some(Quantiles { at_most: self.at_most(observed), at_least: self.at_least(observed), range }),
        }
    }

    fn range(self) -> Interval {
        // Thousands of single windows are tested, and for their small means it is fastest to add up the chances.
        if self.is_poisson() && self.mean < 100.0 {
            return small_poisson_range(self.mean);
        }
        Interval {
            lower: self.first_count_where(|count| self.at_most(count) >= SIZE / 2.0),
            upper: self.first_count_where(|count| self.at_least(count + 1.0) < SIZE / 2.0),
        }
    }

    fn is_poisson(self) -> bool {
        !(self.variance > LEAST_DISPERSION * self.mean && self.successes().is_normal())
    }

    fn successes(self) -> f64 {
        self.mean * self.mean / (self.variance - self.mean)
    }

    fn at_most(self, count: f64) -> f64 {
        if self.is_poisson() {
            return counts::poisson_chances(self.mean, count).at_most;
        }
        beta_reg(self.successes(), count + 1.0, self.mean / self.variance)
    }

    fn at_least(self, count: f64) -> f64 {
        if count == 0.0 {
            1.0
        } else if self.is_poisson() {
            counts::poisson_chances(self.mean, count).at_least
        } else {
            beta_reg(count, self.successes(), 1.0 - self.mean / self.variance)
        }
    }

    /// By bisection. Chebyshev's inequality keeps both ends of the range within seven standard deviations.
    fn first_count_where(self, holds: impl Fn(f64) -> bool) -> f64 {
        let reach = 7.0 * self.variance.max(self.mean).sqrt();
        let mut low = (self.mean - reach).max(0.0).floor();
        let mut high = (self.mean + reach).ceil();
        // Above 2^53 not every whole number is a float, so the steps are counted.
        for _ in 0..u64::BITS {
            if low >= high {
                break;
            }
            let middle = low.midpoint(high).floor();
            if holds(middle) {
                high = middle;
            } else {
                low = middle + 1.0;
            }
        }
        low
    }
}

fn small_poisson_range(mean: f64) -> Interval {
    let mut range = Interval { lower: 0.0, upper: 0.0 };
    let mut chance = (-mean).exp();
    let mut at_most = chance;
    while at_most <= 1.0 - SIZE / 2.0 {
        range.lower += f64::from(at_most < SIZE / 2.0);
        range.upper += 1.0;
        chance *= mean / range.upper;
        at_most += chance;
    }
    range
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::stats::assert_close;

    fn quantiles(mean: f64, variance: f64, observed: f64) -> Quantiles {
        CountDistribution { mean, variance }.test(observed).quantiles.unwrap()
    }

    #[test]
    fn poisson_by_hand() {
        let found = quantiles(1.0, 1.0, 2.0);
        let e = (-1f64).exp();
        assert_close(found.at_most, 2.5 * e, 1e-12);
        assert_close(found.at_least, 1.0 - 2.0 * e, 1e-12);
        // P(N >= 3) is 0.080, and P(N >= 4) is 0.019.
        assert_eq!(found.range, Interval { lower: 0.0, upper: 3.0 });
        // Those of tables of the distribution, on both sides of where the method changes.
        assert_eq!(quantiles(10.0, 10.0, 0.0).range, Interval { lower: 4.0, upper: 17.0 });
        assert_eq!(quantiles(100.0, 100.0, 0.0).range, Interval { lower: 81.0, upper: 120.0 });
        assert_eq!(quantiles(0.0, 5.0, 1.0).at_least, 0.0);
    }

    #[test]
    fn the_negative_binomial_gives_the_figures_of_iturrieta_et_al_2024() {
        let found = quantiles(19.811_898_6, 64.54, 24.0);
        assert_close(found.at_most, 0.745_877_029, 1e-8);
        assert_close(found.at_least, 0.291_048_885, 1e-8);
    }

    #[test]
    fn one_success_is_the_geometric_distribution() {
        // A mean of 9 and a variance of 90 give P(N >= k) = 0.9^k, which falls below 0.025 at k = 36.
        let found = quantiles(9.0, 90.0, 20.0);
        assert_close(found.at_least, 0.9f64.powi(20), 1e-12);
        assert_close(found.at_most, 1.0 - 0.9f64.powi(21), 1e-12);
        assert_eq!(found.range, Interval { lower: 0.0, upper: 35.0 });
    }

    #[test]
    fn large_counts_are_nearly_normal() {
        let found = quantiles(1e6, 4e6, 1_002_000.0);
        assert_close(found.at_most, 0.841_345, 5e-4);
        assert_close(found.range.upper, 1_003_920.0, 1e-5);
    }
}
