//! The scores of one selection, whether they come from forecasts or from log-likelihoods.
//!
//! A view that asks for no more than this serves every kind of study.

use super::evaluation::Evaluation;
use super::likelihoods::TermScores;
use super::scope::Scope;
use super::{EarthquakeCount, Influences, Removal, ScoreParts, ScoreSeries};
use crate::engine::Selection;
use crate::engine::indexed::Engine;
use crate::stats::Score;
use crate::study::{Grid, Quake, Quantity};
use crate::support::{Cancel, Result};

pub enum Scores<'a> {
    OfCases(Evaluation<'a>),
    OfEarthquakes(TermScores<'a>),
}

/// Sums over the selected times, for each place.
pub struct PlaceSums {
    pub observed: Vec<f64>,
    /// By model.
    pub scores: Vec<Vec<f64>>,
    /// By model. Log-likelihoods do not tell it.
    pub expected: Option<Vec<Vec<f64>>>,
}

impl Engine {
    pub fn scores<'a>(&'a self, selection: &'a Selection, cancel: &'a Cancel) -> Result<Scores<'a>> {
        Ok(match self.study().quantity {
            Quantity::Likelihoods => Scores::OfEarthquakes(TermScores::new(self, selection, cancel)?),
            Quantity::ExpectedCounts | Quantity::Probabilities => Scores::OfCases(self.evaluate(selection, cancel)?),
        })
    }
}

/// Calls the method of this name that both kinds have.
macro_rules! of_either {
    ($scores:ident.$method:ident()) => {
        match $scores {
            Self::OfCases(evaluation) => evaluation.$method(),
            Self::OfEarthquakes(terms) => terms.$method(),
        }
    };
}

impl<'a> Scores<'a> {
    pub fn scope(&self) -> &Scope<'a> {
        match self {
            Self::OfCases(evaluation) => evaluation,
            Self::OfEarthquakes(terms) => &terms.scope,
        }
    }

    /// The forecasts behind the scores, if there are any.
    pub fn evaluation(&self) -> Option<&Evaluation<'a>> {
        if let Self::OfCases(evaluation) = self { Some(evaluation) } else { None }
    }

    /// Under the selected score.
    pub fn series(&self) -> Result<ScoreSeries> {
        self.series_under(self.scope().score())
    }

    /// Under the score whose summed differences are the information gain.
    pub fn gain_series(&self) -> Result<ScoreSeries> {
        self.series_under(Score::natural_for(self.scope().study().quantity))
    }

    fn series_under(&self, score: Score) -> Result<ScoreSeries> {
        match self {
            Self::OfCases(evaluation) => evaluation.series(score),
            Self::OfEarthquakes(terms) => Ok(terms.series()),
        }
    }

    pub fn score_parts(&self) -> Result<ScoreParts> {
        of_either!(self.score_parts())
    }

    pub fn earthquakes(&self) -> EarthquakeCount {
        of_either!(self.earthquakes())
    }

    /// `None` if no sequence is left out.
    pub fn removal(&self) -> Result<Option<Removal>> {
        of_either!(self.removal())
    }

    /// Refuses a sequence that takes nothing from the selection. The explorer does not ask, as its window moves on.
    pub fn check_removals(&self) -> Result<()> {
        of_either!(self.check_removals())
    }

    pub fn influences(&self) -> Result<Box<dyn Influences>> {
        of_either!(self.influences())
    }

    /// The places of [`Self::place_sums`].
    pub fn units(&self) -> &Grid {
        of_either!(self.units())
    }

    pub fn place_sums(&self) -> Result<PlaceSums> {
        of_either!(self.place_sums())
    }

    /// The largest selected earthquake of each of the study's cells that had one. `None` without a catalog.
    pub fn largest_quakes(&self) -> Option<Vec<Quake>> {
        of_either!(self.largest_quakes())
    }
}
