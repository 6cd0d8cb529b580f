//! The selection with its history, the open pane, and the newest result.

use std::collections::HashMap;
use std::ffi::OsString;
use std::sync::Arc;

use ratatui::layout::{Position, Size};

use super::bookmark::Bookmark;
use super::period::SelectedPeriod;
use super::prompt::Overlay;
use super::results::{Answered, Results};
use crate::comparison::Comparison;
use crate::engine::{SelectedModels, Selection};
use crate::stats::verdict::Level;
use crate::study::Study;
use crate::support::settings::Settings;
use crate::support::text::shell_command;
use crate::support::{Error, Result};
use crate::tui::keys::Keymap;
use crate::tui::launch::Launch;
use crate::tui::layout::{Drawn, Viewport};
use crate::tui::pane::{Pane, PaneRequest};
use crate::tui::theme::Theme;
use crate::views::page::{Ink, InkedText, Page, Sheet, Viewpoint};
use crate::views::{Content, Standings, StudyOffer, View};

pub struct State {
    pub comparison: Arc<Comparison>,
    /// Change it through [`Self::select`], which keeps `selected_models` and `history` in step.
    pub selection: Selection,
    pub selected_models: SelectedModels,
    pub(super) history: Vec<Selection>,
    pub pane: Pane,
    pub(super) viewpoints: HashMap<View, Viewpoint>,
    /// The model in front, which is the same in every pane.
    pub focus: Option<usize>,
    /// How pictures are saved, in every pane.
    sheet: Sheet,
    pub viewport: Viewport,
    pub overlay: Option<Overlay>,
    /// Takes the place of the verdict until the next key.
    pub message: Option<InkedText>,
    /// They may be for an older request.
    results: Results,
    /// Where the mouse button went down.
    pub grabbed: Option<Position>,
    pub drawn: Drawn,
    pub size: Size,
    pub theme: Theme,
    pub is_interactive: bool,
    /// The outcomes of each of the study's times, for the strip.
    pub seismicity: Vec<f64>,
    input_words: Vec<OsString>,
    pub follow: Follow,
    pub freshness: Freshness,
    pub(super) edition: usize,
    /// What the cursor was on when the study changed, until the first result for the new one is in.
    pub(super) bookmark: Option<Bookmark>,
}

impl State {
    pub fn new(launch: Launch, size: Size) -> Result<Self> {
        let Launch { comparison, selection, pane, viewpoint, theme, input_words } = launch;
        let pane = pane.unwrap_or(if Pane::overview_fits(size) { Pane::Overview } else { Pane::View(View::Scores) });
        let study = comparison.study();
        Ok(Self {
            selected_models: SelectedModels::new(study, &selection)?,
            seismicity: seismicity(study),
            comparison,
            selection,
            history: Vec::new(),
            pane,
            focus: viewpoint.focus,
            sheet: viewpoint.sheet,
            viewpoints: [(pane.view(), viewpoint)].into(),
            viewport: Viewport::default(),
            overlay: None,
            message: None,
            results: Results::default(),
            grabbed: None,
            drawn: Drawn::default(),
            size,
            theme,
            is_interactive: true,
            input_words,
            follow: Follow::Off,
            freshness: Freshness::AsLastRead,
            edition: 0,
            bookmark: None,
        })
    }

    pub fn start_following(&mut self) {
        self.follow = Follow::On;
        self.selection.level.get_or_insert(Level::FOR_MANY_LOOKS);
    }

    pub fn study(&self) -> &Study {
        self.comparison.study()
    }

    pub fn views(&self) -> Vec<View> {
        self.pane.views(self.study(), &self.selection, &self.selected_models)
    }

    /// Those that have something to show, or are open anyway. The overview must fit.
    pub fn useful_panes(&self) -> Vec<Pane> {
        let offer = StudyOffer::new(self.study(), &self.selection, &self.selected_models);
        let is_useful = |pane: Pane| match pane {
            Pane::Overview => Pane::overview_fits(self.size),
            Pane::View(view) => offer.has_something_for(view),
        };
        Pane::all().iter().copied().filter(|&pane| pane == self.pane || is_useful(pane)).collect()
    }

    /// Those that `Tab` stops at: of the views that share a pane, the open one or else the first.
    pub fn tab_stops(&self) -> Vec<Pane> {
        let useful = self.useful_panes();
        let shared = useful.chunk_by(|a, b| a.shared_by() == b.shared_by());
        shared.map(|views| if views.contains(&self.pane) { self.pane } else { views[0] }).collect()
    }

    /// The view that follows the open one in its pane. It is the open one itself if that is alone.
    pub fn next_in_pane(&self) -> Pane {
        let sharing = self.useful_panes().into_iter().filter(|pane| pane.shared_by() == self.pane.shared_by());
        sharing.cycle().skip_while(|&pane| pane != self.pane).nth(1).unwrap_or(self.pane)
    }

    pub fn request(&self) -> PaneRequest {
        PaneRequest { selection: self.selection.clone(), pane: self.pane, views: self.views(), edition: self.edition }
    }

    pub fn receive(&mut self, answered: Answered) {
        if answered.request.edition != self.edition {
            return;
        }
        self.results.receive(answered);
        if let Some(bookmark) = self.bookmark.take()
            && bookmark.pane == self.pane
            && let Some(content) = self.content(self.pane.view()).and_then(Result::ok)
        {
            *self.viewpoint_mut() = bookmark.find(content, self.viewpoint(), &self.selected_models.names);
        }
    }

    pub fn is_computing(&self) -> bool {
        !self.results.are_complete_for(&self.request())
    }

    pub fn lags_behind(&self, view: View) -> bool {
        self.results.lags_behind(view)
    }

    pub fn standings(&self) -> Option<&Standings> {
        self.results.standings()
    }

    /// `None` until the view's first result is in.
    pub fn content(&self, view: View) -> Option<Result<&dyn Content, &Error>> {
        self.results.content(view)
    }

    pub fn viewpoint_of(&self, view: View) -> Viewpoint {
        Viewpoint { focus: self.focus, sheet: self.sheet, ..self.viewpoints.get(&view).cloned().unwrap_or_default() }
    }

    pub fn viewpoint(&self) -> Viewpoint {
        self.viewpoint_of(self.pane.view())
    }

    pub fn viewpoint_mut(&mut self) -> &mut Viewpoint {
        self.viewpoints.entry(self.pane.view()).or_default()
    }

    /// The reference's position among all models.
    pub fn reference(&self) -> usize {
        self.selected_models.chosen[self.selected_models.reference]
    }

    pub fn period(&self) -> SelectedPeriod<'_> {
        SelectedPeriod::of(&self.study().windows, self.selection.from, self.selection.to)
    }

    pub fn keymap(&self) -> Keymap {
        match self.overlay {
            Some(Overlay::Models { .. }) => Keymap::ModelListOver(self.pane),
            _ => Keymap::Pane(self.pane),
        }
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
        if self.follow == Follow::On {
            selection.level.get_or_insert(Level::FOR_MANY_LOOKS);
        }
        self.selected_models = SelectedModels::new(self.study(), &selection)?;
        if selection.bounds != self.selection.bounds {
            self.viewport = Viewport::default();
            self.viewpoints.entry(View::Map).or_default().place = None;
        }
        if selection != self.selection {
            self.history.push(std::mem::replace(&mut self.selection, selection));
        }
        Ok(())
    }

    pub fn select(&mut self, change: impl FnOnce(&mut Selection)) {
        if let Err(error) = self.try_select(change) {
            self.complain(error);
        }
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
    pub fn export_command(&self) -> String {
        let options = self.selection.arguments();
        shell_command(&["export", &self.pane.view().to_string()], self.input_words.iter().cloned().chain(options))
    }
}

pub(super) fn seismicity(study: &Study) -> Vec<f64> {
    let mut seismicity = vec![0.0; study.windows.len()];
    for case in study.outcomes.cases() {
        seismicity[case.time as usize] += case.observed;
    }
    seismicity
}

/// Whether the inputs are read again whenever they change.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Follow {
    On,
    Off,
}

#[derive(Debug)]
pub enum Freshness {
    AsLastRead,
    Reading,
    /// The last attempt failed, so the study is an older one.
    Unreadable(Error),
}
