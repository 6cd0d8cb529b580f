//! The binary score: minus the logarithm of the chance that was given to what happened, an earthquake or none.
//!
//! Its differences, summed, are the binary information gain (Bayona et al. 2022).

use super::rule::{QuietForm, Recalibration, Rule, ScoreFacts};
use crate::kernels::vector;
use crate::stats::counts::Empirical;
use crate::study::{Row, with_values};

/// For an expected count `x`, whose chance of an earthquake is `1 - exp(-x)`.
pub struct Binary;

impl Rule for Binary {
    fn facts(&self) -> ScoreFacts {
        ScoreFacts {
            name: "binary",
            parameter: None,
            offset: 0.0,
            quiet_form: QuietForm::Linear,
            recalibration: Recalibration::Chance(|chance, y| of_chance(chance, y, 0.0)),
            needs_whole_counts: false,
            catalog_formula: Some(of_catalogs),
            fair_formula: None,
        }
    }

    fn title(&self) -> String {
        "binary".into()
    }

    fn of(&self, x: f64, y: f64) -> f64 {
        if y > 0.0 { of_chance(-(-x).exp_m1(), y, 0.0) } else { x }
    }

    fn quiet(&self, forecasts: Row<'_>, out: &mut [f64]) {
        with_values!(forecasts, |values| vector::map(values, out, |x| x));
    }
}

/// For a forecast that is the chance itself.
pub struct Bernoulli;

impl Rule for Bernoulli {
    fn facts(&self) -> ScoreFacts {
        let recalibration = Recalibration::Count;
        ScoreFacts { quiet_form: QuietForm::Other, recalibration, catalog_formula: None, ..Binary.facts() }
    }

    fn title(&self) -> String {
        Binary.title()
    }

    fn of(&self, chance: f64, y: f64) -> f64 {
        of_chance(chance, y, 0.0)
    }

    /// No sum could be corrected for the infinite score of a sure forecast, so that is left to the exceptions.
    fn quiet(&self, forecasts: Row<'_>, out: &mut [f64]) {
        with_values!(forecasts, |values| vector::map(values, out, |p| if p < 1.0 { -(-p).ln_1p() } else { 0.0 }));
    }
}

/// `floor` bounds the chance of what happened from below.
fn of_chance(chance: f64, y: f64, floor: f64) -> f64 {
    // A plain minus sign would score a sure hit as -0.
    0.0 - if y > 0.0 { chance.max(floor).min(1.0).ln() } else { (-chance.min((1.0 - floor).max(0.0))).ln_1p() }
}

fn of_catalogs(counts: &Empirical, y: f64, floor: f64) -> f64 {
    of_chance(counts.chance_above(0.0), y, floor)
}
