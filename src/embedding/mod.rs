//! What the Python package needs beyond the library. The two are built together, so nothing here is promised.

mod explorer;
mod job;

use std::ffi::OsString;
use std::path::PathBuf;

use clap::ValueEnum;
use polars::prelude::DataFrame;

pub use self::explorer::explore;
pub use self::job::{Cancellation, Failure, Job, set_threads};
pub use crate::comparison::named_options::{Arity, OptionFacts, Purpose};
use crate::input;
pub use crate::input::{ArrayAxis, HeldForecast, HeldValues, HeldWindow, Numbers};
pub use crate::study::Row;
use crate::{Comparison, Error, Export, OpenOptions, Query, Result, View, cli};

/// Runs the command, in a process that has no other thread and does nothing else. Returns the exit status.
pub fn run_command(words: Vec<OsString>) -> u8 {
    cli::run_on(words).unwrap_or_else(|report| {
        eprintln!("error: {report}");
        1
    })
}

/// Opens files, or with none the built-in sample.
pub fn open(inputs: &[PathBuf], options: &OpenOptions, cancellation: &Cancellation) -> Result<Comparison> {
    let reading = options.reading(inputs)?;
    Ok(Comparison { engine: cli::load(&reading, &cancellation.progress)?, reading })
}

/// Takes a wide or a long table.
pub fn from_frame(table: &DataFrame, options: &OpenOptions, cancellation: &Cancellation) -> Result<Comparison> {
    Comparison::of_frame(table, options.without_inputs()?, &cancellation.progress)
}

/// Takes arrays and synthetic catalogs.
pub fn from_held(forecasts: &[HeldForecast], options: &OpenOptions, cancellation: &Cancellation) -> Result<Comparison> {
    let reading = options.without_inputs()?;
    let study = input::from_held("arrays", forecasts, &reading, &cancellation.progress)?;
    Ok(Comparison::new(study, reading.standing_for("arrays")))
}

/// Computes a view.
pub fn export(comparison: &Comparison, view: View, query: &Query, cancellation: &Cancellation) -> Result<Export> {
    Export::new(&comparison.engine, view, query, &cancellation.cancel)
}

/// The names of all views.
pub fn view_names() -> Vec<String> {
    View::all().iter().map(View::to_string).collect()
}

/// The view of this name, in which `_` may stand for `-`.
pub fn find_view(name: &str) -> Result<View> {
    View::from_str(&name.replace('_', "-"), true).map_err(|_| {
        Error::usage(format!("there is no view `{name}`")).remedy(format!("the views are {}", view_names().join(", ")))
    })
}

/// Whether the options are at fault, and not the data.
pub fn is_bad_usage(error: &Error) -> bool {
    error.exit_status() == 2
}
