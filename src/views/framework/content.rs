//! What a view is given, and what it must give back.

use std::sync::Arc;

use itertools::Itertools;
use polars::prelude::{DataFrame, PolarsResult};

use super::guide::Guide;
use super::standings::Standings;
use super::topic::Topic;
use crate::engine::{Engine, Evaluation, Scores, Selection};
use crate::stats::Undefined;
use crate::study::{Quantity, Study};
use crate::support::{Cancel, Error, Result};
use crate::views::page::{Ink, InkedText, Page, Phrase, Variants, Viewpoint, phrase};

/// What the rest of the program knows of a view. Each view's file has one.
pub struct Descriptor {
    pub title: &'static str,
    /// The user's question that it helps to answer.
    pub topic: Topic,
    pub needs: Needs,
    pub guide: &'static Guide,
    /// The ways to draw the same result: [`Variants::of`] the view's enum, or [`Variants::none`].
    pub variants: fn() -> Variants,
    /// Whether the model in front is set against the reference, and so cannot be the reference.
    pub shows_a_pair: fn(&Viewpoint) -> bool,
    /// Whether [`Depth::Full`] adds something, which the explorer fills in behind a quick answer.
    pub has_slow_part: bool,
    pub compute: fn(&Basis) -> Result<Box<dyn Content>>,
}

/// What a view must know of the models.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Needs {
    Scores,
    /// Be they expected counts or probabilities.
    Forecasts,
    Counts,
}

impl Needs {
    /// Why a study cannot serve, if it cannot.
    pub fn unmet_by(self, quantity: Quantity) -> Option<Error> {
        match (self, quantity) {
            (Self::Forecasts | Self::Counts, Quantity::Likelihoods) => Some(no_forecasts()),
            (Self::Counts, Quantity::Probabilities) => Some(
                Error::new(
                    "this view needs expected counts, and a probability does not say how many earthquakes to expect",
                )
                .remedy("the views dm, bias and reliability test probabilities"),
            ),
            _ => None,
        }
    }
}

fn no_forecasts() -> Error {
    Error::new("this view needs the forecasts themselves, and log-likelihoods say nothing of where no earthquake came")
        .remedy("the views scores, dm, parts, timeline, events and map compare log-likelihoods")
}

/// A view's result for one selection.
pub trait Content: Send + Sync {
    fn table(&self) -> PolarsResult<DataFrame>;

    /// Why fields of the table are empty, and all that the page warns of. `export` and the report show them.
    fn caveats(&self) -> Vec<String> {
        Vec::new()
    }

    /// Cheap enough to call for every frame.
    fn page(&self, viewpoint: &Viewpoint) -> Page;
}

/// Whether to wait for the slow part of a view, which only refines it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Depth {
    Quick,
    Full,
}

/// What a view is computed from. A selection that cannot be compared fails only the views that ask for it.
pub struct Basis<'a> {
    pub study: &'a Study,
    pub depth: Depth,
    /// Where the selected models share no time, each on its own times.
    pub apart: Vec<Evaluation<'a>>,
    scores: Result<Scores<'a>>,
    standings: Result<Arc<Standings>>,
}

impl<'a> Basis<'a> {
    pub fn new(engine: &'a Engine, selection: &'a Selection, cancel: &'a Cancel, depth: Depth) -> Self {
        let scores = engine.scores(selection, cancel).map(|scores| match scores {
            Scores::OfCases(evaluation) if depth == Depth::Quick => Scores::OfCases(evaluation.for_a_picture()),
            scores => scores,
        });
        let has_forecasts = engine.study().quantity != Quantity::Likelihoods;
        let apart =
            if scores.is_err() && has_forecasts { engine.evaluate_apart(selection, cancel) } else { Vec::new() };
        let standings = scores.as_ref().map_err(Error::clone).and_then(Standings::new).map(Arc::new);
        Self { study: engine.study(), depth, apart, scores, standings }
    }

    /// Refuses sequences that leave nothing out.
    pub fn with_real_removals(self) -> Self {
        match self.scores.as_ref().map(Scores::check_removals) {
            Ok(Err(error)) => Self { scores: Err(error.clone()), standings: Err(error), ..self },
            _ => self,
        }
    }

    pub fn scores(&self) -> Result<&Scores<'a>> {
        self.scores.as_ref().map_err(Error::clone)
    }

    pub fn evaluation(&self) -> Result<&Evaluation<'a>> {
        self.scores()?.evaluation().ok_or_else(no_forecasts)
    }

    pub fn standings(&self) -> Result<Arc<Standings>> {
        self.standings.clone()
    }

    /// How many catalogs the CSEP tests simulate. A quick answer does not wait for any.
    pub fn csep_draws(&self, evaluation: &Evaluation) -> usize {
        if self.depth == Depth::Full { evaluation.selection.resamples_or(1000) } else { 0 }
    }
}

/// One caveat for each reason that left `what` undefined.
pub fn undefined(what: &str, reasons: impl IntoIterator<Item = Undefined>) -> Vec<String> {
    reasons.into_iter().map(|why| format!("{what} is undefined where {why}.")).unique().collect()
}

/// Caveats as remarks of a page.
pub fn warnings(caveats: impl IntoIterator<Item = String>) -> Vec<Phrase> {
    caveats.into_iter().map(|caveat| phrase![InkedText::new(caveat, Ink::Faint)]).collect()
}
