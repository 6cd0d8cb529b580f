//! Whether the quantiles of many windows are uniform.
//!
//! Those of a count never are. So each window spreads one unit evenly from the chance of a lower statistic
//! to the chance of one at most as high: the non-randomised PIT of Czado, Gneiting and Held (2009).

use super::{Quantiles, SIZE};

/// The share of all windows' units that lies at or below `quantile`. For a right model it is `quantile`.
pub fn share_up_to(windows: &[Quantiles], quantile: f64) -> f64 {
    windows.iter().map(|window| nonrandomised_pit(window, quantile)).sum::<f64>() / windows.len() as f64
}

fn nonrandomised_pit(window: &Quantiles, quantile: f64) -> f64 {
    let below = 1.0 - window.at_least;
    if quantile >= window.at_most {
        1.0
    } else if quantile <= below {
        0.0
    } else {
        (quantile - below) / (window.at_most - below)
    }
}

/// How far the curve of so many independent windows may stray from the diagonal, with 95% confidence.
///
/// This is the Dvoretzky-Kiefer-Wolfowitz bound. Spreading the units only brings the curve closer.
pub fn tolerance(windows: usize) -> f64 {
    ((2.0 / SIZE).ln() / (2.0 * windows as f64)).sqrt()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::stats::{Interval, assert_close};

    #[test]
    fn counts_in_their_right_shares_give_the_diagonal() {
        // A count that is 0 with chance 0.75 and else 1, seen four times.
        let range = Interval { lower: 0.0, upper: 1.0 };
        let none = Quantiles { at_most: 0.75, at_least: 1.0, range };
        let one = Quantiles { at_most: 1.0, at_least: 0.25, range };
        for quantile in [0.1, 0.75, 0.9, 1.0] {
            assert_close(share_up_to(&[none, one, none, none], quantile), quantile, 1e-14);
        }
        assert_eq!(share_up_to(&[none, one], 0.75), 0.5);
        assert_close(tolerance(100), 0.1358, 1e-3);
    }
}
