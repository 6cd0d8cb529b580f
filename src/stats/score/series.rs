//! Fast quiet scores for the rules whose `S(x, 0)` is costly, but has a power series.

use super::rule::Rule;
use crate::stats::vector;
use crate::study::Rate;

/// Below this forecast, five terms of the series are exact to rounding.
const SMALL: f64 = 1e-3;

/// `x^2 - x^3 + c4 x^4 - c5 x^5 + c6 x^6`.
#[derive(Clone, Copy)]
pub struct QuietSeries {
    pub c4: f64,
    pub c5: f64,
    pub c6: f64,
}

impl QuietSeries {
    /// Writes the series for all forecasts, and then the rule's exact score for the few that are large.
    pub fn write<T: Rate>(self, rule: &impl Rule, forecasts: &[T], out: &mut [f64]) {
        let Self { c4, c5, c6 } = self;
        vector::map(forecasts, out, move |x| x * x * (1.0 - x * (1.0 - x * (c4 - x * (c5 - x * c6)))));
        for (score, &x) in out.iter_mut().zip(forecasts) {
            if x.into() >= SMALL {
                *score = rule.of(x.into(), 0.0);
            }
        }
    }
}
