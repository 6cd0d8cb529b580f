//! Repeating a seeded simulation.

use rayon::prelude::*;

use crate::stats::random::{self, Generator};

/// Fewer draws than this are not worth handing to another thread.
const DRAWS_IN_A_TASK: usize = 250;

#[derive(Clone, Copy)]
pub struct Draws<'a> {
    /// With none, tests give only their statistics.
    pub count: usize,
    pub seed: u64,
    /// Once this says so, draws are skipped, which leaves a result that is only good for discarding.
    pub stop: &'a (dyn Fn() -> bool + Sync),
}

impl Draws<'_> {
    /// `simulate` also gets scratch space, so that it need not allocate for each draw.
    pub fn simulate(&self, simulate: impl Fn(&mut Generator, &mut Vec<usize>) -> f64 + Sync) -> Vec<f64> {
        let draws = (0..self.count).into_par_iter().with_min_len(DRAWS_IN_A_TASK).filter(|_| !(self.stop)());
        draws.map_init(Vec::new, |scratch, draw| simulate(&mut random::generator(self.seed, draw), scratch)).collect()
    }

    #[cfg(test)]
    pub fn for_tests(count: usize) -> Draws<'static> {
        Draws { count, seed: 1, stop: &|| false }
    }
}
