//! A map with its axes, legend and cursor.

mod cells;
mod coast;
mod legend;
mod swatch;

use ratatui::layout::{Position, Rect};
use ratatui::style::{Modifier, Style};

use self::legend::MapLegend;
use crate::study::LonLat;
use crate::tui::draw::canvas::painter::{Painter, after, columns, take_bottom, take_top};
use crate::tui::layout::{Projection, Zone};
use crate::views::page::{Axis, Ink, InkedText, Map, Scale, phrase};

const GUTTER: u16 = 5;

/// The legend goes to the right or below, whichever leaves the larger map.
pub fn draw(painter: &mut Painter, map: &Map, mut area: Rect) {
    draw_title(painter, map, &mut area);
    let legend = MapLegend::new(map, painter.theme);
    let upright = legend.upright_size();
    let above = Rect { height: area.height.saturating_sub(legend.lying_height(area.width)), ..area };
    let left = Rect { width: area.width.saturating_sub(upright.width + 2), ..area };
    let over_legend = project(painter, map, above);
    if area.height >= upright.height
        && let Some(beside) = project(painter, map, left)
        && over_legend.is_none_or(|over| beside.character_height <= over.character_height)
    {
        draw_projected(painter, map, beside, area);
        legend.draw_upright(painter, after(area, beside.area.right() + 2 - area.x));
    } else if let Some(over) = over_legend {
        draw_projected(painter, map, over, area);
        take_top(&mut area, over.area.height + 1);
        let has_spare_row = area.height > legend.lying_height(area.width);
        take_top(&mut area, has_spare_row.into());
        legend.draw_lying(painter, area);
    }
}

/// For one of several maps that share a legend.
pub fn draw_without_legend(painter: &mut Painter, map: &Map, mut area: Rect) {
    draw_title(painter, map, &mut area);
    if let Some(projection) = project(painter, map, area) {
        draw_projected(painter, map, projection, area);
    }
}

/// Takes the rows for the legend of several maps off the foot of their area.
pub fn draw_shared_legend(painter: &mut Painter, map: &Map, area: &mut Rect) {
    let legend = MapLegend::new(map, painter.theme);
    let rows = legend.lying_height(area.width);
    legend.draw_lying(painter, take_bottom(area, rows));
}

fn draw_title(painter: &mut Painter, map: &Map, area: &mut Rect) {
    painter.line(take_top(area, u16::from(!map.title.is_empty())), &map.title);
}

/// `None` if the labels of the axes leave no room.
fn project(painter: &Painter, map: &Map, mut room: Rect) -> Option<Projection> {
    take_bottom(&mut room, 1);
    let room = after(room, GUTTER);
    (!room.is_empty()).then(|| Projection::new(map, painter.viewport, room))
}

fn draw_projected(painter: &mut Painter, map: &Map, projection: Projection, area: Rect) {
    cells::draw(painter, map, &projection);
    draw_axes(painter, &projection, area);
    if let Some(cursor) = map.cursor {
        draw_cursor(painter, &projection, cursor);
        painter.zone(projection.area, Zone::Map);
        painter.drawn.map = Some(projection);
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
    let longitudes = Axis::spanning("", Scale::Longitude, [first.lon, last.lon]);
    for tick in longitudes.ticks(usize::from(inner.width / 8).min(8)) {
        if let Some(at) = projection.character_at(LonLat { lon: tick.value, ..first }) {
            let label = tick.label;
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
