//! Buffers as bytes.
//!
//! The stock backend spells even the 16 basic colours in the 256-colour form, which the terminals that
//! need them lack, and it spends more bytes than a slow link likes.

use std::fmt::Write;

use ratatui::buffer::{Buffer, Cell};
use ratatui::layout::{Position, Rect, Size};
use ratatui::style::{Color, Modifier};
use unicode_width::UnicodeWidthStr;

use crate::tui::theme::Colours;

/// The codes of the eight basic colours start here.
const FOREGROUND: u8 = 30;
const BACKGROUND: u8 = 40;

/// The style that the terminal is writing in.
#[derive(Default, PartialEq)]
struct Pen {
    foreground: Color,
    background: Color,
    modifier: Modifier,
}

impl Pen {
    fn write(&mut self, cell: &Cell, out: &mut String) {
        // A blank looks the same in any foreground.
        let is_blank = cell.symbol() == " " && !cell.modifier.intersects(Modifier::REVERSED | Modifier::UNDERLINED);
        let foreground = if is_blank { self.foreground } else { cell.fg };
        self.change_to(Self { foreground, background: cell.bg, modifier: cell.modifier }, out);
        out.push_str(cell.symbol());
    }

    fn change_to(&mut self, wanted: Self, out: &mut String) {
        if *self == wanted {
            return;
        }
        let mut codes: Vec<String> = Vec::new();
        if !wanted.modifier.contains(self.modifier) || wanted == Self::default() {
            codes.push("0".into());
            *self = Self::default();
        }
        let added = wanted.modifier - self.modifier;
        codes.extend(added.iter().filter_map(modifier_code).map(String::from));
        if wanted.foreground != self.foreground {
            codes.push(colour_code(wanted.foreground, FOREGROUND));
        }
        if wanted.background != self.background {
            codes.push(colour_code(wanted.background, BACKGROUND));
        }
        let _ = write!(out, "\x1b[{}m", codes.join(";"));
        *self = wanted;
    }
}

fn modifier_code(modifier: Modifier) -> Option<&'static str> {
    match modifier {
        Modifier::BOLD => Some("1"),
        Modifier::DIM => Some("2"),
        Modifier::UNDERLINED => Some("4"),
        Modifier::REVERSED => Some("7"),
        _ => None,
    }
}

fn colour_code(colour: Color, base: u8) -> String {
    let offset = match colour {
        Color::Rgb(red, green, blue) => return format!("{};2;{red};{green};{blue}", base + 8),
        Color::Indexed(index) => return format!("{};5;{index}", base + 8),
        Color::Red => 1,
        Color::Green => 2,
        Color::Yellow => 3,
        Color::Magenta => 5,
        Color::Cyan => 6,
        Color::LightBlue => 64,
        _ => 9,
    };
    (base + offset).to_string()
}

/// An empty frame.
pub fn blank(size: Size) -> Buffer {
    Buffer::empty(Rect::new(0, 0, size.width, size.height))
}

/// What turns `shown` into `next`, which must have its size. Empty if they are the same.
pub fn changes(shown: &Buffer, next: &Buffer) -> String {
    let mut out = String::new();
    let mut pen = Pen::default();
    let mut cursor: Option<Position> = None;
    for (x, y, cell) in shown.diff(next) {
        let _ = match cursor {
            Some(at) if at == Position::new(x, y) => Ok(()),
            Some(at) if at.y == y && at.x < x => write!(out, "\x1b[{}C", x - at.x),
            _ => write!(out, "\x1b[{};{}H", y + 1, x + 1),
        };
        pen.write(cell, &mut out);
        // Terminals disagree on the width of wide characters, so the cursor is placed anew after one.
        cursor = (cell.symbol().width() == 1).then_some(Position::new(x + 1, y));
    }
    pen.change_to(Pen::default(), &mut out);
    out
}

/// The buffer as lines for a log. Without colours it has no other styles either.
pub fn lines(buffer: &Buffer, colours: Colours) -> String {
    let rows = buffer.content.chunks(usize::from(buffer.area.width).max(1));
    rows.map(|cells| line(cells, colours)).collect()
}

fn line(cells: &[Cell], colours: Colours) -> String {
    let mut out = String::new();
    let mut pen = Pen::default();
    let mut column = 0;
    while let Some(cell) = cells.get(column) {
        if colours == Colours::Never {
            out.push_str(cell.symbol());
        } else {
            pen.write(cell, &mut out);
        }
        // A wide character covers the cell after it.
        column += cell.symbol().width().max(1);
    }
    pen.change_to(Pen::default(), &mut out);
    format!("{}\n", out.trim_end())
}
