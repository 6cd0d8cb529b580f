//! Drawing. It reads the state, fills a buffer, and reports where it put what.

mod chart;
mod dots;
mod figure;
mod header;
mod map;
mod map_cells;
mod overlay;
mod page;
mod painter;
mod plot;
mod projection;
mod table;

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Position, Rect};
use unicode_width::UnicodeWidthStr;

use self::painter::Painter;
pub use self::projection::Projection;
use super::keys::{self, Action, Binding, Context};
use super::overlay::Overlay;
use super::state::State;
use super::worker::Request;
use super::{Pane, Theme};
use crate::views::page::{Ink, InkedText, Phrase, phrase};

/// What the mouse can act on.
#[derive(Debug, Clone, Copy)]
pub enum Zone {
    Button(Action),
    Strip,
    Map,
}

#[derive(Debug, Default)]
pub struct Drawn {
    /// The request whose result is shown, unless that was an older one's.
    pub request: Option<Request>,
    zones: Vec<(Rect, Zone)>,
    pub map: Option<Projection>,
    /// How many lines of the help did not fit.
    pub hidden_help: usize,
}

impl Drawn {
    pub fn zone(&self, at: Position) -> Option<(Rect, Zone)> {
        self.zones.iter().find(|(area, _)| area.contains(at)).copied()
    }
}

pub fn screen(state: &State, buffer: &mut Buffer) -> Drawn {
    let area = buffer.area;
    let mut painter = Painter::new(buffer, state.theme, state.viewport);
    let width = area.width.saturating_sub(2);
    let notices = painter::wrap(&header::notices(state), width);
    let verdict = state.standings().map(|standings| standings.verdict.clone()).unwrap_or_default();
    let mut status = painter::wrap(&[state.message.clone().map_or(verdict, |message| phrase![message])], width);
    if state.is_computing() {
        status = vec![phrase![InkedText::new("computing…", Ink::Accent).strong(true)]];
    }
    let heights = [3, notices.len().min(4), 0, status.len().clamp(1, 3), usize::from(state.is_interactive)];
    let mut constraints = heights.map(|height| Constraint::Length(height as u16));
    constraints[2] = Constraint::Fill(1);
    let [top, notice_area, body, status_area, footer] = Layout::vertical(constraints).areas(area);

    header::draw(&mut painter, state, top);
    painter.lines(indented(notice_area), &notices);
    match state.pane {
        Pane::Overview => page::overview(&mut painter, state, body),
        Pane::View(view) => page::single(&mut painter, state, view, body),
    }
    painter.lines(indented(status_area), &status);
    painter.line(indented(footer), &hints(state, width));
    if let Some(overlay) = &state.overlay {
        overlay::draw(&mut painter, state, overlay, body);
    }
    Drawn { request: (!state.is_computing()).then(|| state.request()), ..painter.finish() }
}

pub fn loading(theme: Theme, (stage, share): (String, f64), buffer: &mut Buffer) {
    let area = buffer.area.centered(Constraint::Max(60), Constraint::Length(4));
    let mut painter = Painter::new(buffer, theme, Default::default());
    let length = usize::from(area.width.saturating_sub(5));
    let done = (share * length as f64) as usize;
    let bar = phrase![
        InkedText::new("█".repeat(done), Ink::Accent),
        InkedText::new("░".repeat(length - done), Ink::Faint),
        format!(" {:3.0}%", 100.0 * share)
    ];
    painter.lines(
        area,
        &[
            phrase![InkedText::from("quakescore").strong(true)],
            phrase![stage],
            bar,
            phrase![InkedText::new("Ctrl-C stops.", Ink::Faint)],
        ],
    );
    painter.finish();
}

fn indented(area: Rect) -> Rect {
    area.inner(ratatui::layout::Margin::new(1, 0))
}

/// As many hints as fit. The last three, export, help and quit, always stay.
fn hints(state: &State, width: u16) -> Phrase {
    let in_model_list = matches!(state.overlay, Some(Overlay::Models(_)));
    let hinted = keys::active(state.pane, in_model_list).filter(|binding| !binding.hint.is_empty());
    let mut shown: Vec<&Binding> =
        hinted.filter(|binding| !in_model_list || binding.context == Context::ModelList).collect();
    let length = |shown: &[&Binding]| {
        shown.iter().map(|binding| binding.label.width() + binding.hint.width() + 3).sum::<usize>()
    };
    while shown.len() > 3 && length(&shown) > usize::from(width) + 2 {
        shown.remove(shown.len() - 4);
    }
    let hint = |binding: &&Binding| {
        [InkedText::from(binding.label).strong(true), InkedText::new(format!(" {}  ", binding.hint), Ink::Faint)]
    };
    Phrase(shown.iter().flat_map(hint).collect())
}
