//! Everything that the screen shows.

use std::collections::HashMap;
use std::ffi::OsString;
use std::sync::Arc;

use ratatui::layout::{Position, Size};

use super::draw::Drawn;
use super::map_cursor::Viewport;
use super::overlay::Overlay;
use super::worker::Request;
use super::{Pane, Start, Theme};
use crate::engine::{Engine, Roster, Selection};
use crate::study::Study;
use crate::support::text::shell_command;
use crate::support::{Error, Result};
use crate::views::page::{Ink, InkedText, Page, Viewpoint};
use crate::views::{Answer, Content, Standings, View};

pub struct State {
    pub engine: Arc<Engine>,
    /// Change it through [`Self::select`], which keeps `roster` and `history` in step.
    pub selection: Selection,
    pub roster: Roster,
    history: Vec<Selection>,
    pub pane: Pane,
    looks: HashMap<View, Viewpoint>,
    /// The model in front, which is the same in every pane.
    pub focus: Option<usize>,
    pub viewport: Viewport,
    pub overlay: Option<Overlay>,
    /// Takes the place of the verdict until the next key.
    pub message: Option<InkedText>,
    /// The newest result, which may be for an older request.
    answer: Option<(Request, Answer)>,
    /// Where the mouse button went down.
    pub grabbed: Option<Position>,
    pub drawn: Drawn,
    pub size: Size,
    pub theme: Theme,
    pub is_interactive: bool,
    /// The outcomes of each of the study's times, for the strip.
    pub seismicity: Vec<f64>,
    reading: Vec<OsString>,
}

impl State {
    pub fn new(engine: Arc<Engine>, start: Start, size: Size) -> Result<Self> {
        let Start { selection, pane, viewpoint, theme, reading } = start;
        let pane = pane.unwrap_or(if Pane::overview_fits(size) { Pane::Overview } else { Pane::View(View::Scores) });
        let study = engine.study();
        let mut seismicity = vec![0.0; study.windows.len()];
        study.outcomes.cases().iter().for_each(|case| seismicity[case.time as usize] += case.observed);
        Ok(Self {
            roster: Roster::new(study, &selection)?,
            engine,
            selection,
            history: Vec::new(),
            pane,
            focus: viewpoint.focus,
            looks: [(pane.view(), viewpoint)].into(),
            viewport: Viewport::default(),
            overlay: None,
            message: None,
            answer: None,
            grabbed: None,
            drawn: Drawn::default(),
            size,
            theme,
            is_interactive: true,
            seismicity,
            reading,
        })
    }

    pub fn study(&self) -> &Study {
        self.engine.study()
    }

    pub fn request(&self) -> Request {
        Request { selection: self.selection.clone(), pane: self.pane }
    }

    pub fn receive(&mut self, request: Request, answer: Answer) {
        self.answer = Some((request, answer));
    }

    pub fn is_computing(&self) -> bool {
        self.answer.as_ref().is_none_or(|(answered, _)| *answered != self.request())
    }

    pub fn standings(&self) -> Option<&Standings> {
        self.answer.as_ref()?.1.standings.as_deref().ok()
    }

    /// `None` until the view's first result is in.
    pub fn content(&self, view: View) -> Option<Result<&dyn Content, &Error>> {
        self.answer.as_ref()?.1.content_of(view)
    }

    pub fn look_at(&self, view: View) -> Viewpoint {
        Viewpoint { focus: self.focus, ..self.looks.get(&view).cloned().unwrap_or_default() }
    }

    pub fn viewpoint(&self) -> Viewpoint {
        self.look_at(self.pane.view())
    }

    pub fn look_mut(&mut self) -> &mut Viewpoint {
        self.looks.entry(self.pane.view()).or_default()
    }

    /// The page of the open view. The overview has no cursor, and so none.
    pub fn page(&self) -> Option<Page> {
        let Pane::View(view) = self.pane else { return None };
        Some(self.content(view)?.ok()?.page(&self.viewpoint()))
    }

    /// Changes the selection, unless that would name a model which is not there.
    pub fn try_select(&mut self, change: impl FnOnce(&mut Selection)) -> Result<()> {
        let mut selection = self.selection.clone();
        change(&mut selection);
        self.roster = Roster::new(self.study(), &selection)?;
        if selection.bounds != self.selection.bounds {
            self.viewport = Viewport::default();
            self.looks.entry(View::Map).or_default().place = None;
        }
        if selection != self.selection {
            self.history.push(std::mem::replace(&mut self.selection, selection));
        }
        Ok(())
    }

    pub fn select(&mut self, change: impl FnOnce(&mut Selection)) {
        self.try_select(change).unwrap_or_else(|error| self.complain(error));
    }

    pub fn undo(&mut self) {
        let Some(earlier) = self.history.pop() else { return self.tell("There is nothing to undo.") };
        let kept = self.history.len();
        self.select(|selection| *selection = earlier);
        self.history.truncate(kept);
    }

    pub fn tell(&mut self, text: impl AsRef<str>) {
        self.message = Some(InkedText::new(text, Ink::Accent).strong(true));
    }

    pub fn complain(&mut self, error: Error) {
        self.message = Some(InkedText::new(error.in_one_line(), Ink::Warning).strong(true));
    }

    /// The shell command that exports the open view.
    pub fn command(&self) -> String {
        let options = self.selection.arguments().into_iter().map(OsString::from);
        shell_command(&["export", &self.pane.view().to_string()], self.reading.iter().cloned().chain(options))
    }
}
