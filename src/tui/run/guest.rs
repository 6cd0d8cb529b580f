//! The explorer inside another program, such as Python, which goes on afterwards.
//!
//! The command's own threads and handlers last as long as the process. A guest leaves nothing behind: one thread
//! listens to the terminal and to signals, and it has ended before the host has either back.

use std::ffi::c_int;
use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::os::fd::{AsFd, OwnedFd};
use std::os::unix::net::UnixStream;
use std::sync::Arc;
use std::sync::mpsc::Sender;
use std::thread;
use std::time::Duration;

use crossterm::event::{self, Event as TerminalEvent};
use libc::{SIGCONT, SIGTSTP, SIGWINCH};
use rustix::event::{PollFd, PollFlags, poll};
use rustix::io::Errno;

use super::borrowed_signals::{self, BorrowedSignals, NO_SIGNAL};
use super::event_loop::Explorer;
use super::rereader::WatchedInputs;
use super::wakeup::{Inbox, Wakeup};
use crate::comparison::Comparison;
use crate::support::{Error, Result};
use crate::tui::launch::{ExplorerOptions, Launch, has_terminal};
use crate::tui::state::Follow;
use crate::tui::terminal::{Mouse, Screen};

/// Runs the explorer until the user quits, or until a signal asks the process to end. The host then gets that signal.
pub fn explore_as_guest(comparison: Arc<Comparison>, options: ExplorerOptions) -> Result<()> {
    if !has_terminal() {
        let remedy = "try `ssh -t` or `srun --pty`, or ask for tables and figures";
        return Err(Error::usage("the explorer needs a terminal").remedy(remedy));
    }
    let mouse = Mouse::on_if(options.interaction.mouse);
    let reading = comparison.reading.clone();
    let launch = Launch::new(comparison, options)?.checked()?;
    let signals = BorrowedSignals::take()?;
    let keyboard = keyboard()?;
    let screen = Screen::take(mouse)?;
    let inbox = Inbox::new();
    let listener = Listener { keyboard, signals: &signals.arrivals, sender: inbox.sender.clone() };
    let mut fatal = None;
    let result = thread::scope(|scope| {
        scope.spawn(|| fatal = listener.listen());
        let _also_on_a_panic = StopListening;
        Explorer::new(launch, WatchedInputs::new(reading, Follow::Off), screen, inbox)?.run()
    });
    drop(signals);
    if let Some(signal) = fatal {
        signal_hook::low_level::raise(signal)?;
    }
    result
}

/// Ends a guest, if there is one.
pub fn interrupt() {
    borrowed_signals::announce(NO_SIGNAL);
}

struct StopListening;

impl Drop for StopListening {
    fn drop(&mut self) {
        interrupt();
    }
}

/// The terminal that crossterm reads.
fn keyboard() -> io::Result<OwnedFd> {
    if io::stdin().is_terminal() {
        io::stdin().as_fd().try_clone_to_owned()
    } else {
        Ok(File::open("/dev/tty")?.into())
    }
}

struct Listener<'a> {
    keyboard: OwnedFd,
    signals: &'a UnixStream,
    sender: Sender<Wakeup>,
}

impl Listener<'_> {
    /// Returns the signal that ended the explorer, if one did.
    fn listen(mut self) -> Option<c_int> {
        let reason = self.forward().unwrap_or(NO_SIGNAL);
        self.send(Wakeup::Interrupted);
        (reason != NO_SIGNAL).then_some(reason)
    }

    fn forward(&mut self) -> io::Result<c_int> {
        loop {
            let mut watched = [PollFd::new(self.signals, PollFlags::IN), PollFd::new(&self.keyboard, PollFlags::IN)];
            while poll(&mut watched, None) == Err(Errno::INTR) {}
            let [signals, keyboard] = watched.map(|watched| watched.revents());
            if !signals.is_empty() {
                let mut number = [0];
                self.signals.read_exact(&mut number)?;
                match number[0].into() {
                    SIGTSTP => self.send(Wakeup::Stop),
                    SIGCONT => self.send(Wakeup::Continued),
                    // The explorer asks the terminal for the new size.
                    SIGWINCH => self.send(Wakeup::Input(TerminalEvent::Resize(0, 0))),
                    reason => return Ok(reason),
                }
            } else if keyboard != PollFlags::IN {
                // The terminal is gone, and crossterm would spin on it.
                return Ok(NO_SIGNAL);
            } else {
                while event::poll(Duration::from_millis(1))? {
                    self.send(Wakeup::Input(event::read()?));
                }
            }
        }
    }

    fn send(&self, wakeup: Wakeup) {
        let _explorer_has_ended = self.sender.send(wakeup);
    }
}
