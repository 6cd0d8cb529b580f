//! The program: arguments in, an exit status out.

mod arguments;
mod commands;
mod console;
mod process;

use std::process::ExitCode;

use clap::error::ErrorKind;
use clap::parser::ValueSource;
use clap::{CommandFactory, FromArgMatches};

use self::arguments::Arguments;

/// Runs the `quakescore` program on the process's arguments.
///
/// It installs signal and panic handlers and sizes the thread pools, so it is only for a `main`.
#[doc(hidden)]
pub fn run() -> color_eyre::Result<ExitCode> {
    let arguments = parse().unwrap_or_else(|error| error.exit());
    process::set_up(arguments.threads.map(usize::from))?;
    Ok(commands::run(arguments).map_or_else(
        |error| {
            if error.exit_status() != 0 {
                console::say("error", &error);
            }
            error.exit_status().into()
        },
        |()| ExitCode::SUCCESS,
    ))
}

fn parse() -> Result<Arguments, clap::Error> {
    let mut command = Arguments::command();
    let matches = command.try_get_matches_from_mut(std::env::args_os())?;
    // Before a command, these would be the explorer's, and be ignored without a word.
    let is_misplaced = |id: &str| id != "threads" && matches.value_source(id) == Some(ValueSource::CommandLine);
    match matches.subcommand_name() {
        Some(name) if matches.ids().any(|id| is_misplaced(id.as_str())) => {
            Err(command.error(ErrorKind::ArgumentConflict, format!("inputs and options must follow `{name}`")))
        }
        _ => Arguments::from_arg_matches(&matches),
    }
}
