//! Whether earthquakes cluster more than Poisson counts do, and by how much. This is ours, and not CSEP's.
//!
//! The forecasts are first scaled to the observed total, so that a wrong number is not taken for clustering.

use super::number::CountLaw;
use super::{SIZE, TestResult};
use crate::stats::{Undefined, counts};

/// The fewest windows from which a variance is estimated.
const LEAST_WINDOWS: usize = 10;

/// A quiet spell hides the sequences that a forecast allows for. A shortfall must outlast one of this size.
const UNSEEN_SEQUENCE: f64 = 7.0;

/// A variance from fewer windows may have missed two such sequences.
const AMPLE_WINDOWS: usize = 20;

/// The one-sided 5% point of the normal distribution.
const NORMAL_CRITICAL: f64 = 1.645;

/// Sums over the cases of one window.
#[derive(Debug, Clone, Copy)]
pub struct WindowCounts {
    pub expected: f64,
    pub observed: f64,
    /// The sum of `x^2 / 2`: how many pairs of earthquakes share a case if the counts are Poisson.
    pub expected_pairs: f64,
    /// The sum of `y (y - 1) / 2`.
    pub observed_pairs: f64,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Clustering {
    /// More earthquakes share a cell and a window than chance allows.
    pub in_cases: bool,
    /// The totals of the windows vary more than chance allows.
    pub in_totals: bool,
    /// The variance of a total over its mean, which is 1 for Poisson counts.
    pub dispersion: Result<f64, Undefined>,
    windows: usize,
}

impl Clustering {
    /// The windows must not overlap.
    pub fn of(windows: &[WindowCounts]) -> Self {
        let count = windows.len() as f64;
        let expected: f64 = windows.iter().map(|window| window.expected).sum();
        let observed: f64 = windows.iter().map(|window| window.observed).sum();
        if observed == 0.0 || !expected.is_normal() {
            return Self {
                in_cases: false,
                in_totals: false,
                dispersion: Err(Undefined::NoEvents),
                windows: windows.len(),
            };
        }
        let scale = observed / expected;
        let expected_pairs = scale * scale * windows.iter().map(|window| window.expected_pairs).sum::<f64>();
        let observed_pairs: f64 = windows.iter().map(|window| window.observed_pairs).sum();
        let in_cases = has_too_many_pairs(observed_pairs, expected_pairs, observed);
        if windows.len() < LEAST_WINDOWS {
            return Self {
                in_cases,
                in_totals: false,
                dispersion: Err(Undefined::TooFewWindows),
                windows: windows.len(),
            };
        }

        let residuals = windows.iter().map(|window| window.observed - scale * window.expected);
        let terms: Vec<f64> =
            residuals.map(|residual| residual * residual * count / (count - 1.0) / observed).collect();
        let of_totals: f64 = terms.iter().sum();
        let standard_error = terms.iter().map(|term| (term - of_totals / count).powi(2)).sum::<f64>().sqrt();
        let of_cases = 1.0 + 2.0 * (observed_pairs - expected_pairs) / observed;
        Self {
            in_cases,
            in_totals: of_totals - 1.0 > standard_error.max(NORMAL_CRITICAL * (2.0 / count).sqrt()),
            // The largest sequences are rare, so the plain estimate is usually too low.
            dispersion: Ok(f64::max(of_totals + standard_error, of_cases).max(1.0)),
            windows: windows.len(),
        }
    }

    pub fn is_found(self) -> bool {
        self.in_cases || self.in_totals
    }

    /// The number test once more, with room for the sequences that these windows may have missed.
    pub fn with_unseen_sequences(self, law: CountLaw, observed: f64) -> TestResult {
        let sequences = if (LEAST_WINDOWS..AMPLE_WINDOWS).contains(&self.windows) { 2.0 } else { 1.0 };
        CountLaw { variance: law.variance + sequences * UNSEEN_SEQUENCE.powi(2), ..law }.test(observed)
    }
}

fn has_too_many_pairs(observed_pairs: f64, expected_pairs: f64, earthquakes: f64) -> bool {
    // Where cases hold many earthquakes, pairs come in bunches, and only an excess of a tenth a head counts.
    let is_material = expected_pairs < earthquakes || observed_pairs - expected_pairs > earthquakes / 10.0;
    is_material && counts::poisson_chances(expected_pairs, observed_pairs).at_least < SIZE
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::stats::assert_close;

    /// Windows of 100 equal cells, with all of a window's earthquakes in one of them.
    fn windows(observed: &[f64], expected: f64) -> Vec<WindowCounts> {
        let expected_pairs = expected * expected / 200.0;
        let window =
            |&y: &f64| WindowCounts { expected, observed: y, expected_pairs, observed_pairs: y * (y - 1.0) / 2.0 };
        observed.iter().map(window).collect()
    }

    #[test]
    fn by_hand_whatever_the_forecast_expects() {
        // Residuals are 9 once and -1 nine times, so the terms are 9 and 1/9, with sum 10 and mean 1.
        let observed = [10.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0];
        for expected in [0.1, 1.0, 30.0] {
            let clustering = Clustering::of(&windows(&observed, expected));
            assert!(clustering.in_cases && clustering.in_totals);
            assert_close(clustering.dispersion.unwrap(), 10.0 + (64.0f64 + 64.0 / 9.0).sqrt(), 1e-12);
        }
    }

    #[test]
    fn lone_earthquakes_do_not_cluster_and_few_windows_give_no_variance() {
        let lone = Clustering::of(&windows(&[1.0; 12], 5.0));
        assert_eq!((lone.is_found(), lone.dispersion), (false, Ok(1.0)));
        let few = Clustering::of(&windows(&[4.0, 0.0], 1.0));
        assert_eq!((few.is_found(), few.dispersion), (true, Err(Undefined::TooFewWindows)));
    }
}
