//! What is shown while the study loads.

use ratatui::buffer::Buffer;
use ratatui::layout::Constraint;
use ratatui::widgets::{LineGauge, Widget};

use super::painter::{Painter, take_top};
use crate::support::{Progress, StageProgress};
use crate::tui::layout::Viewport;
use crate::tui::theme::Theme;
use crate::views::page::{Ink, InkedText, phrase};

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
