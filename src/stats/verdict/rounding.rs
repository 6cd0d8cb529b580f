//! Telling differences from rounding, be it that of arithmetic or of the digits that a file prints.

use itertools::Itertools;

use crate::stats::vector;

/// The relative error of a 32-bit float, or of eight printed digits. No forecast is taken to be more exact.
pub const LEAST_ROUNDING: f64 = 1e-7;

/// The relative error of a long sum of 64-bit floats.
pub const OF_SUMS: f64 = 1e-13;

/// Numbers with fewer digits than this, such as 0.25, are meant as they stand.
const FEWEST_ROUNDED_DIGITS: usize = 4;

/// Fewer distinct numbers than this may be short by chance.
const FEWEST_SAMPLES: usize = 8;

/// The relative rounding of forecasts, judged from how many digits a sample of them has in `{:e}` notation.
pub fn of_printed(sample: &[String]) -> f64 {
    let digits = sample.iter().map(|number| significant_digits(number)).max().unwrap_or(0);
    if digits < FEWEST_ROUNDED_DIGITS || sample.iter().unique().count() < FEWEST_SAMPLES {
        return LEAST_ROUNDING;
    }
    LEAST_ROUNDING.max(5.0 * 0.1f64.powi(digits as i32))
}

fn significant_digits(number: &str) -> usize {
    number.bytes().take_while(|&byte| byte != b'e').filter(u8::is_ascii_digit).count()
}

/// One model's score minus another's at each time.
#[derive(Debug, Clone)]
pub struct Differences {
    pub values: Vec<f64>,
    /// How much of each value rounding could explain.
    pub slack: Vec<f64>,
}

impl Differences {
    /// Whether rounding could explain the sum. Two infinite scores tie as well.
    pub fn is_tie(&self) -> bool {
        let sum = vector::sum(&self.values);
        sum.is_nan() || (sum.is_finite() && sum.abs() <= vector::sum(&self.slack))
    }

    /// Whether rounding could explain the difference at every time.
    pub fn are_only_rounding(&self) -> bool {
        self.stay_near(0.0)
    }

    /// Whether rounding could explain all their variance, which would give a huge `z`.
    pub fn are_constant(&self) -> bool {
        self.stay_near(vector::mean(&self.values))
    }

    fn stay_near(&self, centre: f64) -> bool {
        self.values.iter().zip(&self.slack).all(|(value, &slack)| value.is_finite() && (value - centre).abs() <= slack)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::stats::assert_close;

    fn printed(digits: usize) -> Vec<String> {
        (1..20).map(|step| format!("{:.*e}", digits - 1, f64::from(step).sqrt())).collect()
    }

    #[test]
    fn short_numbers_are_exact_and_longer_ones_are_rounded() {
        assert_eq!(of_printed(&printed(2)), LEAST_ROUNDING);
        assert_close(of_printed(&printed(4)), 5e-4, 1e-12);
        assert_close(of_printed(&printed(6)), 5e-6, 1e-12);
        assert_eq!(of_printed(&printed(17)), LEAST_ROUNDING);
        assert_eq!(of_printed(&printed(4)[..3]), LEAST_ROUNDING);
    }

    #[test]
    fn noise_is_a_tie_and_a_constant_with_noise_does_not_vary() {
        let differences = |values: [f64; 3]| Differences { values: values.into(), slack: vec![1e-9; 3] };
        let (noise, constant) = (differences([1e-16, 2e-16, 1e-16]), differences([0.3, 0.1 + 0.2, 0.3]));
        assert!(noise.are_only_rounding() && !constant.are_only_rounding());
        assert!(constant.are_constant() && !differences([1.0, -1.0, 1e-16]).are_constant());
        assert!(differences([1.0, -1.0, 1e-16]).is_tie() && !differences([1e-8, 0.0, 0.0]).is_tie());
    }
}
