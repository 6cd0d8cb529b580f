//! The program: arguments in, an exit status out.

mod arguments;
mod commands;
mod console;
mod flags;
mod process;
#[cfg(test)]
mod skipping_tests;
#[cfg(test)]
mod tests;

use std::ffi::OsString;
use std::process::ExitCode;

use clap::error::ErrorKind;
use clap::parser::ValueSource;
use clap::{ArgMatches, CommandFactory, FromArgMatches};

pub use self::arguments::Arguments;
#[cfg(test)]
pub use self::arguments::{CliCommand, Inputs};

/// Runs the `quakescore` program on the process's arguments.
///
/// It installs signal and panic handlers and sizes the thread pools, so it is only for a `main`.
#[doc(hidden)]
pub fn run() -> color_eyre::Result<ExitCode> {
    run_on(std::env::args_os().collect()).map(ExitCode::from)
}

/// The same on these words, of which the first is the program's name. Returns the exit status.
pub fn run_on(words: Vec<OsString>) -> color_eyre::Result<u8> {
    let arguments = parse(words).unwrap_or_else(|error| error.exit());
    let outcome = process::set_up(arguments.threads.map(usize::from)).and_then(|()| commands::run(arguments));
    let Err(error) = outcome else { return Ok(0) };
    if error.exit_status() != 0 {
        console::say("error", &error);
    }
    Ok(error.exit_status())
}

fn parse(words: Vec<OsString>) -> Result<Arguments, clap::Error> {
    let mut parser = Arguments::command();
    let matches = parser.try_get_matches_from_mut(words)?;
    // Before a command, the explorer's options would be ignored without a word.
    if let Some(name) = matches.subcommand_name()
        && has_explorer_options(&matches)
    {
        return Err(parser.error(ErrorKind::ArgumentConflict, format!("inputs and options must follow `{name}`")));
    }
    Arguments::from_arg_matches(&matches)
}

fn has_explorer_options(matches: &ArgMatches) -> bool {
    let mut ids = matches.ids().map(|id| id.as_str());
    ids.any(|id| id != "threads" && matches.value_source(id) == Some(ValueSource::CommandLine))
}
