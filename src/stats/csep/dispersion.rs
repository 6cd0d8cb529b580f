//! The variance of the number of earthquakes over its mean, for the NB-test where the user gives no variance.
//!
//! It cannot tell clustering from a model's own misfit in time, so no verdict rests on it alone.

use crate::stats::Undefined;

/// The fewest windows from which a variance is estimated.
const LEAST_WINDOWS: usize = 10;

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

/// From windows that do not overlap, with the forecasts scaled to the observed total. Poisson counts have 1.
pub fn estimate(windows: &[WindowCounts]) -> Result<f64, Undefined> {
    let count = windows.len() as f64;
    let expected: f64 = windows.iter().map(|window| window.expected).sum();
    let observed: f64 = windows.iter().map(|window| window.observed).sum();
    if observed == 0.0 || !expected.is_normal() {
        return Err(Undefined::NoEvents);
    }
    if windows.len() < LEAST_WINDOWS {
        return Err(Undefined::TooFewWindows);
    }
    let scale = observed / expected;
    let residuals = windows.iter().map(|window| window.observed - scale * window.expected);
    let terms: Vec<f64> = residuals.map(|residual| residual * residual * count / (count - 1.0) / observed).collect();
    let of_totals: f64 = terms.iter().sum();
    let standard_error = terms.iter().map(|term| (term - of_totals / count).powi(2)).sum::<f64>().sqrt();

    let expected_pairs = scale * scale * windows.iter().map(|window| window.expected_pairs).sum::<f64>();
    let observed_pairs: f64 = windows.iter().map(|window| window.observed_pairs).sum();
    let of_cases = 1.0 + 2.0 * (observed_pairs - expected_pairs) / observed;
    // The largest sequences are rare, so the plain estimate is usually too low.
    Ok(f64::max(of_totals + standard_error, of_cases).max(1.0))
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
            assert_close(estimate(&windows(&observed, expected)).unwrap(), 10.0 + (64.0f64 + 64.0 / 9.0).sqrt(), 1e-12);
        }
    }

    #[test]
    fn lone_earthquakes_are_poisson_and_few_windows_give_no_variance() {
        assert_eq!(estimate(&windows(&[1.0; 12], 5.0)), Ok(1.0));
        assert_eq!(estimate(&windows(&[4.0, 0.0], 1.0)), Err(Undefined::TooFewWindows));
    }
}
