//! Input, signals and workers feed one channel, and the explorer sleeps on it.

use std::collections::VecDeque;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread;

use crossterm::event::Event as TerminalEvent;
use signal_hook::consts::{SIGCONT, SIGHUP, SIGTSTP};
use signal_hook::iterator::Signals;

use crate::comparison::Comparison;
use crate::support::{Result, files};
use crate::tui::launch::Launch;
use crate::tui::state::Answered;
use crate::tui::terminal;

pub enum Wakeup {
    Input(TerminalEvent),
    /// A signal asks the job to stop.
    Stop,
    /// The shell has continued the job.
    Continued,
    /// A guest has to leave.
    Interrupted,
    Loaded(Result<Launch>),
    /// The inputs are being read again.
    Rereading,
    Reread(Result<Arc<Comparison>>),
    Answered(Answered),
    Saved(Result<PathBuf>),
}

pub struct Inbox {
    pub sender: Sender<Wakeup>,
    pub receiver: Receiver<Wakeup>,
    /// What came in while something else was awaited.
    pub deferred: VecDeque<Wakeup>,
}

impl Inbox {
    pub fn new() -> Self {
        let (sender, receiver) = mpsc::channel();
        Self { sender, receiver, deferred: VecDeque::new() }
    }

    /// Starts the threads that listen to the terminal and to signals.
    pub fn listening() -> Result<Self> {
        let inbox = Self::new();
        let for_input = inbox.sender.clone();
        thread::spawn(move || forward_input(&for_input));
        let signals = Signals::new([SIGTSTP, SIGCONT])?;
        let for_signals = inbox.sender.clone();
        thread::spawn(move || forward_signals(signals, &for_signals));
        thread::spawn(exit_on_hangup);
        Ok(inbox)
    }

    /// The oldest that has come in, without waiting.
    pub fn take(&mut self) -> Option<Wakeup> {
        self.deferred.pop_front().or_else(|| self.receiver.try_recv().ok())
    }

    /// Sleeps until there is something to take.
    pub fn wait(&mut self) {
        if self.deferred.is_empty() {
            self.deferred.extend(self.receiver.recv());
        }
    }
}

fn forward_input(sender: &Sender<Wakeup>) {
    while let Ok(input) = crossterm::event::read() {
        if sender.send(Wakeup::Input(input)).is_err() {
            return;
        }
    }
}

fn forward_signals(mut signals: Signals, sender: &Sender<Wakeup>) {
    for signal in signals.forever() {
        let wakeup = if signal == SIGTSTP { Wakeup::Stop } else { Wakeup::Continued };
        if sender.send(wakeup).is_err() {
            return;
        }
    }
}

fn exit_on_hangup() {
    if terminal::wait_for_hangup() {
        let _no_more_drafts = files::discard_drafts();
        signal_hook::low_level::exit(128 + SIGHUP);
    }
}
