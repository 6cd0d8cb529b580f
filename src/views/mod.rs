//! Each result as a `DataFrame` and as a [`Page`]. The screen, `export` and `report` all start here.

mod autocorrelation;
mod confidence_set;
mod consistency;
mod decomposition;
mod dm;
mod events;
mod frame;
mod info;
mod map;
mod matrix;
mod murphy;
mod nullcheck;
pub mod page;
mod ranking;
mod reliability;
mod scores;
mod standings;
mod timeline;
mod ttest;
mod view;
mod wtest;

use std::sync::Arc;

pub use info::facts;
use itertools::Itertools;
use polars::prelude::{DataFrame, PolarsResult};
use rayon::prelude::*;
pub use standings::Standings;
pub use view::View;

use self::page::{Page, Viewpoint};
use crate::engine::{Cancel, Engine, Evaluation, Selection};
use crate::stats::Undefined;
use crate::support::{Error, Result};

/// A view's result for one selection.
pub trait Content: Send + Sync {
    fn table(&self) -> PolarsResult<DataFrame>;

    /// Why fields of the table are empty, and what else an export cannot say by itself.
    fn caveats(&self) -> Vec<String> {
        Vec::new()
    }

    /// Cheap enough to call for every frame.
    fn page(&self, viewpoint: &Viewpoint) -> Page;
}

/// Whether to wait for what only refines a view: the consistency bands.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Depth {
    Quick,
    Full,
}

/// The results of some views for one selection.
pub struct Answer {
    pub standings: Result<Arc<Standings>>,
    pub contents: Vec<(View, Result<Box<dyn Content>>)>,
}

impl Answer {
    pub fn new(engine: &Engine, selection: &Selection, views: &[View], depth: Depth, cancel: &Cancel) -> Self {
        // Within the pool, the many short parallel steps need not each wake it.
        rayon::scope(|_| {
            let resolved = engine
                .evaluate(selection, cancel)
                .and_then(|evaluation| Ok((Arc::new(Standings::new(&evaluation)?), evaluation)));
            let content = |&view: &View| (view, compute(view, engine, resolved.as_ref(), depth));
            // These two go in turn, since the second uses the profiles of the first.
            let batches = views.par_chunk_by(|&a, &b| (a, b) == (View::Murphy, View::Reliability));
            let contents = batches.flat_map_iter(|batch| batch.iter().map(content)).collect();
            Self { standings: resolved.map(|(standings, _)| standings), contents }
        })
    }

    /// One view in full, for output. It cannot be cancelled.
    pub fn of(engine: &Engine, selection: &Selection, view: View) -> Self {
        Self::new(engine, selection, &[view], Depth::Full, &Cancel::default())
    }

    /// The first view's result.
    pub fn content(&self) -> Result<&dyn Content> {
        self.contents[0].1.as_deref().map_err(Error::clone)
    }
}

/// One caveat for each reason that left `what` undefined.
fn undefined(what: &str, reasons: impl IntoIterator<Item = Undefined>) -> Vec<String> {
    reasons.into_iter().map(|why| format!("{what} is undefined where {why}.")).unique().collect()
}

fn compute(
    view: View,
    engine: &Engine,
    resolved: Result<&(Arc<Standings>, Evaluation), &Error>,
    depth: Depth,
) -> Result<Box<dyn Content>> {
    let (standings, evaluation) = match resolved {
        Ok((standings, evaluation)) => (standings.clone(), evaluation),
        // What was read is most needed when nothing can be compared.
        Err(_) if view == View::Info => return Ok(Box::new(info::Info::new(engine.study()))),
        Err(error) => return Err(error.clone()),
    };
    Ok(match view {
        View::Scores => Box::new(scores::Scores::new(standings, evaluation)?),
        View::Dm => Box::new(dm::Dm::new(standings)),
        View::Murphy => Box::new(murphy::Murphy::new(standings, evaluation)?),
        View::Reliability => Box::new(reliability::Reliability::new(standings, evaluation, depth)?),
        View::Map => Box::new(map::Maps::new(standings, evaluation)?),
        View::Timeline => Box::new(timeline::Timeline::new(standings, evaluation)?),
        View::Events => Box::new(events::Events::new(standings, evaluation)?),
        View::Ranking => Box::new(ranking::Ranking::new(standings, evaluation)?),
        View::Decomposition => Box::new(decomposition::Diagram::new(standings, evaluation)?),
        View::ConfidenceSet => Box::new(confidence_set::ConfidenceSet::new(standings, evaluation)),
        View::Ttest => Box::new(ttest::TTests::new(standings, evaluation)?),
        View::Autocorrelation => Box::new(autocorrelation::Autocorrelation::new(standings)),
        View::Nullcheck => Box::new(nullcheck::NullCheck::new(standings, evaluation)?),
        View::Consistency => Box::new(consistency::Consistency::new(standings, evaluation)?),
        View::Wtest => Box::new(wtest::WTests::new(standings, evaluation)?),
        View::Info => Box::new(info::Info::new(engine.study())),
    })
}
