//! Standard input in place of a file.

use std::fs::File;
use std::io::Write;
use std::process::Stdio;

use crate::program::{BINARY, Folder, assert_mentions};
use crate::pty::{Terminal, TerminalSize};

const RATES: &str = "time,lon,lat,A,B\n2020-01-01,13.5,42.5,0.5,2\n2020-01-02,13.5,42.5,0.25,2\n";
const EVENTS: &str = "time,lon,lat,magnitude\n2020-01-02T12:00:00,13.5,42.5,5.0\n";
const OPTIONS: &str = "--cell-size 1 --min-mag 4";

fn folder() -> Folder {
    let folder = Folder::with("rates.csv", RATES);
    folder.write("events.csv", EVENTS);
    folder
}

#[test]
fn a_dash_reads_forecasts_or_a_catalog_from_a_pipe() {
    let folder = folder();
    let expected = folder.output(&format!("export scores rates.csv --catalog events.csv {OPTIONS}"));
    for (inputs, text) in [("- --catalog events.csv", RATES), ("rates.csv --catalog -", EVENTS)] {
        let mut command = folder.command(&format!("export scores {inputs} {OPTIONS}"));
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        child.stdin.take().unwrap().write_all(text.as_bytes()).unwrap();
        let output = child.wait_with_output().unwrap();
        assert_eq!(String::from_utf8_lossy(&output.stdout), expected);
        assert_mentions(&String::from_utf8_lossy(&output.stderr), &["horizon is assumed to be 1d", "centres"]);
    }
    assert_mentions(&folder.messages("export scores - --catalog -", 2), &["only one file"]);
}

#[test]
fn a_redirected_file_may_be_binary() {
    let folder = folder();
    folder.output(&format!("convert rates.csv --catalog events.csv {OPTIONS} -o t.parquet"));
    let output = folder.command("export scores -").stdin(File::open(folder.path().join("t.parquet")).unwrap()).output();
    assert_eq!(String::from_utf8_lossy(&output.unwrap().stdout), folder.output("export scores t.parquet"));
    let saving = folder.command("save -").stdin(File::open(folder.path().join("t.parquet")).unwrap()).output();
    assert_mentions(&String::from_utf8_lossy(&saving.unwrap().stderr), &["cannot record standard input"]);
}

#[test]
fn the_explorer_takes_keys_from_the_terminal_and_does_not_read_a_pipe_again() {
    let folder = folder();
    let line = format!("-c \"cat rates.csv | '{BINARY}' - --catalog events.csv {OPTIONS}\"");
    let mut terminal = Terminal::start("/bin/sh".as_ref(), &line, folder.path(), TerminalSize::new(110, 30), &[]);
    terminal.expect("scores best");
    terminal.send("\x12");
    terminal.expect("standard input can be read only once");
    terminal.send("q");
    assert!(terminal.wait_for_exit().success());
}
