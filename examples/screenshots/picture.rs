//! A terminal's screen as a PNG picture.

use std::io::{self, Write};

use ab_glyph::{Font, FontRef, point};
use flate2::write::ZlibEncoder;
use flate2::{Compression, Crc};
use itertools::iproduct;

type Rgb = [u8; 3];

/// The terminal's own foreground and background.
pub type Palette = (Rgb, Rgb);

pub const DARK: Palette = ([0xD8, 0xD8, 0xD8], [0x16, 0x17, 0x1B]);
pub const LIGHT: Palette = ([0x20, 0x20, 0x20], [0xFD, 0xFD, 0xFB]);

const CELL: (usize, usize) = (10, 20);
const MARGIN: usize = 10;

struct Canvas {
    width: usize,
    pixels: Vec<Rgb>,
}

impl Canvas {
    fn blend(&mut self, x: usize, y: usize, colour: Rgb, share: f32) {
        let pixel = &mut self.pixels[y * self.width + x];
        *pixel = [0, 1, 2].map(|part| (f32::from(pixel[part]) * (1.0 - share) + f32::from(colour[part]) * share) as u8);
    }
}

fn colour(colour: vt100::Color, default: Rgb) -> Rgb {
    match colour {
        vt100::Color::Rgb(red, green, blue) => [red, green, blue],
        vt100::Color::Idx(index @ 232..) => [8 + 10 * (index - 232); 3],
        vt100::Color::Idx(index @ 16..) => {
            [36, 6, 1].map(|step| [0, 95, 135, 175, 215, 255][usize::from((index - 16) / step % 6)])
        }
        _ => default,
    }
}

/// Whether a pixel is lit, for the characters that terminals draw themselves so that they join up.
fn geometric(symbol: char, x: usize, y: usize) -> Option<bool> {
    let (across, down) = (y == CELL.1 / 2, x == CELL.0 / 2);
    let (left, right, above, below) = (x <= CELL.0 / 2, x >= CELL.0 / 2, y <= CELL.1 / 2, y >= CELL.1 / 2);
    Some(match symbol {
        '\u{2800}'..='\u{28FF}' => {
            symbol as u32 >> [[0, 3], [1, 4], [2, 5], [6, 7]][y / 5][x / 5] & 1 == 1 && x % 5 >= 2 && y % 5 >= 2
        }
        '▀' => y < CELL.1 / 2,
        '▁'..='█' => 8 * (CELL.1 - y) <= (symbol as usize - '▀' as usize) * CELL.1 + 4,
        '─' => across,
        '│' => down,
        '┤' => down || across && left,
        '┌' => across && right || down && below,
        '┐' => across && left || down && below,
        '└' => across && right || down && above,
        '┘' => across && left || down && above,
        _ => return None,
    })
}

pub fn png(screen: &vt100::Screen, (foreground, background): Palette) -> color_eyre::Result<Vec<u8>> {
    let fonts =
        [FontRef::try_from_slice(dejavu::sans_mono::regular())?, FontRef::try_from_slice(dejavu::sans_mono::bold())?];
    let (rows, columns) = (screen.size().0.get(), screen.size().1.get());
    let (width, height) = (usize::from(columns) * CELL.0 + 2 * MARGIN, usize::from(rows) * CELL.1 + 2 * MARGIN);
    let mut canvas = Canvas { width, pixels: vec![background; width * height] };
    for (row, column) in iproduct!(0..rows, 0..columns) {
        let Some(cell) = screen.cell(row, column) else { continue };
        let (left, top) = (MARGIN + usize::from(column) * CELL.0, MARGIN + usize::from(row) * CELL.1);
        let (ink, paper) = (colour(cell.fgcolor(), foreground), colour(cell.bgcolor(), background));
        let (ink, paper) = if cell.inverse() { (paper, ink) } else { (ink, paper) };
        let symbol = cell.contents().chars().next().unwrap_or(' ');
        for (x, y) in iproduct!(0..CELL.0, 0..CELL.1) {
            let is_lit = geometric(symbol, x, y).unwrap_or(cell.underline() && y == CELL.1 - 3);
            canvas.blend(left + x, top + y, if is_lit { ink } else { paper }, 1.0);
        }
        let font = &fonts[usize::from(cell.bold())];
        let glyph = font.glyph_id(symbol).with_scale_and_position(19.0, point(left as f32, top as f32 + 15.0));
        if let Some(outline) = font.outline_glyph(glyph).filter(|_| geometric(symbol, 0, 0).is_none()) {
            let corner = outline.px_bounds().min;
            outline.draw(|x, y, share| {
                canvas.blend(corner.x as usize + x as usize, corner.y as usize + y as usize, ink, share.min(1.0))
            });
        }
    }
    Ok(encode(&canvas)?)
}

/// By hand, since the `png` crate turns on features beneath Polars, which tests would then build a second time.
fn encode(Canvas { width, pixels }: &Canvas) -> io::Result<Vec<u8>> {
    const EIGHT_BIT_RGB: [u8; 5] = [8, 2, 0, 0, 0];
    const UNFILTERED: u8 = 0;
    let mut rows = ZlibEncoder::new(Vec::new(), Compression::best());
    for row in pixels.chunks(*width) {
        rows.write_all(&[UNFILTERED])?;
        rows.write_all(row.as_flattened())?;
    }
    let size = [*width, pixels.len() / width].map(|side| (side as u32).to_be_bytes());
    let mut file = b"\x89PNG\r\n\x1a\n".to_vec();
    for (name, data) in
        [(b"IHDR", [size.as_flattened(), &EIGHT_BIT_RGB].concat()), (b"IDAT", rows.finish()?), (b"IEND", Vec::new())]
    {
        let mut check = Crc::new();
        check.update(name);
        check.update(&data);
        file.extend([&(data.len() as u32).to_be_bytes(), name, data.as_slice(), &check.sum().to_be_bytes()].concat());
    }
    Ok(file)
}
