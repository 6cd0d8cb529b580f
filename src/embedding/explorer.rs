//! The explorer on a study that is open.

use std::ffi::OsStr;
use std::iter;

use clap::Parser;

use super::job::{self, Failure};
use crate::Comparison;
use crate::cli::{self, Arguments};
use crate::comparison::named_options::{NamedOptions, Purpose, usage_error};
use crate::support::Result;

/// Runs the explorer on this thread, with options by name. The terminal and the signals are given back in any case.
pub fn explore<'a>(
    comparison: &Comparison,
    options: impl IntoIterator<Item = (&'a str, &'a OsStr)>,
) -> Result<(), Failure> {
    job::size_global_pool();
    job::take_latest_panic();
    job::guarded(|| cli::explore_open_study(comparison.engine.clone(), arguments(comparison, options)?))?;
    // A panic of the explorer's worker only ends the explorer.
    job::take_latest_panic().map_or(Ok(()), |message| Err(Failure::Panicked(message)))
}

fn arguments<'a>(
    comparison: &Comparison,
    options: impl IntoIterator<Item = (&'a str, &'a OsStr)>,
) -> Result<Arguments> {
    let mut named = NamedOptions::new(Purpose::Exploring);
    for (name, value) in options {
        named.set(name, value)?;
    }
    let words = iter::once("quakescore".into()).chain(named.words);
    let mut arguments = Arguments::try_parse_from(words).map_err(usage_error)?;
    arguments.study.reading = comparison.reading.clone();
    Ok(arguments)
}
