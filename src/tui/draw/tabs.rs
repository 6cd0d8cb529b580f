//! The first row: the study's name, and a tab for each main pane.

use ratatui::layout::Rect;
use ratatui::style::Modifier;

use super::painter::{Painter, after, columns, shortened};
use crate::study::Study;
use crate::tui::keys::{Action, pane_letter};
use crate::tui::layout::Zone;
use crate::tui::pane::Pane;
use crate::tui::state::State;
use crate::views::View;
use crate::views::page::{InkedText, Phrase, phrase};

struct PaneTab {
    title: &'static str,
    /// The key that opens it, which is underlined in the title.
    letter: Option<char>,
    on_click: Action,
    is_open: bool,
}

pub fn draw(painter: &mut Painter, state: &State, mut row: Rect) {
    let tabs = if state.is_interactive { tabs(state) } else { Vec::new() };
    let tabs_width: u16 = tabs.iter().map(|tab| columns(tab.title) + 2).sum();
    let name = painter.line(row, &study_name(state.study(), row.width.saturating_sub(tabs_width + 1)));
    row = after(row, name.width);
    for tab in tabs {
        let area = painter.line(row, &phrase![InkedText::from(format!(" {} ", tab.title)).strong(tab.is_open)]);
        if tab.is_open {
            painter.emphasise(area, Modifier::REVERSED);
        } else if let Some(at) = tab.letter.and_then(|letter| tab.title.to_uppercase().find(letter)) {
            painter.emphasise(Rect { width: 1, ..after(area, at as u16 + 1) }.intersection(area), Modifier::UNDERLINED);
        }
        painter.zone(area, Zone::Button(tab.on_click));
        row = after(row, area.width);
    }
}

/// The last tab stands for all panes that have none of their own.
fn tabs(state: &State) -> Vec<PaneTab> {
    let mut tabs = Vec::new();
    for &pane in Pane::all().iter().filter(|&&pane| has_tab(state, pane)) {
        let is_open = pane == state.pane;
        tabs.push(PaneTab { title: pane.title(), letter: pane_letter(pane), on_click: Action::Open(pane), is_open });
    }
    let is_open = !has_tab(state, state.pane);
    let title = if is_open { state.pane.title() } else { "More" };
    tabs.push(PaneTab { title, letter: None, on_click: Action::ListPanes, is_open });
    tabs
}

fn has_tab(state: &State, pane: Pane) -> bool {
    match pane {
        Pane::Overview => Pane::overview_fits(state.size) || state.pane == Pane::Overview,
        Pane::View(view) => view != View::Info && pane_letter(pane).is_some(),
    }
}

/// However little room there is, a synthetic study says that it is one.
fn study_name(study: &Study, room: u16) -> Phrase {
    const PROGRAM: &str = "quakescore  ";
    let title = study.title();
    let program = if room >= columns(&title).saturating_add(columns(PROGRAM)) { PROGRAM } else { "" };
    let name =
        if study.provenance.synthetic && columns(&title) > room { "synthetic".into() } else { shortened(&title, room) };
    phrase![InkedText::from(program).strong(true), name, " "]
}
