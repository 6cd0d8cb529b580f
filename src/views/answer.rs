//! Computing some views for one selection.

use std::sync::Arc;

use rayon::prelude::*;

use super::content::{Basis, Content, Depth};
use super::standings::Standings;
use super::view::View;
use crate::engine::{Cancel, Engine, Evaluation, Selection};
use crate::support::{Error, Result};

/// The results of some views for one selection.
pub struct Answer {
    pub standings: Result<Arc<Standings>>,
    /// In the order in which the views were asked for.
    pub results: Vec<ViewResult>,
}

pub struct ViewResult {
    pub view: View,
    pub content: Result<Box<dyn Content>>,
}

impl Answer {
    pub fn new(engine: &Engine, selection: &Selection, views: &[View], depth: Depth, cancel: &Cancel) -> Self {
        // Within the pool, the many short parallel steps need not each wake it.
        rayon::scope(|_| Self::on(Basis::new(engine.study(), engine.evaluate(selection, cancel), depth), views))
    }

    /// Some views in full, for output. It cannot be cancelled, and refuses options that do nothing.
    pub fn for_output(engine: &Engine, selection: &Selection, views: &[View]) -> Self {
        Self::checked(engine, selection, views, &Cancel::default())
    }

    /// One view for the library, whose caller may stop waiting.
    pub fn unless_cancelled(engine: &Engine, selection: &Selection, view: View, cancel: &Cancel) -> Self {
        Self::checked(engine, selection, &[view], cancel)
    }

    fn checked(engine: &Engine, selection: &Selection, views: &[View], cancel: &Cancel) -> Self {
        rayon::scope(|_| {
            let evaluation = engine.evaluate(selection, cancel).and_then(with_real_removals);
            Self::on(Basis::new(engine.study(), evaluation, Depth::Full), views)
        })
    }

    fn on(basis: Basis, views: &[View]) -> Self {
        let batches = views.par_chunk_by(|&first, &second| go_in_turn(first, second));
        let results = batches.flat_map_iter(|batch| batch.iter().map(|&view| compute(view, &basis))).collect();
        Self { standings: basis.standings(), results }
    }

    /// One view, for output.
    pub fn of(engine: &Engine, selection: &Selection, view: View) -> Self {
        Self::for_output(engine, selection, &[view])
    }

    /// The first view's result.
    pub fn content(&self) -> Result<&dyn Content> {
        self.results[0].content.as_deref().map_err(Error::clone)
    }

    /// What an export of the first view says beside its table.
    pub fn notes(&self) -> Result<Vec<String>> {
        let mut notes = self.standings.as_ref().map(|standings| standings.cautions.clone()).unwrap_or_default();
        notes.extend(self.content()?.caveats());
        Ok(notes)
    }

    /// A view's result, if it was asked for.
    pub fn content_of(&self, view: View) -> Option<Result<&dyn Content, &Error>> {
        let result = self.results.iter().find(|result| result.view == view)?;
        Some(result.content.as_deref())
    }
}

fn with_real_removals(evaluation: Evaluation<'_>) -> Result<Evaluation<'_>> {
    evaluation.check_removals().map(|()| evaluation)
}

/// The reliability curves use the profiles of the Murphy curves. Side by side, each would compute them.
fn go_in_turn(first: View, second: View) -> bool {
    first == View::Murphy && second == View::Reliability
}

fn compute(view: View, basis: &Basis) -> ViewResult {
    ViewResult { view, content: (view.descriptor().compute)(basis) }
}
