//! Writes that fail, files that change while they are open, and requests beyond the limits.

use std::fs::{self, Permissions};
use std::os::unix::fs::PermissionsExt;
use std::process::{Command, Output};

use crate::program::{BINARY, Folder, assert_mentions};
use crate::pty::{Terminal, TerminalSize};

const TABLE: &str = "time,observed,A,B\n2016-08-23,0,0.5,1\n2016-08-24,2,1.5,1\n2016-08-25,1,0.5,2\n";

fn run_limited(folder: &Folder, limit: &str, line: &str) -> Output {
    let script = format!("ulimit {limit}; exec \"$0\" {line}");
    Command::new("/bin/sh").args(["-c", &script, BINARY]).current_dir(folder.path()).output().unwrap()
}

#[test]
fn a_replaced_file_keeps_its_mode() {
    let folder = Folder::with("t.csv", TABLE);
    for mode in [0o600, 0o666] {
        let path = folder.write("out.csv", "old");
        fs::set_permissions(&path, Permissions::from_mode(mode)).unwrap();
        folder.output("export scores t.csv -o out.csv");
        assert_eq!(fs::metadata(&path).unwrap().permissions().mode() & 0o777, mode);
    }
}

#[test]
fn a_limit_on_the_size_of_files_is_a_failed_write() {
    let folder = Folder::with("t.csv", TABLE);
    let output = run_limited(&folder, "-f 1", "convert t.csv -o out.arrow");
    assert_eq!(output.status.code(), Some(1));
    assert_mentions(&String::from_utf8_lossy(&output.stderr), &["cannot write out.arrow"]);
    assert_eq!(folder.names(), ["t.csv"]);
}

fn report_files(folder: &Folder) -> Vec<(String, Vec<u8>)> {
    let entries = fs::read_dir(folder.path().join("r")).unwrap().map(Result::unwrap);
    let mut files: Vec<_> =
        entries.map(|entry| (entry.file_name().into_string().unwrap(), fs::read(entry.path()).unwrap())).collect();
    files.sort();
    files
}

#[test]
fn a_report_is_all_old_or_all_new() {
    let folder = Folder::with("t.csv", TABLE);
    folder.output("report t.csv -o r");
    let old = report_files(&folder);
    // Room for every table, but not for the page that holds all pictures.
    assert_eq!(run_limited(&folder, "-f 32", "report t.csv --score quadratic -o r").status.code(), Some(1));
    assert!(report_files(&folder) == old);

    assert!(folder.path().join("r/nullcheck.csv").exists());
    folder.output("report t.csv --models A -o r");
    assert!(!folder.path().join("r/nullcheck.csv").exists());
}

#[test]
fn the_terminal_is_given_back_when_a_mapped_file_is_overwritten() {
    let folder = Folder::new();
    folder.output("simulate --cells 200 --days 100 --models 2 -o live.arrow");
    let size = TerminalSize::new(100, 30);
    let mut terminal = Terminal::start(BINARY.as_ref(), "live.arrow --view scores", folder.path(), size, &[]);
    terminal.wait_until(Terminal::is_settled);
    folder.write("live.arrow", "");
    terminal.send("a");
    assert_eq!(terminal.wait_for_exit().exit_code(), 1);
    terminal.assert_restored();
    assert!(terminal.has_received("mapped file was overwritten"));
}

#[test]
fn more_threads_than_can_be_had_fall_back_to_fewer() {
    let folder = Folder::with("t.csv", TABLE);
    let output = run_limited(&folder, "-v 16000000", "export scores t.csv --threads 4096");
    assert_eq!(String::from_utf8_lossy(&output.stdout), folder.output("export scores t.csv"));
}

fn chain(length: usize, recipe: &str) -> String {
    let links =
        (1..length).map(|link| format!(" --derive 'd{link}={}'", recipe.replace('X', &format!("d{}", link - 1))));
    format!("scores t.csv --models A,d{} --derive 'd0=scale(A,1)'{}", length - 1, links.collect::<String>())
}

#[test]
fn chains_of_derived_models_work_up_to_their_limits() {
    let folder = Folder::with("t.csv", TABLE);
    assert_eq!(folder.export(&chain(100, "scale(X,1)")).numbers("score_diff"), [0.0, 0.0]);
    assert_mentions(&folder.messages(&format!("export {}", chain(101, "scale(X,1)")), 2), &["more than 100"]);
    assert_mentions(&folder.messages(&format!("export {}", chain(40, "mean(X,X)")), 2), &["10000 steps"]);
}

#[test]
fn sizes_and_thresholds_beyond_reach_are_refused() {
    let folder = Folder::new();
    assert_mentions(&folder.messages("simulate -o s.parquet --cells 10000000 --days 1000000", 1), &["GB", "--cells"]);
    assert_mentions(&folder.messages("show murphy --thetas 1.7e308", 2), &["1e300"]);
}
