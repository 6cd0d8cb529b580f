//! The Model Confidence Set (Hansen, Lunde and Nason 2011), with the range statistic and a circular
//! block bootstrap.

use itertools::Itertools;
use rand::RngExt;
use rayon::prelude::*;

use super::{Undefined, random, vector};

/// Blocks span the square root of the number of times, and at least all windows that overlap.
pub fn block_length(times: usize, lag: usize) -> usize {
    times.isqrt().max(lag.saturating_add(1))
}

/// Each model's p value: it is in the set at level `alpha` if that exceeds `alpha`.
///
/// `scores` has a series for each model. A model with an infinite score gets 0.
pub fn p_values(scores: &[Vec<f64>], block: usize, resamples: usize, seed: u64) -> Result<Vec<f64>, Undefined> {
    let means: Vec<f64> = scores.iter().map(|series| vector::mean(series)).collect();
    let mut remaining: Vec<usize> = (0..scores.len()).filter(|&model| means[model].is_finite()).collect();
    if remaining.is_empty() {
        return Err(Undefined::InfiniteScore);
    }
    if remaining.len() > 1 && scores[0].len() / 3 < block {
        return Err(Undefined::TooFewTimes);
    }
    let count = scores[0].len();
    let draw = |replicate: usize| {
        let mut generator = random::generator(seed, replicate);
        (0..count.div_ceil(block)).map(|_| generator.random_range(0..count)).collect()
    };
    let starts: Vec<Vec<usize>> = (0..resamples).into_par_iter().map(draw).collect();
    let errors: Vec<Vec<f64>> = scores.par_iter().map(|series| resampled_errors(series, block, &starts)).collect();
    let spread = |(j, k): (usize, usize)| {
        let differences = vector::difference(&errors[j], &errors[k]);
        (vector::dot(&differences, &differences) / resamples as f64).sqrt().max(f64::MIN_POSITIVE)
    };
    let spreads: Vec<Vec<f64>> =
        (0..scores.len()).map(|j| (0..scores.len()).map(|k| spread((j, k))).collect()).collect();

    let mut p_values = vec![0.0; scores.len()];
    let mut largest_p: f64 = 0.0;
    while remaining.len() > 1 {
        let (mut worst, mut statistic) = (remaining[0], 0.0);
        let mut resampled = vec![0.0; resamples];
        for (&j, &k) in remaining.iter().tuple_combinations() {
            let scale = 1.0 / spreads[j][k];
            let t = (means[j] - means[k]) * scale;
            if t.abs() > statistic {
                (worst, statistic) = (if t > 0.0 { j } else { k }, t.abs());
            }
            for (largest, (a, b)) in resampled.iter_mut().zip(errors[j].iter().zip(&errors[k])) {
                *largest = f64::max(*largest, (a - b).abs() * scale);
            }
        }
        largest_p = largest_p.max(resampled.iter().filter(|&&t| t >= statistic).count() as f64 / resamples as f64);
        p_values[worst] = largest_p;
        remaining.retain(|&model| model != worst);
    }
    p_values[remaining[0]] = 1.0;
    Ok(p_values)
}

/// The mean of each resample, given by where its blocks start, minus the mean of the series.
fn resampled_errors(series: &[f64], block: usize, starts: &[Vec<usize>]) -> Vec<f64> {
    let (count, mean) = (series.len(), vector::mean(series));
    let mut running = vec![0.0];
    for value in series.iter().chain(series) {
        running.push(running[running.len() - 1] + (value - mean));
    }
    let resample = |starts: &Vec<usize>| {
        let blocks = starts.iter().zip((0..count).step_by(block));
        blocks.map(|(&start, filled)| running[start + block.min(count - filled)] - running[start]).sum::<f64>()
            / count as f64
    };
    starts.iter().map(resample).collect()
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
