//! The list of all panes, under the questions that they answer.

use itertools::Itertools;
use ratatui::layout::{Position, Rect};
use ratatui::style::Modifier;

use super::painter::{Painter, width};
use super::popup::popup;
use crate::tui::keys::pane_letter;
use crate::tui::pane::Pane;
use crate::views::page::{Ink, InkedText, Phrase, phrase};

pub fn draw(painter: &mut Painter, chosen: Pane, area: Rect) {
    let mut lines = Vec::new();
    let mut cursor = 0;
    for (topic, panes) in &Pane::all().iter().copied().chunk_by(|pane| pane.topic()) {
        lines.push(phrase![InkedText::from(topic.question()).strong(true)]);
        for pane in panes {
            if pane == chosen {
                cursor = lines.len();
            }
            lines.push(line(pane));
        }
    }
    let inside = popup(painter, "Panes: Enter opens", lines.iter().map(width).max().unwrap_or(0), lines.len(), area);
    if inside.is_empty() {
        return;
    }
    let capacity = usize::from(inside.height);
    let first = cursor.saturating_sub(capacity / 2).min(lines.len().saturating_sub(capacity));
    painter.lines(inside, &lines[first..]);
    painter.emphasise(Rect { y: inside.y + (cursor - first) as u16, height: 1, ..inside }, Modifier::REVERSED);
    if first > 0 {
        painter.mark(Position::new(inside.right(), inside.y), '▲', Ink::Accent);
    }
    if first + capacity < lines.len() {
        painter.mark(Position::new(inside.right(), inside.bottom() - 1), '▼', Ink::Accent);
    }
}

fn line(pane: Pane) -> Phrase {
    let key = InkedText::new(format!(" {} ", pane_letter(pane).unwrap_or(' ')), Ink::Accent).strong(true);
    phrase![key, format!("{:16}", pane.title()), pane.purpose()]
}
