//! A map with its axes, legend and cursor.

use ratatui::layout::{Position, Rect};
use ratatui::style::{Modifier, Style};

use super::map_cells::{self, Swatch, shade};
use super::painter::{Painter, after, columns, take_bottom, take_top};
use crate::study::{LonLat, wrap_longitude};
use crate::tui::layout::{Projection, Zone};
use crate::views::page::{Axis, Ink, InkedText, Map, Scale, number, phrase};

const GUTTER: u16 = 5;

pub fn draw(painter: &mut Painter, map: &Map, mut area: Rect) {
    painter.line(take_top(&mut area, u16::from(!map.title.is_empty())), &map.title);
    let legend = MapLegend::new(painter, map, area.width);
    let Some(layout) = MapLayout::new(painter, map, &legend, area) else { return };
    let projection = layout.projection;
    map_cells::draw(painter, map, &projection);
    draw_axes(painter, &projection, area);
    legend.draw(painter, &layout, area);
    if let Some(cursor) = map.cursor {
        draw_cursor(painter, &projection, cursor);
        painter.zone(projection.area, Zone::Map);
        painter.drawn.map = Some(projection);
    }
}

struct MapLayout {
    projection: Projection,
    legend: LegendSide,
}

enum LegendSide {
    Right,
    Below,
}

impl MapLayout {
    /// The legend goes to the right or below, whichever leaves the larger map.
    fn new(painter: &Painter, map: &Map, legend: &MapLegend, area: Rect) -> Option<Self> {
        let above = Rect { height: area.height.saturating_sub(legend.rows_below), ..area };
        let with_legend_below = Self::within(painter, map, above, LegendSide::Below);
        if usize::from(area.height) < legend.keys.len() {
            return with_legend_below;
        }
        let left = Rect { width: area.width.saturating_sub(legend.key_width + 1), ..area };
        let Some(with_legend_right) = Self::within(painter, map, left, LegendSide::Right) else {
            return with_legend_below;
        };
        match with_legend_below {
            Some(layout) if layout.projection.character_height < with_legend_right.projection.character_height => {
                Some(layout)
            }
            _ => Some(with_legend_right),
        }
    }

    /// `None` if the labels of the axes leave no room.
    fn within(painter: &Painter, map: &Map, mut room: Rect, legend: LegendSide) -> Option<Self> {
        take_bottom(&mut room, 1);
        let room = after(room, GUTTER);
        (!room.is_empty()).then(|| Self { projection: Projection::new(map, painter.viewport, room), legend })
    }
}

struct MapLegend {
    keys: Vec<LegendKey>,
    key_width: u16,
    /// The rows that it takes when it stands below the map, in columns.
    rows_below: u16,
}

struct LegendKey {
    swatch: Swatch,
    label: String,
}

impl MapLegend {
    fn new(painter: &Painter, map: &Map, width: u16) -> Self {
        let mut keys = Vec::new();
        for (class, label) in map.ramp.labels().into_iter().enumerate().rev() {
            keys.push(LegendKey { swatch: Swatch::quiet(painter, &map.ramp, class), label });
        }
        if !map.observed.is_empty() {
            keys.extend(earthquake_keys(painter, map));
        }
        let key_width = keys.iter().map(|key| columns(&key.label) + 4).max().unwrap_or(0);
        let rows_below = (keys.len() as u16).div_ceil((width / key_width).max(1));
        Self { keys, key_width, rows_below }
    }

    fn draw(&self, painter: &mut Painter, layout: &MapLayout, area: Rect) {
        let map = layout.projection.area;
        for (at, key) in (0..).zip(&self.keys) {
            let start = match layout.legend {
                LegendSide::Right => Position::new(map.right() + 2, area.y + at),
                LegendSide::Below => Position::new(
                    area.x + at / self.rows_below * self.key_width,
                    map.bottom() + 1 + at % self.rows_below,
                ),
            };
            let place = Rect::new(start.x, start.y, self.key_width, 1).intersection(area);
            for character in (Rect { width: place.width.min(2), ..place }).positions() {
                painter.put(character, key.swatch.symbol, key.swatch.style);
            }
            painter.text(after(place, 3), &key.label, Ink::Plain);
        }
    }
}

/// Without colours, the mark of an earthquake must also tell the sign of its cell.
fn earthquake_keys(painter: &Painter, map: &Map) -> Vec<LegendKey> {
    let ramp = &map.ramp;
    if ramp.diverging && shade(painter, ramp, 0).is_none() {
        vec![
            LegendKey { swatch: Swatch::shaken(painter, ramp, 7), label: "quake, above 0".into() },
            LegendKey { swatch: Swatch::shaken(painter, ramp, 1), label: "quake, below 0".into() },
        ]
    } else {
        vec![LegendKey { swatch: Swatch::shaken(painter, ramp, ramp.class(0.0)), label: "earthquake".into() }]
    }
}

fn draw_axes(painter: &mut Painter, projection: &Projection, area: Rect) {
    let inner = projection.area;
    let first = projection.place_at(Position::ORIGIN);
    let last = projection.place_at(Position::MAX);
    let latitudes = Axis::spanning("", Scale::Linear, [first.lat, last.lat]);
    for tick in latitudes.ticks(usize::from(inner.height / 3).min(8)) {
        if let Some(at) = projection.character_at(LonLat { lat: tick.value, ..first }) {
            let label = InkedText::new(tick.label + " ", Ink::Faint);
            painter.flush_right(Rect::new(area.x, at.y, GUTTER, 1), &phrase![label]);
        }
    }
    let longitudes = Axis::spanning("", Scale::Linear, [first.lon, last.lon]);
    for tick in longitudes.ticks(usize::from(inner.width / 8).min(8)) {
        if let Some(at) = projection.character_at(LonLat { lon: tick.value, ..first }) {
            let label = number::round(wrap_longitude(tick.value));
            let place = Rect::new(at.x.saturating_sub(columns(&label) / 2), inner.bottom(), columns(&label), 1);
            painter.text(place.intersection(area), &label, Ink::Faint);
        }
    }
}

const CURSOR_STYLE: Style = Style::new().add_modifier(Modifier::REVERSED).add_modifier(Modifier::BOLD);

fn draw_cursor(painter: &mut Painter, projection: &Projection, cursor: LonLat) {
    let Some(at) = projection.character_at(cursor) else { return };
    if let Some(corner) = painter.viewport.corner {
        let area = projection.area;
        let offset = projection.offset(corner);
        let x = area.x + (offset.right as u16).min(area.width - 1);
        let y = area.y + (offset.down as u16).min(area.height - 1);
        draw_box(painter, Position::new(x, y), at);
    }
    painter.put(at, 'X', CURSOR_STYLE);
}

fn draw_box(painter: &mut Painter, corner: Position, opposite: Position) {
    for at in Rect::new(corner.x, corner.y, 1, 1).union(Rect::new(opposite.x, opposite.y, 1, 1)).positions() {
        let is_on_side = at.x == corner.x || at.x == opposite.x;
        let is_on_top_or_bottom = at.y == corner.y || at.y == opposite.y;
        if is_on_side && is_on_top_or_bottom {
            painter.put(at, '+', CURSOR_STYLE);
        } else if is_on_side {
            painter.put(at, '│', CURSOR_STYLE);
        } else if is_on_top_or_bottom {
            painter.put(at, '─', CURSOR_STYLE);
        }
    }
}
