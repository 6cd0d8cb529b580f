//! Lines and points finer than a character.

use ratatui::layout::{Position, Rect};

use super::painter::Painter;
use crate::tui::theme::Glyphs;
use crate::views::page::{Ink, Point};

/// A raster for one ink. Points are given from (0, 0) at the lower left to (1, 1) at the upper right.
pub struct Dots {
    area: Rect,
    glyphs: Glyphs,
    grain: Grain,
    /// For each character, a bit for each dot, row by row.
    bits: Vec<u8>,
}

/// The dots in a character.
#[derive(Clone, Copy)]
struct Grain {
    across: i32,
    down: i32,
}

/// Counted from the upper left.
#[derive(Clone, Copy, PartialEq)]
struct Dot {
    x: i32,
    y: i32,
}

impl Dots {
    pub fn new(area: Rect, glyphs: Glyphs) -> Self {
        let grain = match glyphs {
            Glyphs::Braille => Grain { across: 2, down: 4 },
            Glyphs::Blocks => Grain { across: 1, down: 2 },
            Glyphs::Ascii => Grain { across: 1, down: 1 },
        };
        Self { area, glyphs, grain, bits: vec![0; area.area() as usize] }
    }

    fn dot(&self, point: Point) -> Dot {
        Dot {
            x: along(point.x, i32::from(self.area.width) * self.grain.across),
            y: along(1.0 - point.y, i32::from(self.area.height) * self.grain.down),
        }
    }

    fn set(&mut self, dot: Dot) {
        let Grain { across, down } = self.grain;
        let character = dot.y / down * i32::from(self.area.width) + dot.x / across;
        self.bits[character as usize] |= 1 << (dot.y % down * across + dot.x % across);
    }

    pub fn point(&mut self, point: Point) {
        self.set(self.dot(point));
    }

    /// Every point is drawn, however many share a column, so that no spike is lost. NaN breaks the line.
    pub fn line(&mut self, points: impl Iterator<Item = Point>, stride: usize) {
        let mut previous = None;
        for point in points {
            if point.is_gap() {
                previous = None;
                continue;
            }
            let next = self.dot(point);
            if previous != Some(next) {
                self.join(previous.unwrap_or(next), next, stride);
            }
            previous = Some(next);
        }
    }

    fn join(&mut self, from: Dot, to: Dot, stride: usize) {
        let steps = (to.x - from.x).abs().max((to.y - from.y).abs()).max(1);
        for step in (0..=steps).step_by(stride) {
            let x = from.x + rounded_quotient((to.x - from.x) * step, steps);
            let y = from.y + rounded_quotient((to.y - from.y) * step, steps);
            self.set(Dot { x, y });
        }
    }

    /// Leaves one braille dot in each character, which makes a line dotted.
    pub fn thin_out(&mut self) {
        for bits in &mut self.bits {
            *bits &= bits.wrapping_neg();
        }
    }

    /// For each character, row by row, a bit for each dot.
    pub fn into_bits(self) -> Vec<u8> {
        self.bits
    }

    /// Paints the dots, in ASCII as `fallback`, and returns the characters that have any.
    pub fn paint(&self, painter: &mut Painter, ink: Ink, fallback: char) -> Vec<Position> {
        let mut painted = Vec::new();
        for (at, &bits) in self.area.positions().zip(&self.bits) {
            if bits == 0 {
                continue;
            }
            let symbol = match self.glyphs {
                Glyphs::Braille => ratatui::symbols::braille::BRAILLE[usize::from(bits)],
                Glyphs::Blocks => [' ', '▀', '▄', '█'][usize::from(bits)],
                Glyphs::Ascii => fallback,
            };
            painter.mark(at, symbol, ink);
            painted.push(at);
        }
        painted
    }
}

/// Which of `count` equal parts holds a share from 0 to 1.
pub fn along(share: f64, count: i32) -> i32 {
    ((share * f64::from(count)) as i32).min(count - 1)
}

fn rounded_quotient(dividend: i32, divisor: i32) -> i32 {
    (2 * dividend + divisor).div_euclid(2 * divisor)
}
