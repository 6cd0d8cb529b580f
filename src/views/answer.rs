//! Computing some views for one selection.

use std::sync::Arc;

use rayon::prelude::*;

use super::framework::content::{Basis, Content, Depth};
use super::framework::standings::Standings;
use super::page::{Phrase, Viewpoint};
use super::view::View;
use crate::engine::{Engine, Selection};
use crate::support::{Cancel, Error, Result};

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
    /// Hands over an answer for each view as soon as that is ready.
    pub fn one_by_one(
        engine: &Engine,
        selection: &Selection,
        views: &[View],
        depth: Depth,
        cancel: &Cancel,
        deliver: impl Fn(Self) + Sync,
    ) {
        // Within the pool, the many short parallel steps need not each wake it.
        rayon::scope(|_| {
            let basis = Basis::new(engine, selection, cancel, depth);
            // A thread that waits takes up other work, so beside a map the tables could be held up by it.
            let (tables, others) = views.split_at(views.iter().take_while(|&&view| is_quick(view)).count());
            for &view in tables {
                deliver(Self::of_one(&basis, view));
            }
            in_parallel(others).for_each(|view| deliver(Self::of_one(&basis, view)));
        });
    }

    fn of_one(basis: &Basis, view: View) -> Self {
        Self { standings: basis.standings(), results: vec![compute(view, basis)] }
    }

    /// Some views in full. It refuses options that do nothing.
    pub fn new(engine: &Engine, selection: &Selection, views: &[View], cancel: &Cancel) -> Self {
        rayon::scope(|_| {
            let basis = Basis::new(engine, selection, cancel, Depth::Full).with_real_removals();
            let results = in_parallel(views).map(|view| compute(view, &basis)).collect();
            Self { standings: basis.standings(), results }
        })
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

    /// The sentences of the summary, if that was asked for.
    pub fn findings(&self) -> Result<Vec<Phrase>> {
        let Some(summary) = self.results.iter().find(|result| result.view == View::Summary) else {
            return Ok(Vec::new());
        };
        Ok(summary.content.as_ref().map_err(Error::clone)?.page(&Viewpoint::default()).remarks)
    }
}

/// Whether a view needs little but the standings.
fn is_quick(view: View) -> bool {
    matches!(view, View::Scores | View::Dm | View::Ttest)
}

fn in_parallel(views: &[View]) -> impl ParallelIterator<Item = View> {
    views.par_chunk_by(|&first, &second| go_in_turn(first, second)).flat_map_iter(|batch| batch.iter().copied())
}

/// The reliability curves use the profiles of the Murphy curves. Side by side, each would compute them.
fn go_in_turn(first: View, second: View) -> bool {
    first == View::Murphy && second == View::Reliability
}

fn compute(view: View, basis: &Basis) -> ViewResult {
    let refusal = view.refusal(basis.study);
    ViewResult { view, content: refusal.map_or_else(|| (view.descriptor().compute)(basis), Err) }
}
