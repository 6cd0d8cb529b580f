//! Distributions of a count: the Poisson one, and that of synthetic catalogs.

use std::f64::consts::TAU;

use statrs::distribution::{Discrete, DiscreteCDF, Poisson};

use super::normal_tail;

/// The chances that a Poisson count with mean `x` is at most `y`, exactly `y`, and at least `y`.
pub fn poisson_chances(x: f64, y: f64) -> [f64; 3] {
    // No real forecast is this large, but a fill value is, and the exact functions would stall on it.
    if x > 1e12 {
        let x = x.min(f64::MAX);
        let spread = x.sqrt();
        let z = (y - x) / spread;
        return [normal_tail(-z), (-z * z / 2.0).exp() / (spread * TAU.sqrt()), normal_tail(z)];
    }
    let count = y as u64;
    match Poisson::new(x) {
        Ok(poisson) => {
            let at_least = if count == 0 { 1.0 } else { poisson.sf(count - 1) };
            [poisson.cdf(count), poisson.pmf(count), at_least]
        }
        // With a mean of zero, the count is surely zero.
        Err(_) => [1.0, f64::from(count == 0), f64::from(count == 0)],
    }
}

/// The distribution of a count over synthetic catalogs.
pub struct Empirical<'a> {
    pub catalogs: u32,
    /// The counts of the catalogs that have any event, sorted.
    pub positive: &'a [u32],
}

impl Empirical<'_> {
    /// `P(Y > k)`.
    pub fn chance_above(&self, k: f64) -> f64 {
        if k < 0.0 {
            return 1.0;
        }
        let catalogs = self.positive.len() - self.positive.partition_point(|&count| f64::from(count) <= k);
        catalogs as f64 / f64::from(self.catalogs)
    }
}
