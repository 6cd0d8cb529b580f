//! The help, the lists, the export command and the prompts.

use ratatui::layout::Rect;

use super::painter::{Painter, wrap};
use super::popup::popup;
use super::{help, pane_list, table};
use crate::tui::pane::Pane;
use crate::tui::state::{Overlay, Prompt, State};
use crate::views::page::{Ink, InkedText, Phrase, TextTable, phrase};

/// `cut_words` are those of the pane below, if it had no room for all of them.
pub fn draw(painter: &mut Painter, state: &State, overlay: &Overlay, cut_words: &[Phrase], area: Rect) {
    match overlay {
        Overlay::Help { scrolled } => help::draw(painter, state.pane, cut_words, *scrolled, painter.buffer.area),
        Overlay::Models { row } => {
            let rows = (0..state.roster.names.len()).map(|model| model_row(state, model)).collect();
            list(painter, "Models", TextTable::new(["Model", "Selected   "], rows), *row, area);
        }
        Overlay::Panes { row } => pane_list::draw(painter, Pane::all()[*row], painter.buffer.area),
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
    } else if state.roster.chosen.contains(&model) {
        InkedText::from("● on")
    } else {
        InkedText::new("○ off", Ink::Faint)
    };
    vec![InkedText::label(&state.roster.contender(model)), status]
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
