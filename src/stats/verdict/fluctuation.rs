//! Allowing for a look at every position of a rolling window, as the fluctuation test of Giacomini and
//! Rossi (2010) does.
//!
//! With no difference, the rolling statistic tends to a moving sum of white noise. The level of each window
//! is lowered until the largest value of that process is significant only as often as the user's level says.

use std::f64::consts::{PI, TAU};

use super::Level;
use crate::stats::normal_tail;

/// The level for each window, when it rolls on for `travel` times its own length.
pub fn level_of_each(level: Level, travel: f64) -> Level {
    level.lowered_to(2.0 * normal_tail(critical_value(level.chance(), travel)))
}

fn critical_value(level: f64, travel: f64) -> f64 {
    let mut low = 0.5;
    let mut high = 10.0;
    for _ in 0..50 {
        let middle = f64::midpoint(low, high);
        if chance_of_exceeding(middle, travel) > level {
            low = middle;
        } else {
            high = middle;
        }
    }
    high
}

/// The chance that the process is beyond `critical` at its start, or crosses it later, on either side.
fn chance_of_exceeding(critical: f64, travel: f64) -> f64 {
    let density = (-critical * critical / 2.0).exp() / TAU.sqrt();
    // Over a short way the process moves like Brownian motion, and over a long way it crosses at a steady rate.
    let early = f64::min(2.0 * (travel / PI).sqrt(), 1.0 / critical);
    2.0 * (normal_tail(critical) + density * (early + critical * travel))
}

#[cfg(test)]
mod tests {
    use rand_distr::{Distribution, StandardNormal};

    use super::*;
    use crate::stats::{assert_close, random};

    const WINDOW: usize = 200;

    fn largest_moving_sum(seed: u64, travel: f64) -> f64 {
        let length = WINDOW + (travel * WINDOW as f64) as usize;
        let noise: Vec<f64> = StandardNormal.sample_iter(random::generator(seed, 0)).take(length).collect();
        let mut sum: f64 = noise[..WINDOW].iter().sum();
        let mut largest = sum.abs();
        for end in WINDOW..length {
            sum += noise[end] - noise[end - WINDOW];
            largest = largest.max(sum.abs());
        }
        largest / (WINDOW as f64).sqrt()
    }

    #[test]
    fn moving_sums_of_noise_exceed_the_critical_value_about_as_often_as_the_level_says() {
        for travel in [0.1, 1.0, 9.0] {
            let critical = critical_value(0.1, travel);
            let exceeded = (0..1000).filter(|&seed| largest_moving_sum(seed, travel) > critical).count();
            assert!((55..=120).contains(&exceeded), "{exceeded} of 1000 with a travel of {travel}");
        }
    }

    #[test]
    fn a_window_that_stands_still_keeps_the_level() {
        assert_close(level_of_each(Level::default(), 0.0).chance(), 0.1, 1e-9);
    }
}
