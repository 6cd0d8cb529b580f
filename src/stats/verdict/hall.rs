//! The Diebold-Mariano statistic, corrected for few windows and for skewness.
//!
//! `z` is first shrunk as Harvey, Leybourne and Newbold (1997) do. Hall's (1992) transformation
//! `z + g z^2 / 3 + g^2 z^3 / 27 + g / 6` then removes the effect of `g`, the skewness of the mean.
//! The result is compared with Student's distribution.

use statrs::distribution::{ContinuousCDF, StudentsT};

use crate::stats::diebold_mariano::DmTest;
use crate::stats::t_test::student_quantile;
use crate::stats::{Interval, Undefined};

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct HallTest {
    mean: f64,
    standard_error: f64,
    skewness: f64,
    student: StudentsT,
    /// Whether the correction for skewness may also speak for a difference, and not only against it.
    may_sharpen: bool,
}

impl HallTest {
    /// `plain` is the test at this lag, and `windows_with_earthquakes` the number of separate windows that had earthquakes.
    pub fn new(
        differences: &[f64],
        plain: DmTest,
        lag: usize,
        windows_with_earthquakes: usize,
    ) -> Result<Self, Undefined> {
        let times = differences.len() as f64;
        let horizon = (lag + 1) as f64;
        let shrinkage = ((times - horizon) * (times - horizon + 1.0)).sqrt() / times;
        // The variance rests on stretches of 2 L + 1 times, and nearly all of it on those with earthquakes.
        let independent_terms = f64::min(times / (2.0 * horizon - 1.0), windows_with_earthquakes as f64 / 2.0);
        Ok(Self {
            mean: plain.mean,
            may_sharpen: true,
            standard_error: plain.standard_error / shrinkage,
            skewness: third_cumulant(differences, plain.mean, lag, times * plain.standard_error),
            student: StudentsT::new(0.0, 1.0, f64::max(independent_terms - 1.0, 1.0))
                .map_err(|_| Undefined::TooFewTimes)?,
        })
    }

    /// For a few terms with heavy tails, whose skewness is mostly that of the largest by chance.
    pub fn never_sharpened(self) -> Self {
        Self { may_sharpen: false, ..self }
    }

    /// The same test for the opposite differences.
    pub fn reversed(self) -> Self {
        Self { mean: -self.mean, skewness: -self.skewness, ..self }
    }

    /// The same test with a constant added to every difference.
    pub fn shifted(self, shift: f64) -> Self {
        Self { mean: self.mean + shift, ..self }
    }

    fn statistic(self) -> f64 {
        let z = self.mean / self.standard_error;
        let g = self.skewness;
        z + g * z.powi(2) / 3.0 + g.powi(2) * z.powi(3) / 27.0 + g / 6.0
    }

    /// Two-sided. It is 1 if the correction turns the sign of the difference.
    pub fn p(self) -> f64 {
        let most = if self.may_sharpen { f64::INFINITY } else { self.mean.abs() / self.standard_error };
        let towards_the_mean = (self.statistic() * self.mean.signum()).min(most);
        if towards_the_mean > 0.0 { 2.0 * self.student.sf(towards_the_mean) } else { 1.0 }
    }

    /// The mean differences that the test does not reject at a two-sided level.
    pub fn interval(self, level: f64) -> Interval {
        let critical = student_quantile(&self.student, 1.0 - level / 2.0);
        let least = if self.may_sharpen { f64::NEG_INFINITY } else { critical };
        Interval {
            lower: self.mean - self.standard_error * self.untransformed(critical).max(least),
            upper: self.mean - self.standard_error * self.untransformed(-critical).min(-least),
        }
    }

    /// The `z` that gives this statistic, in a form that holds for a skewness of zero too.
    fn untransformed(self, statistic: f64) -> f64 {
        let shifted = statistic - self.skewness / 6.0;
        let root = (1.0 + self.skewness * shifted).cbrt();
        3.0 * shifted / (root * root + root + 1.0)
    }
}

/// That of the sum of the series, in units of `unit`: the products of all centred triples within `lag` of each other.
fn third_cumulant(series: &[f64], mean: f64, lag: usize, unit: f64) -> f64 {
    let centred: Vec<f64> = series.iter().map(|value| (value - mean) / unit).collect();
    let mut cumulant = 0.0;
    let mut previous = 0.0;
    for (time, &value) in centred.iter().enumerate() {
        // The triples that end at this time: (previous + value)^3 - previous^3.
        cumulant += value * (3.0 * previous * (previous + value) + value * value);
        previous += value;
        if time >= lag {
            previous -= centred[time - lag];
        }
    }
    cumulant
}

#[cfg(test)]
mod tests {
    use itertools::iproduct;

    use super::*;
    use crate::stats::assert_close;

    const SERIES: [f64; 9] = [1.0, -2.0, 0.5, 7.0, 6.0, -1.0, 0.0, 3.0, -0.5];

    fn hall(series: &[f64], windows_with_earthquakes: usize) -> HallTest {
        HallTest::new(series, DmTest::new(series, 0).unwrap(), 0, windows_with_earthquakes).unwrap()
    }

    #[test]
    fn the_cumulant_sums_every_close_triple() {
        for lag in 0..4 {
            let triples =
                iproduct!(0..9usize, 0..9, 0..9).filter(|&(a, b, c)| a.max(b).max(c) - a.min(b).min(c) <= lag);
            let expected: f64 = triples.map(|(a, b, c)| SERIES[a] * SERIES[b] * SERIES[c]).sum();
            assert_close(third_cumulant(&SERIES, 0.0, lag, 1.0), expected, 1e-12);
        }
    }

    #[test]
    fn by_hand() {
        // Centred: -1 -1 -1 3. The sum has variance 12 and third cumulant 24, so g = 1 / sqrt(3), and z = 2.
        let test = hall(&[1.0, 1.0, 1.0, 5.0], 4);
        let statistic = 2.0 + 1.5 / 3f64.sqrt() + 8.0 / 81.0;
        assert_close(test.statistic(), statistic, 1e-14);
        // With one degree of freedom, Student's distribution is Cauchy's.
        assert_close(test.p(), 1.0 - statistic.atan() / std::f64::consts::FRAC_PI_2, 1e-12);
    }

    #[test]
    fn the_interval_ends_where_the_test_rejects() {
        let interval = hall(&SERIES, 20).interval(0.1);
        for end in [interval.lower, interval.upper] {
            assert_close(hall(&SERIES.map(|value| value - end), 20).p(), 0.1, 1e-7);
        }
    }
}
