//! The help, the lists, the command and the prompts.

use itertools::Itertools;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::widgets::{Clear, Widget};

use super::painter::{Painter, wrap};
use super::{indented, table};
use crate::tui::Pane;
use crate::tui::keys::{self, Binding, Context};
use crate::tui::overlay::{Overlay, Prompt};
use crate::tui::state::State;
use crate::views::page::{Ink, InkedText, Phrase, TextTable, phrase};

pub fn draw(painter: &mut Painter, state: &State, overlay: &Overlay, area: Rect) {
    match overlay {
        Overlay::Help(top) => help(painter, *top, painter.buffer.area),
        Overlay::Models(row) => {
            let entry = |model: usize| {
                let is_on = state.roster.chosen.contains(&model);
                let status = if model == state.reference() {
                    "● reference"
                } else if is_on {
                    "● on"
                } else {
                    "○ off"
                };
                vec![
                    InkedText::label(&state.roster.contender(model)),
                    InkedText::new(status, if is_on { Ink::Plain } else { Ink::Faint }),
                ]
            };
            list(
                painter,
                "Models",
                TextTable::new(["Model", "Selected   "], (0..state.roster.names.len()).map(entry).collect()),
                *row,
                area,
            );
        }
        Overlay::Panes(row) => {
            let entry = |&pane: &Pane| {
                vec![pane.title().into(), String::from_iter(keys::shortcut(pane)).into(), pane.purpose().into()]
            };
            list(
                painter,
                "Panes: Enter opens",
                TextTable::new(["Pane", "Key", "Shows"], Pane::all().iter().map(entry).collect()),
                *row,
                area,
            );
        }
        Overlay::Command => {
            let note = InkedText::new("It is on the clipboard, if your terminal allows that.", Ink::Faint);
            text_box(painter, "The command for this view", &[phrase![state.command()], phrase![note]], area);
        }
        Overlay::Prompt(Prompt { question, before, after, error }) => {
            let (title, examples) = question.wording();
            let typed = phrase!["> ", before.as_str(), InkedText::new("█", Ink::Accent), after.as_str()];
            let error = error.iter().map(|error| phrase![InkedText::new(error.in_one_line(), Ink::Warning)]);
            let lines =
                [typed].into_iter().chain(error).chain([phrase![InkedText::new(examples, Ink::Faint)]]).collect_vec();
            text_box(painter, &format!("{title}: Enter applies, Esc cancels"), &lines, area);
        }
    }
}

/// A cleared frame in the middle of `area`, around so many columns and rows.
fn window(painter: &mut Painter, title: &str, (width, height): (u16, usize), area: Rect) -> Rect {
    let height = u16::try_from(height + 2).unwrap_or(u16::MAX);
    let area = area.centered(Constraint::Length(width.saturating_add(4)), Constraint::Length(height));
    Clear.render(area, painter.buffer);
    indented(painter.frame(area, &phrase![title], Ink::Accent))
}

fn text_box(painter: &mut Painter, title: &str, phrases: &[Phrase], area: Rect) {
    let width = area.width.saturating_sub(4);
    let lines = wrap(phrases, width);
    let inside = window(painter, title, (width, lines.len()), area);
    painter.lines(inside, &lines);
}

fn list(painter: &mut Painter, title: &str, list: TextTable, row: usize, area: Rect) {
    let list = TextTable { text_columns: list.header.len(), row: Some(row), ..list };
    let size = table::size(&list);
    let inside = window(painter, title, (size.width, size.height.into()), area);
    if !inside.is_empty() {
        table::draw(painter, &list, inside);
    }
}

fn help(painter: &mut Painter, top: usize, area: Rect) {
    const COLUMN: u16 = 38;
    let listed =
        keys::BINDINGS.iter().filter(|binding| binding.context != Context::ModelList && !binding.help.is_empty());
    let line = |binding: &Binding| {
        phrase![InkedText::new(format!("{:>9} ", binding.label), Ink::Accent).strong(true), binding.help]
    };
    let lines = listed.sorted_by_key(|binding| binding.context != Context::Everywhere).map(line).collect_vec();
    let count = (area.width.saturating_sub(4) / COLUMN).clamp(1, 2);
    let rows = lines.len().div_ceil(count.into());
    painter.drawn.hidden_help = (rows + 2).saturating_sub(area.height.into());
    let title = if painter.drawn.hidden_help > 0 { "Keys: arrows scroll, Esc closes" } else { "Keys: Esc closes" };
    let inside = window(painter, title, (count * COLUMN, rows), area);
    let top = top.min(painter.drawn.hidden_help);
    for (&column, lines) in
        Layout::horizontal(vec![Constraint::Fill(1); count.into()]).split(inside).iter().zip(lines.chunks(rows))
    {
        painter.lines(column, lines.get(top..).unwrap_or_default());
    }
}
