//! The library's public face. It is small because every later release must keep it.

use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use polars::prelude::DataFrame;

use crate::engine::{Engine, Period, Selection};
use crate::input::{self, Reading};
use crate::study::{Span, Study};
use crate::support::Progress;
use crate::views::Answer;
use crate::{Error, Result, Score, View};

/// Forecasts of several models with the outcomes. It keeps its indexes, so later queries are faster.
pub struct Comparison {
    engine: Engine,
}

impl Comparison {
    /// Opens a file or folder that needs no options: a table with outcomes, a converted file or a study file.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        input::load(&Reading::of([path.as_ref()]), &Progress::default()).map(Self::new)
    }

    /// Takes a wide or a long table. With no `horizon`, windows are as long as the times are apart.
    pub fn from_frame(table: &DataFrame, horizon: Option<Duration>) -> Result<Self> {
        let horizon = horizon.map(span_of).transpose()?;
        input::from_frame("table", table, horizon).map(Self::new)
    }

    fn new(study: Study) -> Self {
        Self { engine: Engine::new(Arc::new(study)) }
    }

    /// A view's result. Values that are undefined are null.
    pub fn table(&self, view: View, query: &Query) -> Result<DataFrame> {
        Ok(Answer::of(&self.engine, &query.selection, view).content()?.table()?)
    }
}

/// What to compare: by default all models at all times, under the Poisson score.
#[derive(Debug, Clone, Default)]
#[must_use]
pub struct Query {
    selection: Selection,
}

impl Query {
    /// The default query.
    pub fn new() -> Self {
        Self::default()
    }

    /// Compares only these models.
    pub fn models(mut self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.selection.models = names.into_iter().map(Into::into).collect();
        self
    }

    /// Measures differences from this model, and not from the first.
    pub fn reference(mut self, name: impl Into<String>) -> Self {
        self.selection.reference = Some(name.into());
        self
    }

    /// Uses this score.
    pub fn score(mut self, score: Score) -> Self {
        self.selection.score = score;
        self
    }

    /// Keeps the issue times from the start of one year, month, day or time in ISO 8601 to the end of another.
    pub fn period(mut self, from: &str, to: &str) -> Result<Self> {
        let from = Period::parse(from).map_err(|remedy| no_date(from, remedy))?;
        let to = Period::parse(to).map_err(|remedy| no_date(to, remedy))?;
        self.selection.from = Some(from.first);
        self.selection.to = Some(to.last);
        Ok(self)
    }
}

fn no_date(text: &str, remedy: String) -> Error {
    Error::usage(format!("`{text}` is no date")).remedy(remedy)
}

fn span_of(horizon: Duration) -> Result<Span> {
    match i64::try_from(horizon.as_micros()) {
        Ok(microseconds) if microseconds > 0 => Ok(Span(microseconds)),
        _ => Err(Error::usage(format!("a horizon cannot be {horizon:?}"))),
    }
}
