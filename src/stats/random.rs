//! Seeded random numbers.

use rand::SeedableRng;
use rand_distr::{Binomial, Distribution, Poisson};
pub use rand_xoshiro::Xoshiro256PlusPlus as Generator;
use rayon::prelude::*;

/// A generator for one replicate. Each has its own, so results do not depend on the thread count.
pub fn generator(seed: u64, replicate: usize) -> Generator {
    Generator::seed_from_u64(seed.wrapping_mul(0xD134_2543_DE82_EF95).rotate_left(32) ^ replicate as u64)
}

pub fn poisson(mean: f64, generator: &mut Generator) -> f64 {
    poisson_draws(mean)(generator)
}

/// For many Poisson draws with one mean. Means outside the sampler's range, such as 0, are returned as they are.
pub fn poisson_draws(mean: f64) -> impl Fn(&mut Generator) -> f64 {
    let poisson = Poisson::new(mean).ok();
    move |generator| poisson.map_or(mean, |poisson| poisson.sample(generator))
}

pub fn binomial(trials: f64, chance: f64, generator: &mut Generator) -> f64 {
    Binomial::new(trials.min(1e18) as u64, chance.min(1.0)).map_or(0.0, |binomial| binomial.sample(generator) as f64)
}

/// Shares `trials` out over categories in proportion to `weights`, whose sum is `total`.
pub fn multinomial(
    mut trials: f64,
    weights: impl Iterator<Item = f64>,
    mut total: f64,
    generator: &mut Generator,
) -> impl Iterator<Item = f64> {
    weights.map_while(move |weight| {
        (trials > 0.0).then(|| {
            let drawn = binomial(trials, weight / total.max(weight), generator);
            trials -= drawn;
            total -= weight;
            drawn
        })
    })
}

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
        let draws = (0..self.count).into_par_iter().with_min_len(DRAWS_IN_A_TASK);
        let simulated = draws.map_init(Vec::new, |scratch, draw| {
            if (self.stop)() { 0.0 } else { simulate(&mut generator(self.seed, draw), scratch) }
        });
        simulated.collect()
    }

    #[cfg(test)]
    pub fn for_tests(count: usize) -> Draws<'static> {
        Draws { count, seed: 1, stop: &|| false }
    }
}
