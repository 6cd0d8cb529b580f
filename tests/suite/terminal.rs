//! The explorer in a pseudo-terminal.

use std::fs;
use std::path::Path;
use std::process::Command;
use std::time::Duration;

use base64::prelude::{BASE64_STANDARD, Engine};

use crate::program::{BINARY, Folder, assert_mentions, simulated};
use crate::pty::{Terminal, TerminalSize};

const SIZE: TerminalSize = TerminalSize::new(100, 30);

fn start(folder: &Folder, arguments: &str, variables: &[(&str, &str)]) -> Terminal {
    Terminal::start(BINARY.as_ref(), arguments, folder.path(), SIZE, variables)
}

fn explore(folder: &Folder, options: &str, variables: &[(&str, &str)]) -> Terminal {
    let mut terminal = start(folder, &format!("study.parquet {options}"), variables);
    terminal.expect("scores best");
    terminal
}

/// The explorer as a job of an interactive shell.
fn in_shell(folder: &Folder, line: &str) -> Terminal {
    let mut terminal =
        Terminal::start("/bin/sh".as_ref(), "-i", folder.path(), SIZE, &[("PS1", "ready> "), ("QS", BINARY)]);
    terminal.wait_until(|terminal| terminal.text().contains("ready>"));
    terminal.send(&format!("{line}\n"));
    terminal.expect("scores best");
    terminal
}

#[test]
fn the_sample_opens_on_the_overview_and_every_pane_follows_tab() {
    let mut terminal = Terminal::start(
        BINARY.as_ref(),
        "--resamples 10",
        Folder::new().path().parent().unwrap(),
        TerminalSize::new(160, 45),
        &[],
    );
    terminal.expect("Murphy curves");
    assert_mentions(&terminal.text(), &["synthetic", "Diebold-Mariano", "Reliability", "Map: "]);
    for title in ["In the CSEP tests", "left of 0 is better", "At ", "then T-test", "spaced by", "CSEP consistency"] {
        terminal.press("\t");
        terminal.expect(title);
    }
}

#[test]
fn the_key_and_the_shown_command_give_the_bytes_of_export() {
    let folder = simulated();
    fs::rename(folder.path().join("study.parquet"), folder.path().join("it's $(a) study.parquet")).unwrap();
    folder.write("quakescore-reliability.csv", "mine");
    let mut terminal = start(&folder, "\"it's $(a) study.parquet\" --box -5,14.5,38,47", &[]);
    terminal.send("2r+]snX=mean(SHARP,STEP)\rExRe");
    terminal.expect("Wrote quakescore-reliability-2.csv");
    terminal.press("y");
    terminal.expect("quakescore export reliability");

    let sent = String::from_utf8_lossy(&terminal.bytes).into_owned();
    let copied = sent.split("\x1b]52;c;").nth(1).unwrap().split(['\x1b', '\x07']).next().unwrap();
    let command = String::from_utf8(BASE64_STANDARD.decode(copied).unwrap()).unwrap();
    assert_mentions(
        &command,
        &["--models=", "--reference=STEP", "--from=", "--score=quadratic", "--leave-out=", "--derive="],
    );
    let output = Command::new("/bin/sh")
        .args(["-c", &command])
        .env("PATH", Path::new(BINARY).parent().unwrap())
        .current_dir(folder.path())
        .output()
        .unwrap();
    assert_eq!(String::from_utf8(output.stdout).unwrap(), folder.read("quakescore-reliability-2.csv"));
    assert_eq!(folder.read("quakescore-reliability.csv"), "mine");
}

#[test]
fn files_asked_for_just_before_quitting_are_finished() {
    let folder = simulated();
    let mut terminal = explore(&folder, "", &[]);
    terminal.send("Meiq");
    assert!(terminal.wait_for_exit().success());
    assert_eq!(folder.names(), ["quakescore-murphy.csv", "quakescore-murphy.svg", "study.parquet"]);
    assert_eq!(folder.read("quakescore-murphy.svg"), folder.output("export murphy study.parquet --format svg"));
}

#[test]
fn a_failed_write_is_a_message() {
    let folder = simulated();
    let mut terminal = explore(&folder, "", &[]);
    drop(folder);
    terminal.send("e");
    terminal.expect("cannot write quakescore-scores.csv");
    terminal.send("D");
    terminal.expect("Diebold-Mariano");
}

#[test]
fn the_terminal_is_restored_after_keys_and_signals() {
    let folder = simulated();
    for keys in ["q", "\x03", "t\x03"] {
        let mut terminal = explore(&folder, "--mouse", &[]);
        assert!(terminal.screen().alternate_screen() && !terminal.is_cooked());
        terminal.send(keys);
        assert!(terminal.wait_for_exit().success());
        terminal.assert_restored();
    }
    for signal in [libc::SIGTERM, libc::SIGHUP, libc::SIGINT] {
        let mut terminal = explore(&folder, "--mouse", &[]);
        terminal.signal(signal);
        assert!(terminal.wait_for_exit().signal().is_some());
        terminal.assert_restored();
    }
}

#[test]
fn the_terminal_is_restored_after_an_error() {
    let folder = simulated();
    for (arguments, status, message) in [("absent.csv", 1, "absent.csv"), ("study.parquet --models Z", 2, "no model")] {
        let mut terminal = start(&folder, arguments, &[]);
        assert_eq!(terminal.wait_for_exit().exit_code(), status);
        terminal.assert_restored();
        assert_mentions(&terminal.text(), &[message]);
    }
}

#[test]
fn a_dropped_connection_ends_the_process_even_without_a_signal() {
    let folder = simulated();
    for script in ["exec $QS study.parquet", "trap \"\" HUP; exec $QS study.parquet"] {
        let mut terminal =
            Terminal::start("/bin/sh".as_ref(), &format!("-c '{script}'"), folder.path(), SIZE, &[("QS", BINARY)]);
        terminal.expect("scores best");
        terminal.hang_up();
        assert!(!terminal.wait_for_exit().success());
    }
}

#[test]
fn ctrl_z_suspends_and_fg_repaints() {
    let folder = simulated();
    let mut terminal = in_shell(&folder, "$QS study.parquet");
    terminal.send("\x1a");
    terminal.wait_until(|terminal| terminal.text().contains("Stopped"));
    assert!(!terminal.screen().alternate_screen() && !terminal.screen().hide_cursor());
    terminal.send("fg\n");
    terminal.expect("scores best");
    terminal.send("D");
    terminal.expect("Diebold-Mariano");
}

#[test]
fn ctrl_c_works_while_loading() {
    let folder = Folder::new();
    // Nobody writes to this pipe, so loading never ends.
    assert!(Command::new("mkfifo").arg(folder.path().join("slow.csv")).status().unwrap().success());
    let mut terminal = start(&folder, "slow.csv", &[]);
    terminal.wait_until(|terminal| terminal.text().contains("Ctrl-C stops"));
    terminal.send("\x03");
    assert!(terminal.wait_for_exit().success());
    terminal.assert_restored();
}

#[test]
fn a_long_read_shows_a_progress_bar_and_clears_it() {
    let folder = Folder::new();
    // Reading waits for this pipe until the bar is up.
    assert!(Command::new("mkfifo").arg(folder.path().join("slow.csv")).status().unwrap().success());
    let mut terminal = start(&folder, "export scores slow.csv", &[]);
    terminal.wait_until(|terminal| terminal.text().contains("]   0%"));
    folder.write("slow.csv", "time,observed,A\n2016-08-24,1,0.5\n2016-08-25,0,0.5\n");
    assert!(terminal.wait_for_exit().success(), "{}", terminal.text());
    assert!(!terminal.text().contains("]   0%"), "{}", terminal.text());
}

#[cfg(target_os = "linux")]
fn threads(terminal: &Terminal, file: &str) -> Vec<String> {
    let tasks = fs::read_dir(format!("/proc/{}/task", terminal.id())).unwrap();
    tasks.filter_map(|task| fs::read_to_string(task.unwrap().path().join(file)).ok()).collect()
}

#[cfg(target_os = "linux")]
#[test]
fn idle_means_no_bytes_and_no_wake_ups() {
    let mut terminal = explore(&simulated(), "", &[]);
    let activity = |terminal: &Terminal| {
        threads(terminal, "status").concat().lines().filter(|line| line.contains("ctxt_switches")).collect::<String>()
    };
    let is_asleep = |terminal: &Terminal| threads(terminal, "status").iter().all(|status| status.contains("State:\tS"));
    // Indexing ahead must end first; a timer would never let this come true.
    terminal.wait_until(|terminal| {
        let before = activity(terminal);
        std::thread::sleep(Duration::from_millis(1100));
        is_asleep(terminal) && activity(terminal) == before
    });
    terminal.send("~");
    assert!(!terminal.read(Duration::from_millis(300)));
}

#[cfg(target_os = "linux")]
#[test]
fn slurm_and_the_option_size_the_pool() {
    let folder = simulated();
    for (options, expected) in [("", 1), ("--threads 3", 3)] {
        let terminal = explore(&folder, options, &[("SLURM_CPUS_PER_TASK", "1")]);
        let count = |prefix: &str| threads(&terminal, "comm").iter().filter(|name| name.starts_with(prefix)).count();
        assert!(count("compute-") == expected && count("polars") <= expected, "{:?}", threads(&terminal, "comm"));
    }
}

#[test]
fn colours_and_glyphs_follow_the_environment_and_nothing_is_asked() {
    let folder = simulated();
    for (options, variable, expected) in [
        ("", ("X", ""), [true, false, false]),
        ("", ("COLORTERM", "truecolor"), [false, true, false]),
        ("--color 16", ("X", ""), [false, false, true]),
        ("", ("NO_COLOR", "1"), [false, false, false]),
    ] {
        let terminal = explore(&folder, &format!("--view map {options}"), &[variable]);
        assert_eq!(
            ["38;5;", "38;2;", "94m"].map(|code| terminal.has_received(code)),
            expected,
            "{options} {variable:?}"
        );
        assert!(!["\x1b[6n", "\x1b[c", "\x1b[?u", "\x1b]1"].iter().any(|query| terminal.has_received(query)));
        assert_eq!(terminal.screen().cell(29, 99).unwrap().bgcolor(), vt100::Color::Default);
    }
    let mut terminal = explore(&folder, "--view murphy", &[("LANG", "C")]);
    assert!(terminal.bytes.is_ascii());
    terminal.press("c");
    assert!(terminal.text().contains(|symbol| ('\u{2801}'..='\u{28ff}').contains(&symbol)));
}

#[test]
fn a_window_step_is_cheap_and_the_mouse_works() {
    let mut terminal = explore(&simulated(), "--mouse --from 2010-03 --to 2010-04", &[]);
    let before = terminal.bytes.len();
    terminal.press("]");
    assert!(
        terminal.text().contains("2010-03-17 to") && terminal.bytes.len() - before < 4000,
        "{}",
        terminal.bytes.len() - before
    );
    let column = terminal.text().find("Significant").unwrap() + 1;
    terminal.send(&format!("\x1b[<0;{column};1M\x1b[<0;{column};1m"));
    terminal.expect("Diebold-Mariano");
}

#[test]
fn it_survives_shrinking_to_nothing() {
    let mut terminal = explore(&simulated(), "", &[]);
    for size in [TerminalSize::new(0, 0), TerminalSize::new(1, 1), SIZE] {
        let before = terminal.bytes.len();
        terminal.resize(size);
        terminal.wait_until(|terminal| terminal.bytes.len() > before);
    }
    terminal.expect("scores best");
}
