//! The frame of whatever lies over a pane.

use ratatui::layout::{Constraint, Rect};
use ratatui::widgets::{Clear, Widget};

use super::painter::{Painter, indented};
use crate::views::page::{Ink, phrase};

/// Draws a cleared frame in the middle of `area` around so many columns and rows, and returns the room inside.
pub fn popup(painter: &mut Painter, title: &str, width: u16, height: usize, area: Rect) -> Rect {
    let height = u16::try_from(height + 2).unwrap_or(u16::MAX);
    let area = area.centered(Constraint::Length(width.saturating_add(4)), Constraint::Length(height));
    Clear.render(area, painter.buffer);
    indented(painter.frame(area, &phrase![title], Ink::Accent))
}
