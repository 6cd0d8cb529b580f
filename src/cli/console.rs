//! Standard output for results, standard error for everything else.

use std::fmt::{Arguments, Display};
use std::io::{self, IsTerminal, Write};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use crate::support::text::printable;
use crate::support::{Error, Progress, Result};

/// Writes to standard error. Unlike `eprint!`, it does not panic when that is closed.
pub fn write(text: Arguments) {
    let _ = io::stderr().write_fmt(text);
}

pub fn say(label: &str, message: impl Display) {
    write(format_args!("{label}: {message}\n"));
}

pub fn remark<'a>(label: &str, remarks: impl IntoIterator<Item = &'a String>) {
    remarks.into_iter().for_each(|remark| say(label, printable(remark)));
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
    const LENGTH: usize = 24;
    let progress = &Progress::default();
    let (done, wait) = mpsc::channel::<()>();
    let draw = move || {
        let mut is_drawn = false;
        while wait.recv_timeout(Duration::from_millis(200)) == Err(RecvTimeoutError::Timeout) {
            let (stage, share) = progress.read();
            let (bar, stage) = ("#".repeat((share * LENGTH as f64) as usize), printable(&stage).into_owned());
            write(format_args!("\r[{bar:LENGTH$}] {:3.0}% {stage:.46}\x1b[K", 100.0 * share));
            is_drawn = true;
        }
        if is_drawn {
            write(format_args!("\r\x1b[K"));
        }
    };
    thread::scope(|scope| {
        if io::stderr().is_terminal() {
            scope.spawn(draw);
        }
        let result = work(progress);
        drop(done);
        result
    })
}
