//! Distributions of a count: the Poisson one, and that of synthetic catalogs.

use std::f64::consts::TAU;

use statrs::distribution::{Discrete, DiscreteCDF, Poisson};

use super::normal_tail;

/// The chances of a count that is at most, exactly, and at least some number.
pub struct Chances {
    pub at_most: f64,
    pub exactly: f64,
    pub at_least: f64,
}

/// Of the number `y`, for a Poisson count with mean `x`.
pub fn poisson_chances(x: f64, y: f64) -> Chances {
    // No real forecast is this large, but a fill value is, and the exact functions would stall on it.
    if x > 1e12 {
        let x = x.min(f64::MAX);
        let spread = x.sqrt();
        let z = (y - x) / spread;
        return Chances {
            at_most: normal_tail(-z),
            exactly: (-z * z / 2.0).exp() / (spread * TAU.sqrt()),
            at_least: normal_tail(z),
        };
    }
    let count = y as u64;
    match Poisson::new(x) {
        Ok(poisson) => {
            let at_least = if count == 0 { 1.0 } else { poisson.sf(count - 1) };
            Chances { at_most: poisson.cdf(count), exactly: poisson.pmf(count), at_least }
        }
        // With a mean of zero, the count is surely zero.
        Err(_) => Chances { at_most: 1.0, exactly: f64::from(count == 0), at_least: f64::from(count == 0) },
    }
}

/// The distribution of a count over synthetic catalogs.
pub struct Empirical<'a> {
    pub catalogs: u32,
    /// The counts of the catalogs that have any event, sorted.
    pub positive: &'a [u32],
}

/// The mean count of some catalogs, as an estimate of that of endless ones.
#[derive(Debug, Clone, Copy)]
pub struct CatalogMean {
    pub value: f64,
    /// `s^2 / J`. A single catalog shows none.
    pub variance: f64,
}

impl Empirical<'_> {
    pub fn mean(&self) -> CatalogMean {
        let catalogs = f64::from(self.catalogs);
        let value = self.positive.iter().map(|&count| f64::from(count)).sum::<f64>() / catalogs;
        let mean_square = self.positive.iter().map(|&count| f64::from(count).powi(2)).sum::<f64>() / catalogs;
        CatalogMean { value, variance: (mean_square - value * value).max(0.0) / (catalogs - 1.0).max(1.0) }
    }

    /// `P(Y > k)`.
    pub fn chance_above(&self, k: f64) -> f64 {
        if k < 0.0 {
            return 1.0;
        }
        let catalogs = self.positive.len() - self.positive.partition_point(|&count| f64::from(count) <= k);
        catalogs as f64 / f64::from(self.catalogs)
    }

    /// The unbiased estimate, `p (1 - p) / (J - 1)`. A single catalog shows no variance.
    pub fn variance_of_chance_above(&self, k: f64) -> f64 {
        let chance = self.chance_above(k);
        chance * (1.0 - chance) / f64::from(self.catalogs.max(2) - 1)
    }
}
