//! A map's legend: one colour bar, upright or lying, and the marks of earthquakes.

use ratatui::layout::{Rect, Size};

use super::swatch::{Swatch, Swatches};
use crate::tui::draw::canvas::painter::{Painter, after, columns, take_top};
use crate::tui::theme::Theme;
use crate::views::page::{Ink, Map};

/// The most columns for a class of a lying bar.
const WIDEST_CLASS: u16 = 8;

pub struct MapLegend<'a> {
    swatches: Swatches<'a>,
    bounds: Vec<String>,
    quakes: Vec<LegendKey>,
}

#[derive(Clone)]
struct LegendKey {
    swatch: Swatch,
    label: String,
}

impl<'a> MapLegend<'a> {
    pub fn new(map: &'a Map, theme: Theme) -> Self {
        let swatches = Swatches { ramp: &map.ramp, theme };
        let neutral = map.ramp.neutral();
        let mut quakes = Vec::new();
        for (size, label) in map.quakes.legend() {
            quakes.push(LegendKey { swatch: swatches.earthquake(size, neutral), label: label.into() });
            if swatches.marks_tell_sign() {
                quakes.push(LegendKey {
                    swatch: swatches.earthquake(size, neutral - 1),
                    label: format!("{label}, cell < 0"),
                });
            }
        }
        Self { swatches, bounds: map.ramp.bound_labels(), quakes }
    }

    /// From the top, each with the bound on its side towards zero.
    fn classes(&self) -> Vec<LegendKey> {
        let ramp = self.swatches.ramp;
        let mut keys = Vec::new();
        for class in (0..ramp.class_count()).rev() {
            let label = if class > ramp.neutral() {
                format!("{} {}", if ramp.diverging { ">" } else { ">=" }, self.bounds[class - 1])
            } else if class == ramp.neutral() && ramp.diverging {
                "near 0".into()
            } else {
                format!("< {}", self.bounds[class])
            };
            keys.push(LegendKey { swatch: self.swatches.cell(class), label });
        }
        keys
    }

    pub fn upright_size(&self) -> Size {
        let classes = self.classes();
        let widest = classes.iter().chain(&self.quakes).map(|key| columns(&key.label)).max().unwrap_or(0);
        Size::new(widest + 3, (classes.len() + self.quakes.len()) as u16)
    }

    pub fn draw_upright(&self, painter: &mut Painter, mut area: Rect) {
        let has_spare_row = area.height > self.upright_size().height;
        for key in self.classes() {
            key.draw(painter, take_top(&mut area, 1), 2);
        }
        take_top(&mut area, has_spare_row.into());
        for key in &self.quakes {
            key.draw(painter, after(take_top(&mut area, 1), 1), 1);
        }
    }

    fn class_width(&self, width: u16) -> u16 {
        (width / self.swatches.ramp.class_count() as u16).clamp(1, WIDEST_CLASS)
    }

    /// Where the earthquakes' keys stand with a lying bar at (0, 0): beside it if they fit, and else below.
    fn quake_places(&self, width: u16) -> Vec<Rect> {
        let bar_end = self.class_width(width) * self.swatches.ramp.class_count() as u16 + 2;
        let needed: u16 = self.quakes.iter().map(LegendKey::width).sum();
        let mut next = if bar_end + needed <= width { Rect::new(bar_end, 0, 0, 1) } else { Rect::new(0, 2, 0, 1) };
        let mut places = Vec::new();
        for key in &self.quakes {
            if next.x > 0 && next.x + key.width() > width.saturating_add(2) {
                next = Rect::new(0, next.y + 1, 0, 1);
            }
            places.push(Rect { width: key.width(), ..next });
            next.x += key.width();
        }
        places
    }

    pub fn lying_height(&self, width: u16) -> u16 {
        self.quake_places(width).last().map_or(0, |place| place.bottom()).max(2)
    }

    pub fn draw_lying(&self, painter: &mut Painter, area: Rect) {
        for (key, place) in self.quakes.iter().zip(self.quake_places(area.width)) {
            key.draw(painter, Rect { x: area.x + place.x, y: area.y + place.y, ..place }.intersection(area), 1);
        }
        let mut rows = area;
        let bar = take_top(&mut rows, 1);
        let class_width = self.class_width(area.width);
        for class in 0..self.swatches.ramp.class_count() {
            fill(painter, after(bar, class as u16 * class_width), class_width, self.swatches.cell(class));
        }
        self.label_bounds(painter, take_top(&mut rows, 1), class_width);
    }

    /// From both ends inwards, so that in little room the extremes are the ones that stay.
    fn label_bounds(&self, painter: &mut Painter, row: Rect, class_width: u16) {
        let last = self.bounds.len() - 1;
        let mut taken: Vec<Rect> = Vec::new();
        for bound in (0..=last / 2).flat_map(|inwards| [inwards, last - inwards]) {
            let label = &self.bounds[bound];
            let start = ((bound as u16 + 1) * class_width).saturating_sub(columns(label) / 2);
            let with_gap = Rect::new(start, 0, columns(label) + 1, 1);
            if start + columns(label) <= row.width && !taken.iter().any(|other| other.intersects(with_gap)) {
                painter.text(after(row, start), label, Ink::Plain);
                taken.push(with_gap);
            }
        }
    }
}

impl LegendKey {
    /// With one symbol, and the gap to the next key.
    fn width(&self) -> u16 {
        columns(&self.label) + 4
    }

    fn draw(&self, painter: &mut Painter, row: Rect, symbols: u16) {
        fill(painter, row, symbols, self.swatch);
        painter.text(after(row, symbols + 1), &self.label, Ink::Plain);
    }
}

fn fill(painter: &mut Painter, row: Rect, width: u16, swatch: Swatch) {
    for at in (Rect { width: row.width.min(width), ..row }).positions() {
        painter.put(at, swatch.symbol, swatch.style);
    }
}
