//! Text with meaning in place of colours.

use std::fmt::{self, Display};

use unicode_width::UnicodeWidthStr;

use crate::engine::Contender;
use crate::support::text::printable;

/// The role of something drawn. The theme or the SVG palette makes it a colour.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Ink {
    #[default]
    Plain,
    Faint,
    Accent,
    Warning,
    /// By its position in the roster.
    Model(usize),
}

impl Ink {
    /// Colours of middle brightness, which show on light and dark. The first models get those of Okabe and
    /// Ito, which colour-blind readers tell apart. Plain ink has the medium's own colour.
    pub fn colour(self) -> Option<[u8; 3]> {
        const MODELS: [u32; 9] =
            [0x0080C8, 0xD79100, 0x009E73, 0xCC79A7, 0xD55E00, 0x56B4E9, 0xA5A521, 0xAF5F5F, 0x00AFAF];
        let [_, rgb @ ..] = match self {
            Self::Plain => return None,
            Self::Faint => 0x878787,
            Self::Accent => 0x8768D7,
            Self::Warning => 0xD73F5F,
            Self::Model(model) => MODELS[model % MODELS.len()],
        }
        .to_be_bytes();
        Some(rgb)
    }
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
    pub fn label(model: &Contender) -> Self {
        Self::new(format!("{} {}", marker(model.id), model.name), Ink::Model(model.id))
    }

    pub fn strong(self, strong: bool) -> Self {
        Self { strong, ..self }
    }

    pub fn text(&self) -> &str {
        &self.text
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

impl From<&Contender> for InkedText {
    fn from(model: &Contender) -> Self {
        Self::new(&model.name, Ink::Model(model.id))
    }
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Phrase(pub Vec<InkedText>);

impl Phrase {
    pub fn and(mut self, more: Self) -> Self {
        self.0.extend(more.0);
        self
    }

    pub fn strong(&self) -> Self {
        Self(self.0.iter().map(|piece| piece.clone().strong(true)).collect())
    }

    /// Breaks into lines at spaces, and within a word only if it is longer than a line.
    pub fn wrapped(&self, room: usize) -> Vec<Self> {
        let (mut lines, mut used) = (Vec::<Self>::new(), 0);
        for piece in &self.0 {
            // A model's name and its value stay together.
            let is_unit = matches!(piece.ink, Ink::Model(_)) && piece.text.width() <= room;
            let words = piece.text.split_inclusive(|character| character == ' ' && !is_unit).flat_map(|word| {
                let is_too_long = word.width() > room;
                word.split_inclusive(move |_| is_too_long)
            });
            for word in words {
                let part = InkedText { text: word.into(), ..*piece };
                match lines.last_mut() {
                    Some(line) if word == " " || used + word.trim_end().width() <= room => line.0.push(part),
                    _ => {
                        lines.push(Self(vec![part]));
                        used = 0;
                    }
                }
                used += word.width();
            }
        }
        lines
    }

    pub fn joined(pieces: impl IntoIterator<Item = InkedText>, separator: &str) -> Self {
        Self(itertools::intersperse(pieces, separator.into()).collect())
    }
}

impl Display for Phrase {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|piece| f.write_str(&piece.text))
    }
}

/// A [`Phrase`] of strings, models and pieces.
macro_rules! phrase {
    ($($piece:expr),* $(,)?) => {
        $crate::views::page::Phrase(vec![$($crate::views::page::InkedText::from($piece)),*])
    };
}
pub(crate) use phrase;
