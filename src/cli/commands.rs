//! What each command does.

use std::fs;
use std::io::{self, IsTerminal, Write};
use std::path::Path;
use std::sync::Arc;

use clap::CommandFactory;
use clap_complete::Shell;
use ratatui::layout::Size;

use super::arguments::{Arguments, CliCommand};
use super::console::{self, with_progress};
use crate::comparison::{Comparison, OpenOptions, Query, Source};
use crate::engine::{SelectedModels, Selection};
use crate::input::{self, Reading, Shard};
use crate::report::{self, Format};
use crate::support::settings::Settings;
use crate::support::text::{printable, shell_command};
use crate::support::{Error, Result, files, names};
use crate::tui::{self, ExplorerOptions, Follow, Interaction, Launch, Pane};
use crate::views::page::phrase;
use crate::views::{self, View};

pub fn run(arguments: Arguments) -> Result<()> {
    let Arguments { command, study, appearance, picture, interaction, follow, threads: _ } = arguments;
    let Some(command) = command else {
        let options = ExplorerOptions { query: Query { selection: study.selection, picture }, appearance, interaction };
        return explore(study.inputs.reading(), options, if follow { Follow::On } else { Follow::Off });
    };
    match command {
        CliCommand::Export { view, output, format, study, picture } => {
            let query = Query { selection: study.selection, picture };
            export(study.inputs.reading(), view, &query, output.as_deref(), format)
        }
        CliCommand::Show { view, size, study, appearance, picture } => {
            let query = Query { selection: study.selection, picture };
            let interaction = Interaction { pane: Some(view), mouse: false };
            show(study.inputs.reading(), view, ExplorerOptions { query, appearance, interaction }, size)
        }
        CliCommand::Report { output, study } => write_report(study.inputs.reading(), &study.selection, &output),
        CliCommand::Info { inputs } => print_facts(inputs.reading()),
        CliCommand::Convert { output, models, from, to, inputs } => {
            let models = models.as_deref().map(names::split).unwrap_or_default();
            convert(&inputs.reading(), &Shard { models, from, to }, &output)
        }
        CliCommand::Save { output, inputs } => save(inputs.reading(), &output),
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

/// Opens the study for a command that prints, and tells what came up.
fn open(source: Source<'_>, reading: Reading, selection: &Selection) -> Result<Comparison> {
    let comparison = with_progress(|progress| Comparison::read(source, OpenOptions(reading), progress))?;
    if comparison.reading.is_empty() {
        console::say("note", "no input was given, so this is the built-in synthetic sample");
    }
    let [notes, warnings] = comparison.remarks_on(selection);
    console::remark("note", &notes);
    console::remark("warning", &warnings);
    Ok(comparison)
}

fn require_input(reading: &Reading) -> Result<()> {
    if reading.is_empty() {
        return Err(Error::usage("no INPUT was given").remedy("name the forecasts' files or folder"));
    }
    Ok(())
}

fn protect_inputs(reading: &Reading, output: &Path) -> Result<()> {
    if input::would_read(reading, output) {
        let error = Error::usage("this is also an input, and would be lost");
        return Err(error.in_file(output).remedy("give -o another name"));
    }
    Ok(())
}

/// With no terminal, prints the pane that was asked for, or else the scores with as many rows as their table needs.
fn explore(reading: Reading, mut options: ExplorerOptions, follow: Follow) -> Result<()> {
    if follow == Follow::On {
        require_input(&reading)?;
    }
    if tui::has_terminal() {
        return tui::explore(reading, options, follow);
    }
    let is_asked_for = options.interaction.pane.is_some();
    let view = options.interaction.pane.get_or_insert(Pane::View(View::Scores)).view();
    let comparison = open(Source::InputsFor(view, &options.query), reading, &options.query.selection)?;
    let models = SelectedModels::new(comparison.study(), &options.query.selection)?.chosen.len();
    let height = if is_asked_for { 40 } else { (2 * models + 16).min(2000) as u16 };
    print_pane(comparison, options, Size::new(120, height))?;
    console::say(
        "note",
        "the explorer needs a terminal (try `ssh -t` or `srun --pty`); `quakescore export VIEW` writes CSV",
    );
    Ok(())
}

fn show(reading: Reading, pane: Pane, options: ExplorerOptions, size: Size) -> Result<()> {
    let comparison = open(Source::InputsFor(pane.view(), &options.query), reading, &options.query.selection)?;
    if pane == Pane::View(View::Summary) {
        return print_summary(&comparison, &options.query.selection, size.width);
    }
    print_pane(comparison, options, size)
}

fn print_pane(comparison: Comparison, options: ExplorerOptions, size: Size) -> Result<()> {
    console::output(tui::print(Launch::new(Arc::new(comparison), options)?, size)?.as_bytes())
}

/// As plain sentences with no frame, and all of them, however few rows were asked for.
fn print_summary(comparison: &Comparison, selection: &Selection, width: u16) -> Result<()> {
    let answer = comparison.answer(&[View::Summary], selection);
    let mut sentences = answer.findings()?;
    let [_, warnings] = comparison.remarks_on(selection);
    sentences.extend(warnings.iter().chain(&answer.notes()?).map(|note| phrase![note.as_str()]));
    let mut text = String::new();
    for line in sentences.iter().flat_map(|sentence| sentence.wrapped(width.into())) {
        text += line.to_string().trim_end();
        text.push('\n');
    }
    console::output(text.as_bytes())
}

fn export(reading: Reading, view: View, query: &Query, output: Option<&Path>, format: Option<Format>) -> Result<()> {
    let output = output.filter(|path| *path != Path::new("-"));
    if let Some(path) = output {
        protect_inputs(&reading, path)?;
    }
    let format = match format {
        Some(format) => format,
        None => output.map_or(Ok(Format::Csv), Format::of_path)?,
    };
    if format.is_binary() && output.is_none() && io::stdout().is_terminal() {
        return Err(Error::usage("a terminal cannot show this format").remedy("name a file with -o"));
    }
    let export = open(Source::InputsFor(view, query), reading, &query.selection)?.export(view, query)?;
    let bytes = export.render(format)?;
    console::remark("note", export.notes());
    console::remark("warning", export.legibility(format).as_slice());
    match output {
        Some(path) => files::replace(path, |out| Ok(out.write_all(&bytes)?)),
        None => console::output(&bytes),
    }
}

fn write_report(reading: Reading, selection: &Selection, folder: &Path) -> Result<()> {
    for view in View::all() {
        protect_inputs(&reading, &folder.join(format!("{view}.csv")))?;
    }
    let words = [reading.words(), selection.arguments(), vec!["-o".into(), folder.into()]].concat();
    let command = shell_command(&["report"], words.into_iter());
    // A report says what was read, as the info view does.
    let comparison = open(Source::Inputs, reading, selection)?;
    with_progress(|progress| {
        progress.begin("Computing every view", 1);
        report::write(comparison.study(), &comparison.answer(View::all(), selection), &command, folder, progress)
    })?;
    console::say("wrote", printable(&folder.join("index.html").to_string_lossy()));
    Ok(())
}

fn print_facts(reading: Reading) -> Result<()> {
    let comparison = with_progress(|progress| Comparison::read(Source::Inputs, OpenOptions(reading), progress))?;
    let mut text = String::new();
    for fact in views::facts(comparison.study()) {
        text += &format!("{:20} {}\n", fact.item, printable(&fact.value));
    }
    console::output(text.as_bytes())
}

fn convert(reading: &Reading, shard: &Shard, output: &Path) -> Result<()> {
    require_input(reading)?;
    protect_inputs(reading, output)?;
    with_progress(|progress| input::convert(reading, shard, output, progress))
}

fn save(reading: Reading, output: &Path) -> Result<()> {
    require_input(&reading)?;
    protect_inputs(&reading, output)?;
    // A study file that does not open would only put the error off.
    input::write_study_file(&open(Source::Inputs, reading, &Selection::default())?.reading, output)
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
