//! One computed view.

use polars::prelude::DataFrame;

use crate::report::{self, Format};
use crate::support::{Error, Result};
use crate::views::Answer;
use crate::views::page::Viewpoint;

/// All that `quakescore export` has to say about one view.
pub struct Export {
    answer: Answer,
    viewpoint: Viewpoint,
    notes: Vec<String>,
}

impl Export {
    pub(super) fn new(answer: Answer, viewpoint: Viewpoint) -> Result<Self> {
        Ok(Self { notes: answer.notes()?, answer, viewpoint })
    }

    /// The bytes of a file.
    pub(crate) fn render(&self, format: Format) -> Result<Vec<u8>> {
        report::render(&self.answer, &self.viewpoint, format)
    }

    /// A warning if `--figure-size` leaves the text too small to read.
    pub(crate) fn legibility(&self, format: Format) -> Option<String> {
        report::legibility(&self.answer, &self.viewpoint, format)
    }

    /// The result, with the columns of the CSV file.
    pub fn table(&self) -> Result<DataFrame> {
        Ok(self.answer.content()?.table()?)
    }

    /// The picture, as the text of an SVG file.
    pub fn svg(&self) -> Result<String> {
        String::from_utf8(self.render(Format::Svg)?).map_err(Error::new)
    }

    /// What to bear in mind before quoting the result, and why values are undefined.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }
}
