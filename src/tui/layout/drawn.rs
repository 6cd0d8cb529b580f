//! What the last frame showed, and which parts of it answer the mouse.

use ratatui::layout::{Position, Rect};

use super::projection::Projection;
use crate::tui::keys::Action;
use crate::tui::pane::PaneRequest;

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
