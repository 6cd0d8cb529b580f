//! The help, the lists, the export command and the prompts.

use itertools::Itertools;
use ratatui::layout::{Position, Rect};
use ratatui::style::Modifier;

use super::help;
use crate::tui::draw::canvas::painter::{Painter, popup, width, wrap};
use crate::tui::draw::figures::table;
use crate::tui::keys::pane_letter;
use crate::tui::pane::Pane;
use crate::tui::state::{Overlay, Prompt, State};
use crate::views::page::{Ink, InkedText, Phrase, TextTable, phrase};

/// `cut_words` are those of the pane below, if it had no room for all of them.
pub fn draw(painter: &mut Painter, state: &State, overlay: &Overlay, cut_words: &[Phrase], area: Rect) {
    match overlay {
        Overlay::Help { scrolled } => help::draw(painter, state.pane, cut_words, *scrolled, painter.buffer.area),
        Overlay::Models { row } => {
            let rows = (0..state.selected_models.names.len()).map(|model| model_row(state, model)).collect();
            list(painter, "Models", TextTable::new(["Model", "Selected   "], rows), *row, area);
        }
        Overlay::Panes { row } => draw_pane_list(painter, Pane::all()[*row], painter.buffer.area),
        Overlay::ExportCommand => {
            let note = InkedText::new("It is on the clipboard, if your terminal allows that.", Ink::Faint);
            text_box(painter, "The command for this view", &[phrase![state.export_command()], phrase![note]], area);
        }
        Overlay::Prompt(prompt) => {
            let title = format!("{}: Enter applies, Esc cancels", prompt.question.title());
            text_box(painter, &title, &prompt_lines(prompt), area);
        }
    }
}

fn model_row(state: &State, model: usize) -> Vec<InkedText> {
    let status = if model == state.reference() {
        InkedText::from("● reference")
    } else if state.selected_models.chosen.contains(&model) {
        InkedText::from("● on")
    } else {
        InkedText::new("○ off", Ink::Faint)
    };
    vec![InkedText::label(&state.selected_models.named(model)), status]
}

fn prompt_lines(prompt: &Prompt) -> Vec<Phrase> {
    let cursor = InkedText::new("█", Ink::Accent);
    let mut lines = vec![phrase!["> ", prompt.before_cursor(), cursor, prompt.after_cursor()]];
    if let Some(error) = &prompt.error {
        lines.push(phrase![InkedText::new(error.in_one_line(), Ink::Warning)]);
    }
    lines.push(phrase![InkedText::new(prompt.question.examples(), Ink::Faint)]);
    lines
}

fn text_box(painter: &mut Painter, title: &str, phrases: &[Phrase], area: Rect) {
    let width = area.width.saturating_sub(4);
    let lines = wrap(phrases, width);
    let inside = popup(painter, title, width, lines.len(), area);
    painter.lines(inside, &lines);
}

fn list(painter: &mut Painter, title: &str, entries: TextTable, row: usize, area: Rect) {
    let entries = TextTable { text_columns: entries.header.len(), row: Some(row), ..entries };
    let size = table::size(&entries);
    let inside = popup(painter, title, size.width, size.height.into(), area);
    if !inside.is_empty() {
        table::draw(painter, &entries, inside);
    }
}

fn draw_pane_list(painter: &mut Painter, chosen: Pane, area: Rect) {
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
