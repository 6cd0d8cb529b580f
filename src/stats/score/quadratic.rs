//! The quadratic score (the paper's section 2.2): `S(x, y) = (x - y)^2`.

use super::rule::{QuietForm, Recalibration, Rule, ScoreFacts};
use crate::kernels::vector;
use crate::stats::counts::Empirical;
use crate::study::{Row, with_values};

pub struct Quadratic;

impl Rule for Quadratic {
    fn facts(&self) -> ScoreFacts {
        ScoreFacts {
            name: "quadratic",
            parameter: None,
            offset: 0.0,
            quiet_form: QuietForm::Squared,
            recalibration: Recalibration::Count,
            needs_whole_counts: false,
            catalog_formula: None,
            fair_formula: Some(fair),
        }
    }

    fn title(&self) -> String {
        "quadratic".into()
    }

    fn of(&self, x: f64, y: f64) -> f64 {
        (x - y).powi(2)
    }

    fn quiet(&self, forecasts: Row<'_>, out: &mut [f64]) {
        with_values!(forecasts, |values| vector::map(values, out, |x| x * x));
    }
}

fn fair(counts: &Empirical, y: f64, _floor: f64) -> f64 {
    let mean = counts.mean();
    (mean.value - y).powi(2) - mean.variance
}
