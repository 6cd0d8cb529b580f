//! What each command does.

use std::ffi::OsString;
use std::fs;
use std::io::{self, Write};
use std::path::Path;

use clap::CommandFactory;
use clap_complete::Shell;

use super::arguments::{Arguments, CliCommand, StudyOptions, ViewpointOptions};
use super::console::{self, with_progress};
use super::opening::{load, open, protect_inputs, require_input, wanted_for};
use super::showing;
use crate::input::{self, Reading, Shard, Wanted};
use crate::report::{self, Format};
use crate::support::text::{printable, shell_command};
use crate::support::{Error, Result, files, names};
use crate::tui::{Follow, Mouse};
use crate::views::{self, Answer, View};

pub fn run(arguments: Arguments) -> Result<()> {
    let Some(command) = arguments.command else {
        let mouse = if arguments.mouse { Mouse::On } else { Mouse::Off };
        let follow = if arguments.follow { Follow::On } else { Follow::Off };
        return showing::explore(arguments.study, arguments.appearance, arguments.view, mouse, follow);
    };
    match command {
        CliCommand::Export { view, output, format, study, viewpoint } => {
            export(view, output.as_deref(), format, &study, &viewpoint)
        }
        CliCommand::Show { view, size, study, appearance } => showing::show(study, &appearance, view, size),
        CliCommand::Report { output, study } => write_report(&output, &study),
        CliCommand::Info { reading } => print_facts(&reading),
        CliCommand::Convert { output, models, from, to, reading } => {
            let models = models.as_deref().map(names::split).unwrap_or_default();
            convert(&reading, &Shard { models, from, to }, &output)
        }
        CliCommand::Save { output, reading } => save(&reading, &output),
        CliCommand::Simulate { output, simulation } => {
            with_progress(|progress| input::write(&simulation.run(progress)?, &output, progress))
        }
        CliCommand::Completions { shell } => print_completions(shell),
        CliCommand::Man { output: Some(folder) } => {
            write_manual_pages(&folder).map_err(|error| Error::from(error).in_file(&folder))
        }
        CliCommand::Man { output: None } => Ok(clap_mangen::Man::new(Arguments::command()).render(&mut io::stdout())?),
    }
}

fn export(
    view: View,
    output: Option<&Path>,
    format: Option<Format>,
    study: &StudyOptions,
    options: &ViewpointOptions,
) -> Result<()> {
    let output = output.filter(|path| *path != Path::new("-"));
    if let Some(path) = output {
        protect_inputs(&study.reading, path)?;
    }
    let format = format.or(output.and_then(Format::of_path)).unwrap_or(Format::Csv);
    let engine = open(&study.reading, &wanted_for(view, &study.selection))?;
    let viewpoint = showing::viewpoint(options, view, &engine, &study.selection)?;
    let answer = Answer::of(&engine, &study.selection, view);
    let bytes = report::render(&answer, &viewpoint, format)?;
    console::remark("note", &answer.notes()?);
    match output {
        Some(path) => files::replace(path, |out| Ok(out.write_all(&bytes)?)),
        None => console::output(&bytes),
    }
}

fn write_report(folder: &Path, study: &StudyOptions) -> Result<()> {
    for view in View::all() {
        protect_inputs(&study.reading, &folder.join(format!("{view}.csv")))?;
    }
    // A report says what was read, as the info view does.
    let engine = open(&study.reading, &Wanted::default())?;
    let mut words = study.reading.arguments();
    words.extend(study.selection.arguments().into_iter().map(OsString::from));
    words.extend(["-o".into(), folder.into()]);
    let command = shell_command(&["report"], words.into_iter());
    with_progress(|progress| report::write(&engine, &study.selection, &command, folder, progress))?;
    console::say("wrote", printable(&folder.join("index.html").to_string_lossy()));
    Ok(())
}

fn print_facts(reading: &Reading) -> Result<()> {
    let engine = with_progress(|progress| load(reading, progress))?;
    let mut text = String::new();
    for fact in views::facts(engine.study()) {
        text += &format!("{:20} {}\n", fact.item, printable(&fact.value));
    }
    console::output(text.as_bytes())
}

fn convert(reading: &Reading, shard: &Shard, output: &Path) -> Result<()> {
    require_input(reading)?;
    protect_inputs(reading, output)?;
    with_progress(|progress| input::convert(reading, shard, output, progress))
}

fn save(reading: &Reading, output: &Path) -> Result<()> {
    require_input(reading)?;
    protect_inputs(reading, output)?;
    // A study file that does not open would only put the error off.
    open(reading, &Wanted::default())?;
    input::write_study_file(reading, output)
}

fn print_completions(shell: Shell) -> Result<()> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "quakescore", &mut script);
    console::output(&script)
}

fn write_manual_pages(folder: &Path) -> io::Result<()> {
    fs::create_dir_all(folder)?;
    clap_mangen::generate_to(Arguments::command(), folder)
}
