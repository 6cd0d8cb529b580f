//! What each score must say about itself. Nothing here has a default, so the compiler asks for all of it.

use crate::kernels::vector;
use crate::stats::counts::Empirical;
use crate::study::{Rate, Row};

pub trait Rule {
    fn facts(&self) -> ScoreFacts;

    /// The name for headings and sentences.
    fn title(&self) -> String;

    /// `S(x, y)`. A score that needs a distribution takes the Poisson one with mean `x`.
    fn of(&self, x: f64, y: f64) -> f64;

    /// Writes `S(x, 0) - S(0, 0)` for each forecast. Nearly all cases go through this, so it must be fast.
    fn quiet(&self, forecasts: Row<'_>, out: &mut [f64]);
}

pub struct ScoreFacts {
    /// The word for `--score`.
    pub name: &'static str,
    /// The number after the colon in `--score`, which must be above 0.
    pub parameter: Option<f64>,
    /// `S(0, 0)`.
    pub offset: f64,
    pub quiet_form: QuietForm,
    pub recalibration: Recalibration,
    pub needs_whole_counts: bool,
    /// For a score that judges a whole distribution and not just its mean.
    pub catalog_formula: Option<CatalogFormula>,
    /// For a score that can be corrected for the number of catalogs (Ferro 2014).
    pub fair_formula: Option<CatalogFormula>,
}

/// The score of the distribution of synthetic catalogs when `y` is observed, with `--floor` or zero as `floor`.
pub type CatalogFormula = fn(counts: &Empirical, y: f64, floor: f64) -> f64;

/// What `S(x, 0)` is. The sums of `x` and of `x^2` are known without another pass over the forecasts.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum QuietForm {
    /// `x`.
    Linear,
    /// `x^2`.
    Squared,
    Other,
}

/// What the isotonic regression averages.
pub enum Recalibration {
    /// The count, which gives a new expected count.
    Count,
    /// Whether the count is positive, which gives a chance. The function scores that chance against `y`.
    Chance(fn(chance: f64, y: f64) -> f64),
}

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
