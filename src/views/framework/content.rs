//! What a view is given, and what it must give back.

use std::sync::Arc;

use itertools::Itertools;
use polars::prelude::{DataFrame, PolarsResult};

use super::guide::Guide;
use super::standings::Standings;
use super::topic::Topic;
use crate::engine::{Engine, Evaluation, Selection};
use crate::stats::Undefined;
use crate::study::Study;
use crate::support::{Cancel, Error, Result};
use crate::views::page::{Ink, InkedText, Page, Phrase, Variants, Viewpoint, phrase};

/// What the rest of the program knows of a view. Each view's file has one.
pub struct Descriptor {
    pub title: &'static str,
    /// The user's question that it helps to answer.
    pub topic: Topic,
    pub guide: &'static Guide,
    /// The ways to draw the same result: [`Variants::of`] the view's enum, or [`Variants::none`].
    pub variants: fn() -> Variants,
    /// Whether the model in front is set against the reference, and so cannot be the reference.
    pub shows_a_pair: fn(&Viewpoint) -> bool,
    /// Whether [`Depth::Full`] adds something, which the explorer fills in behind a quick answer.
    pub has_slow_part: bool,
    pub compute: fn(&Basis) -> Result<Box<dyn Content>>,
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
    evaluation: Result<Evaluation<'a>>,
    standings: Result<Arc<Standings>>,
}

impl<'a> Basis<'a> {
    pub fn new(engine: &'a Engine, selection: &'a Selection, cancel: &'a Cancel, depth: Depth) -> Self {
        let evaluation = engine.evaluate(selection, cancel);
        let apart = if evaluation.is_err() { engine.evaluate_apart(selection, cancel) } else { Vec::new() };
        let evaluation = if depth == Depth::Quick { evaluation.map(Evaluation::for_a_picture) } else { evaluation };
        let standings = match &evaluation {
            Ok(evaluation) => Standings::new(evaluation).map(Arc::new),
            Err(error) => Err(error.clone()),
        };
        Self { study: engine.study(), depth, apart, evaluation, standings }
    }

    /// Refuses sequences that leave nothing out.
    pub fn with_real_removals(self) -> Self {
        match self.evaluation.as_ref().map(Evaluation::check_removals) {
            Ok(Err(error)) => Self { evaluation: Err(error.clone()), standings: Err(error), ..self },
            _ => self,
        }
    }

    pub fn evaluation(&self) -> Result<&Evaluation<'a>> {
        self.evaluation.as_ref().map_err(Error::clone)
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
