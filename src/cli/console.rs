//! Standard output for results, standard error for everything else.

use std::fmt::{self, Display};
use std::io::{self, IsTerminal, Write};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

use crate::support::text::printable;
use crate::support::{Error, Progress, Result, StageProgress};

/// Writes to standard error. Unlike `eprint!`, it does not panic when that is closed.
pub fn write(text: fmt::Arguments) {
    let _ = io::stderr().write_fmt(text);
}

pub fn say(label: &str, message: impl Display) {
    write(format_args!("{label}: {message}\n"));
}

pub fn remark(label: &str, remarks: &[String]) {
    for remark in remarks {
        say(label, printable(remark));
    }
}

pub fn output(bytes: &[u8]) -> Result<()> {
    let mut stdout = io::stdout();
    stdout
        .write_all(bytes)
        .and_then(|()| stdout.flush())
        .map_err(|error| Error::from(error).at("cannot write to standard output"))
}

/// Does the work, with a progress bar if it takes a while and standard error is a terminal.
pub fn with_progress<T>(work: impl FnOnce(&Progress) -> T) -> T {
    let progress = &Progress::default();
    let (at_work, work_ended) = mpsc::channel();
    thread::scope(|scope| {
        if io::stderr().is_terminal() {
            scope.spawn(move || show_progress(progress, &work_ended));
        }
        let result = work(progress);
        drop(at_work);
        result
    })
}

/// Keeps the bar up to date until the sender of `work_ended` is dropped. Quick work never shows one.
fn show_progress(progress: &Progress, work_ended: &Receiver<()>) {
    let style = ProgressStyle::with_template("[{bar:24}] {percent:>3}% {wide_msg}").expect("the template is valid");
    let bar = ProgressBar::new(100).with_style(style.progress_chars("# "));
    while work_ended.recv_timeout(Duration::from_millis(200)) == Err(RecvTimeoutError::Timeout) {
        let StageProgress { stage, share } = progress.read();
        bar.set_position((100.0 * share) as u64);
        bar.set_message(printable(&stage).into_owned());
    }
    bar.finish_and_clear();
}
