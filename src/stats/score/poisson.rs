//! The Poisson score (the paper's section 2.2): `S(x, y) = x - y ln x`, with `0 ln 0 = 0`.

use super::rule::{QuietForm, Recalibration, Rule, ScoreFacts};
use crate::kernels::vector;
use crate::study::{Row, with_values};

pub struct Poisson;

impl Rule for Poisson {
    fn facts(&self) -> ScoreFacts {
        ScoreFacts {
            name: "poisson",
            parameter: None,
            offset: 0.0,
            quiet_form: QuietForm::Linear,
            recalibration: Recalibration::Count,
            needs_whole_counts: false,
            catalog_formula: None,
            fair_formula: None,
        }
    }

    fn title(&self) -> String {
        "Poisson".into()
    }

    fn of(&self, x: f64, y: f64) -> f64 {
        if y == 0.0 { x } else { x - y * x.ln() }
    }

    fn quiet(&self, forecasts: Row<'_>, out: &mut [f64]) {
        with_values!(forecasts, |values| vector::map(values, out, |x| x));
    }
}
