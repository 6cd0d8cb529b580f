//! The study's name and a tab for each question in the first row, and the open question's panes below the pane.

use ratatui::layout::Rect;
use ratatui::style::Modifier;

use crate::study::Study;
use crate::tui::draw::canvas::painter::{Painter, after, columns, shortened};
use crate::tui::keys::{Action, pane_letter};
use crate::tui::layout::{HitArea, Zone};
use crate::tui::pane::Pane;
use crate::tui::state::State;
use crate::views::page::{InkedText, Phrase, phrase};

struct Tab {
    title: &'static str,
    /// The key that opens it, which is underlined in the title.
    letter: Option<char>,
    opens: Pane,
    is_open: bool,
}

pub fn draw_topics(painter: &mut Painter, state: &State, row: Rect) {
    let mut tabs = Vec::new();
    if state.is_interactive {
        for panes in state.useful_panes().chunk_by(|a, b| a.topic() == b.topic()) {
            let title = panes[0].topic().word();
            tabs.push(Tab { title, letter: None, opens: panes[0], is_open: panes.contains(&state.pane) });
        }
    }
    let tabs_width: u16 = tabs.iter().map(|tab| columns(tab.title) + 2).sum();
    let name = painter.line(row, &study_name(state.study(), row.width.saturating_sub(tabs_width + 1)));
    draw(painter, &tabs, after(row, name.width));
}

/// In the lower edge of the frame, where they cost no row.
pub fn draw_panes(painter: &mut Painter, state: &State, mut row: Rect) {
    let mut panes = state.useful_panes();
    panes.retain(|pane| pane.topic() == state.pane.topic());
    if panes.len() < 2 {
        return;
    }
    for sharing in panes.chunk_by(|a, b| a.shared_by() == b.shared_by()) {
        let tab = |&pane: &Pane| Tab {
            title: pane.title(),
            letter: pane_letter(pane),
            opens: pane,
            is_open: pane == state.pane,
        };
        // The frame shows between two panes.
        row = after(draw(painter, &Vec::from_iter(sharing.iter().map(tab)), row), 2);
    }
}

/// Returns the rest of the row.
fn draw(painter: &mut Painter, tabs: &[Tab], mut row: Rect) -> Rect {
    for tab in tabs {
        let area = painter.line(row, &phrase![InkedText::from(format!(" {} ", tab.title)).strong(tab.is_open)]);
        if tab.is_open {
            painter.emphasise(area, Modifier::REVERSED);
        } else if let Some(at) = tab.letter.and_then(|letter| tab.title.to_uppercase().find(letter)) {
            painter.emphasise(Rect { width: 1, ..after(area, at as u16 + 1) }.intersection(area), Modifier::UNDERLINED);
        }
        // A tab lies over the frame of a tile, which answers the mouse too.
        painter.drawn.hit_areas.insert(0, HitArea { area, zone: Zone::Button(Action::Open(tab.opens)) });
        row = after(row, area.width);
    }
    row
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
