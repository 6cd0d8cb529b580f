//! Scoring functions (the paper's section 2 and Appendix A). Lower is better for all of them.

use std::fmt::{self, Display};
use std::str::FromStr;

use statrs::function::gamma::ln_gamma;

use super::{counts, vector};
use crate::study::Rate;

/// The penalty for forecasting the expected count `x` when `y` is observed.
///
/// It parses from, and prints as, the values of `--score`.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
#[non_exhaustive]
pub enum Score {
    /// `x - y ln x`.
    #[default]
    Poisson,
    /// `(x - y)^2`.
    Quadratic,
    /// The extended Patton score with a positive exponent.
    Patton(f64),
    /// `|y - theta|` if the positive threshold `theta` lies strictly between `x` and `y`, else 0.
    Elementary(f64),
    /// The squared error of the chance of at least one earthquake.
    Brier,
    /// Minus the logarithm of the chance of the observed count.
    Log,
    /// The ranked probability score.
    Rps,
}

/// Below this forecast, five terms of a power series are exact to rounding.
const SMALL: f64 = 1e-3;

impl Score {
    /// The score of one case. Those that need a distribution take the Poisson one with mean `x`.
    pub(crate) fn of(self, x: f64, y: f64) -> f64 {
        match self {
            Self::Poisson | Self::Patton(1.0) if y == 0.0 => x,
            Self::Poisson | Self::Patton(1.0) => x - y * x.ln(),
            Self::Quadratic => (x - y).powi(2),
            Self::Patton(b) => {
                let cross = if y == 0.0 { 0.0 } else { y * ((b - 1.0) * x.ln()).exp_m1() / (b - 1.0) };
                x.powf(b) / b - cross + (y.powf(b) - b * y) / 2.0 + self.offset()
            }
            Self::Elementary(theta) if x.min(y) < theta && theta < x.max(y) => (y - theta).abs(),
            Self::Elementary(_) => 0.0,
            Self::Brier => self.of_fit(-(-x).exp_m1(), y),
            Self::Log if y == 0.0 => x,
            Self::Log => Self::Poisson.of(x, y) + ln_gamma(y + 1.0),
            Self::Rps => counts::poisson_rps(x, y),
        }
    }

    /// What recalibration averages: the count, or for the Brier score whether it is positive.
    pub(crate) fn target(self, y: f64) -> f64 {
        if self == Self::Brier { f64::from(y > 0.0) } else { y }
    }

    /// The score of a fitted mean of [`Self::target`].
    pub(crate) fn of_fit(self, fit: f64, y: f64) -> f64 {
        if self == Self::Brier { (fit - self.target(y)).powi(2) } else { self.of(fit, y) }
    }

    /// `S(0, 0)`. Sums leave it out and add it once, since it would drown small forecasts.
    pub(crate) fn offset(self) -> f64 {
        match self {
            Self::Patton(b) => (3.0 - b) / 2.0 - 1.0 / b,
            _ => 0.0,
        }
    }

    /// Whether `S(x, 0)` is `x` itself.
    pub(crate) fn is_linear_when_quiet(self) -> bool {
        matches!(self, Self::Poisson | Self::Patton(1.0) | Self::Log)
    }

    /// Whether the score judges a whole distribution, not just its mean.
    pub(crate) fn needs_distribution(self) -> bool {
        matches!(self, Self::Brier | Self::Log | Self::Rps)
    }

    /// Writes `S(x, 0) - S(0, 0)` for each forecast.
    pub(crate) fn quiet<T: Rate>(self, forecasts: &[T], out: &mut [f64]) {
        let series = |x: f64, c: [f64; 3]| x * x * (1.0 - x * (1.0 - x * (c[0] - x * (c[1] - x * c[2]))));
        let mut by_series = |coefficients: [f64; 3]| {
            vector::map(forecasts, out, |x| series(x, coefficients));
            for (score, &x) in out.iter_mut().zip(forecasts).filter(|(_, x)| (**x).into() >= SMALL) {
                *score = self.of(x.into(), 0.0);
            }
        };
        match self {
            Self::Brier => by_series([7.0 / 12.0, 1.0 / 4.0, 31.0 / 360.0]),
            Self::Rps => by_series([5.0 / 6.0, 7.0 / 12.0, 7.0 / 20.0]),
            Self::Poisson | Self::Patton(1.0) | Self::Log => vector::map(forecasts, out, |x| x),
            Self::Quadratic => vector::map(forecasts, out, |x| x * x),
            Self::Patton(b) => vector::scaled_powers(forecasts, b, out),
            Self::Elementary(theta) => vector::map(forecasts, out, |x| if x > theta { theta } else { 0.0 }),
        }
    }

    /// The name for headings and sentences.
    pub(crate) fn title(self) -> String {
        match self {
            Self::Poisson => "Poisson".into(),
            Self::Quadratic => "quadratic".into(),
            Self::Patton(b) => format!("Patton {b}"),
            Self::Elementary(theta) => format!("elementary {theta}"),
            Self::Brier => "Brier".into(),
            Self::Log => "logarithmic".into(),
            Self::Rps => "ranked probability".into(),
        }
    }

    /// Refuses parameters for which the score is not consistent.
    pub(crate) fn checked(self) -> Result<Self, String> {
        match self {
            Self::Patton(value) | Self::Elementary(value) if !(value > 0.0 && value.is_finite()) => {
                Err(format!("the number in `{self}` must be above 0"))
            }
            _ => Ok(self),
        }
    }
}

impl Display for Score {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Poisson => f.write_str("poisson"),
            Self::Quadratic => f.write_str("quadratic"),
            Self::Patton(b) => write!(f, "patton:{b}"),
            Self::Elementary(theta) => write!(f, "elementary:{theta}"),
            Self::Brier => f.write_str("brier"),
            Self::Log => f.write_str("log"),
            Self::Rps => f.write_str("rps"),
        }
    }
}

impl FromStr for Score {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let lower = text.trim().to_lowercase();
        let (name, parameter) = match lower.split_once(':') {
            Some((name, number)) => (name, Some(number.trim().parse::<f64>())),
            None => (lower.as_str(), None),
        };
        match (name, parameter) {
            ("poisson", None) => Ok(Self::Poisson),
            ("quadratic", None) => Ok(Self::Quadratic),
            ("brier", None) => Ok(Self::Brier),
            ("log", None) => Ok(Self::Log),
            ("rps", None) => Ok(Self::Rps),
            ("patton", Some(Ok(b))) => Self::Patton(b).checked(),
            ("elementary", Some(Ok(theta))) => Self::Elementary(theta).checked(),
            _ => Err("the scores are poisson, quadratic, patton:1.5, elementary:0.01, brier, log and rps".into()),
        }
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::LN_2;

    use super::*;
    use crate::stats::assert_close;

    #[test]
    fn values_by_hand() {
        assert_close(Score::Poisson.of(0.5, 2.0), 0.5 + 2.0 * LN_2, 1e-15);
        assert_close(Score::Log.of(0.5, 2.0), 0.5 + 3.0 * LN_2, 1e-14);
        assert_close(Score::Patton(2.0).of(0.5, 2.0), 1.125, 1e-15);
        assert_close(Score::Patton(0.5).of(4.0, 1.0), 2.0 - 1.0 + 0.25 + 1.25, 1e-15);
        assert_close(Score::Brier.of(LN_2, 3.0), 0.25, 1e-15);
        assert_eq!(Score::Elementary(1.0).of(0.5, 3.0), 2.0);
        assert_eq!(Score::Elementary(0.5).of(0.5, 3.0), 0.0);
    }

    #[test]
    fn zero_forecasts() {
        assert_eq!(Score::Poisson.of(0.0, 0.0), 0.0);
        assert_eq!(Score::Poisson.of(0.0, 1.0), f64::INFINITY);
        assert_eq!(Score::Patton(0.5).of(0.0, 0.0), -0.75);
        assert_eq!(Score::Patton(0.5).of(0.0, 1.0), f64::INFINITY);
        assert_eq!(Score::Patton(2.0).of(0.0, 3.0), 4.5);
    }

    #[test]
    fn the_vector_path_equals_the_formula() {
        let forecasts = [0.0, 1e-60, 3e-7, 9.9e-4, 1e-3, 0.2, 7.0, 900.0];
        for score in [Score::Log, Score::Quadratic, Score::Elementary(0.1), Score::Brier, Score::Rps] {
            let mut quiet = [0.0; 8];
            score.quiet(&forecasts, &mut quiet);
            for (x, found) in forecasts.into_iter().zip(quiet) {
                assert_close(found, score.of(x, 0.0), 1e-13);
            }
        }
    }

    #[test]
    fn parses_what_it_prints_and_refuses_the_rest() {
        for text in ["poisson", "patton:1.5", "elementary:0.01", "rps"] {
            assert_eq!(text.parse::<Score>().unwrap().to_string(), text);
        }
        for text in ["patton:0", "patton:-1", "patton", "elementary:nan", "brier:2", "crps"] {
            assert!(text.parse::<Score>().is_err(), "{text}");
        }
    }
}
