//! Text with meaning in place of colours.

use std::fmt::{self, Display};

use unicode_width::UnicodeWidthStr;

use crate::engine::NamedModel;
use crate::support::text::printable;

/// The role of something drawn. The theme or the SVG palette makes it a colour.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Ink {
    #[default]
    Plain,
    Faint,
    Accent,
    Warning,
    /// By its position among all models.
    Model(usize),
}

impl Ink {
    /// Colours of middle brightness, which show on light and dark. The first models get those of Okabe and
    /// Ito, which colour-blind readers tell apart. Other blues come late, since the first model is usually the
    /// reference. Plain ink has the medium's own colour.
    pub fn colour(self) -> Option<[u8; 3]> {
        const MODELS: [u32; 9] =
            [0x0080C8, 0xD79100, 0x009E73, 0xCC79A7, 0xD55E00, 0xA5A521, 0xAF5F5F, 0x56B4E9, 0x00AFAF];
        match self {
            Self::Plain => None,
            Self::Faint => Some(rgb(0x878787)),
            Self::Accent => Some(rgb(0x8768D7)),
            Self::Warning => Some(rgb(0xD73F5F)),
            Self::Model(model) => Some(rgb(MODELS[model % MODELS.len()])),
        }
    }

    pub fn is_model(self) -> bool {
        matches!(self, Self::Model(_))
    }
}

/// The red, green and blue of a colour written as `0xRRGGBB`.
pub(super) fn rgb(colour: u32) -> [u8; 3] {
    let [_, channels @ ..] = colour.to_be_bytes();
    channels
}

/// The character that stands for a model everywhere. For the first nine it is also the model's key.
pub fn marker(model: usize) -> char {
    ('1'..='9').chain('a'..='z').chain('A'..='Z').nth(model).unwrap_or('#')
}

/// Text in one ink. All text on its way to a screen passes through here, and loses its control characters.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct InkedText {
    text: String,
    pub ink: Ink,
    pub strong: bool,
}

impl InkedText {
    pub fn new(text: impl AsRef<str>, ink: Ink) -> Self {
        Self { text: printable(text.as_ref()).into_owned(), ink, strong: false }
    }

    /// A model's marker and name.
    pub fn label(model: &NamedModel) -> Self {
        Self::new(format!("{} {}", marker(model.id), model.name), Ink::Model(model.id))
    }

    pub fn strong(self, strong: bool) -> Self {
        Self { strong, ..self }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// The room that a mark of punctuation needs on the line of the word before it.
    fn clinging_width(&self) -> usize {
        usize::from(matches!(self.text.trim_end(), "," | "." | ";" | ":"))
    }

    /// The parts between which a line of this width may break, each with the space that follows it.
    fn words(&self, room: usize) -> Vec<&str> {
        // A model's name and its value stay together.
        let is_unit = self.ink.is_model() && self.text.width() <= room;
        let mut words = Vec::new();
        for word in self.text.split_inclusive(|character| character == ' ' && !is_unit) {
            if word.width() > room {
                words.extend(word.split_inclusive(|_| true));
            } else {
                words.push(word);
            }
        }
        words
    }
}

impl From<&str> for InkedText {
    fn from(text: &str) -> Self {
        Self::new(text, Ink::Plain)
    }
}

impl From<String> for InkedText {
    fn from(text: String) -> Self {
        Self::new(text, Ink::Plain)
    }
}

impl From<&NamedModel> for InkedText {
    fn from(model: &NamedModel) -> Self {
        Self::new(&model.name, Ink::Model(model.id))
    }
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Phrase(pub Vec<InkedText>);

impl Phrase {
    pub fn joined(texts: impl IntoIterator<Item = InkedText>, separator: &str) -> Self {
        itertools::intersperse(texts, separator.into()).collect()
    }

    pub fn texts(&self) -> &[InkedText] {
        &self.0
    }

    pub fn is_empty(&self) -> bool {
        self.texts().is_empty()
    }

    pub fn push(&mut self, text: InkedText) {
        self.0.push(text);
    }

    pub fn and(self, more: Self) -> Self {
        self.into_iter().chain(more).collect()
    }

    pub fn strong(&self) -> Self {
        self.texts().iter().map(|text| text.clone().strong(true)).collect()
    }

    /// Breaks into lines at spaces, and within a word only if it is longer than a line.
    pub fn wrapped(&self, room: usize) -> Vec<Self> {
        let mut words = Vec::new();
        for text in self.texts() {
            words.extend(text.words(room).into_iter().map(|word| InkedText { text: word.into(), ..*text }));
        }
        let mut lines: Vec<Self> = Vec::new();
        let mut used = 0;
        for (at, word) in words.iter().enumerate() {
            let needed = word.text.trim_end().width() + words.get(at + 1).map_or(0, InkedText::clinging_width);
            match lines.last_mut() {
                Some(line) if word.text == " " || used + needed <= room => line.push(word.clone()),
                _ => {
                    lines.push(Self(vec![word.clone()]));
                    used = 0;
                }
            }
            used += word.text.width();
        }
        lines
    }
}

impl FromIterator<InkedText> for Phrase {
    fn from_iter<I: IntoIterator<Item = InkedText>>(texts: I) -> Self {
        Self(texts.into_iter().collect())
    }
}

impl IntoIterator for Phrase {
    type Item = InkedText;
    type IntoIter = std::vec::IntoIter<InkedText>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}

impl Display for Phrase {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.texts().iter().try_for_each(|inked| f.write_str(inked.text()))
    }
}

/// A [`Phrase`] of strings, models and inked texts.
macro_rules! phrase {
    ($($text:expr),* $(,)?) => {
        $crate::views::page::Phrase(vec![$($crate::views::page::InkedText::from($text)),*])
    };
}
pub(crate) use phrase;
