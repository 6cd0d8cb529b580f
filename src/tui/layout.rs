//! Where the last frame put things. Drawing writes it down, and keys and the mouse read it.

use ratatui::layout::{Position, Rect};

use super::keys::Action;
use super::pane::PaneRequest;
use crate::study::{Extent, LonLat};
use crate::views::page::Map;

/// What the mouse can act on.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Zone {
    Button(Action),
    Strip,
    Map,
}

#[derive(Debug, Clone, Copy)]
pub struct HitArea {
    pub area: Rect,
    pub zone: Zone,
}

#[derive(Debug, Default)]
pub struct Drawn {
    /// The request whose result is shown, unless that was an older one's.
    pub request: Option<PaneRequest>,
    /// Where two overlap, the first wins.
    pub hit_areas: Vec<HitArea>,
    pub map: Option<Projection>,
    /// How many lines of the help did not fit.
    pub hidden_help: usize,
}

impl Drawn {
    pub fn hit(&self, at: Position) -> Option<HitArea> {
        self.hit_areas.iter().find(|hit| hit.area.contains(at)).copied()
    }
}

/// The part of the map that the user looks at.
#[derive(Debug, Clone, Copy, Default)]
pub struct Viewport {
    /// Each step doubles the scale.
    pub zoom: i32,
    /// Matters only when zoomed in.
    pub centre: Option<LonLat>,
    /// The first corner of a box that is being drawn.
    pub corner: Option<LonLat>,
}

/// Characters from the map's upper left corner, with fractions.
#[derive(Debug, Clone, Copy)]
pub struct MapOffset {
    pub right: f64,
    pub down: f64,
}

#[derive(Debug, Clone, Copy)]
pub struct Projection {
    pub area: Rect,
    extent: Extent,
    upper_left: LonLat,
    /// The degrees of longitude that a character spans.
    pub character_width: f64,
    /// The degrees of latitude that a character spans.
    pub character_height: f64,
}

impl Projection {
    /// In true proportions, on as much of `room` as the map needs. `room` must not be empty.
    pub fn new(map: &Map, viewport: Viewport, room: Rect) -> Self {
        let extent = map.extent;
        let squeeze = map.squeeze();
        let pixel_to_fit_height = extent.height() / (2.0 * f64::from(room.height));
        let pixel_to_fit_width = extent.width() * squeeze / f64::from(room.width);
        let pixel = pixel_to_fit_height.max(pixel_to_fit_width) / 2f64.powi(viewport.zoom);
        let character_width = pixel / squeeze;
        let character_height = 2.0 * pixel;
        let area = Rect {
            width: characters_for(extent.width(), character_width).clamp(1, room.width),
            height: characters_for(extent.height(), character_height).clamp(1, room.height),
            ..room
        };

        let centre = viewport.centre.or(map.cursor).unwrap_or(LonLat { lon: extent.west, lat: extent.north });
        let width = f64::from(area.width) * character_width;
        let height = f64::from(area.height) * character_height;
        let west = (extent.unwrap(centre.lon) - width / 2.0).min(extent.east - width).max(extent.west);
        let north = (centre.lat + height / 2.0).max(extent.south + height).min(extent.north);
        Self { area, extent, upper_left: LonLat { lon: west, lat: north }, character_width, character_height }
    }

    /// What its characters span, which may reach beyond 180°.
    pub fn window(&self) -> Extent {
        let LonLat { lon: west, lat: north } = self.upper_left;
        let east = west + f64::from(self.area.width) * self.character_width;
        Extent { west, east, south: north - f64::from(self.area.height) * self.character_height, north }
    }

    pub fn offset(&self, place: LonLat) -> MapOffset {
        MapOffset {
            right: (self.extent.unwrap(place.lon) - self.upper_left.lon) / self.character_width,
            down: (self.upper_left.lat - place.lat) / self.character_height,
        }
    }

    pub fn character_at(&self, place: LonLat) -> Option<Position> {
        let MapOffset { right, down } = self.offset(place);
        let is_inside =
            (0.0..f64::from(self.area.width)).contains(&right) && (0.0..f64::from(self.area.height)).contains(&down);
        is_inside.then(|| Position::new(self.area.x + right as u16, self.area.y + down as u16))
    }

    /// The place in the middle of a character, or of the nearest one on the map.
    pub fn place_at(&self, at: Position) -> LonLat {
        let column = at.x.saturating_sub(self.area.x).min(self.area.width - 1);
        let row = at.y.saturating_sub(self.area.y).min(self.area.height - 1);
        LonLat {
            lon: self.upper_left.lon + (f64::from(column) + 0.5) * self.character_width,
            lat: self.upper_left.lat - (f64::from(row) + 0.5) * self.character_height,
        }
    }
}

/// How many characters cover so many degrees. A rounding error does not earn one more.
fn characters_for(degrees: f64, degrees_each: f64) -> u16 {
    (degrees / degrees_each - 1e-6).ceil() as u16
}
