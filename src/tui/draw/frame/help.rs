//! The help: how to read the open pane, what its terms mean, and the keys.

use itertools::Itertools;
use ratatui::layout::Rect;

use crate::tui::draw::canvas::painter::{Painter, popup, width, wrap};
use crate::tui::keys::{Binding, KeyGroup, Keymap};
use crate::tui::pane::Pane;
use crate::views::page::{Ink, InkedText, Phrase, phrase};

const COLUMN_WIDTH: u16 = 38;

/// Terms and keys stand flush right in so many columns.
const LABEL_WIDTH: usize = 9;

pub fn draw(painter: &mut Painter, pane: Pane, cut_words: &[Phrase], scrolled: usize, area: Rect) {
    let column_count = (area.width.saturating_sub(4) / COLUMN_WIDTH).clamp(1, 3);
    let room = column_count * COLUMN_WIDTH;
    let mut lines = guide_lines(pane, room);
    if !cut_words.is_empty() {
        lines.extend([Phrase::default(), heading("All that the pane says")]);
        lines.extend(wrap(cut_words, room));
    }
    lines.extend(side_by_side(&key_columns(pane, column_count.into())));
    let hidden = (lines.len() + 2).saturating_sub(area.height.into());
    painter.drawn.hidden_help = hidden;
    let title = if hidden > 0 { "Help: arrows scroll to all keys, Esc closes" } else { "Help: Esc closes" };
    let inside = popup(painter, title, room, lines.len(), area);
    painter.lines(inside, &lines[scrolled.min(hidden)..]);
}

fn heading(text: &str) -> Phrase {
    phrase![InkedText::from(text).strong(true)]
}

fn label(text: &str) -> InkedText {
    InkedText::new(text, Ink::Accent).strong(true)
}

fn guide_lines(pane: Pane, room: u16) -> Vec<Phrase> {
    let guide = pane.guide();
    let title = heading(&format!("{}: {}", pane.title(), pane.topic().question()));
    let mut lines = wrap(&[title, phrase![guide.reading]], room);
    let indent = guide.terms.iter().map(|term| term.name.len()).fold(LABEL_WIDTH, usize::max);
    for term in guide.terms {
        let meaning = wrap(&[phrase![term.meaning]], room - indent as u16 - 1);
        for (row, line) in meaning.into_iter().enumerate() {
            let name = if row == 0 { term.name } else { "" };
            lines.push(phrase![label(&format!("{name:>indent$} "))].and(line));
        }
    }
    lines
}

/// Whole groups of keys, shared out so that the columns are about equally long.
fn key_columns(pane: Pane, count: usize) -> Vec<Vec<Phrase>> {
    let groups = KeyGroup::ALL.map(|group| group_lines(pane, group));
    let even_share = groups.iter().map(Vec::len).sum::<usize>().div_ceil(count);
    let mut columns = vec![Vec::new(); count];
    let mut lines_before = 0;
    for group in groups {
        let middle = lines_before + group.len() / 2;
        lines_before += group.len();
        columns[(middle / even_share).min(count - 1)].extend(group);
    }
    columns
}

/// Only the keys that work in this pane.
fn group_lines(pane: Pane, group: KeyGroup) -> Vec<Phrase> {
    let bindings = Keymap::Pane(pane).bindings().filter(|binding| binding.group == group).collect_vec();
    let mut lines = vec![Phrase::default(), heading(group.title())];
    lines.extend(bindings.into_iter().map(key_line));
    lines
}

fn key_line(binding: &Binding) -> Phrase {
    phrase![label(&format!("{:>LABEL_WIDTH$} ", binding.label)), binding.help]
}

fn side_by_side(columns: &[Vec<Phrase>]) -> Vec<Phrase> {
    let mut lines = vec![Phrase::default(); columns.iter().map(Vec::len).max().unwrap_or(0)];
    for (position, column) in columns.iter().enumerate() {
        for (line, cell) in lines.iter_mut().zip(column) {
            let padding = (position * usize::from(COLUMN_WIDTH)).saturating_sub(width(line).into());
            line.push(" ".repeat(padding).into());
            *line = std::mem::take(line).and(cell.clone());
        }
    }
    lines
}
