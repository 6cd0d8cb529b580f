//! Moving, zooming and drawing a box on the map.

use crate::engine::Bounds;
use crate::study::{Cell, Extent, LonLat, wrap_longitude};
use crate::tui::layout::Projection;
use crate::tui::state::State;
use crate::views::page::{Figure, Map};

impl State {
    /// The map in front.
    fn map(&self) -> Option<Map> {
        let Figure::Tiles { tiles, front } = self.page()?.figure else { return None };
        if let Figure::Map(map) = tiles.into_iter().nth(front)? { Some(*map) } else { None }
    }

    /// By characters, or by cells where those are larger.
    pub(super) fn move_on_map(&mut self, right: isize, down: isize) {
        let Some(map) = self.map() else { return };
        let Some(projection) = self.drawn.map else { return };
        let Some(cursor) = map.cursor else { return };
        let least_width = map.cells.iter().map(|cell| cell.east - cell.west).fold(f64::MAX, f64::min);
        let least_height = map.cells.iter().map(|cell| cell.north - cell.south).fold(f64::MAX, f64::min);
        let extent = map.extent;
        let lon = extent.unwrap(cursor.lon) + right as f64 * projection.character_width.max(least_width);
        let lat = cursor.lat - down as f64 * projection.character_height.max(least_height);
        self.put_map_cursor(LonLat {
            lon: just_inside(lon, extent.west, extent.east),
            lat: just_inside(lat, extent.south, extent.north),
        });
    }

    /// The map pans if the place is out of sight.
    pub(super) fn put_map_cursor(&mut self, place: LonLat) {
        let Some(map) = self.map() else { return };
        let Some(projection) = self.drawn.map else { return };
        let wrapped = LonLat { lon: wrap_longitude(place.lon), lat: place.lat };
        let cursor = decisive_centre(&map, &projection, place).unwrap_or(wrapped);
        self.viewpoint_mut().place = Some(cursor);
        if projection.character_at(place).is_none() {
            self.viewport.centre = Some(cursor);
        }
    }

    pub(super) fn zoom_map(&mut self, doublings: i32) {
        self.viewport.zoom = (self.viewport.zoom + doublings).clamp(0, 12);
        self.viewport.centre = self.map().and_then(|map| map.cursor);
    }

    /// The second corner selects the cells that the box touches.
    pub(super) fn mark_corner(&mut self) {
        let Some(map) = self.map() else { return };
        let Some(cursor) = map.cursor else { return };
        let Some(corner) = self.viewport.corner.take() else {
            self.viewport.corner = Some(cursor);
            return self.tell("Move to the opposite corner and press Space. Esc cancels.");
        };
        let touched = cells_touched(&map, corner, cursor);
        if touched.is_empty() {
            return self.tell("There is no cell in that box.");
        }
        let Cell { west, east, south, north, .. } = Extent::of(&touched).to_cell();
        self.select(|selection| selection.bounds = Some(Bounds { west, east, south, north }));
    }
}

fn just_inside(degrees: f64, low: f64, high: f64) -> f64 {
    degrees.min(high - 1e-6).max(low + 1e-6)
}

/// Of the cells that share the character of `place`, the centre of the one that colours it.
fn decisive_centre(map: &Map, projection: &Projection, place: LonLat) -> Option<LonLat> {
    let character = projection.character_at(place)?;
    let sharing =
        (0..map.cells.len()).filter(|&cell| projection.character_at(map.cells[cell].centre()) == Some(character));
    let decisive = sharing.max_by(|&a, &b| map.values[a].abs().total_cmp(&map.values[b].abs()))?;
    Some(map.cells[decisive].centre())
}

fn cells_touched(map: &Map, corner: LonLat, opposite: LonLat) -> Vec<Cell> {
    let corner_lon = map.extent.unwrap(corner.lon);
    let opposite_lon = map.extent.unwrap(opposite.lon);
    let west = corner_lon.min(opposite_lon);
    let east = corner_lon.max(opposite_lon);
    let south = corner.lat.min(opposite.lat);
    let north = corner.lat.max(opposite.lat);
    let mut touched = Vec::new();
    for cell in map.cells.iter() {
        // 360° for a cell beyond the date line, and else nothing.
        let turn = map.extent.unwrap(cell.lon) - cell.lon;
        if cell.west + turn <= east && cell.east + turn > west && cell.south <= north && cell.north > south {
            touched.push(*cell);
        }
    }
    touched
}
