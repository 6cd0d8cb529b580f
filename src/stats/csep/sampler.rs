//! Picking a position in proportion to its weight.
//!
//! An alias table picks a little faster, but takes ten times as long to make. That counts when each of
//! thousands of windows is tested on its one or two earthquakes.

use rand::RngExt;

use crate::stats::random::Generator;

/// The most parts into which the guide cuts the total weight.
const GUIDE_PARTS: usize = 1024;

pub struct Sampler {
    /// Running sums, up to the last positive weight.
    running: Vec<f64>,
    /// For equal parts of the total weight, the position at which each begins.
    guide: Vec<usize>,
}

impl Sampler {
    /// `None` if no weight is positive.
    pub fn new(weights: &[f64]) -> Option<Self> {
        let last = weights.iter().rposition(|&weight| weight > 0.0)?;
        let mut running = weights[..=last].to_vec();
        let mut total = 0.0;
        for weight in &mut running {
            total += *weight;
            *weight = total;
        }
        let parts = running.len().next_power_of_two().min(GUIDE_PARTS);
        let mut guide = Vec::with_capacity(parts + 1);
        let mut position = 0;
        for part in 0..=parts {
            let start = part as f64 / parts as f64 * total;
            position += running[position..last].iter().take_while(|&&sum| sum <= start).count();
            guide.push(position);
        }
        Some(Self { running, guide })
    }

    #[inline(always)]
    pub fn pick(&self, generator: &mut Generator) -> usize {
        if self.running.len() == 1 {
            return 0;
        }
        let share: f64 = generator.random();
        let target = share * self.running[self.running.len() - 1];
        let part = (share * (self.guide.len() - 1) as f64) as usize;
        let first = self.guide[part];
        first + self.running[first..self.guide[part + 1]].partition_point(|&sum| sum <= target)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::stats::random;

    #[test]
    fn picks_follow_the_weights_and_never_hit_a_zero() {
        let weights = [0.0, 1.0, 0.0, 0.0, 6.0, 0.5, 2.5, 0.0];
        let sampler = Sampler::new(&weights).unwrap();
        let mut generator = random::generator(1, 0);
        let mut counts = [0.0f64; 8];
        for _ in 0..40_000 {
            counts[sampler.pick(&mut generator)] += 1.0;
        }
        for (count, weight) in counts.into_iter().zip(weights) {
            assert!((count - 4000.0 * weight).abs() <= 4.0 * (4000.0 * weight).sqrt(), "{counts:?}");
        }
        assert!(Sampler::new(&[0.0, 0.0]).is_none());
    }
}
