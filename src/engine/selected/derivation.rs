//! Recipes for models that are made from other models (the paper's section 3.2).

use std::fmt::{self, Display};
use std::str::FromStr;

use super::filters::parse_positive;
use crate::support::names;

/// `NAME=recipe(MODEL,...)`.
#[derive(Debug, Clone, PartialEq)]
pub struct Derivation {
    pub name: String,
    pub recipe: Recipe,
    pub parents: Vec<String>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Recipe {
    Scale(f64),
    Recalibrated,
    Overconfident { pivot: f64, factor: f64 },
    Underconfident { pivot: f64, factor: f64 },
    Mean,
    Ensemble(Weighting),
}

/// How an ensemble learns the weights of its members from the past.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Weighting {
    /// SMA.
    ByScores,
    /// LRWA.
    ByRegression,
}

impl Derivation {
    pub fn learns_weights(&self) -> bool {
        matches!(self.recipe, Recipe::Ensemble(_))
    }

    /// One of each recipe.
    pub const EXAMPLES: &str = "scale(A,4), recalibrated(A), overconfident(A,1e-5,4), underconfident(A,1e-5,4), \
                                mean(A,B,C), sma(A,B,C) or lrwa(A,B,C)";
}

impl Display for Derivation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = &self.name;
        let parents = names::join(&self.parents);
        match self.recipe {
            Recipe::Scale(factor) => write!(f, "{name}=scale({parents},{factor})"),
            Recipe::Recalibrated => write!(f, "{name}=recalibrated({parents})"),
            Recipe::Overconfident { pivot, factor } => write!(f, "{name}=overconfident({parents},{pivot:e},{factor})"),
            Recipe::Underconfident { pivot, factor } => {
                write!(f, "{name}=underconfident({parents},{pivot:e},{factor})")
            }
            Recipe::Mean => write!(f, "{name}=mean({parents})"),
            Recipe::Ensemble(Weighting::ByScores) => write!(f, "{name}=sma({parents})"),
            Recipe::Ensemble(Weighting::ByRegression) => write!(f, "{name}=lrwa({parents})"),
        }
    }
}

impl FromStr for Derivation {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        parse(text).ok_or_else(|| format!("write NAME= and one of {}, with numbers above 0", Self::EXAMPLES))
    }
}

fn parse(text: &str) -> Option<Derivation> {
    let (name, call) = text.split_once('=')?;
    let (function, arguments) = call.trim().strip_suffix(')')?.split_once('(')?;
    let mut parents = names::split(arguments);
    let recipe = match function.trim().to_lowercase().as_str() {
        "mean" => Recipe::Mean,
        "sma" => Recipe::Ensemble(Weighting::ByScores),
        "lrwa" => Recipe::Ensemble(Weighting::ByRegression),
        function => match (function, positive_numbers(&parents.split_off(1))?.as_slice()) {
            ("scale", &[factor]) => Recipe::Scale(factor),
            ("recalibrated", []) => Recipe::Recalibrated,
            ("overconfident", &[pivot, factor]) => Recipe::Overconfident { pivot, factor },
            ("underconfident", &[pivot, factor]) => Recipe::Underconfident { pivot, factor },
            _ => return None,
        },
    };
    (!name.trim().is_empty()).then(|| Derivation { name: name.trim().into(), recipe, parents })
}

fn positive_numbers(texts: &[String]) -> Option<Vec<f64>> {
    texts.iter().map(|text| parse_positive(text).ok()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn parses_what_it_prints_and_refuses_the_rest() {
        for text in
            ["X=scale(A,4)", "X=lrwa(A,B)", "X=recalibrated(A (new))", "X=underconfident(A,1e-5,4)", r"X=sma(A\,1,B)"]
        {
            assert_eq!(text.parse::<Derivation>().unwrap().to_string(), text);
        }
        for text in ["scale(A,4)", "=mean(A)", "X=scale(A)", "X=scale(A,-1)", "X=median(A,B)", "X=mean(A"] {
            assert!(text.parse::<Derivation>().is_err(), "{text}");
        }
    }
}
