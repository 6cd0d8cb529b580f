//! The library's public face. It is small because every later release must keep it.

mod export;
pub(crate) mod named_options;
mod open_options;
mod query;
#[cfg(test)]
mod tests;

use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use polars::prelude::DataFrame;

pub use self::export::Export;
pub use self::open_options::OpenOptions;
pub use self::query::Query;
use crate::engine::{Cancel, Engine};
use crate::input::{self, Reading};
use crate::study::{Span, Study};
use crate::support::{Error, Progress, Result};
use crate::views::View;

/// Forecasts of several models with the outcomes. It keeps its indexes, so later queries are faster.
pub struct Comparison {
    pub(crate) engine: Arc<Engine>,
    /// How it was read, for the explorer to read it again.
    pub(crate) reading: Reading,
}

impl Comparison {
    /// Opens a file or folder that needs no options: a table with outcomes, a converted file or a study file.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        Self::open_with([path], &OpenOptions::new())
    }

    /// Opens the inputs of a command line: files, folders and `NAME=PATH`.
    pub fn open_with(inputs: impl IntoIterator<Item = impl AsRef<Path>>, options: &OpenOptions) -> Result<Self> {
        let reading = options.reading(inputs)?;
        Ok(Self::new(input::load(&reading, &Progress::default())?, reading))
    }

    /// Takes a wide or a long table. With no `horizon`, windows are as long as the times are apart.
    pub fn from_frame(table: &DataFrame, horizon: Option<Duration>) -> Result<Self> {
        let horizon = horizon.map(span_of).transpose()?;
        Self::of_frame(table, Reading { horizon, ..Reading::default() }, &Progress::default())
    }

    /// Takes a wide or a long table, with any of the options for reading.
    pub fn from_frame_with(table: &DataFrame, options: &OpenOptions) -> Result<Self> {
        Self::of_frame(table, options.without_inputs()?, &Progress::default())
    }

    pub(crate) fn of_frame(table: &DataFrame, reading: Reading, progress: &Progress) -> Result<Self> {
        let study = input::from_frame_with("table", table, &reading, progress)?;
        Ok(Self::new(study, reading.standing_for("table")))
    }

    pub(crate) fn new(study: Study, reading: Reading) -> Self {
        Self { engine: Arc::new(Engine::new(Arc::new(study))), reading }
    }

    /// The names of the models.
    pub fn models(&self) -> impl Iterator<Item = &str> {
        self.engine.study().models.iter().map(|model| model.name.as_str())
    }

    /// Choices that were made while reading.
    pub fn notes(&self) -> &[String] {
        &self.engine.study().provenance.notes
    }

    /// Signs that the input is not what was meant.
    pub fn warnings(&self) -> &[String] {
        &self.engine.study().provenance.warnings
    }

    /// The forecasts and outcomes as a wide table, with a row for each issue time and cell.
    pub fn to_frame(&self) -> Result<DataFrame> {
        input::to_frame(self.engine.study())
    }

    /// A view's result. Values that are undefined are null, and [`Export::notes`] says why.
    pub fn table(&self, view: View, query: &Query) -> Result<DataFrame> {
        self.export(view, query)?.table()
    }

    /// Computes a view once, for its table, its picture and its notes.
    pub fn export(&self, view: View, query: &Query) -> Result<Export> {
        Export::new(&self.engine, view, query, &Cancel::default())
    }
}

fn span_of(horizon: Duration) -> Result<Span> {
    match i64::try_from(horizon.as_micros()) {
        Ok(microseconds) if microseconds > 0 => Ok(Span(microseconds)),
        _ => Err(Error::usage(format!("a horizon cannot be {horizon:?}"))),
    }
}
