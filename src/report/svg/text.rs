//! Text in pictures. The reader's font is unknown, so widths are generous estimates.

use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};
use unicode_width::UnicodeWidthStr;

use super::{Area, Drawing, colour};
use crate::views::page::{Ink, InkedText, Phrase};

pub const LINE: u32 = 40;
const CHARACTER: u32 = 16;

pub fn font(ink: Ink) -> TextStyle<'static> {
    ("sans-serif", 32).into_font().color(&colour(ink))
}

pub fn width(text: &str) -> u32 {
    text.width() as u32 * CHARACTER
}

/// Writes a piece with its middle at the height of `at`.
pub fn write(area: &Area, piece: &InkedText, at: (i32, i32), side: HPos) -> Drawing {
    let mut style = font(piece.ink).pos(Pos::new(side, VPos::Center));
    style.font = style.font.style(if piece.strong { FontStyle::Bold } else { FontStyle::Normal });
    if piece.text().is_empty() { Ok(()) } else { area.draw_text(piece.text(), &style, at) }
}

/// Phrases, broken into lines.
pub struct Lines(Vec<Phrase>);

impl Lines {
    pub fn new(phrases: impl IntoIterator<Item = Phrase>, room: u32) -> Self {
        Self(phrases.into_iter().flat_map(|phrase| phrase.wrapped((room / CHARACTER) as usize * 11 / 10)).collect())
    }

    pub fn height(&self) -> u32 {
        self.0.len() as u32 * LINE
    }

    /// Each line is one text in its first ink, since pieces cannot be joined without knowing the font.
    pub fn draw(&self, area: &Area) -> Drawing {
        self.0.iter().zip(0..).try_for_each(|(line, row)| {
            let first = line.0.first().cloned().unwrap_or_default();
            let ink = if line.0.iter().all(|piece| piece.ink == first.ink) { first.ink } else { Ink::Plain };
            write(
                area,
                &InkedText::new(line.to_string(), ink).strong(first.strong),
                (0, (row * LINE + LINE / 2) as i32),
                HPos::Left,
            )
        })
    }
}

/// Labels side by side, each after a stroke in its ink.
pub struct Legend(Vec<(InkedText, (i32, i32))>);

impl Legend {
    pub fn new(labels: impl Iterator<Item = InkedText>, room: u32) -> Self {
        let (mut x, mut y) = (0, LINE / 2);
        let place = |label: InkedText| {
            let needed = width(label.text()) + 3 * LINE;
            (x, y) = if x > 0 && x + needed > room { (needed, y + LINE) } else { (x + needed, y) };
            (label, ((x - needed) as i32, y as i32))
        };
        Self(labels.map(place).collect())
    }

    pub fn height(&self) -> u32 {
        self.0.last().map_or(0, |(_, (_, y))| *y as u32 + LINE / 2)
    }

    pub fn draw(&self, area: &Area) -> Drawing {
        self.0.iter().try_for_each(|(label, (x, y))| {
            area.draw(&PathElement::new([(*x, *y), (x + 44, *y)], colour(label.ink).stroke_width(6)))?;
            write(area, label, (x + 54, *y), HPos::Left)
        })
    }
}
