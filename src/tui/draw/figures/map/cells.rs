//! A map's cells. Of those that share a pixel, the one furthest from zero colours it, so none that decides can vanish.

use std::ops::Range;

use itertools::izip;
use ratatui::style::Style;

use super::coast;
use super::swatch::{Swatch, Swatches};
use crate::study::Cell;
use crate::tui::draw::canvas::painter::Painter;
use crate::tui::layout::Projection;
use crate::views::page::{Map, QuakeSize, number};

pub fn draw(painter: &mut Painter, map: &Map, projection: &Projection) {
    let swatches = Swatches { ramp: &map.ramp, theme: painter.theme };
    let coasts = coast::symbols(projection, painter.theme.glyphs);
    for (at, character, coast) in izip!(projection.area.positions(), rasterise(map, projection), coasts) {
        if let Some(swatch) = character.swatch(swatches, coast) {
            painter.put(at, swatch.symbol, swatch.style);
        }
    }
}

/// The values of a character's two pixels, where they hold a cell.
#[derive(Clone, Copy, Default)]
struct MapCharacter {
    upper: Option<f64>,
    lower: Option<f64>,
    earthquake: Option<QuakeSize>,
}

impl MapCharacter {
    fn swatch(self, swatches: Swatches, coast: Option<char>) -> Option<Swatch> {
        let ramp = swatches.ramp;
        let value = stronger(self.upper, self.lower);
        let class = ramp.class(value.unwrap_or(0.0));
        if let Some(size) = self.earthquake {
            return Some(swatches.earthquake(size, class));
        }
        if let Some(symbol) = coast {
            return Some(swatches.coast(symbol, class));
        }
        let upper = self.upper.and_then(|value| swatches.solid(ramp.class(value)));
        let lower = self.lower.and_then(|value| swatches.solid(ramp.class(value)));
        match (upper, lower) {
            (Some(upper), Some(lower)) if upper != lower => {
                Some(Swatch { symbol: '▀', style: Style::new().fg(upper).bg(lower) })
            }
            (Some(upper), None) => Some(Swatch { symbol: '▀', style: Style::new().fg(upper) }),
            (None, Some(lower)) => Some(Swatch { symbol: '▄', style: Style::new().fg(lower) }),
            _ => value.map(|_| swatches.cell(class)),
        }
    }
}

/// The characters of the projection's area, row by row.
fn rasterise(map: &Map, projection: &Projection) -> Vec<MapCharacter> {
    let width = usize::from(projection.area.width);
    let mut characters = vec![MapCharacter::default(); projection.area.area() as usize];
    for (unit, cell) in map.cells.iter().enumerate() {
        let footprint = Footprint::of(cell, projection);
        for row in footprint.rows {
            for column in footprint.columns.clone() {
                let character = &mut characters[row / 2 * width + column];
                let pixel = if row % 2 == 0 { &mut character.upper } else { &mut character.lower };
                *pixel = stronger(*pixel, Some(map.values[unit]));
            }
        }
    }
    for mark in map.quakes.marks.iter() {
        if let Some(at) = projection.character_at(mark.place) {
            let row = usize::from(at.y - projection.area.y);
            characters[row * width + usize::from(at.x - projection.area.x)].earthquake = Some(mark.size);
        }
    }
    characters
}

/// The pixels whose centres a cell covers, and at least the one that holds its own centre.
struct Footprint {
    columns: Range<usize>,
    rows: Range<usize>,
}

impl Footprint {
    fn of(cell: &Cell, projection: &Projection) -> Self {
        let centre = projection.offset(cell.centre());
        let across = projection.character_width;
        let up = projection.character_height / 2.0;
        let width = usize::from(projection.area.width);
        let height = 2 * usize::from(projection.area.height);
        Self {
            columns: covered(centre.right, (cell.lon - cell.west) / across, (cell.east - cell.lon) / across, width),
            rows: covered(2.0 * centre.down, (cell.north - cell.lat) / up, (cell.lat - cell.south) / up, height),
        }
    }
}

/// Of `count` pixels in a line, those from `before` a centre to `after` it.
fn covered(centre: f64, before: f64, after: f64, count: usize) -> Range<usize> {
    let from = (centre - before).round().min(centre.floor());
    let to = (centre + after).round().max(centre.floor() + 1.0);
    from as usize..(to as usize).min(count)
}

fn stronger(a: Option<f64>, b: Option<f64>) -> Option<f64> {
    a.into_iter().chain(b).max_by(|&a, &b| number::size(a).total_cmp(&number::size(b)))
}
