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

impl Glyphs {
    fn detect(locale: &str, terminal: &str) -> Self {
        if !locale.replace('-', "").contains("utf8") {
            Self::Ascii
        } else if terminal == "linux" {
            Self::Blocks
        } else {
            Self::Braille
        }
    }
}

impl Colours {
    fn detect(terminal: &str, environment: &Environment) -> Self {
        if read(environment, "NO_COLOR").is_some() || matches!(terminal, "dumb" | "vt100" | "vt102" | "vt220") {
            Self::Never
        } else if matches!(read(environment, "COLORTERM").as_deref(), Some("truecolor" | "24bit")) {
            Self::Truecolor
        } else if matches!(terminal, "linux" | "ansi" | "xterm-color" | "xterm-16color") {
            Self::Basic
        } else {
            Self::Palette
        }
    }
}

/// Looks up an environment variable.
type Environment<'a> = dyn Fn(&str) -> Option<String> + 'a;

/// A variable in lower case. An empty one counts as unset.
fn read(environment: &Environment, name: &str) -> Option<String> {
    environment(name).filter(|value| !value.is_empty()).map(|value| value.to_lowercase())
}

/// The nearest of the six levels that red, green and blue each have in the 256-colour palette.
fn palette_level(value: u8) -> u8 {
    if value < 48 { 0 } else { (value.max(75) - 35) / 40 }
}

impl Theme {
    /// What the user has not chosen follows the environment.
    pub fn new(glyphs: Option<Glyphs>, colours: Colours, environment: &Environment) -> Self {
        let locale = ["LC_ALL", "LC_CTYPE", "LANG"].into_iter().find_map(|name| read(environment, name));
        let terminal = read(environment, "TERM").unwrap_or_default();
        Self {
            glyphs: glyphs.unwrap_or_else(|| Glyphs::detect(&locale.unwrap_or_default(), &terminal)),
            colours: if colours == Colours::Auto { Colours::detect(&terminal, environment) } else { colours },
        }
    }

    /// The nearest colour, on terminals that have enough of them for shades.
    pub(super) fn shade(self, rgb: [u8; 3]) -> Option<Color> {
        let [red, green, blue] = rgb;
        let is_grey = red == green && green == blue && (8..=238).contains(&red);
        match self.colours {
            Colours::Truecolor => Some(Color::Rgb(red, green, blue)),
            Colours::Basic | Colours::Never => None,
            Colours::Palette | Colours::Auto if is_grey => Some(Color::Indexed(232 + (red - 3) / 10)),
            Colours::Palette | Colours::Auto => {
                Some(Color::Indexed(16 + 36 * palette_level(red) + 6 * palette_level(green) + palette_level(blue)))
            }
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

    pub(super) fn style(self, text: &InkedText) -> Style {
        self.ink(text.ink).add_modifier(if text.strong { Modifier::BOLD } else { Modifier::empty() })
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
        let theme = Theme::new(None, Colours::Auto, &|name| {
            variables.iter().find(|(set, _)| *set == name).map(|&(_, value)| value.into())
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
