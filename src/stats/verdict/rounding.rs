//! Telling differences from rounding, be it that of arithmetic or of the digits that a file prints.

use itertools::Itertools;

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
}
