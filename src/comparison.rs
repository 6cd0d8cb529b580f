//! The library's public face. It is small because every later release must keep it.

use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use polars::prelude::DataFrame;

use crate::engine::{Engine, Selection, parse_period};
use crate::input::{self, Reading};
use crate::study::{Span, Study};
use crate::support::Progress;
use crate::views::Answer;
use crate::{Error, Result, Score, View};

/// Forecasts of several models with the outcomes. It keeps its indexes, so later queries are faster.
pub struct Comparison(Engine);

impl Comparison {
    /// Opens a file or folder that needs no options: a table with outcomes, a converted file or a study file.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        input::load(&Reading::of([path.as_ref()]), &Progress::default()).map(Self::new)
    }

    /// Takes a wide or a long table. With no `horizon`, windows are as long as the times are apart.
    pub fn from_frame(table: &DataFrame, horizon: Option<Duration>) -> Result<Self> {
        let span = |horizon: Duration| i64::try_from(horizon.as_micros()).ok().filter(|&length| length > 0).map(Span);
        let horizon = horizon
            .map(|horizon| span(horizon).ok_or_else(|| Error::usage(format!("a horizon cannot be {horizon:?}"))));
        input::from_frame("table", table, horizon.transpose()?).map(Self::new)
    }

    fn new(study: Study) -> Self {
        Self(Engine::new(Arc::new(study)))
    }

    /// A view's result. Values that are undefined are null.
    pub fn table(&self, view: View, query: &Query) -> Result<DataFrame> {
        Ok(Answer::of(&self.0, &query.0, view).content()?.table()?)
    }
}

/// What to compare: by default all models at all times, under the Poisson score.
#[derive(Debug, Clone, Default)]
#[must_use]
pub struct Query(Selection);

impl Query {
    /// The default query.
    pub fn new() -> Self {
        Self::default()
    }

    /// Compares only these models.
    pub fn models(self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self(Selection { models: names.into_iter().map(Into::into).collect(), ..self.0 })
    }

    /// Measures differences from this model, and not from the first.
    pub fn reference(self, name: impl Into<String>) -> Self {
        Self(Selection { reference: Some(name.into()), ..self.0 })
    }

    /// Uses this score.
    pub fn score(self, score: Score) -> Self {
        Self(Selection { score, ..self.0 })
    }

    /// Keeps the issue times from the start of one year, month, day or time in ISO 8601 to the end of another.
    pub fn period(self, from: &str, to: &str) -> Result<Self> {
        let period = |text: &str| {
            parse_period(text).map_err(|remedy| Error::usage(format!("`{text}` is no date")).remedy(remedy))
        };
        Ok(Self(Selection { from: Some(period(from)?.0), to: Some(period(to)?.1), ..self.0 }))
    }
}
