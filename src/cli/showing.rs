//! The commands that show a pane: the explorer, and `show`.

use std::env;
use std::fs::File;
use std::io::{self, IsTerminal};
use std::sync::Arc;

use ratatui::layout::Size;

use super::arguments::{Appearance, Arguments, StudyOptions, ViewpointOptions};
use super::console;
use super::opening::{load, open, require_input, wanted_for};
use crate::engine::{Cancel, Engine, Roster, Selection};
use crate::support::{Error, Result};
use crate::tui::{self, Colours, Follow, Launch, Mouse, Pane, Theme};
use crate::views::page::{VariantChoice, Viewpoint, phrase};
use crate::views::{Answer, View};

pub fn explore(
    study: StudyOptions,
    appearance: Appearance,
    pane: Option<Pane>,
    mouse: Mouse,
    follow: Follow,
) -> Result<()> {
    let mut reading = study.reading.clone();
    if follow == Follow::On {
        require_input(&reading)?;
        // A mapped file that is written anew would pull the last good study from under the explorer.
        reading.no_mmap = true;
    }
    if !has_terminal() {
        return show_instead(study, &appearance, pane);
    }
    tui::explore(theme(&appearance), mouse, reading.clone(), follow, move |progress| {
        let engine = load(&reading, progress)?;
        check_selection(&engine, &study.selection)?;
        launch(engine, study, &appearance, pane)
    })
}

/// The explorer inside another program, on a study that it has read.
pub fn explore_open_study(engine: Arc<Engine>, arguments: Arguments) -> Result<()> {
    if !has_terminal() {
        let remedy = "try `ssh -t` or `srun --pty`, or ask for tables and figures";
        return Err(Error::usage("the explorer needs a terminal").remedy(remedy));
    }
    check_selection(&engine, &arguments.study.selection)?;
    let mouse = if arguments.mouse { Mouse::On } else { Mouse::Off };
    let reading = arguments.study.reading.clone();
    tui::explore_as_guest(launch(engine, arguments.study, &arguments.appearance, arguments.view)?, mouse, reading)
}

/// Options that select nothing are an error. Models with no common time are not: keys can mend that.
fn check_selection(engine: &Engine, selection: &Selection) -> Result<()> {
    if *selection != Selection::default() {
        engine.evaluate(selection, &Cancel::default())?.check_removals()?;
    }
    Ok(())
}

pub fn show(study: StudyOptions, appearance: &Appearance, pane: Pane, size: Size) -> Result<()> {
    let engine = open(&study.reading, &wanted_for(pane.view(), &study.selection))?;
    if pane == Pane::View(View::Summary) {
        return print_summary(&engine, &study.selection, size.width);
    }
    print(launch(engine, study, appearance, Some(pane))?, size)
}

/// As plain sentences with no frame, and all of them, however few rows were asked for.
fn print_summary(engine: &Engine, selection: &Selection, width: u16) -> Result<()> {
    let answer = Answer::of(engine, selection, View::Summary);
    let mut sentences = answer.findings()?;
    sentences
        .extend(engine.study().provenance.warnings.iter().chain(&answer.notes()?).map(|note| phrase![note.as_str()]));
    let mut text = String::new();
    for line in sentences.iter().flat_map(|sentence| sentence.wrapped(width.into())) {
        text += line.to_string().trim_end();
        text.push('\n');
    }
    console::output(text.as_bytes())
}

fn has_terminal() -> bool {
    let has_keys = io::stdin().is_terminal() || File::open("/dev/tty").is_ok();
    let is_dumb = env::var("TERM").is_ok_and(|name| name == "dumb");
    io::stdout().is_terminal() && has_keys && !is_dumb
}

/// Prints the pane that was asked for, or else the scores, with as many rows as their table needs.
fn show_instead(study: StudyOptions, appearance: &Appearance, pane: Option<Pane>) -> Result<()> {
    let engine = open(&study.reading, &wanted_for(pane.map_or(View::Scores, Pane::view), &study.selection))?;
    let models = Roster::new(engine.study(), &study.selection)?.chosen.len();
    let height = if pane.is_some() { 40 } else { (2 * models + 16).min(2000) as u16 };
    let pane = pane.unwrap_or(Pane::View(View::Scores));
    print(launch(engine, study, appearance, Some(pane))?, Size::new(120, height))?;
    console::say(
        "note",
        "the explorer needs a terminal (try `ssh -t` or `srun --pty`); `quakescore export VIEW` writes CSV",
    );
    Ok(())
}

fn print(launch: Launch, size: Size) -> Result<()> {
    console::output(tui::print(launch, size)?.as_bytes())
}

pub fn launch(engine: Arc<Engine>, study: StudyOptions, appearance: &Appearance, pane: Option<Pane>) -> Result<Launch> {
    let view = pane.map_or(View::Scores, Pane::view);
    Ok(Launch {
        viewpoint: viewpoint(&appearance.viewpoint, view, &engine, &study.selection)?,
        engine,
        selection: study.selection,
        pane,
        theme: theme(appearance),
        input_words: study.reading.arguments(),
    })
}

fn theme(appearance: &Appearance) -> Theme {
    let is_piped = !io::stdout().is_terminal();
    let colours = if appearance.color == Colours::Auto && is_piped { Colours::Never } else { appearance.color };
    Theme::new(appearance.glyphs, colours, &|name| env::var(name).ok())
}

pub fn viewpoint(options: &ViewpointOptions, view: View, engine: &Engine, selection: &Selection) -> Result<Viewpoint> {
    let roster = Roster::new(engine.study(), selection)?;
    let mut viewpoint =
        Viewpoint { differences: options.differences, multiples: options.multiples, ..Viewpoint::default() };
    if let Some(name) = &options.mode {
        viewpoint.variant = find_variant(view, name)?;
    }
    if let Some(name) = &options.focus {
        viewpoint.focus = Some(roster.find(name)?);
    }
    Ok(viewpoint)
}

fn find_variant(view: View, name: &str) -> Result<VariantChoice> {
    let variants = view.variants();
    if let Some(choice) = variants.find(name) {
        return Ok(choice);
    }
    let remedy = if variants.is_empty() {
        "it has only one".into()
    } else {
        format!("its modes are {}", variants.names().join(", "))
    };
    Err(Error::usage(format!("the view {view} has no mode `{name}`")).remedy(remedy))
}
