//! From a key press to the last byte of the finished frame, in a 200 x 50 pseudo-terminal.

use std::time::Duration;

use crate::measure::{BINARY, Bench, median, row, seconds, timed};
use crate::pty::Terminal;

const PANES: [&str; 15] = [
    "overview",
    "scores",
    "dm",
    "murphy",
    "reliability",
    "map",
    "timeline",
    "events",
    "ranking",
    "decomposition",
    "confidence-set",
    "ttest",
    "autocorrelation",
    "wtest",
    "consistency",
];

fn open(bench: &Bench, options: &str) -> Terminal {
    let mut terminal =
        Terminal::start(BINARY.as_ref(), &format!("paper.arrow {options}"), bench.folder(), (200, 50), &[]);
    terminal.expect("scores best");
    terminal
}

/// As a person does between keys. Work that follows a frame, such as indexing ahead, ends meanwhile.
fn pause(terminal: &mut Terminal, milliseconds: u64) {
    while terminal.read(Duration::from_millis(milliseconds)) {}
}

/// The median over some keys, each with the part that is typed before the clock starts.
fn answer(terminal: &mut Terminal, keys: &[(String, &str)], rest: u64) -> f64 {
    let mut keys = keys.iter();
    median(keys.len(), || {
        let (typed, last) = keys.next().unwrap();
        terminal.send(typed);
        pause(terminal, rest);
        timed(|| terminal.press(last))
    })
}

fn presses(keys: &'static str) -> Vec<(String, &'static str)> {
    (0..keys.len()).map(|at| (String::new(), &keys[at..=at])).collect()
}

/// Types each of the options over the present ones.
fn options(texts: impl IntoIterator<Item = String>) -> Vec<(String, &'static str)> {
    texts.into_iter().map(|text| (format!(":\x15{text}"), "\r")).collect()
}

pub fn keys(bench: &Bench) {
    bench.run("convert paper.parquet -o paper.arrow");
    std::fs::File::open(bench.folder().join("paper.arrow")).unwrap().sync_all().unwrap();
    let passes =
        |work: &str, time: f64, target: f64| row(work, &seconds(time), time / bench.bare_pass, "passes", target);
    let first = median(5, || timed(|| open(bench, "")));
    row("First numbers from Arrow, overview", &seconds(first), first / bench.polars_read, "reads", 0.5);

    for pane in PANES {
        let mut terminal = open(bench, &format!("--view {pane} --from 2012 --to 2019"));
        pause(&mut terminal, 1000);
        let (moves, toggles) =
            (answer(&mut terminal, &presses("]][[[]][["), 100), answer(&mut terminal, &presses("22335544"), 100));
        let measured = format!("{}, {}", seconds(moves), seconds(toggles));
        row(
            &format!("Move the window, toggle a model: {pane}"),
            &measured,
            moves.max(toggles) / bench.bare_pass,
            "passes",
            0.5,
        );
    }

    let mut terminal = open(bench, "");
    let boxes = options((1..6).map(|step| format!("--box 7.{step},18.{step},37,47")));
    passes("New box around nearly all, overview", answer(&mut terminal, &boxes, 500), 10.0);
    let mut terminal = open(bench, "");
    passes("New weekday, overview", answer(&mut terminal, &presses("wwwwwww"), 500), 10.0);
    for side in ["2", "5", "all"] {
        let time = median(3, || answer(&mut open(bench, ""), &options([format!("--aggregate {side}")]), 500));
        passes(&format!("New aggregation, {side}, overview"), time, 10.0);
    }
    let exponents = options((1..6).map(|step| format!("--score patton:1.{step}")));
    passes("New Patton exponent, overview", answer(&mut open(bench, ""), &exponents, 500), 10.0);

    let mut terminal = open(bench, "--view reliability");
    let mut seeds = 1..;
    let bands = median(5, || {
        terminal.send(&format!(":\x15--seed {}", seeds.next().unwrap()));
        pause(&mut terminal, 500);
        timed(|| {
            terminal.press("\r");
            terminal.expect("judged by the band");
        })
    });
    passes("Bands, 100 resamples x 5 models", bands, 20.0);
    for mix in ["time", "cell"] {
        let seeds = options((1..6).map(|seed| format!("--mix {mix} --seed {seed}")));
        passes(
            &format!("Null experiment, 400 replicates by {mix}"),
            answer(&mut open(bench, "--view nullcheck"), &seeds, 500),
            20.0,
        );
    }

    println!();
    for (pane, size) in [("scores", (80, 24)), ("map", (80, 24)), ("overview", (200, 50))] {
        let mut terminal = open(bench, &format!("--view {pane} --from 2012 --to 2015"));
        terminal.resize(size);
        let bytes = median(9, || {
            pause(&mut terminal, 100);
            let before = terminal.bytes.len();
            terminal.press("]");
            (terminal.bytes.len() - before) as f64
        });
        println!("One window step in {pane} at {} x {} writes {bytes} bytes.", size.0, size.1);
    }
    println!();
}
