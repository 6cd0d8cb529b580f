//! The program: arguments in, an exit status out.

mod arguments;
mod commands;
mod console;
mod opening;
mod process;
mod showing;
#[cfg(test)]
mod tests;

use std::process::ExitCode;

use clap::error::ErrorKind;
use clap::parser::ValueSource;
use clap::{ArgMatches, CommandFactory, FromArgMatches};

use self::arguments::Arguments;

/// Runs the `quakescore` program on the process's arguments.
///
/// It installs signal and panic handlers and sizes the thread pools, so it is only for a `main`.
#[doc(hidden)]
pub fn run() -> color_eyre::Result<ExitCode> {
    let arguments = parse().unwrap_or_else(|error| error.exit());
    process::set_up(arguments.threads.map(usize::from))?;
    let Err(error) = commands::run(arguments) else { return Ok(ExitCode::SUCCESS) };
    if error.exit_status() != 0 {
        console::say("error", &error);
    }
    Ok(error.exit_status().into())
}

fn parse() -> Result<Arguments, clap::Error> {
    let mut parser = Arguments::command();
    let matches = parser.try_get_matches_from_mut(std::env::args_os())?;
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
