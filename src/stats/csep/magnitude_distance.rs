//! How far a catalog's magnitudes are from those of all synthetic catalogs together. Both are histograms.

use statrs::function::gamma::ln_gamma;

use super::likelihood::BinCount;
use crate::kernels::vector;

/// The statistic of the M-test (Savran et al. 2020) and the RM-test. Both histograms are scaled to `earthquakes`.
pub struct SquaredLogarithms {
    earthquakes: f64,
    /// By bin, one more than the scaled count of all catalogs.
    pooled: Vec<f64>,
    /// By bin, its term for a catalog that has nothing in it. Most bins of most catalogs are such.
    if_empty: Vec<f64>,
    if_all_empty: f64,
}

impl SquaredLogarithms {
    pub fn new(pooled: &[f64], earthquakes: f64) -> Self {
        let scale = earthquakes / vector::sum(pooled);
        let pooled: Vec<f64> = pooled.iter().map(|count| 1.0 + count * scale).collect();
        let if_empty: Vec<f64> = pooled.iter().map(|pooled| squared_logarithm(1.0 / pooled)).collect();
        Self { earthquakes, pooled, if_all_empty: vector::sum(&if_empty), if_empty }
    }

    pub fn of(&self, catalog: &[f64]) -> f64 {
        let counts = catalog.iter().enumerate().map(|(bin, &count)| BinCount { bin, count });
        self.of_some_bins(vector::sum(catalog), counts)
    }

    /// Of a catalog of this size, whose other bins are empty.
    pub fn of_some_bins(&self, size: f64, counts: impl Iterator<Item = BinCount>) -> f64 {
        let scale = self.earthquakes / size;
        let changes = counts.filter(|own| own.count > 0.0).map(|BinCount { bin, count }| {
            squared_logarithm((1.0 + count * scale) / self.pooled[bin]) - self.if_empty[bin]
        });
        (self.if_all_empty + changes.sum::<f64>()).max(0.0)
    }
}

/// To the base of ten. The library's own takes twice as long, which tells with millions of catalogs.
fn squared_logarithm(ratio: f64) -> f64 {
    (ratio.ln() * std::f64::consts::LOG10_E).powi(2)
}

/// The statistic of the MLL-test (Serafini et al. 2025), for catalogs of one size.
pub struct MultinomialRatio {
    /// The pooled histogram with its pseudo-counts.
    pooled: Vec<f64>,
    pooled_likelihood: f64,
}

impl MultinomialRatio {
    pub fn new(pooled: &[f64], earthquakes: f64) -> Self {
        let pseudo_count = vector::sum(pooled) / earthquakes;
        let pooled: Vec<f64> = pooled.iter().map(|count| count + pseudo_count).collect();
        Self { pooled_likelihood: best_log_likelihood(pooled.iter().copied()), pooled }
    }

    pub fn of(&self, catalog: &[f64]) -> f64 {
        let own = catalog.iter().map(|count| count + 1.0);
        let together = own.clone().zip(&self.pooled).map(|(own, pooled)| own + pooled);
        2.0 * (best_log_likelihood(together) - self.pooled_likelihood - best_log_likelihood(own))
    }
}

/// The multinomial log likelihood of positive counts under their own shares.
fn best_log_likelihood(counts: impl Iterator<Item = f64> + Clone) -> f64 {
    let total: f64 = counts.clone().sum();
    ln_gamma(total + 1.0) + counts.map(|count| count * (count / total).ln() - ln_gamma(count + 1.0)).sum::<f64>()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::stats::assert_close;

    #[test]
    fn squared_logarithms_by_hand() {
        // Scaled to 18 earthquakes, the histograms are (18, 0) and (9, 9).
        assert_close(SquaredLogarithms::new(&[50.0, 50.0], 18.0).of(&[2.0, 0.0]), 1.9f64.log10().powi(2) + 1.0, 1e-14);
    }

    #[test]
    fn the_multinomial_ratio_equals_that_of_pycsep() {
        let ratio = MultinomialRatio::new(&[900.0, 90.0, 10.0], 20.0);
        assert_close(ratio.of(&[18.0, 2.0, 0.0]), 4.764_654_769, 1e-9);
        assert_close(ratio.of(&[2.0, 8.0, 10.0]), 6.102_270_740, 1e-9);
    }
}
