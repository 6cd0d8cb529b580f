//! Maps. Of the cells that share a pixel, the one furthest from zero colours it, so none that decides can vanish.

use itertools::Itertools;
use ratatui::layout::{Position, Rect};
use ratatui::style::{Color, Modifier, Style};

use super::painter::{Painter, after, columns, take_bottom, take_top};
use super::{Projection, Zone};
use crate::study::wrap_longitude;
use crate::tui::{Colours, Glyphs};
use crate::views::page::{Axis, Ink, InkedText, Map, Ramp, Scale, number, phrase};

const GUTTER: u16 = 5;

/// The classes, for when colours cannot show them. More strokes are further from zero.
const DIVERGING: [char; 9] = ['E', '=', '~', '-', '.', '+', '*', '%', '#'];
const RISING: [char; 7] = ['.', ':', '-', '+', '*', '%', '#'];

pub fn draw(painter: &mut Painter, map: &Map, mut area: Rect) {
    painter.line(take_top(&mut area, u16::from(!map.title.0.is_empty())), &map.title);
    let legend = legend(painter, map);
    let legend_width = legend.iter().map(|entry| columns(&entry.2) + 4).max().unwrap_or(0);

    // The legend goes to the right or below, whichever leaves the larger map.
    let legend_rows = (legend.len() as u16).div_ceil((area.width / legend_width).max(1));
    let beside = Rect { width: area.width.saturating_sub(legend_width + 1), ..area };
    let above = Rect { height: area.height.saturating_sub(legend_rows), ..area };
    let project = |mut room: Rect| {
        take_bottom(&mut room, 1);
        Some(after(room, GUTTER))
            .filter(|room| !room.is_empty())
            .map(|room| Projection::new(map, painter.viewport, room))
    };
    let (projection, is_beside) =
        match (project(beside).filter(|_| usize::from(area.height) >= legend.len()), project(above)) {
            (Some(beside), Some(above)) if above.character.1 < beside.character.1 => (above, false),
            (Some(beside), _) => (beside, true),
            (None, Some(above)) => (above, false),
            (None, None) => return,
        };
    cells(painter, map, &projection);
    axes(painter, &projection, area);
    let inner = projection.area;
    for (at, (symbol, style, label)) in (0..).zip(legend) {
        let (x, y) = if is_beside {
            (inner.right() + 2, area.y + at)
        } else {
            (area.x + at / legend_rows * legend_width, inner.bottom() + 1 + at % legend_rows)
        };
        let entry = Rect::new(x, y, legend_width, 1).intersection(area);
        Rect { width: entry.width.min(2), ..entry }.positions().for_each(|at| painter.put(at, symbol, style));
        painter.text(after(entry, 3), &label, Ink::Plain);
    }
    if let Some(cursor) = map.cursor {
        cursors(painter, &projection, cursor);
        painter.zone(inner, Zone::Map);
        painter.drawn.map = Some(projection);
    }
}

/// The colour of a class, if the terminal can draw the map in pixels.
fn shade(painter: &Painter, ramp: &Ramp, class: usize) -> Option<Color> {
    painter.theme.shade(ramp.colour(class)).filter(|_| painter.theme.glyphs != Glyphs::Ascii)
}

/// A whole character in one class.
fn swatch(painter: &Painter, ramp: &Ramp, class: usize, has_earthquake: bool) -> (char, Style) {
    let is_negative = ramp.diverging && class < DIVERGING.len() / 2;
    let is_dark = ramp.colour(class)[1] < 0x70;
    let symbol = match (has_earthquake, shade(painter, ramp, class)) {
        (true, Some(_)) => '•',
        // Not a blank, which would vanish from copied text.
        (false, Some(colour)) => return ('█', Style::new().fg(colour).bg(colour)),
        (true, None) => {
            if is_negative {
                'o'
            } else {
                '@'
            }
        }
        (false, None) => {
            if ramp.diverging {
                DIVERGING[class]
            } else {
                RISING[class]
            }
        }
    };
    let style = match painter.theme.shade(ramp.colour(class)) {
        Some(colour) => {
            Style { fg: painter.theme.shade([if is_dark { 0xFF } else { 0 }; 3]), ..Style::new().bg(colour) }
        }
        None if painter.theme.colours == Colours::Never || !ramp.diverging || class == DIVERGING.len() / 2 => {
            Style::new()
        }
        None => Style::new().fg(if is_negative { Color::Red } else { Color::LightBlue }),
    };
    (symbol, style)
}

fn legend(painter: &Painter, map: &Map) -> Vec<(char, Style, String)> {
    let entry = |class: usize, has_earthquake: bool, label: String| {
        let (symbol, style) = swatch(painter, &map.ramp, class, has_earthquake);
        (symbol, style, label)
    };
    let classes = map.ramp.labels().into_iter().enumerate().rev().map(|(class, label)| entry(class, false, label));
    let marks = match shade(painter, &map.ramp, 0) {
        _ if map.observed.is_empty() => Vec::new(),
        None if map.ramp.diverging => {
            vec![entry(7, true, "quake, above 0".into()), entry(1, true, "quake, below 0".into())]
        }
        _ => vec![entry(map.ramp.class(0.0), true, "earthquake".into())],
    };
    classes.chain(marks).collect()
}

fn cells(painter: &mut Painter, map: &Map, projection: &Projection) {
    let area = projection.area;
    let (width, height) = (usize::from(area.width), 2 * usize::from(area.height));
    let stronger = |a: Option<f64>, b: Option<f64>| {
        [a, b].into_iter().flatten().max_by(|a, b| a.abs().max(0.0).total_cmp(&b.abs().max(0.0)))
    };
    let mut pixels: Vec<Option<f64>> = vec![None; width * height];
    let mut shaken = vec![false; width * height / 2];
    for (unit, (cell, &value)) in map.cells.iter().zip(map.values.iter()).enumerate() {
        let (x, y) = projection.offset((cell.lon, cell.lat));
        let (across, up) = (projection.character.0, projection.character.1 / 2.0);
        // The pixels whose centres the cell covers, and at least the one that holds its own centre.
        let covered = |centre: f64, before: f64, after: f64, count: usize| {
            let (from, to) =
                ((centre - before).round().min(centre.floor()), (centre + after).round().max(centre.floor() + 1.0));
            from as usize..(to as usize).min(count)
        };
        let columns = covered(x, (cell.lon - cell.west) / across, (cell.east - cell.lon) / across, width);
        for (row, column) in covered(2.0 * y, (cell.north - cell.lat) / up, (cell.lat - cell.south) / up, height)
            .cartesian_product(columns)
        {
            pixels[row * width + column] = stronger(pixels[row * width + column], Some(value));
        }
        if map.observed.get(unit).is_some_and(|&observed| observed > 0.0)
            && projection.character_at((cell.lon, cell.lat)).is_some()
        {
            shaken[y as usize * width + x as usize] = true;
        }
    }
    for (character, at) in area.positions().enumerate() {
        let top = character / width * 2 * width + character % width;
        let halves = [pixels[top], pixels[top + width]];
        let Some(strongest) = stronger(halves[0], halves[1]) else { continue };
        let (symbol, style) = match halves.map(|half| shade(painter, &map.ramp, map.ramp.class(half?))) {
            [Some(upper), Some(lower)] if upper != lower && !shaken[character] => {
                ('▀', Style::new().fg(upper).bg(lower))
            }
            [Some(upper), None] if !shaken[character] => ('▀', Style::new().fg(upper)),
            [None, Some(lower)] if !shaken[character] => ('▄', Style::new().fg(lower)),
            _ => swatch(painter, &map.ramp, map.ramp.class(strongest), shaken[character]),
        };
        painter.put(at, symbol, style);
    }
}

fn axes(painter: &mut Painter, projection: &Projection, area: Rect) {
    let inner = projection.area;
    let (first, last) = (projection.place_at(Position::ORIGIN), projection.place_at(Position::MAX));
    for (lat, label) in Axis::spanning("", Scale::Linear, [first.1, last.1]).ticks(usize::from(inner.height / 3).min(8))
    {
        if let Some(at) = projection.character_at((first.0, lat)) {
            painter.flush_right(Rect::new(area.x, at.y, GUTTER, 1), &phrase![InkedText::new(label + " ", Ink::Faint)]);
        }
    }
    for (lon, _) in Axis::spanning("", Scale::Linear, [first.0, last.0]).ticks(usize::from(inner.width / 8).min(8)) {
        if let Some(at) = projection.character_at((lon, first.1)) {
            let label = number::round(wrap_longitude(lon));
            let place = Rect::new(at.x.saturating_sub(columns(&label) / 2), inner.bottom(), columns(&label), 1);
            painter.text(place.intersection(area), &label, Ink::Faint);
        }
    }
}

fn cursors(painter: &mut Painter, projection: &Projection, cursor: (f64, f64)) {
    let (area, style) = (projection.area, Style::new().add_modifier(Modifier::REVERSED | Modifier::BOLD));
    let Some(at) = projection.character_at(cursor) else { return };
    if let Some((x, y)) = painter.viewport.corner.map(|corner| projection.offset(corner)) {
        let corner = Position::new(area.x + (x as u16).min(area.width - 1), area.y + (y as u16).min(area.height - 1));
        for place in Rect::new(corner.x, corner.y, 1, 1).union(Rect::new(at.x, at.y, 1, 1)).positions() {
            match ([corner.x, at.x].contains(&place.x), [corner.y, at.y].contains(&place.y)) {
                (true, true) => painter.put(place, '+', style),
                (true, false) => painter.put(place, '│', style),
                (false, true) => painter.put(place, '─', style),
                (false, false) => {}
            }
        }
    }
    painter.put(at, 'X', style);
}
