//! The extended Patton score (the paper's Appendix A.2; Patton 2011), for an exponent `b > 0`:
//!
//! `S(x, y) = x^b / b - y (x^(b - 1) - 1) / (b - 1) + (y^b - b y) / 2 + (3 - b) / 2 - 1 / b`.
//!
//! It is the Poisson score at `b = 1`, and half the quadratic score at `b = 2`.

use super::poisson::Poisson;
use super::rule::{QuietForm, Recalibration, Rule, ScoreFacts};
use crate::kernels::powers::scaled_powers;
use crate::study::Row;

pub struct Patton {
    /// The exponent.
    pub b: f64,
}

impl Rule for Patton {
    fn facts(&self) -> ScoreFacts {
        ScoreFacts {
            name: "patton",
            parameter: Some(self.b),
            offset: self.offset(),
            quiet_form: if self.b == 1.0 { QuietForm::Linear } else { QuietForm::Other },
            recalibration: Recalibration::Count,
            needs_whole_counts: false,
            catalog_formula: None,
            fair_formula: None,
        }
    }

    fn title(&self) -> String {
        format!("Patton {}", self.b)
    }

    fn of(&self, x: f64, y: f64) -> f64 {
        let b = self.b;
        if b == 1.0 {
            return Poisson.of(x, y);
        }
        let cross = if y == 0.0 { 0.0 } else { y * ((b - 1.0) * x.ln()).exp_m1() / (b - 1.0) };
        x.powf(b) / b - cross + (y.powf(b) - b * y) / 2.0 + self.offset()
    }

    fn quiet(&self, forecasts: Row<'_>, out: &mut [f64]) {
        if self.b == 1.0 {
            Poisson.quiet(forecasts, out);
        } else {
            scaled_powers(forecasts, self.b, out);
        }
    }
}

impl Patton {
    fn offset(&self) -> f64 {
        (3.0 - self.b) / 2.0 - 1.0 / self.b
    }
}
