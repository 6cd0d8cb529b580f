//! A terminal's screen as pixels.

use ab_glyph::{Font, FontRef, point};
use itertools::iproduct;

type Rgb = [u8; 3];

#[derive(Clone, Copy)]
pub struct Palette {
    foreground: Rgb,
    background: Rgb,
}

pub const DARK: Palette = Palette { foreground: [0xD8, 0xD8, 0xD8], background: [0x16, 0x17, 0x1B] };
pub const LIGHT: Palette = Palette { foreground: [0x20, 0x20, 0x20], background: [0xFD, 0xFD, 0xFB] };

const CHARACTER_WIDTH: usize = 10;
const CHARACTER_HEIGHT: usize = 20;
const MARGIN: usize = 10;

pub struct Canvas {
    pub width: usize,
    pub pixels: Vec<Rgb>,
}

pub fn paint(screen: &vt100::Screen, palette: Palette) -> color_eyre::Result<Canvas> {
    let regular = FontRef::try_from_slice(dejavu::sans_mono::regular())?;
    let bold = FontRef::try_from_slice(dejavu::sans_mono::bold())?;
    let (rows, columns) = screen.size();
    let width = usize::from(columns.get()) * CHARACTER_WIDTH + 2 * MARGIN;
    let height = usize::from(rows.get()) * CHARACTER_HEIGHT + 2 * MARGIN;
    let mut canvas = Canvas { width, pixels: vec![palette.background; width * height] };
    for (row, column) in iproduct!(0..rows.get(), 0..columns.get()) {
        let Some(cell) = screen.cell(row, column) else { continue };
        let left = MARGIN + usize::from(column) * CHARACTER_WIDTH;
        let top = MARGIN + usize::from(row) * CHARACTER_HEIGHT;
        let font = if cell.bold() { &bold } else { &regular };
        canvas.paint_character(cell, left, top, font, palette);
    }
    Ok(canvas)
}

impl Canvas {
    fn paint_character(&mut self, cell: &vt100::Cell, left: usize, top: usize, font: &FontRef, palette: Palette) {
        let mut ink = colour(cell.fgcolor(), palette.foreground);
        let mut paper = colour(cell.bgcolor(), palette.background);
        if cell.inverse() {
            std::mem::swap(&mut ink, &mut paper);
        }
        if cell.dim() {
            ink = std::array::from_fn(|channel| ink[channel].midpoint(paper[channel]));
        }
        let symbol = cell.contents().chars().next().unwrap_or(' ');
        for (x, y) in iproduct!(0..CHARACTER_WIDTH, 0..CHARACTER_HEIGHT) {
            let is_lit = geometric(symbol, x, y).unwrap_or(cell.underline() && y == CHARACTER_HEIGHT - 3);
            self.blend(left + x, top + y, if is_lit { ink } else { paper }, 1.0);
        }
        if geometric(symbol, 0, 0).is_some() {
            return;
        }
        let glyph = font.glyph_id(symbol).with_scale_and_position(19.0, point(left as f32, top as f32 + 15.0));
        if let Some(outline) = font.outline_glyph(glyph) {
            let corner = outline.px_bounds().min;
            outline.draw(|x, y, share| {
                self.blend(corner.x as usize + x as usize, corner.y as usize + y as usize, ink, share.min(1.0))
            });
        }
    }

    fn blend(&mut self, x: usize, y: usize, colour: Rgb, share: f32) {
        for (old, new) in self.pixels[y * self.width + x].iter_mut().zip(colour) {
            *old = (f32::from(*old) * (1.0 - share) + f32::from(new) * share) as u8;
        }
    }
}

/// The 256-colour palette has a cube of six levels from 16 on, and greys from 232 on.
fn colour(colour: vt100::Color, default: Rgb) -> Rgb {
    const LEVELS: [u8; 6] = [0, 95, 135, 175, 215, 255];
    match colour {
        vt100::Color::Rgb(red, green, blue) => [red, green, blue],
        vt100::Color::Idx(index @ 232..) => [8 + 10 * (index - 232); 3],
        vt100::Color::Idx(index @ 16..) => {
            let in_cube = usize::from(index - 16);
            [LEVELS[in_cube / 36], LEVELS[in_cube / 6 % 6], LEVELS[in_cube % 6]]
        }
        _ => default,
    }
}

/// Whether a pixel is lit, for the characters that terminals draw themselves so that they join up.
fn geometric(symbol: char, x: usize, y: usize) -> Option<bool> {
    let across = y == CHARACTER_HEIGHT / 2;
    let down = x == CHARACTER_WIDTH / 2;
    let left_arm = across && x <= CHARACTER_WIDTH / 2;
    let right_arm = across && x >= CHARACTER_WIDTH / 2;
    let upper_arm = down && y <= CHARACTER_HEIGHT / 2;
    let lower_arm = down && y >= CHARACTER_HEIGHT / 2;
    Some(match symbol {
        '\u{2800}'..='\u{28FF}' => is_in_braille_dot(symbol, x, y),
        '▀' => y < CHARACTER_HEIGHT / 2,
        '▁'..='█' => {
            let eighths = symbol as usize - '▀' as usize;
            8 * (CHARACTER_HEIGHT - y) <= eighths * CHARACTER_HEIGHT + 4
        }
        '░' => x.is_multiple_of(2) && y.is_multiple_of(2),
        '▒' => (x + y).is_multiple_of(2),
        '─' => across,
        '│' => down,
        '┤' => down || left_arm,
        '┌' => right_arm || lower_arm,
        '┐' => left_arm || lower_arm,
        '└' => right_arm || upper_arm,
        '┘' => left_arm || upper_arm,
        _ => return None,
    })
}

/// Each dot has a square of 5 x 5 pixels, and fills its lower right 3 x 3.
fn is_in_braille_dot(symbol: char, x: usize, y: usize) -> bool {
    const BIT_OF_DOT: [[u32; 2]; 4] = [[0, 3], [1, 4], [2, 5], [6, 7]];
    let is_raised = (symbol as u32 >> BIT_OF_DOT[y / 5][x / 5]) & 1 == 1;
    is_raised && x % 5 >= 2 && y % 5 >= 2
}
