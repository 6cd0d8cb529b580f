//! The ranked probability score (the paper's section 2.1; Epstein 1969): the sum over `k` of
//! `(P(Y <= k) - 1{y <= k})^2`, for a whole `y`.

use std::f64::consts::PI;

use super::rule::{QuietForm, QuietSeries, Recalibration, Rule, ScoreFacts};
use crate::stats::counts::{self, Empirical};
use crate::study::{Row, with_values};

const SERIES: QuietSeries = QuietSeries { c4: 5.0 / 6.0, c5: 7.0 / 12.0, c6: 7.0 / 20.0 };

pub struct Rps;

impl Rule for Rps {
    fn facts(&self) -> ScoreFacts {
        ScoreFacts {
            name: "rps",
            parameter: None,
            offset: 0.0,
            quiet_form: QuietForm::Other,
            recalibration: Recalibration::Count,
            needs_whole_counts: true,
            catalog_formula: Some(of_catalogs),
            fair_formula: Some(fair),
        }
    }

    fn title(&self) -> String {
        "ranked probability".into()
    }

    fn of(&self, x: f64, y: f64) -> f64 {
        // For larger means `exp(-x)` nears underflow.
        if x > 500.0 { by_closed_form(x, y) } else { by_summing(x, y) }
    }

    fn quiet(&self, forecasts: Row<'_>, out: &mut [f64]) {
        with_values!(forecasts, |values| SERIES.write(self, values, out));
    }
}

/// The closed form, with its Bessel functions expanded for a large `x`.
fn by_closed_form(x: f64, y: f64) -> f64 {
    let counts::Chances { at_most, exactly, .. } = counts::poisson_chances(x, y);
    let spread = (x / PI).sqrt() * (1.0 - 1.0 / (16.0 * x) - 3.0 / (512.0 * x * x));
    (y - x) * (2.0 * at_most - 1.0) + 2.0 * (x * exactly) - spread
}

fn by_summing(x: f64, y: f64) -> f64 {
    let mut k = 0.0;
    let mut chance_of_k = (-x).exp();
    let mut chance_above = -(-x).exp_m1();
    let mut sum = 0.0;
    while k <= x || chance_of_k > 1e-17 * x.min(1.0) {
        sum += if k < y { (1.0 - chance_above).powi(2) } else { chance_above * chance_above };
        k += 1.0;
        chance_of_k *= x / k;
        chance_above -= chance_of_k;
    }
    // No chance is left above `k`, so each further term up to `y` is 1.
    sum + (y - k).max(0.0)
}

fn of_catalogs(counts: &Empirical, y: f64, _floor: f64) -> f64 {
    let largest = counts.positive.last().copied().unwrap_or(0);
    let terms = (0..largest).map(f64::from).map(|k| (f64::from(k < y) - counts.chance_above(k)).powi(2));
    terms.sum::<f64>() + (y - f64::from(largest)).max(0.0)
}

fn fair(counts: &Empirical, y: f64, floor: f64) -> f64 {
    let largest = counts.positive.last().copied().unwrap_or(0);
    of_catalogs(counts, y, floor) - (0..largest).map(|k| counts.variance_of_chance_above(k.into())).sum::<f64>()
}

#[cfg(test)]
mod tests {
    use statrs::distribution::{Discrete, Poisson};

    use super::*;
    use crate::stats::assert_close;

    /// `E|Y - y| - E|Y - Y'| / 2`, the other form of the score.
    fn by_expectations(masses: &[f64], y: f64) -> f64 {
        let distance = |to: f64| masses.iter().enumerate().map(|(k, p)| p * (k as f64 - to).abs()).sum::<f64>();
        distance(y) - masses.iter().enumerate().map(|(k, p)| p * distance(k as f64)).sum::<f64>() / 2.0
    }

    #[test]
    fn that_of_a_poisson_count_equals_its_other_form() {
        for (x, y) in [(0.3, 0.0), (0.3, 2.0), (0.001, 40.0), (12.0, 9.0), (499.0, 480.0), (600.0, 640.0)] {
            let masses: Vec<f64> = (0..900).map(|k| Poisson::new(x).unwrap().pmf(k)).collect();
            assert_close(Rps.of(x, y), by_expectations(&masses, y), 1e-9);
        }
        assert_eq!(Rps.of(0.0, 3.0), 3.0);
        assert_close(Rps.of(1e36, 0.0), 1e36, 1e-15);
        // That of a normal distribution at its mean.
        assert_close(Rps.of(1e14, 1e14), 1e7 * (2f64.sqrt() - 1.0) / PI.sqrt(), 1e-9);
    }

    #[test]
    fn that_of_catalogs_equals_its_other_form() {
        let counts = Empirical { catalogs: 4, positive: &[1, 3] };
        for y in [0.0, 2.0, 5.0] {
            assert_close(of_catalogs(&counts, y, 0.0), by_expectations(&[0.5, 0.25, 0.0, 0.25], y), 1e-15);
        }
    }
}
