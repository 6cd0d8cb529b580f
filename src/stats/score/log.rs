//! The logarithmic score (the paper's section 2.1; Good 1952): `-ln P(Y = y)`.
//!
//! For an expected count `x`, that is `x - y ln x + ln y!`.

use statrs::function::gamma::ln_gamma;

use super::poisson::Poisson;
use super::rule::{QuietForm, Recalibration, Rule, ScoreFacts};
use crate::stats::counts::Empirical;
use crate::study::Row;

pub struct Log;

impl Rule for Log {
    fn facts(&self) -> ScoreFacts {
        ScoreFacts {
            name: "log",
            parameter: None,
            offset: 0.0,
            quiet_form: QuietForm::Linear,
            recalibration: Recalibration::Count,
            needs_whole_counts: true,
            catalog_formula: Some(of_catalogs),
            fair_formula: None,
        }
    }

    fn title(&self) -> String {
        "logarithmic".into()
    }

    fn of(&self, x: f64, y: f64) -> f64 {
        if y == 0.0 { x } else { Poisson.of(x, y) + ln_gamma(y + 1.0) }
    }

    fn quiet(&self, forecasts: Row<'_>, out: &mut [f64]) {
        Poisson.quiet(forecasts, out);
    }
}

/// `floor` bounds the chance from below, so that a count that no catalog has need not score infinity.
fn of_catalogs(counts: &Empirical, y: f64, floor: f64) -> f64 {
    let chance = counts.chance_above(y - 1.0) - counts.chance_above(y);
    // A plain minus sign would score a sure hit as -0.
    0.0 - chance.max(floor).min(1.0).ln()
}
