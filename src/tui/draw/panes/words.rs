//! A page's sentences in little room. Nothing is cut without a sign.

use crate::tui::draw::canvas::painter::{columns, cut_off, wrap};
use crate::views::page::{Ink, InkedText, Phrase, phrase};

/// Longer lines of prose are hard to follow.
const WIDEST_PARAGRAPH: u16 = 120;

/// Sentences broken into lines.
pub struct Words {
    pub lines: Vec<Phrase>,
    pub is_cut: bool,
    width: u16,
    /// Ends the line at which they are cut.
    sign: &'static str,
}

impl Words {
    pub fn new(width: u16, sign: &'static str) -> Self {
        Self { lines: Vec::new(), is_cut: false, width, sign }
    }

    pub fn height(&self) -> u16 {
        self.lines.len().try_into().unwrap_or(u16::MAX)
    }

    /// In at most so many lines.
    pub fn add(&mut self, phrase: &Phrase, most: u16) {
        let before = self.height();
        self.lines.extend(phrase.wrapped(self.width.into()));
        self.cut_to(before.saturating_add(most));
    }

    /// Apart from each other: by blank lines if `rows` are enough, and else by indenting their further lines.
    pub fn add_paragraphs(&mut self, paragraphs: &[Phrase], rows: u16) {
        let width = self.width.min(WIDEST_PARAGRAPH);
        let is_roomy = wrap(paragraphs, width).len() + paragraphs.len() <= usize::from(rows) + 1;
        for paragraph in paragraphs {
            if is_roomy {
                self.lines.extend(paragraph.wrapped(width.into()));
                self.lines.push(Phrase::default());
            } else {
                self.lines.extend(hanging(paragraph, width));
            }
        }
        self.lines.pop_if(|line| line.is_empty());
        self.cut_to(rows);
    }

    pub fn cut_to(&mut self, rows: u16) {
        if self.height() <= rows {
            return;
        }
        self.is_cut = true;
        self.lines.truncate(rows.into());
        if let Some(last) = self.lines.last_mut() {
            last.0.pop_if(|text| text.text() == self.sign);
            *last = cut_off(last, self.width.saturating_sub(columns(self.sign)));
            last.push(InkedText::new(self.sign, Ink::Accent));
        }
    }
}

fn hanging(paragraph: &Phrase, width: u16) -> Vec<Phrase> {
    let mut lines = paragraph.wrapped(width.saturating_sub(2).into());
    for line in lines.iter_mut().skip(1) {
        *line = phrase!["  "].and(std::mem::take(line));
    }
    lines
}
