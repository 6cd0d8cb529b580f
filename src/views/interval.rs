//! The two ends of a confidence interval or of a consistency band.

use super::page::number;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Interval {
    pub lower: f64,
    pub upper: f64,
}

impl From<[f64; 2]> for Interval {
    fn from([lower, upper]: [f64; 2]) -> Self {
        Self { lower, upper }
    }
}

impl Interval {
    pub fn map(self, change: impl Fn(f64) -> f64) -> Self {
        Self { lower: change(self.lower), upper: change(self.upper) }
    }

    /// Such as `0.12 to 0.34`, with this many significant digits.
    pub fn in_words(self, digits: usize) -> String {
        format!("{} to {}", number::significant(self.lower, digits), number::significant(self.upper, digits))
    }
}
