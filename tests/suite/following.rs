//! The explorer while its inputs change.

use std::fs::{self, File};
use std::io::Write;

use crate::program::{BINARY, Folder, assert_mentions};
use crate::pty::{Terminal, TerminalSize};

const CTRL_R: &str = "\x12";

/// A model that forecasts the same rate for one cell on the first days of January.
fn forecasts(model: &str, days: u32, rate: f64) -> String {
    let rows: String = (1..=days).map(|day| format!("2020-01-{day:02},13.5,42.5,{rate}\n")).collect();
    format!("time,lon,lat,{model}\n{rows}")
}

const CATALOG: &str = "time,lon,lat,magnitude\n2020-01-02T12:00:00,13.5,42.5,5.0\n";

fn study() -> Folder {
    let folder = Folder::with("study/catalog.csv", CATALOG);
    folder.write("study/b.csv", forecasts("BETA", 5, 0.2));
    folder.write("study/c.csv", forecasts("GAMMA", 5, 0.9));
    folder
}

fn explore(folder: &Folder, arguments: &str) -> Terminal {
    let mut terminal = Terminal::start(BINARY.as_ref(), arguments, folder.path(), TerminalSize::new(110, 30), &[]);
    terminal.expect("scores best");
    terminal
}

const OPTIONS: &str = "study --cell-size 1 --horizon 1d --min-mag 4";

#[test]
fn the_key_reads_again_and_selection_pane_and_cursor_stay() {
    let folder = study();
    let mut terminal = explore(&folder, &format!("{OPTIONS} --view timeline --score quadratic"));
    terminal.send("Hlll");
    terminal.expect("2020-01-04, 0 earthquakes");
    folder.write("study/a.csv", forecasts("ALPHA", 8, 0.5));
    folder.write("study/b.csv", forecasts("BETA", 8, 0.2));
    folder.write("study/c.csv", forecasts("GAMMA", 8, 0.9));
    terminal.send(CTRL_R);
    terminal.expect("Read again: 8 issue times, up to 2020-01-08. New: ALPHA.");
    assert_mentions(&terminal.text(), &["8 times", "uadratic", "gain of BETA over", "2020-01-04, 0 earthquakes"]);
}

#[test]
fn following_sees_new_files_lost_files_and_the_catalog() {
    let folder = study();
    let mut terminal = explore(&folder, &format!("{OPTIONS} --follow --view map --reference GAMMA"));
    assert_mentions(&terminal.text(), &["following", "observed 1;", "Level 0.02, a fifth of the usual"]);
    folder.write("study/later/d.csv", forecasts("DELTA", 5, 0.4));
    terminal.expect("New: DELTA.");
    folder.write("study/catalog.csv", format!("{CATALOG}2020-01-03T12:00:00,13.5,42.5,4.5\n"));
    terminal.expect("observed 2;");
    fs::remove_file(folder.path().join("study/c.csv")).unwrap();
    terminal.expect("Gone: GAMMA.");
    assert_mentions(&terminal.text(), &["Map: DELTA - BETA"]);
}

#[test]
fn a_half_written_file_is_a_message_and_the_last_good_study_stays() {
    let folder = Folder::new();
    folder.output("simulate --cells 40 --days 30 --activity 9 -o study.arrow");
    folder.output("simulate --cells 40 --days 40 --activity 9 -o longer.arrow");
    let longer = fs::read(folder.path().join("longer.arrow")).unwrap();
    let (first_half, second_half) = longer.split_at(longer.len() / 2);
    let mut terminal = explore(&folder, "study.arrow --follow");

    let mut file = File::create(folder.path().join("study.arrow")).unwrap();
    terminal.expect("this is the earlier study: study.arrow");
    file.write_all(first_half).unwrap();
    // Another score goes back to the forecasts themselves.
    terminal.send("s");
    terminal.expect("uadratic");
    assert_mentions(&terminal.text(), &["30 times", "scores best", "earlier study"]);

    file.write_all(second_half).unwrap();
    terminal.expect("40 times");
    assert!(!terminal.text().contains("earlier study"));
}

#[test]
fn keys_work_while_the_reading_is_stuck() {
    let folder = study();
    let mut terminal = explore(&folder, &format!("{OPTIONS} --catalog study/catalog.csv --threads 1"));
    // Opening a pipe that nobody writes to never ends, like a read from a stalled file system.
    let catalog = folder.path().join("study/catalog.csv");
    fs::remove_file(&catalog).unwrap();
    assert!(std::process::Command::new("mkfifo").arg(&catalog).status().unwrap().success());
    terminal.send(CTRL_R);
    terminal.expect("reading…");
    terminal.send("sM");
    terminal.expect("Murphy curves");
    assert_mentions(&terminal.text(), &["reading…", "uadratic"]);
    terminal.send("q");
    assert!(terminal.wait_for_exit().success());
}

#[test]
fn the_sample_cannot_be_followed() {
    assert_mentions(&Folder::new().messages("--follow", 2), &["no INPUT"]);
}
