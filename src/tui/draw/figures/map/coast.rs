//! The coast as characters.

use ratatui::layout::Rect;
use ratatui::symbols::braille::BRAILLE;

use crate::tui::draw::canvas::dots::Dots;
use crate::tui::layout::Projection;
use crate::tui::theme::Glyphs;
use crate::views::page::{Point, coastlines};

/// In widths of a character.
const LEAST_BEND: f64 = 2.5;

/// A symbol for each character of the projection's area that the coast crosses, row by row.
pub fn symbols(projection: &Projection, glyphs: Glyphs) -> Vec<Option<char>> {
    let dots_in_a_row = if glyphs == Glyphs::Braille { 4.0 } else { 1.0 };
    let mut dots = Dots::new(projection.area, Glyphs::Braille);
    for line in coastlines(projection.window(), dots_in_a_row * f64::from(projection.area.height)) {
        let line = if glyphs == Glyphs::Braille { line } else { smoothed(&line, projection.area) };
        dots.line(line.into_iter(), 1);
    }
    dots.into_bits().into_iter().map(|bits| symbol(bits, glyphs)).collect()
}

/// Without the bends and islands that are smaller than a stroke or two, which would only scatter strokes.
fn smoothed(line: &[Point], area: Rect) -> Vec<Point> {
    let mut kept: Vec<Point> = Vec::new();
    for &point in line {
        if kept.last().is_none_or(|&last| distance(last, point, area) >= LEAST_BEND) {
            kept.push(point);
        }
    }
    let is_islet = kept.len() < 3 && line.first() == line.last();
    if is_islet {
        return Vec::new();
    }
    kept.extend(line.last());
    kept
}

/// In widths of a character, which is twice as tall as it is wide.
fn distance(from: Point, to: Point, area: Rect) -> f64 {
    ((to.x - from.x) * f64::from(area.width)).hypot((to.y - from.y) * 2.0 * f64::from(area.height))
}

/// Without braille, the stroke that is most like the dots. Blocks would pass for cells.
fn symbol(bits: u8, glyphs: Glyphs) -> Option<char> {
    const LEFT: u8 = 0b0101_0101;
    if glyphs == Glyphs::Braille {
        return (bits != 0).then(|| BRAILLE[usize::from(bits)]);
    }
    // A line that only grazes a corner would make the coast twice as thick.
    if bits.count_ones() < 2 {
        return None;
    }
    let rows = (7 - bits.leading_zeros()) / 2 - bits.trailing_zeros() / 2 + 1;
    let descent = mean_row(bits & !LEFT) - mean_row(bits & LEFT);
    Some(match descent {
        _ if descent.is_nan() => '│',
        1.0.. => '\\',
        ..=-1.0 => '/',
        _ if rows > 2 => '│',
        // In ASCII a dash is a class of cells.
        _ if glyphs == Glyphs::Ascii => '_',
        _ => '─',
    })
}

/// From 0 at the top to 3, and NaN without dots.
fn mean_row(bits: u8) -> f64 {
    let rows: u32 = (0..8).filter(|dot| bits & (1 << dot) != 0).map(|dot| dot / 2).sum();
    f64::from(rows) / f64::from(bits.count_ones())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn strokes_follow_the_dots() {
        // Two bits for each row of dots, the top row and the left dot last.
        let patterns = [0b01_01_01_01, 0b10_10_01_01, 0b01_01_10_10, 0b00_11_00_00, 0b00_00_00_01];
        let strokes = patterns.map(|bits| symbol(bits, Glyphs::Blocks));
        assert_eq!(strokes, [Some('│'), Some('\\'), Some('/'), Some('─'), None]);
    }
}
