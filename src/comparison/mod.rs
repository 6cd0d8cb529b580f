//! The core: it opens a study and answers queries. The command, the explorer and Python are its clients.
//!
//! Its public part is small, because every later release must keep it.

mod export;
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
pub use self::query::{Picture, Query};
use crate::engine::{Engine, SelectedModels, Selection};
use crate::input::{self, HeldForecast, Reading, Wanted};
use crate::study::{Quantity, Span, Study};
use crate::support::{Cancel, Error, Progress, Result};
use crate::views::{Answer, Depth, View};

/// The synthetic study that opens when no input is given.
const SAMPLE: &[u8] = include_bytes!("../../sample_data/sample.parquet");

/// Forecasts of several models with the outcomes. It keeps its indexes, so later queries are faster.
pub struct Comparison {
    engine: Engine,
    notes: Vec<String>,
    warnings: Vec<String>,
    /// How it was read, for the explorer to read it again.
    pub(crate) reading: Reading,
}

/// Where the forecasts are.
pub enum Source<'a> {
    /// In the inputs of the options. With none, it is the built-in sample.
    Inputs,
    /// The same, of which one view of a query needs only a part.
    InputsFor(View, &'a Query),
    /// In a wide or a long table.
    Frame(&'a DataFrame),
    /// In arrays and synthetic catalogs that a program holds.
    Held(&'a [HeldForecast<'a>]),
}

impl Comparison {
    /// Opens a file or folder that needs no options: a table with outcomes, a converted file or a study file.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        Self::open_with([path], &OpenOptions::new())
    }

    /// Opens the inputs of a command line: files, folders and `NAME=PATH`.
    pub fn open_with(inputs: impl IntoIterator<Item = impl AsRef<Path>>, options: &OpenOptions) -> Result<Self> {
        let options = options.clone().inputs(inputs);
        if options.0.is_empty() {
            return Err(Error::new("the inputs hold no forecast"));
        }
        Self::read(Source::Inputs, options, &Progress::default())
    }

    /// Takes a wide or a long table. With no `horizon`, windows are as long as the times are apart.
    pub fn from_frame(table: &DataFrame, horizon: Option<Duration>) -> Result<Self> {
        let horizon = horizon.map(span_of).transpose()?;
        Self::from_frame_with(table, &OpenOptions(Reading { horizon, ..Reading::default() }))
    }

    /// Takes a wide or a long table, with any of the options for reading.
    pub fn from_frame_with(table: &DataFrame, options: &OpenOptions) -> Result<Self> {
        Self::read(Source::Frame(table), options.clone(), &Progress::default())
    }

    /// Every study is opened here. `progress` can also cancel that.
    #[doc(hidden)]
    pub fn read(source: Source<'_>, OpenOptions(reading): OpenOptions, progress: &Progress) -> Result<Self> {
        let study = match source {
            Source::Inputs | Source::InputsFor(..) if reading.is_empty() => {
                input::from_bytes("sample", SAMPLE, &reading, progress)?
            }
            Source::Inputs | Source::InputsFor(View::Info, _) => input::load(&reading, &Wanted::default(), progress)?,
            Source::InputsFor(_, Query { selection, .. }) => {
                let wanted = Wanted::new(&selection.models_needed(), selection.first_time_needed(), selection.to);
                input::load(&reading, &wanted, progress)?
            }
            Source::Frame(table) => input::from_frame_with("table", table, &reading, progress)?,
            Source::Held(forecasts) => input::from_held("arrays", forecasts, &reading, progress)?,
        };
        let is_in_memory = matches!(source, Source::Frame(_) | Source::Held(_));
        let reading = if is_in_memory { reading.standing_for(&study.name) } else { reading };
        Ok(Self { reading, ..Self::of(study) })
    }

    pub(crate) fn of(study: Study) -> Self {
        let [notes, warnings] =
            [&study.provenance.notes, &study.provenance.warnings].map(|all| study.in_brief(all, |_| true));
        Self { engine: Engine::new(Arc::new(study)), notes, warnings, reading: Reading::default() }
    }

    pub(crate) fn study(&self) -> &Study {
        self.engine.study()
    }

    /// The names of the models.
    pub fn models(&self) -> impl Iterator<Item = &str> {
        self.study().models.iter().map(|model| model.name.as_str())
    }

    /// Choices that were made while reading.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// Signs that the input is not what was meant.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The notes, and the warnings, that bear on the selected models.
    pub(crate) fn remarks_on(&self, selection: &Selection) -> [Vec<String>; 2] {
        let study = self.study();
        match SelectedModels::new(study, selection) {
            Ok(selected) => {
                [&study.provenance.notes, &study.provenance.warnings].map(|all| selected.remarks(study, all))
            }
            Err(_) => [self.notes.clone(), self.warnings.clone()],
        }
    }

    /// The forecasts and outcomes as a wide table, with a row for each issue time and cell.
    pub fn to_frame(&self) -> Result<DataFrame> {
        if self.study().quantity == Quantity::Likelihoods {
            return Err(
                Error::usage("log-likelihoods have no cells to make a table of").remedy("the view `events` lists them")
            );
        }
        input::to_frame(self.study())
    }

    /// A view's result. Values that are undefined are null, and [`Export::notes`] says why.
    pub fn table(&self, view: View, query: &Query) -> Result<DataFrame> {
        self.export(view, query)?.table()
    }

    /// Computes a view once, for its table, its picture and its notes.
    pub fn export(&self, view: View, query: &Query) -> Result<Export> {
        self.export_unless(view, query, &Cancel::default())
    }

    /// The same, for a caller that may stop waiting.
    #[doc(hidden)]
    pub fn export_unless(&self, view: View, query: &Query, cancel: &Cancel) -> Result<Export> {
        let viewpoint = query.viewpoint(view, self.study())?;
        Export::new(Answer::new(&self.engine, &query.selection, &[view], cancel), viewpoint)
    }

    /// Some views in full, for output.
    pub(crate) fn answer(&self, views: &[View], selection: &Selection) -> Answer {
        Answer::new(&self.engine, selection, views, &Cancel::default())
    }

    /// Hands over an answer for each view as soon as that is ready.
    pub(crate) fn answer_one_by_one(
        &self,
        views: &[View],
        selection: &Selection,
        depth: Depth,
        cancel: &Cancel,
        deliver: impl Fn(Answer) + Sync,
    ) {
        Answer::one_by_one(&self.engine, selection, views, depth, cancel, deliver);
    }

    /// Indexes what the next keys may ask for.
    pub(crate) fn prepare(&self, selection: &Selection, cancel: &Cancel) -> Result<()> {
        self.engine.prepare(selection, cancel)
    }

    /// Refuses options that select nothing, or that leave nothing out.
    pub(crate) fn check(&self, selection: &Selection) -> Result<()> {
        self.engine.scores(selection, &Cancel::default())?.check_removals()
    }
}

fn span_of(horizon: Duration) -> Result<Span> {
    match i64::try_from(horizon.as_micros()) {
        Ok(microseconds) if microseconds > 0 => Ok(Span(microseconds)),
        _ => Err(Error::usage(format!("a horizon cannot be {horizon:?}"))),
    }
}
