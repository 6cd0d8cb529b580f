//! CSEP's Poisson consistency tests on spatial bins (Zechar, Gerstenberger and Rhoades 2010; Werner et
//! al. 2011).
//!
//! The log likelihood is the sum over bins of `y ln x - x - ln y!`. The L-test simulates it with a
//! Poisson number of earthquakes, the CL-test with the observed number, and the S-test also scales the
//! forecast to that number.

use rand_distr::Distribution;
use rand_distr::weighted::WeightedAliasIndex;
use rayon::prelude::*;

use statrs::function::factorial::ln_factorial;

use super::random::{self, Generator};
use super::{Undefined, counts, vector};

/// The tests, in the order in which [`tests`] returns them.
pub const NAMES: [&str; 4] = ["N", "S", "CL", "L"];

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Quantiles {
    pub statistic: f64,
    /// The chance of a statistic at most the observed one.
    pub at_most: f64,
    /// The chance of a statistic at least the observed one.
    pub at_least: f64,
}

/// Runs the four tests. Simulations are skipped once `stop` says so, which spoils the result.
pub fn tests(
    expected: &[f64],
    observed: &[f64],
    simulations: usize,
    seed: u64,
    stop: impl Fn() -> bool + Sync,
) -> [Result<Quantiles, Undefined>; 4] {
    if observed.iter().any(|count| count.fract() != 0.0) {
        return [Err(Undefined::FractionalCounts); 4];
    }
    let bins = Bins::new(expected);
    let events = vector::sum(observed);
    let fit = bins.fit(observed.iter().copied());
    let simulate = |counts: &mut Vec<u32>, replicate: usize| {
        let mut generator = random::generator(seed, replicate);
        let free_events = random::poisson(bins.total, &mut generator);
        (bins.simulate(events, counts, &mut generator), bins.simulate(free_events, counts, &mut generator))
    };
    let replicates = (0..simulations).into_par_iter().filter(|_| !stop());
    let (conditional, free): (Vec<f64>, Vec<f64>) = replicates.map_init(|| vec![0; expected.len()], simulate).unzip();

    let quantiles = |simulated: &[f64], statistic: f64| {
        // Equal catalogs can differ by rounding, as their terms are added in another order.
        let slack = if fit.is_finite() { 1e-10 * (1.0 + fit.abs()) } else { 0.0 };
        let share = |holds: &dyn Fn(f64) -> bool| {
            simulated.iter().filter(|&&value| holds(value)).count() as f64 / simulated.len() as f64
        };
        Quantiles {
            statistic,
            at_most: share(&|value| value <= fit + slack),
            at_least: share(&|value| value >= fit - slack),
        }
    };
    let rescaling = if bins.total > 0.0 { events * (events / bins.total).ln() } else { 0.0 };
    let spatial = (events > 0.0).then(|| quantiles(&conditional, fit + rescaling - events));
    [
        Ok(number_test(bins.total, events)),
        spatial.ok_or(Undefined::NoEvents),
        Ok(quantiles(&conditional, fit - bins.total)),
        Ok(quantiles(&free, fit - bins.total)),
    ]
}

fn number_test(expected: f64, events: f64) -> Quantiles {
    let [at_most, _, at_least] = counts::poisson_chances(expected, events);
    Quantiles { statistic: events, at_most, at_least }
}

struct Bins<'a> {
    rates: &'a [f64],
    logs: Vec<f64>,
    total: f64,
    /// `None` when every rate is zero.
    picker: Option<WeightedAliasIndex<f64>>,
}

impl<'a> Bins<'a> {
    fn new(rates: &'a [f64]) -> Self {
        let logs = rates.iter().map(|rate| rate.ln()).collect();
        Self { rates, logs, total: vector::sum(rates), picker: WeightedAliasIndex::new(rates.to_vec()).ok() }
    }

    /// A bin's part of the log likelihood, without the rate that is subtracted whatever happens.
    fn term(&self, bin: usize, count: f64) -> f64 {
        match count {
            0.0 => 0.0,
            1.0 => self.logs[bin],
            _ => count * self.logs[bin] - ln_factorial(count as u64),
        }
    }

    fn fit(&self, counts: impl Iterator<Item = f64>) -> f64 {
        counts.enumerate().map(|(bin, count)| self.term(bin, count)).sum()
    }

    /// The fit of a random catalog of `events` earthquakes. `counts` is scratch space, left as zeros.
    fn simulate(&self, events: f64, counts: &mut [u32], generator: &mut Generator) -> f64 {
        let Some(picker) = &self.picker else { return 0.0 };
        if events > 8.0 * self.rates.len() as f64 {
            return self.fit(random::multinomial(events, self.rates.iter().copied(), self.total, generator));
        }
        let picked: Vec<usize> = (0..events as usize).map(|_| picker.sample(generator)).collect();
        for &bin in &picked {
            counts[bin] += 1;
        }
        picked.into_iter().map(|bin| self.term(bin, std::mem::take(&mut counts[bin]).into())).sum()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::stats::assert_close;

    #[test]
    fn two_bins_by_enumeration() {
        let [number, spatial, conditional, free] =
            tests(&[0.25, 0.75], &[2.0, 0.0], 40_000, 1, || false).map(Result::unwrap);
        let e = (-1f64).exp();
        assert_close(number.at_most, 2.5 * e, 1e-12);
        assert_close(number.at_least, 1.0 - 2.0 * e, 1e-12);
        assert_close(conditional.statistic, (e / 32.0).ln(), 1e-12);
        assert_close(spatial.statistic, (e * e / 8.0).ln(), 1e-12);
        // Both earthquakes in the first bin is the least likely way to have two.
        assert_close(conditional.at_most, 1.0 / 16.0, 0.06);
        assert_eq!(conditional.at_least, 1.0);

        let chance = |a: u64, b: u64| {
            e * 0.25f64.powi(a as i32) * 0.75f64.powi(b as i32) / (ln_factorial(a) + ln_factorial(b)).exp()
        };
        let rarer: f64 = (0..400).map(|k| chance(k / 20, k % 20)).filter(|&p| p <= chance(2, 0)).sum();
        assert_close(free.at_most, rarer, 0.06);
    }

    #[test]
    fn many_events_take_the_multinomial_path() {
        // P(|K - 50| >= 10) for 100 fair trials.
        let [_, spatial, ..] = tests(&[3.0, 3.0], &[60.0, 40.0], 20_000, 1, || false);
        assert_close(spatial.unwrap().at_most, 0.056_888, 0.1);
    }

    #[test]
    fn zero_rates_and_no_events() {
        let [number, spatial, ..] = tests(&[0.0, 0.0], &[1.0, 0.0], 10, 1, || false).map(Result::unwrap);
        assert_eq!((number.at_least, spatial.statistic, spatial.at_most), (0.0, f64::NEG_INFINITY, 0.0));
        assert_eq!(tests(&[1.0], &[0.0], 10, 1, || false)[1], Err(Undefined::NoEvents));
    }
}
