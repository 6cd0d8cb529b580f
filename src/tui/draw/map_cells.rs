//! A map's cells. Of those that share a pixel, the one furthest from zero colours it, so none that decides can vanish.

use std::ops::Range;

use ratatui::style::{Color, Style};

use super::painter::Painter;
use crate::study::Cell;
use crate::tui::layout::Projection;
use crate::tui::theme::{Colours, Glyphs};
use crate::views::page::{Map, Ramp, number};

/// The classes, for when colours cannot show them. More strokes are further from zero.
const DIVERGING: [char; 9] = ['E', '=', '~', '-', '.', '+', '*', '%', '#'];
const RISING: [char; 7] = ['.', ':', '-', '+', '*', '%', '#'];

/// The class of a diverging ramp that holds zero.
const NEUTRAL: usize = DIVERGING.len() / 2;

pub fn draw(painter: &mut Painter, map: &Map, projection: &Projection) {
    for (at, character) in projection.area.positions().zip(rasterise(map, projection)) {
        if let Some(swatch) = character.swatch(painter, &map.ramp) {
            painter.put(at, swatch.symbol, swatch.style);
        }
    }
}

/// The values of a character's two pixels, where they hold a cell.
#[derive(Clone, Copy, Default)]
struct MapCharacter {
    upper: Option<f64>,
    lower: Option<f64>,
    has_earthquake: bool,
}

impl MapCharacter {
    fn swatch(self, painter: &Painter, ramp: &Ramp) -> Option<Swatch> {
        let class = ramp.class(stronger(self.upper, self.lower)?);
        if self.has_earthquake {
            return Some(Swatch::shaken(painter, ramp, class));
        }
        let upper = self.upper.and_then(|value| shade(painter, ramp, ramp.class(value)));
        let lower = self.lower.and_then(|value| shade(painter, ramp, ramp.class(value)));
        Some(match (upper, lower) {
            (Some(upper), Some(lower)) if upper != lower => {
                Swatch { symbol: '▀', style: Style::new().fg(upper).bg(lower) }
            }
            (Some(upper), None) => Swatch { symbol: '▀', style: Style::new().fg(upper) },
            (None, Some(lower)) => Swatch { symbol: '▄', style: Style::new().fg(lower) },
            _ => Swatch::quiet(painter, ramp, class),
        })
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
        if map.observed.get(unit).is_some_and(|&observed| observed > 0.0)
            && let Some(at) = projection.character_at(cell.centre())
        {
            let row = usize::from(at.y - projection.area.y);
            characters[row * width + usize::from(at.x - projection.area.x)].has_earthquake = true;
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

/// The colour of a class, if the terminal can draw the map in pixels.
pub fn shade(painter: &Painter, ramp: &Ramp, class: usize) -> Option<Color> {
    if painter.theme.glyphs == Glyphs::Ascii { None } else { painter.theme.shade(ramp.colour(class)) }
}

/// How a character of the map or of its legend is drawn.
pub struct Swatch {
    pub symbol: char,
    pub style: Style,
}

impl Swatch {
    /// A whole character in one class.
    pub fn quiet(painter: &Painter, ramp: &Ramp, class: usize) -> Self {
        if let Some(colour) = shade(painter, ramp, class) {
            // Not a blank, which would vanish from copied text.
            return Self { symbol: '█', style: Style::new().fg(colour).bg(colour) };
        }
        let symbol = if ramp.diverging { DIVERGING[class] } else { RISING[class] };
        Self { symbol, style: symbol_style(painter, ramp, class) }
    }

    /// The same with the mark of an earthquake.
    pub fn shaken(painter: &Painter, ramp: &Ramp, class: usize) -> Self {
        let symbol = if shade(painter, ramp, class).is_some() {
            '•'
        } else if ramp.diverging && class < NEUTRAL {
            'o'
        } else {
            '@'
        };
        Self { symbol, style: symbol_style(painter, ramp, class) }
    }
}

/// White or black on the colour of the class. With only the basic colours, red or blue tells its sign.
fn symbol_style(painter: &Painter, ramp: &Ramp, class: usize) -> Style {
    let theme = painter.theme;
    if let Some(background) = theme.shade(ramp.colour(class)) {
        let [_, green, _] = ramp.colour(class);
        let contrast = if green < 0x70 { [0xFF; 3] } else { [0; 3] };
        return Style { fg: theme.shade(contrast), ..Style::new().bg(background) };
    }
    if theme.colours == Colours::Never || !ramp.diverging || class == NEUTRAL {
        return Style::new();
    }
    Style::new().fg(if class < NEUTRAL { Color::Red } else { Color::LightBlue })
}
