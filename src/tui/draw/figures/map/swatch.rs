//! How a map's classes and earthquakes look.
//!
//! The terminal's background is unknown, so no colour is sure to recede. The classes near zero therefore have little
//! ink, through which the background shows, and only the others fill their characters.

use ratatui::style::{Color, Modifier, Style};

use crate::tui::theme::{Colours, Glyphs, Theme};
use crate::views::page::{Ink, QuakeSize, Ramp};

/// The classes, for when colours cannot show them. More strokes are further from zero.
const DIVERGING_SYMBOLS: [char; 9] = ['E', '=', '-', ',', '.', '\'', '+', '%', '#'];
const RISING_SYMBOLS: [char; 7] = ['.', ',', ':', '+', '*', '%', '#'];

const RED: [u8; 3] = [0xD7, 0x00, 0x00];
const SALMON: [u8; 3] = [0xD7, 0x87, 0x5F];
const GREY: [u8; 3] = [0x80; 3];
const SKY: [u8; 3] = [0x5F, 0xAF, 0xD7];
const BLUE: [u8; 3] = [0x00, 0x5F, 0xFF];
const SAND: [u8; 3] = [0xD7, 0xAF, 0x5F];
const ORANGE: [u8; 3] = [0xFF, 0x87, 0x00];
const PURPLE: [u8; 3] = [0xAF, 0x00, 0xD7];
const DIVERGING_COLOURS: [[u8; 3]; 9] = [RED, SALMON, SALMON, SALMON, GREY, SKY, SKY, SKY, BLUE];
const RISING_COLOURS: [[u8; 3]; 7] = [GREY, SAND, SAND, SAND, ORANGE, RED, PURPLE];

/// How many classes recede, counted from the neutral one outwards.
const RECEDING: usize = 3;
const RISING_SHADES: [char; RECEDING] = ['·', '░', '▒'];
/// Lighter still, since differences next to zero are often a millionth of those that decide.
const DIVERGING_SHADES: [char; RECEDING] = ['·', ':', '░'];

/// How a character of the map or of its legend is drawn.
#[derive(Clone, Copy)]
pub struct Swatch {
    pub symbol: char,
    pub style: Style,
}

/// A ramp on one terminal.
#[derive(Clone, Copy)]
pub struct Swatches<'a> {
    pub ramp: &'a Ramp,
    pub theme: Theme,
}

impl Swatches<'_> {
    fn strength(self, class: usize) -> usize {
        class.abs_diff(self.ramp.neutral())
    }

    fn recedes(self, class: usize) -> bool {
        self.strength(class) < RECEDING
    }

    fn rgb(self, class: usize) -> [u8; 3] {
        if self.ramp.diverging { DIVERGING_COLOURS[class] } else { RISING_COLOURS[class] }
    }

    /// Whether the terminal can draw the map in coloured blocks.
    fn has_blocks(self) -> bool {
        self.theme.glyphs != Glyphs::Ascii && self.theme.shade(GREY).is_some()
    }

    /// The colour of a class that fills its pixels.
    pub fn solid(self, class: usize) -> Option<Color> {
        if self.has_blocks() && !self.recedes(class) { self.theme.shade(self.rgb(class)) } else { None }
    }

    /// A whole character in one class.
    pub fn cell(self, class: usize) -> Swatch {
        if let Some(colour) = self.solid(class) {
            // Not a blank, which would vanish from copied text.
            return Swatch { symbol: '█', style: Style::new().fg(colour).bg(colour) };
        }
        let symbol = if self.has_blocks() {
            (if self.ramp.diverging { DIVERGING_SHADES } else { RISING_SHADES })[self.strength(class)]
        } else if self.ramp.diverging {
            DIVERGING_SYMBOLS[class]
        } else {
            RISING_SYMBOLS[class]
        };
        Swatch { symbol, style: self.cell_style(class) }
    }

    fn cell_style(self, class: usize) -> Style {
        if !self.recedes(class) {
            return self.style_over(class);
        }
        let style = Style { fg: self.theme.shade(self.rgb(class)).or(self.basic_colour(class)), ..Style::new() };
        // Shaded blocks are pale enough, but a stroke has the full brightness of its colour.
        let is_dim =
            self.strength(class) == 0 || !self.has_blocks() || (self.ramp.diverging && self.strength(class) == 1);
        if is_dim { style.add_modifier(Modifier::DIM) } else { style }
    }

    /// With only the basic colours, red or blue tells the sign.
    fn basic_colour(self, class: usize) -> Option<Color> {
        let has_sign = self.theme.colours != Colours::Never && self.ramp.diverging && self.strength(class) > 0;
        has_sign.then(|| if class < self.ramp.neutral() { Color::Red } else { Color::LightBlue })
    }

    /// For a symbol on a cell: white or black on the colour of a class that does not recede.
    fn style_over(self, class: usize) -> Style {
        if self.recedes(class) {
            return self.theme.ink(Ink::Plain);
        }
        let Some(background) = self.theme.shade(self.rgb(class)) else {
            return Style { fg: self.basic_colour(class), ..Style::new() };
        };
        let [_, green, _] = self.rgb(class);
        let contrast = if green < 0x70 { [0xFF; 3] } else { [0; 3] };
        Style { fg: self.theme.shade(contrast), ..Style::new().bg(background) }
    }

    /// The coast crosses a cell, unless it would hide the symbol of one that matters.
    pub fn coast(self, symbol: char, class: usize) -> Swatch {
        if self.has_blocks() {
            Swatch { symbol, style: self.style_over(class) }
        } else if self.recedes(class) {
            Swatch { symbol, style: self.style_over(class).add_modifier(Modifier::BOLD) }
        } else {
            self.cell(class)
        }
    }

    /// Whether the mark of an earthquake must also tell the sign of its cell.
    pub fn marks_tell_sign(self) -> bool {
        self.ramp.diverging && !self.has_blocks()
    }

    pub fn earthquake(self, size: QuakeSize, class: usize) -> Swatch {
        let is_below = self.marks_tell_sign() && class < self.ramp.neutral();
        let symbol = match size {
            QuakeSize::Small if self.has_blocks() => '•',
            QuakeSize::Large if self.has_blocks() => '◆',
            QuakeSize::Small if is_below => 'v',
            QuakeSize::Large if is_below => 'W',
            QuakeSize::Small => 'o',
            QuakeSize::Large => '@',
        };
        let weight = if size == QuakeSize::Large { Modifier::BOLD } else { Modifier::empty() };
        Swatch { symbol, style: self.style_over(class).add_modifier(weight) }
    }
}
