//! What each command does.

use std::ffi::OsString;
use std::io::{self, IsTerminal, Write};
use std::path::Path;
use std::sync::Arc;

use clap::CommandFactory;
use itertools::Itertools;
use ratatui::layout::Size;

use super::arguments::{Appearance, Arguments, Command, Inputs, Variant};
use super::console::{self, with_progress};
use crate::engine::{Cancel, Engine, Roster, Selection};
use crate::input::{self, Reading, Shard};
use crate::report::{self, Format};
use crate::support::text::{printable, shell_command};
use crate::support::{Error, Progress, Result, files, names};
use crate::tui::{self, Colours, Pane, Start, Theme};
use crate::views::page::Viewpoint;
use crate::views::{self, Answer, View};

pub fn run(arguments: Arguments) -> Result<()> {
    let Arguments { command, study, screen, view, mouse, .. } = arguments;
    match command {
        None => explore(study, screen, view, mouse),
        Some(Command::Export { view, output, format, study, variant }) => {
            export(view, output.as_deref(), format, &study, &variant)
        }
        Some(Command::Show { view, size, study, screen }) => show(view, |_| size, study, &screen),
        Some(Command::Report { output, study }) => write_report(&output, &study),
        Some(Command::Info { reading }) => {
            let facts = views::facts(with_progress(|progress| load(&reading, progress))?.study());
            console::output(
                facts.iter().map(|fact| format!("{:20} {}\n", fact.item, printable(&fact.value))).join("").as_bytes(),
            )
        }
        Some(Command::Convert { output, models, from, to, reading }) => {
            require_input(&reading)?;
            protect_inputs(&reading, &output)?;
            let models = models.as_deref().map(names::split).unwrap_or_default();
            let shard = Shard { models, from: from.map(|period| period.0), to: to.map(|period| period.1) };
            with_progress(|progress| input::convert(&reading, &shard, &output, progress))
        }
        Some(Command::Save { output, reading }) => {
            require_input(&reading)?;
            protect_inputs(&reading, &output)?;
            // A study file that does not open would only put the error off.
            open(&reading)?;
            input::write_study_file(&reading, &output)
        }
        Some(Command::Simulate { output, simulation }) => {
            with_progress(|progress| input::write(&simulation.run(progress)?, &output, progress))
        }
        Some(Command::Completions { shell }) => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "quakescore", &mut script);
            console::output(&script)
        }
        Some(Command::Man { output: Some(folder) }) => {
            let written =
                std::fs::create_dir_all(&folder).and_then(|()| clap_mangen::generate_to(Arguments::command(), &folder));
            written.map_err(|error| Error::from(error).in_file(&folder))
        }
        Some(Command::Man { output: None }) => {
            Ok(clap_mangen::Man::new(Arguments::command()).render(&mut io::stdout())?)
        }
    }
}

fn load(reading: &Reading, progress: &Progress) -> Result<Arc<Engine>> {
    let study = if reading.is_empty() {
        input::from_bytes("sample", crate::SAMPLE, reading, progress)
    } else {
        input::load(reading, progress)
    }?;
    Ok(Arc::new(Engine::new(Arc::new(study))))
}

/// Loads for a command that prints, and tells what came up.
fn open(reading: &Reading) -> Result<Arc<Engine>> {
    let engine = with_progress(|progress| load(reading, progress))?;
    let read = &engine.study().provenance;
    if reading.is_empty() {
        console::say("note", "no input was given, so this is the built-in synthetic sample");
    }
    console::remark("note", &read.notes);
    console::remark("warning", &read.warnings);
    Ok(engine)
}

fn require_input(reading: &Reading) -> Result<()> {
    if reading.is_empty() {
        Err(Error::usage("no INPUT was given").remedy("name the forecasts' files or folder"))
    } else {
        Ok(())
    }
}

fn protect_inputs(reading: &Reading, output: &Path) -> Result<()> {
    if input::would_read(reading, output) {
        return Err(Error::usage("this is also an input, and would be lost")
            .in_file(output)
            .remedy("give -o another name"));
    }
    Ok(())
}

fn viewpoint(variant: &Variant, view: View, engine: &Engine, selection: &Selection) -> Result<Viewpoint> {
    let mode = |name: &String| {
        view.variants().find(name).ok_or_else(|| {
            let modes = if view.variants().is_empty() {
                "it has only one".into()
            } else {
                format!("its modes are {}", view.variants().names().join(", "))
            };
            Error::usage(format!("the view {view} has no mode `{name}`")).remedy(modes)
        })
    };
    let roster = Roster::new(engine.study(), selection)?;
    Ok(Viewpoint {
        variant: variant.mode.as_ref().map_or(Ok(Default::default()), mode)?,
        focus: variant.focus.as_deref().map(|name| roster.find(name)).transpose()?,
        differences: variant.differences,
        ..Viewpoint::default()
    })
}

fn theme(screen: &Appearance) -> Theme {
    let colours =
        if screen.color == Colours::Auto && !io::stdout().is_terminal() { Colours::Never } else { screen.color };
    Theme::new(screen.glyphs, colours, |name| std::env::var(name).ok())
}

fn start(engine: &Engine, study: Inputs, screen: &Appearance, pane: Option<Pane>) -> Result<Start> {
    let viewpoint = viewpoint(&screen.variant, pane.map_or(View::Scores, Pane::view), engine, &study.selection)?;
    Ok(Start { selection: study.selection, pane, viewpoint, theme: theme(screen), reading: study.reading.arguments() })
}

fn explore(study: Inputs, screen: Appearance, pane: Option<Pane>, mouse: bool) -> Result<()> {
    let has_keys = io::stdin().is_terminal() || std::fs::File::open("/dev/tty").is_ok();
    if !(io::stdout().is_terminal() && has_keys) || std::env::var("TERM").is_ok_and(|name| name == "dumb") {
        let size = |models: usize| Size::new(120, if pane.is_some() { 40 } else { (2 * models + 16).min(2000) as u16 });
        show(pane.unwrap_or(Pane::View(View::Scores)), size, study, &screen)?;
        console::say(
            "note",
            "the explorer needs a terminal (try `ssh -t` or `srun --pty`); `quakescore export VIEW` writes CSV",
        );
        return Ok(());
    }
    tui::explore(theme(&screen), mouse, move |progress| {
        // Lets the tests see that a panic gives the terminal back.
        debug_assert!(std::env::var_os("QUAKESCORE_TEST_PANIC").is_none(), "asked to panic");
        let engine = load(&study.reading, progress)?;
        // Options that select nothing are an error. Models with no common time are not: keys can mend that.
        if study.selection != Selection::default() {
            engine.evaluate(&study.selection, &Cancel::default())?;
        }
        let start = start(&engine, study, &screen, pane)?;
        Ok((engine, start))
    })
}

/// `size` is given the number of selected models.
fn show(pane: Pane, size: impl FnOnce(usize) -> Size, study: Inputs, screen: &Appearance) -> Result<()> {
    let engine = open(&study.reading)?;
    let size = size(Roster::new(engine.study(), &study.selection)?.chosen.len());
    let start = start(&engine, study, screen, Some(pane))?;
    console::output(tui::print(engine, start, size)?.as_bytes())
}

fn export(view: View, output: Option<&Path>, format: Option<Format>, study: &Inputs, variant: &Variant) -> Result<()> {
    let output = output.filter(|path| *path != Path::new("-"));
    output.map_or(Ok(()), |path| protect_inputs(&study.reading, path))?;
    let engine = open(&study.reading)?;
    let viewpoint = viewpoint(variant, view, &engine, &study.selection)?;
    let answer = Answer::of(&engine, &study.selection, view);
    let bytes =
        report::render(&answer, &viewpoint, format.or(output.and_then(Format::of_path)).unwrap_or(Format::Csv))?;
    console::remark(
        "note",
        answer.standings.iter().flat_map(|standings| &standings.cautions).chain(&answer.content()?.caveats()),
    );
    match output {
        Some(path) => files::replace(path, |out| Ok(out.write_all(&bytes)?)),
        None => console::output(&bytes),
    }
}

fn write_report(folder: &Path, study: &Inputs) -> Result<()> {
    for view in View::all() {
        protect_inputs(&study.reading, &folder.join(format!("{view}.csv")))?;
    }
    let engine = open(&study.reading)?;
    let options = study.selection.arguments().into_iter().map(OsString::from).chain(["-o".into(), folder.into()]);
    let command = shell_command(&["report"], study.reading.arguments().into_iter().chain(options));
    with_progress(|progress| report::write(&engine, &study.selection, &command, folder, progress))?;
    console::say("wrote", printable(&folder.join("index.html").to_string_lossy()));
    Ok(())
}
