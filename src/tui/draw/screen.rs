//! A whole frame, from the header to the footer.

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout};

use super::painter::{Painter, indented, wrap};
use super::{footer, header, overlay, overview, page, tabs};
use crate::tui::layout::Drawn;
use crate::tui::pane::Pane;
use crate::tui::state::State;

pub fn screen(state: &State, buffer: &mut Buffer) -> Drawn {
    let area = buffer.area;
    let mut painter = Painter::new(buffer, state.theme, state.viewport);
    let width = area.width.saturating_sub(2);
    let notices = wrap(&header::notices(state), width);
    let status = footer::status(state, width);
    let [header_area, notice_area, body, status_area, hint_area] = Layout::vertical([
        Constraint::Length(3),
        Constraint::Length(notices.len().min(4) as u16),
        Constraint::Fill(1),
        Constraint::Length(status.len().clamp(1, 3) as u16),
        Constraint::Length(u16::from(state.is_interactive)),
    ])
    .areas(area);

    header::draw(&mut painter, state, indented(header_area));
    painter.lines(indented(notice_area), &notices);
    let mut cut_words = Vec::new();
    match state.pane {
        Pane::Overview => overview::draw(&mut painter, state, body),
        Pane::View(view) => cut_words = page::single(&mut painter, state, view, body),
    }
    if state.is_interactive {
        tabs::draw_panes(&mut painter, state, indented(body.rows().next_back().unwrap_or_default()));
    }
    painter.lines(indented(status_area), &status);
    painter.line(indented(hint_area), &footer::hints(state.keymap(), width));
    if let Some(overlay) = &state.overlay {
        overlay::draw(&mut painter, state, overlay, &cut_words, body);
    }
    Drawn { request: (!state.is_computing()).then(|| state.request()), ..painter.finish() }
}
