//! A test for every two selected models.

use rayon::prelude::*;

use crate::stats::{Undefined, holm};

/// Positions among the selected models. A test's statistic is positive when `versus` is better.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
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

    pub fn reversed(self) -> Self {
        Self { model: self.versus, versus: self.model }
    }

    fn is_rising(self) -> bool {
        self.model < self.versus
    }
}

/// A test for each ordered pair of models.
#[derive(Debug, Clone)]
pub struct Pairs<T> {
    models: usize,
    tests: Vec<Result<T, Undefined>>,
}

impl<T: Copy + Send + Sync> Pairs<T> {
    pub(super) fn new(models: usize, test: impl Fn(ModelPair) -> Result<T, Undefined> + Sync) -> Self {
        let tests = (0..models * models).into_par_iter().map(|position| {
            let pair = ModelPair { model: position / models, versus: position % models };
            if pair.model == pair.versus { Err(Undefined::NoVariance) } else { test(pair) }
        });
        Self { models, tests: tests.collect() }
    }

    /// Tests each two models in one order, and takes the `mirror` of that for the other.
    pub(super) fn mirrored(
        models: usize,
        test: impl Fn(ModelPair) -> Result<T, Undefined> + Sync,
        mirror: fn(T) -> T,
    ) -> Self {
        let mut pairs =
            Self::new(models, |pair| if pair.is_rising() { test(pair) } else { Err(Undefined::NoVariance) });
        for pair in ModelPair::all(models).filter(|pair| !pair.is_rising()) {
            pairs.tests[pair.model * models + pair.versus] = pairs.get(pair.reversed()).map(mirror);
        }
        pairs
    }

    pub fn get(&self, pair: ModelPair) -> Result<T, Undefined> {
        self.tests[pair.model * self.models + pair.versus]
    }

    /// The reason of each test that is undefined.
    pub fn failures(&self) -> impl Iterator<Item = Undefined> {
        ModelPair::all(self.models).filter_map(|pair| self.get(pair).err())
    }

    /// Two-sided p values, adjusted by Holm's method for all the pairs that have a test.
    pub fn holm(&self, p_value: impl Fn(T) -> f64) -> Pairs<f64> {
        let mut tested = Vec::new();
        let mut p_values = Vec::new();
        for pair in ModelPair::all(self.models).filter(|pair| pair.is_rising()) {
            if let Ok(test) = self.get(pair) {
                tested.push(pair);
                p_values.push(p_value(test));
            }
        }
        let adjusted = holm::adjust(&p_values);
        Pairs::mirrored(
            self.models,
            |pair| self.get(pair).map(|_| adjusted[tested.partition_point(|&other| other < pair)]),
            std::convert::identity,
        )
    }
}
