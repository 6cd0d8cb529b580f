//! The elementary score (the paper's section 2.2; Ehm et al. 2016):
//!
//! `S(x, y) = |y - theta|` if `theta` lies strictly between `x` and `y`, and 0 otherwise.

use super::rule::{QuietForm, Recalibration, Rule, ScoreFacts};
use crate::kernels::vector;
use crate::study::{Row, with_values};

pub struct Elementary {
    /// The threshold.
    pub theta: f64,
}

impl Rule for Elementary {
    fn facts(&self) -> ScoreFacts {
        ScoreFacts {
            name: "elementary",
            parameter: Some(self.theta),
            offset: 0.0,
            quiet_form: QuietForm::Other,
            recalibration: Recalibration::Count,
            needs_whole_counts: false,
            catalog_formula: None,
            fair_formula: None,
        }
    }

    fn title(&self) -> String {
        format!("elementary {}", self.theta)
    }

    fn of(&self, x: f64, y: f64) -> f64 {
        if x.min(y) < self.theta && self.theta < x.max(y) { (y - self.theta).abs() } else { 0.0 }
    }

    fn quiet(&self, forecasts: Row<'_>, out: &mut [f64]) {
        let theta = self.theta;
        with_values!(forecasts, |values| vector::map(values, out, |x| if x > theta { theta } else { 0.0 }));
    }
}
