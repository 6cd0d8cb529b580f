//! Intervals as the views word them.

use super::page::number;
use crate::stats::Interval;

impl Interval {
    /// Such as `0.12 to 0.34`, with this many significant digits.
    pub fn in_words(self, digits: usize) -> String {
        format!("{} to {}", number::significant(self.lower, digits), number::significant(self.upper, digits))
    }
}
