//! Input, signals and workers feed one channel, and the loop sleeps on it. Only loading draws on a timer.

use std::collections::VecDeque;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use crossterm::event::Event as Input;
use signal_hook::consts::{SIGCONT, SIGHUP, SIGTSTP};
use signal_hook::iterator::Signals;

use super::actions::Effect;
use super::keys::{self, Action};
use super::state::State;
use super::terminal::{self, Screen};
use super::worker::{Request, Worker};
use super::{Start, draw};
use crate::engine::Engine;
use crate::report::{self, Format};
use crate::support::{Progress, Result, files};
use crate::views::Answer;

/// How long a frame waits for its result, so that quick ones never flash `computing`.
const PATIENCE: Duration = Duration::from_millis(40);

/// How long a key that was typed ahead waits for the pane that it is meant for.
const TYPE_AHEAD: Duration = Duration::from_millis(500);

enum Event {
    Input(Input),
    Signal(i32),
    Loaded(Result<(Arc<Engine>, Start)>),
    Answered(Request, Answer),
    Saved(Result<PathBuf>),
}

/// Runs the explorer until the user quits. `load` runs behind a progress bar.
pub fn explore(
    theme: super::Theme,
    mouse: bool,
    load: impl FnOnce(&Progress) -> Result<(Arc<Engine>, Start)> + Send + 'static,
) -> Result<()> {
    let (sender, events) = mpsc::channel();
    let mut screen = Screen::take(mouse)?;
    listen(&sender)?;
    let progress = Arc::new(Progress::default());
    let (loader, shared) = (sender.clone(), progress.clone());
    thread::spawn(move || loader.send(Event::Loaded(load(&shared))).is_ok());

    let mut pending = VecDeque::new();
    let (engine, start) = loop {
        screen.draw(Screen::size(), |buffer| draw::loading(theme, progress.read(), buffer))?;
        match events.recv_timeout(Duration::from_millis(100)) {
            Ok(Event::Loaded(loaded)) => break loaded?,
            Ok(Event::Signal(SIGTSTP)) => screen.suspend()?,
            Ok(Event::Signal(_)) => screen.retake()?,
            Ok(Event::Input(input)) => match input.as_key_event().and_then(|key| keys::global_action(&key)) {
                // Keys typed ahead are a script, in which a plain `q` comes last.
                Some(Action::Quit) if pending.is_empty() => return Ok(()),
                Some(Action::Interrupt) => return Ok(()),
                Some(Action::Suspend) => screen.suspend()?,
                _ => pending.push_back(Event::Input(input)),
            },
            _ => {}
        }
    };
    let answers = sender.clone();
    let worker =
        Worker::start(engine.clone(), move |request, answer| drop(answers.send(Event::Answered(request, answer))));
    let state = State::new(engine, start, Screen::size())?;
    Explorer { state, screen, worker, sender, events, pending, asked: Instant::now(), saves: Vec::new() }.run()
}

fn listen(sender: &Sender<Event>) -> Result<()> {
    let inputs = sender.clone();
    thread::spawn(
        move || while crossterm::event::read().is_ok_and(|input| inputs.send(Event::Input(input)).is_ok()) {},
    );
    let (mut signals, stops) = (Signals::new([SIGTSTP, SIGCONT])?, sender.clone());
    thread::spawn(move || signals.forever().all(|signal| stops.send(Event::Signal(signal)).is_ok()));
    thread::spawn(|| {
        if terminal::wait_for_hangup() {
            let _no_more_drafts = files::discard_drafts();
            signal_hook::low_level::exit(128 + SIGHUP);
        }
    });
    Ok(())
}

struct Explorer {
    state: State,
    screen: Screen,
    worker: Worker,
    sender: Sender<Event>,
    events: Receiver<Event>,
    pending: VecDeque<Event>,
    /// When the newest request went to the worker.
    asked: Instant,
    saves: Vec<JoinHandle<()>>,
}

impl Explorer {
    fn run(mut self) -> Result<()> {
        loop {
            // Everything that has come in is applied before any work starts, so a held key queues nothing.
            while let Some(event) = self.pending.pop_front().or_else(|| self.events.try_recv().ok()) {
                if !self.handle(event)? {
                    return self.finish();
                }
            }
            self.draw_when_ready(PATIENCE)?;
            if self.pending.is_empty() {
                self.pending.extend(self.events.recv());
            }
        }
    }

    fn draw_when_ready(&mut self, patience: Duration) -> Result<()> {
        if self.worker.ask(self.state.request()) {
            self.asked = Instant::now();
        }
        while self.state.is_computing() {
            match self.events.recv_timeout(patience.saturating_sub(self.asked.elapsed())) {
                Ok(Event::Answered(request, answer)) => self.state.receive(request, answer),
                Ok(other) => self.pending.push_back(other),
                Err(_) => break,
            }
        }
        self.state.drawn = self.screen.draw(self.state.size, |buffer| draw::screen(&self.state, buffer))?;
        Ok(())
    }

    /// Returns whether to go on.
    fn handle(&mut self, event: Event) -> Result<bool> {
        match event {
            Event::Input(Input::Resize(..)) => {
                self.state.size = Screen::size();
                self.screen.forget();
            }
            Event::Input(input) => {
                if self.state.needs_current_frame(&input) {
                    self.draw_when_ready(TYPE_AHEAD)?;
                }
                if let Some(effect) = self.state.handle(input) {
                    return self.carry_out(effect);
                }
            }
            Event::Signal(SIGTSTP) => return self.carry_out(Effect::Suspend),
            Event::Signal(_) => return self.carry_out(Effect::Repaint),
            Event::Answered(request, answer) => self.state.receive(request, answer),
            Event::Saved(Ok(path)) => self.state.tell(format!("Wrote {}", path.display())),
            Event::Saved(Err(error)) => self.state.complain(error),
            Event::Loaded(_) => {}
        }
        Ok(true)
    }

    fn carry_out(&mut self, effect: Effect) -> Result<bool> {
        match effect {
            Effect::Quit => return Ok(false),
            Effect::Suspend => self.screen.suspend()?,
            Effect::Repaint => self.screen.retake()?,
            Effect::Copy(text) => self.screen.copy(&text)?,
            Effect::ToggleMouse => {
                let is_on = self.screen.toggle_mouse()?;
                self.state.tell(if is_on { "The mouse is on: click, drag and scroll." } else { "The mouse is off." });
            }
            Effect::Save(format) => self.save(format),
        }
        // A stopped job hears nothing of changes in size.
        self.state.size = Screen::size();
        Ok(true)
    }

    /// On a thread of its own, since later keys must not cancel it.
    fn save(&mut self, format: Format) {
        let state = &self.state;
        let (engine, selection, view, viewpoint) =
            (state.engine.clone(), state.selection.clone(), state.pane.view(), state.viewpoint());
        let write = move || {
            let bytes = report::render(&Answer::of(&engine, &selection, view), &viewpoint, format)?;
            files::create_new(&format!("quakescore-{view}"), format.extension(), &bytes)
        };
        let sender = self.sender.clone();
        self.saves.push(thread::spawn(move || drop(sender.send(Event::Saved(write())))));
    }

    /// Files that the user asked for are finished first. With the terminal back, Ctrl-C can still end that.
    fn finish(self) -> Result<()> {
        drop(self.screen);
        self.saves.into_iter().for_each(|save| drop(save.join()));
        let unseen = self.pending.into_iter().chain(self.events.try_iter());
        unseen
            .filter_map(|event| if let Event::Saved(saved) = event { saved.err() } else { None })
            .next()
            .map_or(Ok(()), Err)
    }
}
