//! A whole frame, from the header to the footer.

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout};
use ratatui::widgets::{LineGauge, Widget};
use unicode_width::UnicodeWidthStr;

use super::{header, overlay, tabs};
use crate::support::{Progress, StageProgress};
use crate::tui::draw::canvas::painter::{Painter, indented, take_top, wrap};
use crate::tui::draw::panes::{overview, page};
use crate::tui::keys::{Availability, Binding, Keymap};
use crate::tui::layout::{Drawn, Viewport};
use crate::tui::pane::Pane;
use crate::tui::state::State;
use crate::tui::theme::Theme;
use crate::views::Standings;
use crate::views::page::{Ink, InkedText, Phrase, phrase};

pub fn screen(state: &State, buffer: &mut Buffer) -> Drawn {
    let area = buffer.area;
    let mut painter = Painter::new(buffer, state.theme, state.viewport);
    let width = area.width.saturating_sub(2);
    let notices = wrap(&header::notices(state), width);
    let status = status(state, width);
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
    painter.line(indented(hint_area), &hints(state.keymap(), width));
    if let Some(overlay) = &state.overlay {
        overlay::draw(&mut painter, state, overlay, &cut_words, body);
    }
    Drawn { request: (!state.is_computing()).then(|| state.request()), ..painter.finish() }
}

/// The last hints, which are export, help and quit, stay however little room there is.
const LASTING_HINTS: usize = 3;

pub fn status(state: &State, width: u16) -> Vec<Phrase> {
    if state.is_computing() {
        return vec![phrase![InkedText::new("computing…", Ink::Accent).strong(true)]];
    }
    let text = match &state.message {
        Some(message) => phrase![message.clone()],
        None => state.standings().map(Standings::verdict).unwrap_or_default(),
    };
    wrap(&[text], width)
}

/// As many hints as fit.
pub fn hints(keymap: Keymap, width: u16) -> Phrase {
    let mut shown: Vec<&Binding> = keymap.bindings().filter(|binding| !binding.hint.is_empty()).collect();
    if matches!(keymap, Keymap::ModelListOver(_)) {
        shown.retain(|binding| binding.availability == Availability::ModelList);
    }
    // The two blanks after the last hint need no room.
    while shown.len() > LASTING_HINTS && hints_width(&shown) > usize::from(width) + 2 {
        shown.remove(shown.len() - LASTING_HINTS - 1);
    }
    let mut texts = Vec::new();
    for binding in shown {
        texts.push(InkedText::from(binding.label).strong(true));
        texts.push(InkedText::new(format!(" {}  ", binding.hint), Ink::Faint));
    }
    Phrase(texts)
}

fn hints_width(bindings: &[&Binding]) -> usize {
    bindings.iter().map(|binding| binding.label.width() + binding.hint.width() + 3).sum()
}

pub fn loading(theme: Theme, progress: &Progress, buffer: &mut Buffer) {
    let StageProgress { stage, share } = progress.read();
    let mut area = buffer.area.centered(Constraint::Max(60), Constraint::Length(4));
    let mut painter = Painter::new(buffer, theme, Viewport::default());
    painter.line(take_top(&mut area, 1), &phrase![InkedText::from("quakescore").strong(true)]);
    painter.text(take_top(&mut area, 1), &stage, Ink::Plain);
    LineGauge::default()
        .ratio(share)
        .filled_symbol("█")
        .filled_style(theme.ink(Ink::Accent))
        .unfilled_symbol("░")
        .unfilled_style(theme.ink(Ink::Faint))
        .render(take_top(&mut area, 1), painter.buffer);
    painter.text(area, "Ctrl-C stops.", Ink::Faint);
    painter.finish();
}
