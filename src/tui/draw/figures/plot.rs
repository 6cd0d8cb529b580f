//! The shapes between a chart's axes.

use ratatui::layout::{Offset, Position, Rect};
use ratatui::style::Modifier;

use super::curves::{self, PaintedCurve};
use crate::tui::draw::canvas::dots::{Dots, along};
use crate::tui::draw::canvas::painter::{Painter, columns, shortened};
use crate::tui::theme::Glyphs;
use crate::views::page::{BandSection, Bar, Chart, ChartShape, CurveRole, Ink, Layer, Point, marker};

pub const EIGHTHS: [char; 9] = [' ', '▁', '▂', '▃', '▄', '▅', '▆', '▇', '█'];

/// A chart with the characters inside its axes. There must be some.
pub struct Plot<'a> {
    pub chart: &'a Chart,
    pub area: Rect,
}

struct PlacedPoint<'a> {
    at: Position,
    name: &'a str,
    ink: Ink,
}

impl Plot<'_> {
    pub fn column(&self, x: f64) -> u16 {
        self.area.x + along(self.chart.x.position(x), self.area.width.into()) as u16
    }

    pub fn row(&self, y: f64) -> u16 {
        self.area.y + along(1.0 - self.chart.y.position(y), self.area.height.into()) as u16
    }

    /// Markers and names come last, so that no line crosses them.
    pub fn draw(&self, painter: &mut Painter) {
        let mut painted = Vec::new();
        let mut points = Vec::new();
        for &Layer { ink, ref shape } in &self.chart.layers {
            match shape {
                ChartShape::Line(line) => painted.push(self.line(painter, line, ink)),
                ChartShape::Curve(curve) => painted.push(curves::paint(painter, self.chart, curve, self.area)),
                ChartShape::Guide(line) if ink.is_model() => self.interval(painter, line, ink),
                ChartShape::Guide(line) => self.guide(painter, line, ink),
                ChartShape::Dots(scatter) => self.scatter(painter, scatter, ink),
                ChartShape::Band(sections) if painter.theme.glyphs == Glyphs::Braille => {
                    self.outline(painter, sections)
                }
                ChartShape::Band(sections) => self.shade(painter, sections),
                ChartShape::Bars(bars) => self.bars(painter, bars, ink),
                // It has a row above the plot.
                ChartShape::Histogram(_) => {}
                ChartShape::NamedPoint { at, name } => {
                    points.push(PlacedPoint { at: Position::new(self.column(at.x), self.row(at.y)), name, ink });
                }
            }
        }
        curves::mark(painter, &painted, self.area);
        self.named_points(painter, &points);
    }

    fn line(&self, painter: &mut Painter, line: &[Point], ink: Ink) -> PaintedCurve {
        let mut dots = Dots::new(self.area, painter.theme.glyphs);
        dots.line(line.iter().map(|&point| self.chart.shares(point)), 1);
        let stroke = if let Ink::Model(model) = ink { marker(model) } else { '*' };
        PaintedCurve { ink, role: CurveRole::Front, characters: dots.paint(painter, ink, stroke) }
    }

    fn interval(&self, painter: &mut Painter, line: &[Point], ink: Ink) {
        let y = self.row(line[0].y);
        for x in self.column(line[0].x)..=self.column(line[line.len() - 1].x) {
            painter.mark(Position::new(x, y), '─', ink);
        }
    }

    fn guide(&self, painter: &mut Painter, line: &[Point], ink: Ink) {
        // Half blocks are too heavy for a line that should stay in the background.
        let is_braille = painter.theme.glyphs == Glyphs::Braille;
        let mut dots = Dots::new(self.area, if is_braille { Glyphs::Braille } else { Glyphs::Ascii });
        dots.line(line.iter().map(|&point| self.chart.shares(point)), if is_braille { 2 } else { 1 });
        dots.paint(painter, ink, if ink == Ink::Plain { '/' } else { '.' });
    }

    fn scatter(&self, painter: &mut Painter, points: &[Point], ink: Ink) {
        // Single dots would be lost among the dotted curves, so a few points get a whole character each.
        let are_few = points.len() <= self.area.width.into();
        let mut dots = Dots::new(self.area, if are_few { Glyphs::Ascii } else { painter.theme.glyphs });
        for &point in points {
            dots.point(self.chart.shares(point));
        }
        dots.paint(painter, ink, if painter.theme.glyphs == Glyphs::Ascii { 'o' } else { '•' });
    }

    fn outline(&self, painter: &mut Painter, band: &[BandSection]) {
        let mut dots = Dots::new(self.area, painter.theme.glyphs);
        dots.line(band.iter().map(|section| self.chart.shares(section.bottom())), 1);
        dots.line(band.iter().map(|section| self.chart.shares(section.top())), 1);
        dots.paint(painter, Ink::Faint, ' ');
    }

    fn shade(&self, painter: &mut Painter, band: &[BandSection]) {
        for [left, right] in band.array_windows() {
            let from = self.column(left.x);
            let to = self.column(right.x);
            for x in from..=to {
                let share = f64::from(x - from) / f64::from((to - from).max(1));
                let top = self.row_between(left.upper, right.upper, share);
                let bottom = self.row_between(left.lower, right.lower, share);
                for y in top..=bottom {
                    painter.mark(Position::new(x, y), '░', Ink::Faint);
                }
            }
        }
    }

    /// The row at a share of the way from that of one value to that of another.
    fn row_between(&self, from: f64, to: f64, share: f64) -> u16 {
        let start = f64::from(self.row(from));
        let end = f64::from(self.row(to));
        (start + share * (end - start)).round() as u16
    }

    /// Their foot is rounded to a whole row.
    fn bars(&self, painter: &mut Painter, bars: &[Bar], ink: Ink) {
        let rows = f64::from(self.area.height);
        let zero = self.chart.y.position(0.0);
        let foot = (zero * rows).round();
        for bar in bars {
            let length = (self.chart.y.position(bar.height) - zero) * rows;
            let from = self.column(bar.from);
            let to = self.column(bar.to).max(from + 1);
            for row in 0..self.area.height {
                let Some(symbol) = bar_symbol(length, f64::from(row) - foot) else { continue };
                for x in from..to {
                    painter.mark(Position::new(x, self.area.bottom() - 1 - row), symbol, ink);
                }
            }
        }
    }

    /// Markers first, each on a character of its own; then the names, where there is room for them.
    fn named_points(&self, painter: &mut Painter, points: &[PlacedPoint]) {
        let mut room = FreeRoom { area: self.area, taken: Vec::new() };
        let around = [Offset::new(0, 0), Offset::new(1, 0), Offset::new(-1, 0), Offset::new(0, 1), Offset::new(0, -1)];
        for point in points {
            if let Ink::Model(model) = point.ink
                && let Some(place) = room.claim(point.at, &around, 1)
            {
                let style = painter.theme.ink(point.ink).add_modifier(Modifier::REVERSED | Modifier::BOLD);
                painter.put(place, marker(model), style);
            }
        }
        for point in points.iter().rev().filter(|point| !point.name.is_empty()) {
            let name = shortened(point.name, 20);
            if let Some(place) = room.claim(point.at, &offsets_for_name(columns(&name)), columns(&name)) {
                painter.text(place, &name, point.ink);
            }
        }
    }
}

/// What a bar shows on the row that is `level` rows above its foot. A negative `length` hangs down.
fn bar_symbol(length: f64, level: f64) -> Option<char> {
    if level >= 0.0 {
        let filled = length - level;
        return (filled > 0.02).then(|| EIGHTHS[(filled.min(1.0) * 8.0).ceil() as usize]);
    }
    match -length + (level + 1.0) {
        0.75.. => Some('█'),
        0.15.. => Some('▀'),
        _ => None,
    }
}

/// Where a name may start, seen from its point, the best place first.
fn offsets_for_name(width: u16) -> [Offset; 6] {
    let left = -1 - i32::from(width);
    [
        Offset::new(2, 0),
        Offset::new(left, 0),
        Offset::new(1, -1),
        Offset::new(1, 1),
        Offset::new(left, -1),
        Offset::new(left, 1),
    ]
}

/// Keeps markers and names from covering each other.
struct FreeRoom {
    area: Rect,
    taken: Vec<Rect>,
}

impl FreeRoom {
    /// Takes `width` characters at the first of the offsets from `at` where they are free.
    fn claim(&mut self, at: Position, offsets: &[Offset], width: u16) -> Option<Rect> {
        for offset in offsets {
            let Ok(x) = u16::try_from(i32::from(at.x) + offset.x) else { continue };
            let Ok(y) = u16::try_from(i32::from(at.y) + offset.y) else { continue };
            let place = Rect::new(x, y, width, 1);
            if self.area.intersection(place) == place && !self.taken.iter().any(|other| other.intersects(place)) {
                self.taken.push(place);
                return Some(place);
            }
        }
        None
    }
}
