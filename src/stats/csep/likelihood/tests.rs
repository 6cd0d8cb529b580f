use super::*;
use crate::stats::assert_close;

fn counts(dense: &[f64]) -> Vec<BinCount> {
    dense.iter().enumerate().filter(|(_, count)| **count > 0.0).map(|(bin, &count)| BinCount { bin, count }).collect()
}

fn at_most(result: TestResult) -> f64 {
    result.quantiles.unwrap().at_most
}

#[test]
fn two_bins_by_enumeration() {
    let (rates, observed, draws) = (BinnedRates::new(vec![0.25, 0.75]), counts(&[2.0, 0.0]), Draws::for_tests(40_000));
    let e = (-1f64).exp();
    let conditional = rates.conditional_test(&observed, draws);
    assert_close(conditional.statistic, (e / 32.0).ln(), 1e-12);
    assert_close(rates.scaled_test(&observed, draws).unwrap().statistic, (e * e / 8.0).ln(), 1e-12);
    // Both earthquakes in the first bin is the least likely way to have two.
    assert_close(at_most(conditional), 1.0 / 16.0, 0.06);
    assert_eq!(conditional.quantiles.unwrap().at_least, 1.0);

    let chance = |a: u64, b: u64| {
        e * 0.25f64.powi(a as i32) * 0.75f64.powi(b as i32) / (ln_factorial(a) + ln_factorial(b)).exp()
    };
    let rarer: f64 = (0..400).map(|k| chance(k / 20, k % 20)).filter(|&p| p <= chance(2, 0)).sum();
    assert_close(at_most(rates.likelihood_test(&observed, draws)), rarer, 0.06);
}

#[test]
fn a_split_equals_its_bins_written_out() {
    let (observed, draws) = (counts(&[0.0, 1.0, 2.0, 0.0]), Draws::for_tests(20_000));
    let split = BinnedRates::split(vec![1.0, 3.0], vec![0.8, 0.2]).conditional_test(&observed, draws);
    let whole = BinnedRates::new(vec![0.8, 0.2, 2.4, 0.6]).conditional_test(&observed, draws);
    assert_close(split.statistic, (0.2 * 2.4 * 2.4 / 2.0f64).ln() - 4.0, 1e-12);
    assert_close(at_most(split), at_most(whole), 0.05);
}

#[test]
fn many_earthquakes_take_the_multinomial_path() {
    // P(|K - 50| >= 10) for 100 fair trials.
    let result = BinnedRates::new(vec![3.0, 3.0]).scaled_test(&counts(&[60.0, 40.0]), Draws::for_tests(20_000));
    assert_close(at_most(result.unwrap()), 0.056_888, 0.1);
}

#[test]
fn binary_by_enumeration() {
    let result = BinnedRates::new(vec![0.1, 0.3, 0.6]).binary_test(&counts(&[5.0, 1.0, 0.0]), Draws::for_tests(40_000));
    assert_close(result.statistic, ((1.0 - (-0.1f64).exp()) * (1.0 - (-0.3f64).exp())).ln() - 0.6, 1e-12);
    // The two smallest bins, picked in either order.
    assert_close(at_most(result), 0.1 * 0.3 / 0.9 + 0.3 * 0.1 / 0.7, 0.05);
}

#[test]
fn picking_distinct_bins_ends_however_unlikely_they_are() {
    let result =
        BinnedRates::new(vec![1.0, 1e-30, 3e-30, 0.0]).binary_test(&counts(&[1.0, 1.0]), Draws::for_tests(4000));
    assert_close(at_most(result), 0.25, 0.1);
}

#[test]
fn zero_rates_and_no_earthquakes() {
    let (nothing, draws) = (BinnedRates::new(vec![0.0, 0.0]), Draws::for_tests(10));
    for result in [nothing.scaled_test(&counts(&[1.0]), draws).unwrap(), nothing.binary_test(&counts(&[1.0]), draws)] {
        assert_eq!((result.statistic, at_most(result)), (f64::NEG_INFINITY, 0.0));
    }
    assert_eq!(BinnedRates::new(vec![1.0]).scaled_test(&[], draws), Err(Undefined::NoEvents));
}

#[test]
fn a_test_could_fail_only_if_its_worst_outcome_is_rare() {
    let draws = Draws::for_tests(4000);
    let could_fail = |rates: &[f64], observed: &[f64]| {
        let rates = BinnedRates::new(rates.to_vec());
        [rates.conditional_test(&counts(observed), draws), rates.binary_test(&counts(observed), draws)]
            .map(|result| result.could_fail())
    };
    assert_eq!(could_fail(&[3.0], &[9.0]), [false, false]);
    assert_eq!(could_fail(&[0.01, 1.0], &[0.0, 0.0]), [false, false]);
    assert_eq!(could_fail(&[0.01, 1.0], &[0.0, 1.0]), [true, true]);
    // All in one of two equal bins: a quarter of the time with three earthquakes, and 1 in 128 with eight.
    assert_eq!(could_fail(&[1.0, 1.0], &[2.0, 1.0]), [false, false]);
    assert_eq!(could_fail(&[1.0, 1.0], &[4.0, 4.0]), [true, false]);
}
