//! Colours and glyphs. They follow the environment; the terminal is never asked, and keeps its background.

use clap::ValueEnum;
use ratatui::buffer::Buffer;
use ratatui::style::{Color, Modifier, Style};

use crate::views::page::{Ink, InkedText};

#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Glyphs {
    Braille,
    Blocks,
    Ascii,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Colours {
    Auto,
    Truecolor,
    #[value(name = "256")]
    Palette,
    #[value(name = "16")]
    Basic,
    Never,
}

#[derive(Debug, Clone, Copy)]
pub struct Theme {
    pub glyphs: Glyphs,
    /// Never [`Colours::Auto`].
    pub colours: Colours,
}

impl Theme {
    /// `variable` looks up an environment variable; an empty one counts as unset.
    pub fn new(glyphs: Option<Glyphs>, colours: Colours, variable: impl Fn(&str) -> Option<String>) -> Self {
        let variable = |name: &str| variable(name).filter(|value| !value.is_empty()).map(|value| value.to_lowercase());
        let locale = ["LC_ALL", "LC_CTYPE", "LANG"].into_iter().find_map(variable).unwrap_or_default();
        let terminal = variable("TERM").unwrap_or_default();
        let glyphs = glyphs.unwrap_or(match terminal.as_str() {
            _ if !locale.replace('-', "").contains("utf8") => Glyphs::Ascii,
            "linux" => Glyphs::Blocks,
            _ => Glyphs::Braille,
        });
        let colours = match (colours, terminal.as_str()) {
            (Colours::Auto, _) if variable("NO_COLOR").is_some() => Colours::Never,
            (Colours::Auto, "dumb" | "vt100" | "vt102" | "vt220") => Colours::Never,
            (Colours::Auto, _) if matches!(variable("COLORTERM").as_deref(), Some("truecolor" | "24bit")) => {
                Colours::Truecolor
            }
            (Colours::Auto, "linux" | "ansi" | "xterm-color" | "xterm-16color") => Colours::Basic,
            (Colours::Auto, _) => Colours::Palette,
            (chosen, _) => chosen,
        };
        Self { glyphs, colours }
    }

    /// The nearest colour, on terminals that have enough of them for shades.
    pub(super) fn shade(self, rgb: [u8; 3]) -> Option<Color> {
        let level = |value: u8| if value < 48 { 0 } else { (value.max(75) - 35) / 40 };
        match (self.colours, rgb) {
            (Colours::Truecolor, [red, green, blue]) => Some(Color::Rgb(red, green, blue)),
            (Colours::Basic | Colours::Never, _) => None,
            (_, [red, green, blue]) if red == green && green == blue && (8..=238).contains(&red) => {
                Some(Color::Indexed(232 + (red - 3) / 10))
            }
            (_, [red, green, blue]) => Some(Color::Indexed(16 + 36 * level(red) + 6 * level(green) + level(blue))),
        }
    }

    pub(super) fn ink(self, ink: Ink) -> Style {
        const BASIC: [Color; 6] =
            [Color::LightBlue, Color::Yellow, Color::Green, Color::Magenta, Color::Red, Color::Cyan];
        match (ink.colour().and_then(|rgb| self.shade(rgb)), ink) {
            (Some(colour), _) => Style::new().fg(colour),
            (None, Ink::Faint) => Style::new().add_modifier(Modifier::DIM),
            (None, Ink::Model(model)) if self.colours == Colours::Basic => Style::new().fg(BASIC[model % BASIC.len()]),
            (None, Ink::Warning) if self.colours == Colours::Basic => Style::new().fg(Color::Red),
            (None, Ink::Accent | Ink::Warning) => Style::new().add_modifier(Modifier::BOLD),
            (None, Ink::Plain | Ink::Model(_)) => Style::new(),
        }
    }

    pub(super) fn style(self, piece: &InkedText) -> Style {
        self.ink(piece.ink).add_modifier(if piece.strong { Modifier::BOLD } else { Modifier::empty() })
    }

    /// In ASCII mode, replaces every other character that was drawn, whoever drew it.
    pub(super) fn restrict(self, buffer: &mut Buffer) {
        if self.glyphs == Glyphs::Ascii {
            for cell in buffer.content.iter_mut().filter(|cell| !cell.symbol().is_ascii()) {
                cell.set_char(cell.symbol().chars().next().map_or('?', to_ascii));
            }
        }
    }
}

fn to_ascii(symbol: char) -> char {
    match symbol {
        '─' => '-',
        '│' | '·' => '|',
        '┌' | '┐' | '└' | '┘' | '┤' | '┬' => '+',
        '▁' | '▂' => '_',
        '▃' | '▄' | '═' => '=',
        '▀' => '"',
        '▅' | '▆' | '▇' | '█' => '#',
        '░' => ':',
        '●' => '*',
        '○' => 'o',
        '▲' => '^',
        '▼' => 'v',
        '…' => '~',
        ascii if ascii.is_ascii() => ascii,
        _ => '?',
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn detected(variables: &[(&str, &str)]) -> (Glyphs, Colours) {
        let theme = Theme::new(None, Colours::Auto, |name| {
            variables.iter().find(|pair| pair.0 == name).map(|pair| pair.1.into())
        });
        (theme.glyphs, theme.colours)
    }

    #[test]
    fn follows_the_environment() {
        assert_eq!(detected(&[]), (Glyphs::Ascii, Colours::Palette));
        assert_eq!(
            detected(&[("LANG", "it_IT.UTF-8"), ("COLORTERM", "truecolor")]),
            (Glyphs::Braille, Colours::Truecolor)
        );
        assert_eq!(
            detected(&[("LANG", "C.utf8"), ("LC_ALL", "C"), ("NO_COLOR", "1")]),
            (Glyphs::Ascii, Colours::Never)
        );
        assert_eq!(
            detected(&[("LANG", "C.utf8"), ("LC_ALL", ""), ("TERM", "linux")]),
            (Glyphs::Blocks, Colours::Basic)
        );
    }

    #[test]
    fn palette_colours_have_their_xterm_numbers() {
        let theme = Theme { glyphs: Glyphs::Ascii, colours: Colours::Palette };
        let shades = [[0xAF, 0, 0], [0x5F, 0xAF, 0xFF], [0xDA; 3], [0; 3]].map(|rgb| theme.shade(rgb).unwrap());
        assert_eq!(shades, [124, 75, 253, 16].map(Color::Indexed));
    }
}
