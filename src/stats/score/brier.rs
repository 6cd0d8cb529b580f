//! The Brier score (Brier 1950) of the chance `p` of at least one earthquake: `(p - 1{y > 0})^2`.
//!
//! For an expected count `x`, `p = 1 - exp(-x)`.

use super::rule::{QuietForm, QuietSeries, Recalibration, Rule, ScoreFacts};
use crate::stats::counts::Empirical;
use crate::study::{Row, with_values};

const SERIES: QuietSeries = QuietSeries { c4: 7.0 / 12.0, c5: 1.0 / 4.0, c6: 31.0 / 360.0 };

pub struct Brier;

impl Rule for Brier {
    fn facts(&self) -> ScoreFacts {
        ScoreFacts {
            name: "brier",
            parameter: None,
            offset: 0.0,
            quiet_form: QuietForm::Other,
            recalibration: Recalibration::Chance(of_chance),
            needs_whole_counts: false,
            catalog_formula: Some(of_catalogs),
            fair_formula: Some(fair),
        }
    }

    fn title(&self) -> String {
        "Brier".into()
    }

    fn of(&self, x: f64, y: f64) -> f64 {
        of_chance(-(-x).exp_m1(), y)
    }

    fn quiet(&self, forecasts: Row<'_>, out: &mut [f64]) {
        with_values!(forecasts, |values| SERIES.write(self, values, out));
    }
}

fn of_chance(chance: f64, y: f64) -> f64 {
    (chance - f64::from(y > 0.0)).powi(2)
}

fn of_catalogs(counts: &Empirical, y: f64, _floor: f64) -> f64 {
    of_chance(counts.chance_above(0.0), y)
}

fn fair(counts: &Empirical, y: f64, floor: f64) -> f64 {
    of_catalogs(counts, y, floor) - counts.variance_of_chance_above(0.0)
}
