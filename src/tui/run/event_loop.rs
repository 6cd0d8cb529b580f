//! The loop: apply what has come in, draw, and sleep.

use std::path::PathBuf;
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use crossterm::event::Event as TerminalEvent;

use super::rereader::{Rereader, WatchedInputs};
use super::wakeup::{Inbox, Wakeup};
use super::worker::Worker;
use crate::comparison::Comparison;
use crate::engine::Selection;
use crate::report::{self, Format};
use crate::support::{Result, files};
use crate::tui::draw;
use crate::tui::launch::Launch;
use crate::tui::state::{Follow, Freshness, State};
use crate::tui::terminal::{Mouse, Screen};
use crate::tui::update::Effect;
use crate::views::View;
use crate::views::page::Viewpoint;

/// How long a frame waits for its result, so that quick ones never flash `computing`.
const PATIENCE: Duration = Duration::from_millis(40);

/// How long a key that was typed ahead waits for the pane that it is meant for.
const TYPE_AHEAD: Duration = Duration::from_millis(500);

pub struct Explorer {
    state: State,
    screen: Screen,
    worker: Worker,
    rereader: Rereader,
    inbox: Inbox,
    /// When the newest request went to the worker.
    asked: Instant,
    saves: Vec<JoinHandle<()>>,
}

impl Explorer {
    pub fn new(launch: Launch, inputs: WatchedInputs, screen: Screen, inbox: Inbox) -> Result<Self> {
        let worker = Worker::start(launch.comparison.clone(), inbox.sender.clone());
        let mut state = State::new(launch, Screen::size())?;
        if inputs.follow == Follow::On {
            state.start_following();
        }
        let rereader = Rereader::start(inputs, inbox.sender.clone());
        Ok(Self { state, screen, worker, rereader, inbox, asked: Instant::now(), saves: Vec::new() })
    }

    pub fn run(mut self) -> Result<()> {
        loop {
            // Everything that has come in is applied before any work starts, so a held key queues nothing.
            while let Some(wakeup) = self.inbox.take() {
                match self.handle(wakeup)? {
                    None => continue,
                    Some(Effect::Quit) => return self.finish(),
                    Some(Effect::Suspend) => self.screen.suspend()?,
                    Some(Effect::Repaint) => self.screen.retake()?,
                    Some(Effect::Copy(text)) => self.screen.copy(&text)?,
                    Some(Effect::ToggleMouse) => self.toggle_mouse()?,
                    Some(Effect::Reread) => self.rereader.ask(),
                    Some(Effect::Save(format)) => self.save(format),
                }
                // A stopped job hears nothing of changes in size.
                self.state.size = Screen::size();
            }
            self.draw_when_ready(PATIENCE)?;
            self.inbox.wait();
        }
    }

    fn draw_when_ready(&mut self, patience: Duration) -> Result<()> {
        if self.worker.ask(self.state.request()) {
            self.asked = Instant::now();
        }
        while self.state.is_computing() {
            match self.inbox.receiver.recv_timeout(patience.saturating_sub(self.asked.elapsed())) {
                Ok(Wakeup::Answered(answered)) => self.state.receive(answered),
                Ok(other) => self.inbox.deferred.push_back(other),
                Err(_) => break,
            }
        }
        self.state.drawn = self.screen.draw(self.state.size, |buffer| draw::screen(&self.state, buffer))?;
        Ok(())
    }

    fn handle(&mut self, wakeup: Wakeup) -> Result<Option<Effect>> {
        match wakeup {
            Wakeup::Input(TerminalEvent::Resize(..)) => {
                self.state.size = Screen::size();
                self.screen.forget();
            }
            Wakeup::Input(input) => {
                if self.state.needs_current_frame(&input) {
                    self.draw_when_ready(TYPE_AHEAD)?;
                }
                return Ok(self.state.handle(input));
            }
            Wakeup::Interrupted => return Ok(Some(Effect::Quit)),
            Wakeup::Stop => return Ok(Some(Effect::Suspend)),
            Wakeup::Continued => return Ok(Some(Effect::Repaint)),
            Wakeup::Answered(answered) => self.state.receive(answered),
            Wakeup::Rereading => self.state.freshness = Freshness::Reading,
            Wakeup::Reread(Ok(comparison)) => {
                self.state.change_study(comparison);
                self.worker = Worker::start(self.state.comparison.clone(), self.inbox.sender.clone());
            }
            Wakeup::Reread(Err(error)) => self.state.freshness = Freshness::Unreadable(error),
            Wakeup::Saved(Ok(path)) => self.state.tell(format!("Wrote {}", path.display())),
            Wakeup::Saved(Err(error)) => self.state.complain(error),
            Wakeup::Loaded(_) => {}
        }
        Ok(None)
    }

    fn toggle_mouse(&mut self) -> Result<()> {
        match self.screen.toggle_mouse()? {
            Mouse::On => self.state.tell("The mouse is on: click, drag and scroll."),
            Mouse::Off => self.state.tell("The mouse is off."),
        }
        Ok(())
    }

    /// On a thread of its own, since later keys must not cancel it.
    fn save(&mut self, format: Format) {
        let comparison = self.state.comparison.clone();
        let selection = self.state.selection.clone();
        let view = self.state.pane.view();
        let viewpoint = self.state.viewpoint();
        let sender = self.inbox.sender.clone();
        self.saves.push(thread::spawn(move || {
            let _ = sender.send(Wakeup::Saved(write_view(&comparison, &selection, view, &viewpoint, format)));
        }));
    }

    /// Files that the user asked for are finished first. With the terminal back, Ctrl-C can still end that.
    fn finish(mut self) -> Result<()> {
        drop(self.screen);
        for save in self.saves {
            let _ = save.join();
        }
        while let Some(wakeup) = self.inbox.take() {
            if let Wakeup::Saved(Err(error)) = wakeup {
                return Err(error);
            }
        }
        Ok(())
    }
}

/// Writes a new file in the working folder, and returns its path.
fn write_view(
    comparison: &Comparison,
    selection: &Selection,
    view: View,
    viewpoint: &Viewpoint,
    format: Format,
) -> Result<PathBuf> {
    let bytes = report::render(&comparison.answer(&[view], selection), viewpoint, format)?;
    files::create_new(&format!("quakescore-{view}"), format.extension(), &bytes)
}
