//! Buffers as bytes.
//!
//! The stock backend spells even the 16 basic colours in the 256-colour form, which the terminals that
//! need them lack, and it spends more bytes than a slow link likes.

use std::fmt::Write;

use itertools::Itertools;
use ratatui::buffer::{Buffer, Cell};
use ratatui::style::{Color, Modifier};
use unicode_width::UnicodeWidthStr;

const MODIFIERS: [(Modifier, &str); 4] =
    [(Modifier::BOLD, "1"), (Modifier::DIM, "2"), (Modifier::UNDERLINED, "4"), (Modifier::REVERSED, "7")];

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
        codes.extend(
            MODIFIERS
                .iter()
                .filter(|(flag, _)| (wanted.modifier - self.modifier).contains(*flag))
                .map(|(_, code)| (*code).into()),
        );
        codes.extend((wanted.foreground != self.foreground).then(|| colour_code(wanted.foreground, 30)));
        codes.extend((wanted.background != self.background).then(|| colour_code(wanted.background, 40)));
        let _ = write!(out, "\x1b[{}m", codes.join(";"));
        *self = wanted;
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

/// What turns `shown` into `next`, which must have its size. Empty if they are the same.
pub fn changes(shown: &Buffer, next: &Buffer) -> String {
    let (mut out, mut pen, mut cursor) = (String::new(), Pen::default(), None);
    for (x, y, cell) in shown.diff(next) {
        let _ = match cursor {
            Some(at) if at == (x, y) => Ok(()),
            Some((column, row)) if row == y && column < x => write!(out, "\x1b[{}C", x - column),
            _ => write!(out, "\x1b[{};{}H", y + 1, x + 1),
        };
        pen.write(cell, &mut out);
        // Terminals disagree on the width of wide characters, so the cursor is placed anew after one.
        cursor = (cell.symbol().width() == 1).then_some((x + 1, y));
    }
    pen.change_to(Pen::default(), &mut out);
    out
}

/// The buffer as lines for a log, with or without styles.
pub fn lines(buffer: &Buffer, styled: bool) -> String {
    let line = |cells: &[Cell]| {
        let (mut out, mut pen, mut cells) = (String::new(), Pen::default(), cells.iter());
        while let Some(cell) = cells.next() {
            if styled {
                pen.write(cell, &mut out)
            } else {
                out.push_str(cell.symbol())
            }
            cells.by_ref().take(cell.symbol().width().saturating_sub(1)).for_each(drop);
        }
        pen.change_to(Pen::default(), &mut out);
        format!("{}\n", out.trim_end())
    };
    buffer.content.chunks(usize::from(buffer.area.width).max(1)).map(line).join("")
}
