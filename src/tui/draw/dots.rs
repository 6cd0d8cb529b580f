//! Lines and points finer than a character.

use ratatui::layout::{Position, Rect};

use super::painter::Painter;
use crate::tui::Glyphs;
use crate::views::page::Ink;

/// A raster for one ink. Points are given from (0, 0) at the lower left to (1, 1) at the upper right.
pub struct Dots {
    area: Rect,
    glyphs: Glyphs,
    /// Dots in a character, across and down.
    grain: (i32, i32),
    /// For each character, a bit for each dot, row by row.
    bits: Vec<u8>,
}

impl Dots {
    pub fn new(area: Rect, glyphs: Glyphs) -> Self {
        let grain = match glyphs {
            Glyphs::Braille => (2, 4),
            Glyphs::Blocks => (1, 2),
            Glyphs::Ascii => (1, 1),
        };
        Self { area, glyphs, grain, bits: vec![0; area.area() as usize] }
    }

    fn dot(&self, (x, y): (f64, f64)) -> (i32, i32) {
        let along = |share: f64, dots: i32| ((share * f64::from(dots)) as i32).min(dots - 1);
        (
            along(x, i32::from(self.area.width) * self.grain.0),
            along(1.0 - y, i32::from(self.area.height) * self.grain.1),
        )
    }

    fn set(&mut self, (x, y): (i32, i32)) {
        let character = y / self.grain.1 * i32::from(self.area.width) + x / self.grain.0;
        self.bits[character as usize] |= 1 << (y % self.grain.1 * self.grain.0 + x % self.grain.0);
    }

    pub fn point(&mut self, point: (f64, f64)) {
        self.set(self.dot(point));
    }

    /// Every point is drawn, however many share a column, so that no spike is lost. NaN breaks the line.
    pub fn line(&mut self, points: impl Iterator<Item = (f64, f64)>, stride: usize) {
        let mut previous = None;
        for point in points {
            let next = (!point.0.is_nan() && !point.1.is_nan()).then(|| self.dot(point));
            if let Some(to) = next.filter(|_| next != previous) {
                let from: (i32, i32) = previous.unwrap_or(to);
                let steps = (to.0 - from.0).abs().max((to.1 - from.1).abs()).max(1);
                let between =
                    |from: i32, to: i32, step: i32| from + (2 * (to - from) * step + steps).div_euclid(2 * steps);
                for step in (0..=steps).step_by(stride) {
                    self.set((between(from.0, to.0, step), between(from.1, to.1, step)));
                }
            }
            previous = next;
        }
    }

    /// Paints the dots, in ASCII as `fallback`, and returns the characters that have any.
    pub fn paint(&self, painter: &mut Painter, ink: Ink, fallback: char) -> Vec<Position> {
        let painted = self.area.positions().zip(&self.bits).filter(|(_, bits)| **bits != 0).map(|(at, &bits)| {
            let symbol = match self.glyphs {
                Glyphs::Braille => ratatui::symbols::braille::BRAILLE[usize::from(bits)],
                Glyphs::Blocks => [' ', '▀', '▄', '█'][usize::from(bits)],
                Glyphs::Ascii => fallback,
            };
            painter.mark(at, symbol, ink);
            at
        });
        painted.collect()
    }
}
