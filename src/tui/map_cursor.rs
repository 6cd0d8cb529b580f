//! Moving, zooming and drawing a box on the map.

use itertools::Itertools;

use super::state::State;
use crate::engine::Bounds;
use crate::study::{Cell, wrap_longitude};
use crate::views::page::{Figure, LonLat, Map};

#[derive(Debug, Clone, Copy, Default)]
pub struct Viewport {
    /// Each step doubles the scale.
    pub zoom: i32,
    /// Matters only when zoomed in.
    pub centre: Option<LonLat>,
    /// The first corner of a box that is being drawn.
    pub corner: Option<LonLat>,
}

impl State {
    /// The map in front.
    fn map(&self) -> Option<Map> {
        let Figure::Tiles { tiles, front: focus } = self.page()?.figure else { return None };
        if let Figure::Map(map) = tiles.into_iter().nth(focus)? { Some(*map) } else { None }
    }

    /// By characters, or by cells where those are larger.
    pub fn move_on_map(&mut self, right: isize, down: isize) {
        let (Some(map), Some(projection)) = (self.map(), self.drawn.map) else { return };
        let Some(LonLat { lon, lat }) = map.cursor else { return };
        let smallest = |side: fn(&Cell) -> f64| map.cells.iter().map(side).fold(f64::MAX, f64::min);
        let across = projection.character_width.max(smallest(|cell| cell.east - cell.west));
        let up = projection.character_height.max(smallest(|cell| cell.north - cell.south));
        let extent = map.extent;
        let within = |value: f64, low: f64, high: f64| value.min(high - 1e-6).max(low + 1e-6);
        let place = (
            within(extent.unwrap(lon) + right as f64 * across, extent.west, extent.east),
            within(lat - down as f64 * up, extent.south, extent.north),
        );
        self.put_map_cursor(place.into());
    }

    /// Of the cells that share the character, the cursor takes the one that colours it.
    pub fn put_map_cursor(&mut self, place: LonLat) {
        let (Some(map), Some(projection)) = (self.map(), self.drawn.map) else { return };
        let centre = |unit: usize| LonLat::centre_of(&map.cells[unit]);
        let character = projection.character_at(place);
        let sharing = (0..map.cells.len())
            .filter(|&unit| character.is_some() && projection.character_at(centre(unit)) == character);
        let decisive = sharing.max_by(|&a, &b| map.values[a].abs().total_cmp(&map.values[b].abs()));
        self.look_mut().place = Some(decisive.map_or(LonLat { lon: wrap_longitude(place.lon), ..place }, centre));
        if character.is_none() {
            self.viewport.centre = self.viewpoint().place;
        }
    }

    pub fn zoom_map(&mut self, step: i32) {
        self.viewport.zoom = (self.viewport.zoom + step).clamp(0, 12);
        self.viewport.centre = self.map().and_then(|map| map.cursor);
    }

    /// The second corner selects the cells that the box touches.
    pub fn mark_corner(&mut self) {
        let Some((cursor, map)) = self.map().and_then(|map| Some((map.cursor?, map))) else { return };
        let Some(corner) = self.viewport.corner.take() else {
            self.viewport.corner = Some(cursor);
            return self.tell("Move to the opposite corner and press Space. Esc cancels.");
        };
        let span = |a: f64, b: f64| (a.min(b), a.max(b));
        let (lons, lats) =
            (span(map.extent.unwrap(corner.lon), map.extent.unwrap(cursor.lon)), span(corner.lat, cursor.lat));
        let touches = |cell: &&Cell| {
            let turn = map.extent.unwrap(cell.lon) - cell.lon;
            cell.west + turn <= lons.1 && cell.east + turn > lons.0 && cell.south <= lats.1 && cell.north > lats.0
        };
        let touched = map.cells.iter().filter(touches).copied().collect_vec();
        if touched.is_empty() {
            return self.tell("There is no cell in that box.");
        }
        let Cell { west, east, south, north, .. } = crate::study::Extent::of(&touched).to_cell();
        self.select(|selection| selection.bounds = Some(Bounds { west, east, south, north }));
    }
}
