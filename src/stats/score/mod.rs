//! Scoring functions (the paper's section 2 and Appendix A). Lower is better for all of them.
//!
//! A score is a variant of [`Score`], a file that implements [`Rule`], and a line in the `register!` list below.

mod binary;
mod brier;
mod elementary;
mod log;
mod patton;
mod poisson;
mod quadratic;
mod rps;
mod rule;
#[cfg(test)]
mod tests;

use std::fmt::{self, Display};
use std::str::FromStr;

pub use rule::{CatalogFormula, QuietForm};

use self::rule::{Recalibration, Rule, ScoreFacts};
use crate::study::{Quantity, Row};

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
    /// Minus the logarithm of the chance that was given to what happened: an earthquake, or none.
    Binary,
    /// What `Binary` comes to on probabilities. It is the engine's own, and is not promised.
    #[doc(hidden)]
    Bernoulli,
}

/// Makes [`FAMILIES`] and `Score::with_rule` from one list. The `match` fails to compile if a variant is left out.
macro_rules! register {
    ($($file:ident::$name:ident $(($parameter:ident in $examples:expr))?,)*) => {
        const FAMILIES: &[Family] = &[$(register!(@family $name $($examples)?)),*];

        impl Score {
            #[inline(always)]
            fn with_rule<V>(self, work: impl FnOnce(&dyn Rule) -> V) -> V {
                match self {
                    $(Self::$name $(($parameter))? => work(&$file::$name { $($parameter)? }),)*
                    Self::Bernoulli => work(&binary::Bernoulli),
                }
            }
        }
    };
    (@family $name:ident) => {
        Family::Single(Score::$name)
    };
    (@family $name:ident $examples:expr) => {
        Family::WithParameter { make: Score::$name, examples: &$examples }
    };
}

// The explorer steps through these in order, with each example of a parameter. The help shows the last example.
register! {
    poisson::Poisson,
    quadratic::Quadratic,
    patton::Patton(b in [0.5, 1.5]),
    elementary::Elementary(theta in [0.01]),
    brier::Brier,
    log::Log,
    rps::Rps,
    binary::Binary,
}

/// The scores that share a name.
enum Family {
    Single(Score),
    WithParameter { make: fn(f64) -> Score, examples: &'static [f64] },
}

impl Family {
    fn examples(&self) -> Vec<Score> {
        match *self {
            Self::Single(score) => vec![score],
            Self::WithParameter { make, examples } => examples.iter().copied().map(make).collect(),
        }
    }

    /// The member that `text` spells, if any.
    fn parse(&self, text: &str) -> Option<Score> {
        match *self {
            Self::Single(score) => (score.facts().name == text).then_some(score),
            Self::WithParameter { make, .. } => {
                let (name, number) = text.split_once(':')?;
                let score = make(number.trim().parse().ok()?);
                (score.facts().name == name).then_some(score)
            }
        }
    }
}

impl Score {
    /// Every score, with each example of its parameter.
    pub(crate) fn examples() -> Vec<Self> {
        FAMILIES.iter().flat_map(Family::examples).collect()
    }

    /// An example of each family, as `a, b and c` or `a, b or c`.
    pub(crate) fn listed(conjunction: &str) -> String {
        let examples = FAMILIES.iter().filter_map(|family| family.examples().pop());
        let mut names: Vec<String> = examples.map(|score| score.to_string()).collect();
        let last = names.pop().unwrap_or_default();
        format!("{} {conjunction} {last}", names.join(", "))
    }

    #[inline]
    fn facts(self) -> ScoreFacts {
        self.with_rule(|rule| rule.facts())
    }

    /// The score that does this one's work on a study's forecasts, be they expected counts or probabilities.
    ///
    /// A probability is the mean of an outcome of 0 or 1, so a score of a mean serves as it is.
    pub(crate) fn applied_to(self, quantity: Quantity) -> Self {
        match self {
            Self::Binary | Self::Log if quantity == Quantity::Probabilities => Self::Bernoulli,
            Self::Brier | Self::Rps if quantity == Quantity::Probabilities => Self::Quadratic,
            _ => self,
        }
    }

    /// The default score, whose summed differences are the information gain.
    pub(crate) fn natural_for(quantity: Quantity) -> Self {
        match quantity {
            Quantity::ExpectedCounts => Self::Poisson,
            Quantity::Probabilities => Self::Binary,
            Quantity::Likelihoods => Self::Log,
        }
    }

    /// The name for headings and sentences.
    pub(crate) fn title(self) -> String {
        self.with_rule(|rule| rule.title())
    }

    /// The score of one case. Those that need a distribution take the Poisson one with mean `x`.
    pub(crate) fn of(self, x: f64, y: f64) -> f64 {
        self.with_rule(|rule| rule.of(x, y))
    }

    /// How much the score of one case moves for each relative change of its forecast.
    pub(crate) fn sensitivity(self, x: f64, y: f64) -> f64 {
        const STEP: f64 = 1e-3;
        let change = self.of(x * (1.0 + STEP), y) - self.of(x, y);
        if change.is_finite() { change.abs() / STEP } else { 0.0 }
    }

    /// Writes `S(x, 0) - S(0, 0)` for each forecast.
    pub(crate) fn quiet(self, forecasts: Row<'_>, out: &mut [f64]) {
        self.with_rule(|rule| rule.quiet(forecasts, out));
    }

    /// `S(0, 0)`. Sums leave it out and add it once, since it would drown small forecasts.
    pub(crate) fn offset(self) -> f64 {
        self.facts().offset
    }

    pub(crate) fn quiet_form(self) -> QuietForm {
        self.facts().quiet_form
    }

    pub(crate) fn needs_whole_counts(self) -> bool {
        self.facts().needs_whole_counts
    }

    /// Whether the score judges a whole distribution, not just its mean.
    pub(crate) fn needs_distribution(self) -> bool {
        self.catalog_formula().is_some()
    }

    /// How synthetic catalogs are scored, if the score [needs a distribution](Self::needs_distribution).
    pub(crate) fn catalog_formula(self) -> Option<CatalogFormula> {
        self.facts().catalog_formula
    }

    /// How `--fair` scores synthetic catalogs, if this score has such a form.
    pub(crate) fn fair_formula(self) -> Option<CatalogFormula> {
        self.facts().fair_formula
    }

    /// Whether [`Self::target`] is the count itself.
    pub(crate) fn recalibrates_counts(self) -> bool {
        matches!(self.facts().recalibration, Recalibration::Count)
    }

    /// What recalibration averages: the count, or whether it is positive.
    pub(crate) fn target(self, y: f64) -> f64 {
        match self.facts().recalibration {
            Recalibration::Count => y,
            Recalibration::Chance(_) => f64::from(y > 0.0),
        }
    }

    /// The score of a fitted mean of [`Self::target`].
    pub(crate) fn of_fit(self, fit: f64, y: f64) -> f64 {
        match self.facts().recalibration {
            Recalibration::Count => self.of(fit, y),
            Recalibration::Chance(of_chance) => of_chance(fit, y),
        }
    }

    /// Refuses parameters for which the score is not consistent.
    pub(crate) fn checked(self) -> Result<Self, String> {
        if self.facts().parameter.is_none_or(|number| number > 0.0 && number.is_finite()) {
            Ok(self)
        } else {
            Err(format!("the number in `{self}` must be above 0"))
        }
    }
}

impl Display for Score {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let facts = self.facts();
        match facts.parameter {
            Some(number) => write!(f, "{}:{number}", facts.name),
            None => f.write_str(facts.name),
        }
    }
}

impl FromStr for Score {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let text = text.trim().to_lowercase();
        match FAMILIES.iter().find_map(|family| family.parse(&text)) {
            Some(score) => score.checked(),
            None => Err(format!("the scores are {}", Self::listed("and"))),
        }
    }
}
