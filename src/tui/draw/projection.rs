//! Between degrees and characters. A character is two square pixels, one above the other.

use ratatui::layout::{Position, Rect};

use crate::study::Extent;
use crate::tui::map_cursor::{Place, Viewport};
use crate::views::page::Map;

#[derive(Debug, Clone, Copy)]
pub struct Projection {
    pub area: Rect,
    extent: Extent,
    /// The upper left corner.
    corner: Place,
    /// The degrees that a character spans, across and up.
    pub character: (f64, f64),
}

impl Projection {
    /// In true proportions, on as much of `room` as the map needs. `room` must not be empty.
    pub fn new(map: &Map, viewport: Viewport, room: Rect) -> Self {
        let (extent, squeeze) = (map.extent, map.squeeze());
        let whole =
            (extent.height() / (2.0 * f64::from(room.height))).max(extent.width() * squeeze / f64::from(room.width));
        let pixel = whole / 2f64.powi(viewport.zoom);
        let character = (pixel / squeeze, 2.0 * pixel);
        let needed = |degrees: f64, each: f64, most: u16| ((degrees / each - 1e-6).ceil() as u16).clamp(1, most);
        let area = Rect {
            width: needed(extent.width(), character.0, room.width),
            height: needed(extent.height(), character.1, room.height),
            ..room
        };

        let (lon, lat) = viewport.centre.or(map.cursor).unwrap_or((extent.west, extent.north));
        let (width, height) = (f64::from(area.width) * character.0, f64::from(area.height) * character.1);
        let west = (extent.unwrap(lon) - width / 2.0).min(extent.east - width).max(extent.west);
        let north = (lat + height / 2.0).max(extent.south + height).min(extent.north);
        Self { area, extent, corner: (west, north), character }
    }

    /// In characters from the upper left corner, with fractions.
    pub fn offset(&self, (lon, lat): Place) -> (f64, f64) {
        ((self.extent.unwrap(lon) - self.corner.0) / self.character.0, (self.corner.1 - lat) / self.character.1)
    }

    pub fn character_at(&self, place: Place) -> Option<Position> {
        let (x, y) = self.offset(place);
        let inside = (0.0..f64::from(self.area.width)).contains(&x) && (0.0..f64::from(self.area.height)).contains(&y);
        inside.then(|| Position::new(self.area.x + x as u16, self.area.y + y as u16))
    }

    /// The place in the middle of a character, or of the nearest one on the map.
    pub fn place_at(&self, at: Position) -> Place {
        let along = |at: u16, start: u16, length: u16| f64::from(at.saturating_sub(start).min(length - 1)) + 0.5;
        let (x, y) = (along(at.x, self.area.x, self.area.width), along(at.y, self.area.y, self.area.height));
        (self.corner.0 + x * self.character.0, self.corner.1 - y * self.character.1)
    }
}
