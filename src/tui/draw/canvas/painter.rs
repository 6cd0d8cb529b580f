//! Writing text and symbols into a buffer. Whatever falls outside its area is cut, so no size can panic.

use std::borrow::Cow;

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Margin, Position, Rect};
use ratatui::style::{Modifier, Style};
use ratatui::widgets::{Block, Clear, Widget};
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use crate::tui::layout::{Drawn, HitArea, Viewport, Zone};
use crate::tui::theme::Theme;
use crate::views::page::{Ink, InkedText, Phrase, phrase};

pub struct Painter<'a> {
    pub buffer: &'a mut Buffer,
    pub theme: Theme,
    pub viewport: Viewport,
    pub drawn: Drawn,
    /// Set when the page in hand has no room for all its charts.
    pub shown_charts: Option<ShownCharts>,
}

pub struct ShownCharts {
    pub shown: usize,
    pub all: usize,
}

impl<'a> Painter<'a> {
    pub fn new(buffer: &'a mut Buffer, theme: Theme, viewport: Viewport) -> Self {
        Self { buffer, theme, viewport, drawn: Drawn::default(), shown_charts: None }
    }

    pub fn finish(self) -> Drawn {
        self.theme.restrict(self.buffer);
        self.drawn
    }

    pub fn zone(&mut self, area: Rect, zone: Zone) {
        self.drawn.hit_areas.push(HitArea { area, zone });
    }

    /// Replaces a cell, style and all.
    pub fn put(&mut self, at: impl Into<Position>, symbol: char, style: Style) {
        if let Some(cell) = self.buffer.cell_mut(at) {
            cell.reset();
            cell.set_char(symbol).set_style(style);
        }
    }

    pub fn mark(&mut self, at: impl Into<Position>, symbol: char, ink: Ink) {
        self.put(at, symbol, self.theme.ink(ink));
    }

    pub fn is_blank(&self, at: impl Into<Position>) -> bool {
        self.buffer.cell(at).is_some_and(|cell| cell.symbol() == " ")
    }

    pub fn emphasise(&mut self, area: Rect, modifier: Modifier) {
        self.buffer.set_style(area, modifier);
    }

    /// Writes on the first row of `area`, and returns the part of it that was written on.
    pub fn line(&mut self, area: Rect, phrase: &Phrase) -> Rect {
        let area = area.intersection(self.buffer.area);
        if area.is_empty() {
            return Rect { width: 0, ..area };
        }
        let phrase = &squeezed(phrase, area.width);
        let written = Rect { width: width(phrase).min(area.width), height: 1, ..area };
        written.positions().for_each(|at| self.buffer[at].reset());
        let is_cut = is_too_long(phrase, area.width);
        let end = area.right() - u16::from(is_cut);
        let mut x = area.x;
        for inked in phrase.texts() {
            let room = usize::from(end - x);
            (x, _) = self.buffer.set_stringn(x, area.y, inked.text(), room, self.theme.style(inked));
        }
        if is_cut {
            self.mark(Position::new(end, area.y), '…', Ink::Faint);
        }
        written
    }

    pub fn text(&mut self, area: Rect, text: &str, ink: Ink) -> Rect {
        self.line(area, &phrase![InkedText::new(text, ink)])
    }

    pub fn flush_right(&mut self, area: Rect, phrase: &Phrase) -> Rect {
        self.line(after(area, area.width.saturating_sub(width(phrase))), phrase)
    }

    pub fn lines(&mut self, area: Rect, lines: &[Phrase]) {
        for (row, line) in area.rows().zip(lines) {
            self.line(row, line);
        }
    }

    /// Draws a border with a title, and returns the room inside it.
    pub fn frame(&mut self, area: Rect, title: &Phrase, ink: Ink) -> Rect {
        let border = Block::bordered().border_style(self.theme.ink(ink));
        let inside = border.inner(area);
        border.render(area, self.buffer);

        self.line(indented(area), &phrase![" "].and(title.strong()).and(phrase![" "]));
        inside
    }
}

/// An area without its first and last column.
pub fn indented(area: Rect) -> Rect {
    area.inner(Margin::new(1, 0))
}

/// What is left of an area after its first columns.
pub fn after(area: Rect, columns: u16) -> Rect {
    let columns = columns.min(area.width);
    Rect { x: area.x + columns, width: area.width - columns, ..area }
}

/// Takes the first rows off an area.
pub fn take_top(area: &mut Rect, rows: u16) -> Rect {
    let top = Rect { height: rows.min(area.height), ..*area };
    *area = Rect { y: top.bottom(), height: area.height - top.height, ..*area };
    top
}

/// Takes the last rows off an area.
pub fn take_bottom(area: &mut Rect, rows: u16) -> Rect {
    let rows = rows.min(area.height);
    area.height -= rows;
    Rect { y: area.bottom(), height: rows, ..*area }
}

pub fn columns(text: &str) -> u16 {
    text.width().try_into().unwrap_or(u16::MAX)
}

pub fn width(phrase: &Phrase) -> u16 {
    phrase.texts().iter().map(|inked| columns(inked.text())).fold(0, u16::saturating_add)
}

/// Blanks at its end need no room.
fn is_too_long(phrase: &Phrase, room: u16) -> bool {
    width(phrase) > room && columns(phrase.to_string().trim_end()) > room
}

/// The first words of a phrase, as many as fit, and no blank after them.
pub fn cut_off(phrase: &Phrase, room: u16) -> Phrase {
    let mut kept = phrase.wrapped(room.into()).into_iter().next().unwrap_or_default();
    if let Some(last) = kept.0.last_mut() {
        *last = InkedText::new(last.text().trim_end(), last.ink).strong(last.strong);
    }
    kept
}

/// Shortens the names of models in a phrase that is too long, since its numbers matter more.
fn squeezed(phrase: &Phrase, room: u16) -> Cow<'_, Phrase> {
    let names = phrase.texts().iter().filter(|inked| inked.ink.is_model()).count() as u16;
    let excess = width(phrase).saturating_sub(room);
    if names == 0 || !is_too_long(phrase, room) {
        return Cow::Borrowed(phrase);
    }
    let mut squeezed = Phrase::default();
    for inked in phrase.texts() {
        if inked.ink.is_model() {
            let room = columns(inked.text()).saturating_sub(excess.div_ceil(names)).max(10);
            squeezed.push(InkedText::new(shortened(inked.text(), room), inked.ink).strong(inked.strong));
        } else {
            squeezed.push(inked.clone());
        }
    }
    Cow::Owned(squeezed)
}

/// Cuts the middle out of a long text, since names of models tend to differ at either end.
pub fn shortened(text: &str, room: u16) -> String {
    if columns(text) <= room {
        return text.into();
    }
    let room = usize::from(room.saturating_sub(1));
    let start = fitting(text.chars(), room - room / 3);
    let end = fitting(text.chars().rev(), room / 3);
    start.into_iter().chain(['…']).chain(end.into_iter().rev()).collect()
}

/// The first characters, as many as fit.
fn fitting(characters: impl Iterator<Item = char>, room: usize) -> Vec<char> {
    let mut taken = Vec::new();
    let mut used = 0;
    for character in characters {
        used += character.width().unwrap_or(0);
        if used > room {
            break;
        }
        taken.push(character);
    }
    taken
}

pub fn wrap(phrases: &[Phrase], room: u16) -> Vec<Phrase> {
    phrases.iter().flat_map(|phrase| phrase.wrapped(room.into())).collect()
}

/// Draws a cleared frame in the middle of `area` around so many columns and rows, and returns the room inside.
pub fn popup(painter: &mut Painter, title: &str, width: u16, height: usize, area: Rect) -> Rect {
    let height = u16::try_from(height + 2).unwrap_or(u16::MAX);
    let area = area.centered(Constraint::Length(width.saturating_add(4)), Constraint::Length(height));
    Clear.render(area, painter.buffer);
    indented(painter.frame(area, &phrase![title], Ink::Accent))
}
