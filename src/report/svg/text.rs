//! Text in pictures. The reader's font is unknown, so widths are generous estimates.

use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};
use unicode_width::UnicodeWidthStr;

use super::canvas::{self, Area, Drawing, Pixel, colour};
use crate::views::page::{Ink, InkedText, Phrase};

pub const LINE: u32 = 40;
const CHARACTER: u32 = 16;

pub fn font(ink: Ink) -> TextStyle<'static> {
    ("sans-serif", 32).into_font().color(&colour(ink))
}

pub fn width(text: &str) -> u32 {
    text.width() as u32 * CHARACTER
}

pub fn middle_of_line(line: usize) -> i32 {
    (line as u32 * LINE + LINE / 2) as i32
}

/// Writes a text with its middle at the height of `at`.
pub fn write(area: &Area, inked: &InkedText, at: Pixel, side: HPos) -> Drawing {
    if inked.text().is_empty() {
        return Ok(());
    }
    let mut style = font(inked.ink).pos(Pos::new(side, VPos::Center));
    style.font = style.font.style(if inked.strong { FontStyle::Bold } else { FontStyle::Normal });
    area.draw_text(inked.text(), &style, at.for_plotters())
}

/// Phrases, broken into lines.
pub struct WrappedText {
    lines: Vec<Phrase>,
}

impl WrappedText {
    pub fn new(phrases: impl IntoIterator<Item = Phrase>, room: u32) -> Self {
        let characters = (room / CHARACTER) as usize * 11 / 10;
        Self { lines: phrases.into_iter().flat_map(|phrase| phrase.wrapped(characters)).collect() }
    }

    pub fn height(&self) -> u32 {
        self.lines.len() as u32 * LINE
    }

    pub fn draw(&self, area: &Area) -> Drawing {
        for (row, line) in self.lines.iter().enumerate() {
            write(area, &in_one_ink(line), Pixel::new(0, middle_of_line(row)), HPos::Left)?;
        }
        Ok(())
    }
}

/// A line of several inks becomes plain, since texts cannot be joined without knowing the font.
fn in_one_ink(line: &Phrase) -> InkedText {
    let first = line.texts().first().cloned().unwrap_or_default();
    let ink = if line.texts().iter().all(|text| text.ink == first.ink) { first.ink } else { Ink::Plain };
    InkedText::new(line.to_string(), ink).strong(first.strong)
}

/// Labels side by side, each after a stroke in its ink.
pub struct Legend {
    labels: Vec<PlacedLabel>,
}

struct PlacedLabel {
    text: InkedText,
    at: Pixel,
}

impl Legend {
    pub fn new(texts: impl IntoIterator<Item = InkedText>, room: u32) -> Self {
        let mut labels = Vec::new();
        let mut x = 0;
        let mut line = 0;
        for text in texts {
            let needed = width(text.text()) + 3 * LINE;
            if x > 0 && x + needed > room {
                x = 0;
                line += 1;
            }
            labels.push(PlacedLabel { text, at: Pixel::new(x as i32, middle_of_line(line)) });
            x += needed;
        }
        Self { labels }
    }

    pub fn height(&self) -> u32 {
        self.labels.last().map_or(0, |label| label.at.y as u32 + LINE / 2)
    }

    pub fn draw(&self, area: &Area) -> Drawing {
        for PlacedLabel { text, at } in &self.labels {
            canvas::patterned_path(area, [*at, at.moved(64, 0)], text.ink, colour(text.ink).stroke_width(4))?;
            write(area, text, at.moved(72, 0), HPos::Left)?;
        }
        Ok(())
    }
}
