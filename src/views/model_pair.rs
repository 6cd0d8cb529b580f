//! Two models that a test sets against each other.

use crate::engine::Pairs;
use crate::stats::Undefined;

/// Positions among the selected models. A test's statistic is positive when `versus` is better.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct ModelPair {
    pub model: usize,
    pub versus: usize,
}

impl ModelPair {
    /// Every two different models, in both orders.
    pub fn all(models: usize) -> impl Iterator<Item = Self> {
        itertools::iproduct!(0..models, 0..models)
            .map(|(model, versus)| Self { model, versus })
            .filter(|pair| pair.model != pair.versus)
    }

    /// This pair's test among those of all pairs.
    pub fn among<T: Copy + Send>(self, tests: &Pairs<T>) -> Result<T, Undefined> {
        tests.get(self.model, self.versus)
    }
}
