//! The Model Confidence Set (Hansen, Lunde and Nason 2011), with the range statistic and a circular
//! bootstrap of runs of successive times.

use itertools::Itertools;
use rand::RngExt;
use rayon::prelude::*;

use super::{Undefined, random};
use crate::kernels::vector;

/// Runs span the square root of the number of times, and at least all windows that overlap.
pub fn run_length(times: usize, lag: usize) -> usize {
    times.isqrt().max(lag.saturating_add(1))
}

/// Each model's p value: it is in the set at level `alpha` if that exceeds `alpha`.
///
/// `scores` has a series for each model. A model with an infinite score gets 0.
pub fn p_values(scores: &[Vec<f64>], run: usize, resamples: usize, seed: u64) -> Result<Vec<f64>, Undefined> {
    let means: Vec<f64> = scores.iter().map(|series| vector::mean(series)).collect();
    let mut remaining: Vec<usize> = (0..scores.len()).filter(|&model| means[model].is_finite()).collect();
    if remaining.is_empty() {
        return Err(Undefined::InfiniteScore);
    }
    if remaining.len() > 1 && scores[0].len() / 3 < run {
        return Err(Undefined::TooFewTimes);
    }
    let bootstrap = Bootstrap::new(scores, means, run, resamples, seed);
    let mut p_values = vec![0.0; scores.len()];
    let mut largest_p: f64 = 0.0;
    while remaining.len() > 1 {
        let elimination = bootstrap.eliminate_one(&remaining);
        largest_p = largest_p.max(elimination.p);
        p_values[elimination.model] = largest_p;
        remaining.retain(|&model| model != elimination.model);
    }
    p_values[remaining[0]] = 1.0;
    Ok(p_values)
}

struct Bootstrap {
    means: Vec<f64>,
    /// For each model, the mean of each resample minus its own.
    errors: Vec<Vec<f64>>,
    /// For each two models, the standard error of their difference.
    spreads: Vec<Vec<f64>>,
}

/// The worst of some models, and the p value of the test that all of them are equally good.
struct Elimination {
    model: usize,
    p: f64,
}

impl Bootstrap {
    fn new(scores: &[Vec<f64>], means: Vec<f64>, run: usize, resamples: usize, seed: u64) -> Self {
        let times = scores[0].len();
        let starts: Vec<Vec<usize>> =
            (0..resamples).into_par_iter().map(|replicate| run_starts(times, run, seed, replicate)).collect();
        let errors: Vec<Vec<f64>> = scores.par_iter().map(|series| resampled_errors(series, run, &starts)).collect();
        let spreads = errors.iter().map(|own| errors.iter().map(|other| spread(own, other)).collect()).collect();
        Self { means, errors, spreads }
    }

    fn eliminate_one(&self, models: &[usize]) -> Elimination {
        let mut worst = models[0];
        let mut statistic = 0.0;
        let mut resampled = vec![0.0; self.errors[0].len()];
        for (&j, &k) in models.iter().tuple_combinations() {
            let scale = 1.0 / self.spreads[j][k];
            let t = (self.means[j] - self.means[k]) * scale;
            if t.abs() > statistic {
                worst = if t > 0.0 { j } else { k };
                statistic = t.abs();
            }
            for (largest, own, other) in itertools::izip!(&mut resampled, &self.errors[j], &self.errors[k]) {
                *largest = f64::max(*largest, (own - other).abs() * scale);
            }
        }
        let as_extreme = resampled.iter().filter(|&&t| t >= statistic).count();
        Elimination { model: worst, p: as_extreme as f64 / resampled.len() as f64 }
    }
}

fn run_starts(times: usize, run: usize, seed: u64, replicate: usize) -> Vec<usize> {
    let mut generator = random::generator(seed, replicate);
    (0..times.div_ceil(run)).map(|_| generator.random_range(0..times)).collect()
}

fn spread(own_errors: &[f64], other_errors: &[f64]) -> f64 {
    let differences = vector::difference(own_errors, other_errors);
    (vector::dot(&differences, &differences) / differences.len() as f64).sqrt().max(f64::MIN_POSITIVE)
}

/// The mean of each resample, given by where its runs start, minus the mean of the series.
fn resampled_errors(series: &[f64], run: usize, resamples: &[Vec<usize>]) -> Vec<f64> {
    let times = series.len();
    let mean = vector::mean(series);
    // Twice over, so that a run can go round the end.
    let mut running = vec![0.0];
    for value in series.iter().chain(series) {
        running.push(running[running.len() - 1] + (value - mean));
    }
    let mut errors = Vec::with_capacity(resamples.len());
    for starts in resamples {
        let runs = starts.iter().zip((0..times).step_by(run));
        let sums = runs.map(|(&start, filled)| running[start + run.min(times - filled)] - running[start]);
        errors.push(sums.sum::<f64>() / times as f64);
    }
    errors
}

#[cfg(test)]
mod tests {
    use rand_distr::{Distribution, StandardNormal};

    use super::*;
    use crate::stats::diebold_mariano::DmTest;

    fn noise(seed: u64, shift: f64) -> Vec<f64> {
        let draws = StandardNormal.sample_iter(random::generator(seed, 0));
        draws.take(900).map(|z: f64| z + shift).collect()
    }

    #[test]
    fn two_independent_series_get_the_z_test() {
        let scores = [noise(1, 0.0), noise(2, 0.05)];
        let expected = DmTest::new(&vector::difference(&scores[0], &scores[1]), 0).unwrap().two_sided_p();
        let found = p_values(&scores, 1, 2000, 0).unwrap();
        assert_eq!(found[0].max(found[1]), 1.0);
        assert!((found[0].min(found[1]) - expected).abs() < 0.03, "{found:?} against {expected}");
    }

    #[test]
    fn keeps_twins_and_drops_the_hopeless() {
        let scores = [noise(1, 0.0), noise(1, 0.0), noise(2, 1.0), vec![f64::INFINITY; 900]];
        assert_eq!(p_values(&scores, 30, 200, 0).unwrap(), [1.0, 1.0, 0.0, 0.0]);
        assert_eq!(p_values(&scores, 400, 200, 0), Err(Undefined::TooFewTimes));
    }
}
