//! One computed view.

use polars::prelude::DataFrame;

use super::named_options::QueryOptions;
use super::query::Query;
use crate::cli;
use crate::engine::{Cancel, Engine};
use crate::report::{self, Format};
use crate::support::{Error, Result};
use crate::views::page::Viewpoint;
use crate::views::{Answer, View};

/// All that `quakescore export` has to say about one view.
pub struct Export {
    answer: Answer,
    viewpoint: Viewpoint,
    notes: Vec<String>,
}

impl Export {
    pub(crate) fn new(engine: &Engine, view: View, query: &Query, cancel: &Cancel) -> Result<Self> {
        let QueryOptions { selection, viewpoint } = query.options.parse()?;
        let viewpoint = cli::viewpoint(&viewpoint, view, engine, &selection)?;
        let answer = Answer::unless_cancelled(engine, &selection, view, cancel);
        let notes = answer.notes()?;
        Ok(Self { answer, viewpoint, notes })
    }

    /// The result, with the columns of the CSV file.
    pub fn table(&self) -> Result<DataFrame> {
        Ok(self.answer.content()?.table()?)
    }

    /// The picture, as the text of an SVG file.
    pub fn svg(&self) -> Result<String> {
        String::from_utf8(report::render(&self.answer, &self.viewpoint, Format::Svg)?).map_err(Error::new)
    }

    /// What to bear in mind before quoting the result, and why values are undefined.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }
}
