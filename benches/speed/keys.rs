//! From a key press to the last byte of the finished frame, in a 200 x 50 pseudo-terminal.

use std::time::Duration;

use clap::ValueEnum;
use quakescore::View;

use crate::measure::{BINARY, Bench, median, middle, row, seconds, timed};
use crate::pty::{Terminal, TerminalSize};

pub const LARGE: TerminalSize = TerminalSize::new(200, 50);
const SMALL: TerminalSize = TerminalSize::new(80, 24);

/// Opens the prompt for options, and empties it with Ctrl-U.
const REPLACE_OPTIONS: &str = ":\x15";

pub fn keys(bench: &Bench) {
    bench.run("convert paper.parquet -o paper.arrow");
    std::fs::File::open(bench.folder().join("paper.arrow")).unwrap().sync_all().unwrap();
    let first = median(5, || timed(|| open(bench, "")));
    row("First numbers from Arrow, overview", &seconds(first), first / bench.polars_read, "reads");

    // The null experiment is all simulation, and has rows of its own.
    let views = View::value_variants().iter().filter(|&&view| view != View::Nullcheck).map(View::to_string);
    for pane in ["overview".to_owned()].into_iter().chain(views) {
        moves_and_toggles(bench, &pane);
    }
    new_selections(bench);
    new_threshold(bench);
    resampling(bench);

    println!();
    bytes_of_a_step(bench, "scores", SMALL);
    bytes_of_a_step(bench, "map", SMALL);
    bytes_of_a_step(bench, "overview", LARGE);
    println!();
}

fn moves_and_toggles(bench: &Bench, pane: &str) {
    let mut terminal = open(bench, &format!("--view {pane} --from 2012 --to 2019"));
    pause(&mut terminal, 2000);
    let moves = time_keys(&mut terminal, "]][[[]][[", 100);
    let toggles = time_keys(&mut terminal, "22335544", 100);
    let work = format!("Move the window, toggle a model: {pane}");
    let measured = format!("{}, {}", seconds(moves), seconds(toggles));
    row(&work, &measured, moves.max(toggles) / bench.bare_pass, "passes");
}

fn new_selections(bench: &Bench) {
    let time = time_five_options(&mut open(bench, ""), |digit| format!("--box 7.{digit},18.{digit},37,47"));
    passes_row(bench, "New box around nearly all, overview", time);

    let time = time_five_options(&mut open(bench, ""), |digit| format!("--box 0,12.{digit},0,90"));
    passes_row(bench, "New box around about half, overview", time);

    let time = time_keys(&mut open(bench, ""), "wwwwwww", 500);
    passes_row(bench, "New weekday, overview", time);

    let mut terminal = open(bench, "");
    for side in ["2", "5", "10", "all"] {
        passes_row(bench, &format!("The key `a`, to {side}, overview"), time_keys(&mut terminal, "a", 2000));
    }
    // With a new box, no squares have been indexed ahead.
    for side in ["2", "3", "10", "all"] {
        let time = time_five_options(&mut open(bench, ""), |digit| format!("--aggregate {side} --box 0,9{digit},0,90"));
        passes_row(bench, &format!("Aggregation to {side}, not indexed ahead, overview"), time);
    }

    let time = time_five_options(&mut open(bench, ""), |digit| format!("--score patton:1.{digit}"));
    passes_row(bench, "New Patton exponent, overview", time);
}

fn new_threshold(bench: &Bench) {
    bench.run("convert binned.parquet -o binned.arrow");
    let mut terminal = Terminal::start(BINARY.as_ref(), "binned.arrow", bench.folder(), LARGE, &[]);
    terminal.expect("scores best");
    passes_row(bench, "The key `>`, overview", time_keys(&mut terminal, ">>>>>", 1500));
    let time = time_five_options(&mut terminal, |digit| format!("--from-mag 5.{}", 2 * digit - 1));
    passes_row(bench, "A threshold that is not indexed ahead, overview", time);
}

fn resampling(bench: &Bench) {
    passes_row(bench, "Bands, 100 resamples x 5 models", time_bands(&mut open(bench, "--view reliability")));
    for mix in ["time", "cell"] {
        let time = time_five_options(&mut open(bench, "--view nullcheck"), |seed| format!("--mix {mix} --seed {seed}"));
        passes_row(bench, &format!("Null experiment, 400 replicates by {mix}"), time);
    }
}

fn bytes_of_a_step(bench: &Bench, pane: &str, size: TerminalSize) {
    let mut terminal = open(bench, &format!("--view {pane} --from 2012 --to 2015"));
    terminal.resize(size);
    let bytes = median(9, || {
        pause(&mut terminal, 100);
        let before = terminal.bytes.len();
        terminal.press("]");
        (terminal.bytes.len() - before) as f64
    });
    println!("One window step in {pane} at {} x {} writes {bytes} bytes.", size.columns, size.rows);
}

fn passes_row(bench: &Bench, work: &str, time: f64) {
    row(work, &seconds(time), time / bench.bare_pass, "passes");
}

fn open(bench: &Bench, options: &str) -> Terminal {
    let mut terminal = Terminal::start(BINARY.as_ref(), &format!("paper.arrow {options}"), bench.folder(), LARGE, &[]);
    terminal.expect("scores best");
    terminal
}

/// As a person does between keys. Work that follows a frame, such as indexing ahead, ends meanwhile.
pub fn pause(terminal: &mut Terminal, milliseconds: u64) {
    while terminal.read(Duration::from_millis(milliseconds)) {}
}

/// The median over some keys, each pressed after a pause.
pub fn time_keys(terminal: &mut Terminal, keys: &str, pause_milliseconds: u64) -> f64 {
    let mut times = Vec::new();
    for key in keys.chars().map(String::from) {
        pause(terminal, pause_milliseconds);
        times.push(timed(|| terminal.press(&key)));
    }
    middle(times)
}

/// Types options over the present ones, all but the Enter.
fn type_options(terminal: &mut Terminal, options: &str) {
    terminal.send(&format!("{REPLACE_OPTIONS}{options}"));
    pause(terminal, 500);
}

fn time_options(terminal: &mut Terminal, options: &str) -> f64 {
    type_options(terminal, options);
    timed(|| terminal.press("\r"))
}

/// The median over the options for the digits 1 to 5. They differ, so that no result is remembered.
pub fn time_five_options(terminal: &mut Terminal, options: impl Fn(u8) -> String) -> f64 {
    middle((1..=5).map(|digit| time_options(terminal, &options(digit))).collect())
}

/// The bands come in a second frame, after the curves.
fn time_bands(terminal: &mut Terminal) -> f64 {
    let mut times = Vec::new();
    for seed in 1..=5 {
        type_options(terminal, &format!("--seed {seed}"));
        times.push(timed(|| {
            terminal.press("\r");
            terminal.expect("lies below its band");
        }));
    }
    middle(times)
}
