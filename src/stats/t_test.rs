//! The CSEP T-test (the paper's Appendix B.3; Rhoades et al. 2011).
//!
//! `t = sqrt(N) IGPE / s`, where `s` is the spread of `ln x_k - ln x_j` over the `N` earthquakes.

use statrs::distribution::{ContinuousCDF, Normal, StudentsT};

use super::{Interval, Undefined};

/// `ln x_k - ln x_j` at a case with `count` earthquakes.
#[derive(Debug, Clone, Copy)]
pub struct LogRatio {
    pub value: f64,
    pub count: f64,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct TTest {
    /// Positive when `k` is better.
    pub t: f64,
    /// One-sided: small when `k` is better.
    pub p: f64,
    /// The test's own 95% interval of the gain per earthquake.
    pub interval: Interval,
}

impl TTest {
    /// `gain` is the information gain of `k` over `j`, and `rounding` how far rounding could move a ratio.
    pub fn new(gain: f64, ratios: &[LogRatio], rounding: f64) -> Result<Self, Undefined> {
        let events: f64 = ratios.iter().map(|ratio| ratio.count).sum();
        if events < 2.0 {
            return Err(Undefined::TooFewEvents);
        }
        let mean = ratios.iter().map(|ratio| ratio.count * ratio.value).sum::<f64>() / events;
        if !(gain.is_finite() && mean.is_finite()) {
            return Err(Undefined::InfiniteScore);
        }
        let squares: f64 = ratios.iter().map(|ratio| ratio.count * (ratio.value - mean).powi(2)).sum();
        let spread = (squares / (events - 1.0)).sqrt();
        // A model and its multiple have one ratio, up to rounding.
        if spread <= rounding {
            return Err(Undefined::NoVariance);
        }
        let t = gain / events.sqrt() / spread;
        let student = StudentsT::new(0.0, 1.0, events - 1.0).map_err(|_| Undefined::TooFewEvents)?;
        let margin = student_quantile(&student, 0.975) * spread / events.sqrt();
        Ok(Self {
            t,
            p: student.sf(t),
            interval: Interval { lower: gain / events - margin, upper: gain / events + margin },
        })
    }
}

/// With very many degrees of freedom the library's search never ends. There Fisher's expansion about the normal
/// quantile serves (Abramowitz and Stegun 26.7.5).
pub fn student_quantile(student: &StudentsT, chance: f64) -> f64 {
    let freedom = student.freedom();
    if freedom < 10_000.0 {
        return student.inverse_cdf(chance);
    }
    let z = Normal::standard().inverse_cdf(chance);
    z + (z.powi(3) + z) / (4.0 * freedom) + (5.0 * z.powi(5) + 16.0 * z.powi(3) + 3.0 * z) / (96.0 * freedom.powi(2))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::stats::assert_close;

    /// The figures are SciPy's.
    #[test]
    fn quantiles_hold_for_any_degrees_of_freedom() {
        for (freedom, expected) in [(9999.0, 1.960_201_264), (1e4, 1.960_201_240), (3e14, 1.959_963_985)] {
            assert_close(student_quantile(&StudentsT::new(0.0, 1.0, freedom).unwrap(), 0.975), expected, 1e-8);
        }
    }

    #[test]
    fn two_events_follow_the_cauchy_distribution() {
        let ratios = [1.0, 3.0].map(|value| LogRatio { value, count: 1.0 });
        let test = TTest::new(2.0, &ratios, 1e-7).unwrap();
        assert_close(test.t, 1.0, 1e-15);
        assert_close(test.p, 0.25, 1e-12);
        assert_close(test.interval.upper, 1.0 + (0.475 * std::f64::consts::PI).tan(), 1e-6);
        assert_eq!(TTest::new(2.0, &ratios[..1], 1e-7), Err(Undefined::TooFewEvents));
        assert_eq!(
            TTest::new(2.0, &[0.3, 0.3 + 1e-8].map(|value| LogRatio { value, count: 3.0 }), 1e-7),
            Err(Undefined::NoVariance)
        );
    }
}
