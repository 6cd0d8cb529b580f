//! Charts: axes, strips, and the shapes within.

use itertools::Itertools;
use ratatui::layout::{Position, Rect};
use ratatui::style::Modifier;

use super::dots::Dots;
use super::painter::{Painter, after, columns, shortened, take_bottom, take_top};
use crate::tui::Glyphs;
use crate::views::page::{Chart, Ink, InkedText, Phrase, Scale, Shape, Strip, marker, phrase};

pub const EIGHTHS: [char; 9] = [' ', '▁', '▂', '▃', '▄', '▅', '▆', '▇', '█'];

/// The least room for the labels of the y axis. Charts in a stack share it, and so line up.
const GUTTER: u16 = 7;

/// A chart with the characters inside its axes.
struct Plot<'a> {
    chart: &'a Chart,
    area: Rect,
}

pub fn draw(painter: &mut Painter, chart: &Chart, mut area: Rect) {
    let heading = if chart.title.0.is_empty() {
        phrase![InkedText::new(&chart.y.label, Ink::Faint)]
    } else {
        chart.title.clone()
    };
    let has_names = matches!(chart.y.scale, Scale::Names(_));
    let has_label = area.height >= 10 && !has_names && !chart.x.label.is_empty();
    painter.line(take_top(&mut area, 1), &heading);
    let label_row = take_bottom(&mut area, u16::from(has_label));
    let histogram =
        chart.layers.iter().find_map(|layer| if let Shape::Histogram(bars) = &layer.1 { Some(bars) } else { None });
    // In a row of its own, since a character cannot hold both a bar and a curve.
    let histogram = histogram.map(|bars| (bars, take_top(&mut area, 1)));
    let (strips, axis_row) = (take_top(&mut area, chart.strips.len() as u16), take_bottom(&mut area, 1));

    let ticks = chart.y.ticks(usize::from(area.height / 2).clamp(3, 8));
    let gutter = ticks.iter().map(|(_, label)| columns(label)).fold(GUTTER, u16::max).min(area.width / 3);
    let plot = Plot { chart, area: after(area, gutter + 1) };
    if plot.area.is_empty() {
        return;
    }
    area.rows().for_each(|row| painter.mark((plot.area.x - 1, row.y), '│', Ink::Faint));
    for (value, label) in ticks {
        let y = plot.row(value);
        painter.flush_right(
            Rect::new(area.x, y, gutter, 1),
            &phrase![InkedText::new(format!("{:>1$}", shortened(&label, gutter), gutter.into()), Ink::Faint)],
        );
        painter.mark((plot.area.x - 1, y), '┤', Ink::Faint);
    }
    plot.x_axis(painter, axis_row);
    let label = if chart.title.0.is_empty() || chart.y.label.is_empty() {
        chart.x.label.clone()
    } else {
        format!("{} by {}", chart.y.label, chart.x.label)
    };
    painter.flush_right(label_row, &phrase![InkedText::new(label, Ink::Faint)]);
    for (row, strip) in strips.rows().zip(&chart.strips) {
        painter.flush_right(Rect { width: gutter, ..row }, &phrase![InkedText::new(strip.label, Ink::Faint)]);
        plot.strip(painter, strip, row.y);
    }
    if let Some((bars, row)) = histogram {
        painter.flush_right(Rect { width: gutter, ..row }, &phrase![InkedText::new("cases", Ink::Faint)]);
        for x in 0..plot.area.width {
            let height = bars[usize::from(x) * bars.len() / usize::from(plot.area.width)];
            painter.mark((plot.area.x + x, row.y), EIGHTHS[(8.0 * height).ceil() as usize], Ink::Faint);
        }
    }
    plot.shapes(painter);
    for x in [chart.anchor, chart.cursor].into_iter().flatten().map(|x| plot.column(x)) {
        for at in area.rows().map(|row| (x, row.y)).filter(|&at| painter.is_blank(at)).collect_vec() {
            painter.mark(at, '│', Ink::Accent);
        }
    }
    if let Some((a, b)) = chart.anchor.zip(chart.cursor).map(|(a, b)| (plot.column(a), plot.column(b))) {
        painter.emphasise(Rect::new(a.min(b), axis_row.y, a.abs_diff(b) + 1, 1), Modifier::REVERSED);
    }
}

/// Which of `count` equal parts holds a share from 0 to 1.
fn part(share: f64, count: u16) -> u16 {
    ((share * f64::from(count)) as u16).min(count - 1)
}

impl Plot<'_> {
    fn column(&self, x: f64) -> u16 {
        self.area.x + part(self.chart.x.position(x), self.area.width)
    }

    fn row(&self, y: f64) -> u16 {
        self.area.y + part(1.0 - self.chart.y.position(y), self.area.height)
    }

    fn shares(&self, &(x, y): &(f64, f64)) -> (f64, f64) {
        (self.chart.x.position(x), self.chart.y.position(y))
    }

    /// Labels stand in the line itself, centred on their values, to leave a row more for the plot.
    fn x_axis(&self, painter: &mut Painter, row: Rect) {
        painter.mark((self.area.x - 1, row.y), '└', Ink::Faint);
        self.area.columns().for_each(|column| painter.mark((column.x, row.y), '─', Ink::Faint));
        let spacing = if self.chart.x.scale == Scale::Time { 12 } else { 8 };
        let mut free = self.area.x;
        for (value, label) in self.chart.x.ticks(usize::from(self.area.width / spacing).min(16)) {
            // Without the blanks, the line would read as a minus sign.
            let label = format!(" {label} ");
            let last = self.area.right().saturating_sub(columns(&label) - 1);
            let x = self.column(value).saturating_sub(columns(&label) / 2).min(last).max(self.area.x);
            if x >= free {
                free = painter.text(after(row, x - row.x), &label, Ink::Plain).right();
            }
        }
    }

    fn strip(&self, painter: &mut Painter, strip: &Strip, y: u16) {
        let mut inks = vec![None; self.area.width.into()];
        for stretch in &strip.stretches {
            inks[usize::from(self.column(stretch.from) - self.area.x)
                ..=usize::from(self.column(stretch.to) - self.area.x)]
                .fill(Some(stretch.ink));
        }
        for (x, ink) in (self.area.x..).zip(inks) {
            match ink {
                Some(Ink::Model(model)) => painter.put(
                    (x, y),
                    marker(model),
                    painter.theme.ink(Ink::Model(model)).add_modifier(Modifier::REVERSED),
                ),
                Some(ink) => painter.mark((x, y), '*', ink),
                None => {}
            }
        }
    }

    fn shapes(&self, painter: &mut Painter) {
        let (mut curves, mut points) = (Vec::new(), Vec::new());
        for (ink, shape) in &self.chart.layers {
            let (ink, mut dots) = (*ink, Dots::new(self.area, painter.theme.glyphs));
            let model = if let Ink::Model(model) = ink { Some(model) } else { None };
            match shape {
                Shape::Line(line) => {
                    dots.line(line.iter().map(|point| self.shares(point)), 1);
                    let painted = dots.paint(painter, ink, model.map_or('*', marker));
                    curves.extend(model.map(|model| (model, painted)));
                }
                Shape::Guide(line) if model.is_some() => {
                    let (from, to) = (self.column(line[0].0), self.column(line[line.len() - 1].0));
                    (from..=to).for_each(|x| painter.mark((x, self.row(line[0].1)), '─', ink));
                }
                Shape::Guide(line) => {
                    // Half blocks are too heavy for a line that should stay in the background.
                    let glyphs = if painter.theme.glyphs == Glyphs::Braille { Glyphs::Braille } else { Glyphs::Ascii };
                    let mut dots = Dots::new(self.area, glyphs);
                    dots.line(
                        line.iter().map(|point| self.shares(point)),
                        if glyphs == Glyphs::Braille { 2 } else { 1 },
                    );
                    dots.paint(painter, ink, if ink == Ink::Plain { '/' } else { '.' });
                }
                Shape::Dots(scatter) => {
                    scatter.iter().for_each(|point| dots.point(self.shares(point)));
                    dots.paint(painter, ink, 'o');
                }
                Shape::Band(outline) if painter.theme.glyphs == Glyphs::Braille => {
                    (0..2)
                        .for_each(|side| dots.line(outline.iter().map(|(x, ends)| self.shares(&(*x, ends[side]))), 1));
                    dots.paint(painter, Ink::Faint, ' ');
                }
                Shape::Band(outline) => self.shade(painter, outline),
                Shape::Bars(bars) => {
                    for ([from, to], height) in bars {
                        let ends = [0.0, *height].map(|y| self.chart.y.position(y));
                        let (from, to) = (self.column(*from), self.column(*to));
                        (from..to.max(from + 1)).for_each(|x| self.bar(painter, x, ends, ink));
                    }
                }
                Shape::Histogram(_) => {}
                Shape::Point((x, y), name) => {
                    points.push((Position::new(self.column(*x), self.row(*y)), name.as_str(), ink))
                }
            }
        }
        self.markers(painter, &curves);
        self.points(painter, &points);
    }

    fn shade(&self, painter: &mut Painter, outline: &[(f64, [f64; 2])]) {
        let places = outline.iter().map(|(x, ends)| (self.column(*x), ends.map(|y| f64::from(self.row(y)))));
        for ((from, start), (to, end)) in places.tuple_windows() {
            for x in from..=to {
                let share = f64::from(x - from) / f64::from((to - from).max(1));
                let [bottom, top] = [0, 1].map(|side| (start[side] + share * (end[side] - start[side])).round() as u16);
                (top..=bottom).for_each(|y| painter.mark((x, y), '░', Ink::Faint));
            }
        }
    }

    /// One column of a bar, whose foot is rounded to a whole row.
    fn bar(&self, painter: &mut Painter, x: u16, [foot, tip]: [f64; 2], ink: Ink) {
        let rows = f64::from(self.area.height);
        let (foot, length) = ((foot * rows).round(), (tip - foot) * rows);
        for row in 0..self.area.height {
            let level = f64::from(row);
            let symbol = match if level >= foot { length - (level - foot) } else { -length - (foot - level - 1.0) } {
                filled if level >= foot && filled > 0.02 => EIGHTHS[(filled.min(1.0) * 8.0).ceil() as usize],
                0.75.. => '█',
                0.15.. => '▀',
                _ => continue,
            };
            painter.mark((x, self.area.bottom() - 1 - row), symbol, ink);
        }
    }

    /// Each curve carries its model's marker here and there, so that it can be told without colour.
    fn markers(&self, painter: &mut Painter, curves: &[(usize, Vec<Position>)]) {
        let period = (4 * curves.len()).max(usize::from(self.area.width) / 3).max(28);
        for (turn, (model, painted)) in curves.iter().enumerate() {
            let due = |at: &&Position| {
                usize::from(at.x - self.area.x) % period == (2 * turn + 1) * period / (2 * curves.len())
            };
            for &at in painted.iter().filter(due).unique_by(|at| at.x) {
                painter.put(at, marker(*model), painter.theme.ink(Ink::Model(*model)).add_modifier(Modifier::BOLD));
            }
        }
    }

    /// Markers first, each on a character of its own; then the names, where there is room for them.
    fn points(&self, painter: &mut Painter, points: &[(Position, &str, Ink)]) {
        let mut taken: Vec<Rect> = Vec::new();
        let mut claim = |at: Position, offsets: &[(i32, i32)], width: u16| {
            let place = |&(x, y): &(i32, i32)| {
                Some(Rect::new(
                    (i32::from(at.x) + x).try_into().ok()?,
                    (i32::from(at.y) + y).try_into().ok()?,
                    width,
                    1,
                ))
            };
            let is_free = |place: &Rect| {
                self.area.intersection(*place) == *place && !taken.iter().any(|other| other.intersects(*place))
            };
            offsets.iter().filter_map(place).find(is_free).inspect(|&place| taken.push(place))
        };
        for &(at, _, ink) in points {
            if let Ink::Model(model) = ink
                && let Some(place) = claim(at, &[(0, 0), (1, 0), (-1, 0), (0, 1), (0, -1)], 1)
            {
                painter.put(
                    place,
                    marker(model),
                    painter.theme.ink(ink).add_modifier(Modifier::REVERSED | Modifier::BOLD),
                );
            }
        }
        for &(at, name, ink) in points.iter().rev().filter(|point| !point.1.is_empty()) {
            let name = shortened(name, 20);
            let left = -1 - i32::from(columns(&name));
            if let Some(place) = claim(at, &[(2, 0), (left, 0), (1, -1), (1, 1), (left, -1), (left, 1)], columns(&name))
            {
                painter.line(place, &Phrase(vec![InkedText::new(name, ink)]));
            }
        }
    }
}
