//! The help, the lists, the export command and the prompts.

use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::widgets::{Clear, Widget};

use super::painter::{Painter, indented, wrap};
use super::table;
use crate::tui::keys::{Availability, BINDINGS, Binding, pane_letter};
use crate::tui::pane::Pane;
use crate::tui::state::{Overlay, Prompt, State};
use crate::views::page::{Ink, InkedText, Phrase, TextTable, phrase};

const HELP_COLUMN_WIDTH: u16 = 38;

pub fn draw(painter: &mut Painter, state: &State, overlay: &Overlay, area: Rect) {
    match overlay {
        Overlay::Help { scrolled } => help(painter, *scrolled, painter.buffer.area),
        Overlay::Models { row } => {
            let rows = (0..state.roster.names.len()).map(|model| model_row(state, model)).collect();
            list(painter, "Models", TextTable::new(["Model", "Selected   "], rows), *row, area);
        }
        Overlay::Panes { row } => {
            let rows = Pane::all().iter().copied().map(pane_row).collect();
            list(painter, "Panes: Enter opens", TextTable::new(["Pane", "Key", "Shows"], rows), *row, area);
        }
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

fn pane_row(pane: Pane) -> Vec<InkedText> {
    vec![pane.title().into(), String::from_iter(pane_letter(pane)).into(), pane.purpose().into()]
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

/// Draws a cleared frame in the middle of `area` around so many columns and rows, and returns the room inside.
fn popup(painter: &mut Painter, title: &str, width: u16, height: usize, area: Rect) -> Rect {
    let height = u16::try_from(height + 2).unwrap_or(u16::MAX);
    let area = area.centered(Constraint::Length(width.saturating_add(4)), Constraint::Length(height));
    Clear.render(area, painter.buffer);
    indented(painter.frame(area, &phrase![title], Ink::Accent))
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

fn help(painter: &mut Painter, scrolled: usize, area: Rect) {
    let lines = help_lines();
    let column_count = (area.width.saturating_sub(4) / HELP_COLUMN_WIDTH).clamp(1, 2);
    let rows = lines.len().div_ceil(column_count.into());
    let hidden = (rows + 2).saturating_sub(area.height.into());
    painter.drawn.hidden_help = hidden;
    let title = if hidden > 0 { "Keys: arrows scroll, Esc closes" } else { "Keys: Esc closes" };
    let inside = popup(painter, title, column_count * HELP_COLUMN_WIDTH, rows, area);
    let columns = Layout::horizontal(vec![Constraint::Fill(1); column_count.into()]).split(inside);
    for (&column, lines) in columns.iter().zip(lines.chunks(rows)) {
        painter.lines(column, lines.get(scrolled.min(hidden)..).unwrap_or_default());
    }
}

/// The keys that work everywhere come first. The list of models has its keys in the footer.
fn help_lines() -> Vec<Phrase> {
    let mut listed: Vec<&Binding> = BINDINGS.iter().collect();
    listed.retain(|binding| binding.availability != Availability::ModelList && !binding.help.is_empty());
    listed.sort_by_key(|binding| binding.availability != Availability::Everywhere);
    listed.into_iter().map(help_line).collect()
}

fn help_line(binding: &Binding) -> Phrase {
    phrase![InkedText::new(format!("{:>9} ", binding.label), Ink::Accent).strong(true), binding.help]
}
