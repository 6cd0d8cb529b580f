//! Clicks, drags and the wheel, on what the last frame drew.

use crossterm::event::{MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::{Position, Rect};

use super::actions::Effect;
use crate::tui::keys::Action;
use crate::tui::layout::{HitArea, Zone};
use crate::tui::state::State;

impl State {
    pub(super) fn mouse(&mut self, event: MouseEvent) -> Option<Effect> {
        if self.overlay.is_some() {
            if matches!(event.kind, MouseEventKind::Down(_)) {
                self.overlay = None;
            }
            return None;
        }
        let at = Position::new(event.column, event.row);
        match event.kind {
            MouseEventKind::Down(MouseButton::Left) => return self.grab(at),
            MouseEventKind::Drag(MouseButton::Left) => self.drag(self.grabbed?, at),
            MouseEventKind::Up(MouseButton::Left) => self.release(at),
            MouseEventKind::ScrollUp => return self.scroll(at, Action::ZoomIn, Action::HalvePeriod),
            MouseEventKind::ScrollDown => return self.scroll(at, Action::ZoomOut, Action::DoublePeriod),
            _ => {}
        }
        None
    }

    fn grab(&mut self, at: Position) -> Option<Effect> {
        self.grabbed = Some(at);
        self.message = None;
        self.viewport.corner = None;
        match self.drawn.hit(at)?.zone {
            Zone::Button(action) => return self.apply(action),
            Zone::Map => self.point_at(at),
            Zone::Strip => {}
        }
        None
    }

    fn drag(&mut self, from: Position, to: Position) {
        let Some(HitArea { area, zone }) = self.drawn.hit(from) else { return };
        match zone {
            Zone::Strip => {
                let first = self.time_at(area, from.x.min(to.x));
                let end = self.time_at(area, from.x.max(to.x) + 1);
                self.change_period(|period| period.placed(first, end - first));
            }
            Zone::Map => {
                let corner = self.drawn.map.map(|projection| projection.place_at(from));
                self.viewport.corner = if from == to { None } else { corner };
                self.point_at(to);
            }
            Zone::Button(_) => {}
        }
    }

    fn release(&mut self, at: Position) {
        let Some(from) = self.grabbed.take() else { return };
        let Some(HitArea { area, zone }) = self.drawn.hit(from) else { return };
        if zone == Zone::Strip && from == at {
            return self.centre_period(area, at);
        }
        self.drag(from, at);
        if zone == Zone::Map && from != at {
            self.mark_corner();
        }
    }

    fn scroll(&mut self, at: Position, on_map: Action, elsewhere: Action) -> Option<Effect> {
        if self.drawn.hit(at).is_some_and(|hit| hit.zone == Zone::Map) {
            self.point_at(at);
            self.apply(on_map)
        } else {
            self.apply(elsewhere)
        }
    }

    fn point_at(&mut self, at: Position) {
        if let Some(projection) = self.drawn.map {
            self.put_map_cursor(projection.place_at(at));
        }
    }

    fn centre_period(&mut self, strip: Rect, at: Position) {
        let centre = self.time_at(strip, at.x);
        self.change_period(|period| period.placed(centre.saturating_sub(period.length() / 2), period.length()));
    }

    /// The first issue time that a column of the strip stands for.
    fn time_at(&self, strip: Rect, x: u16) -> usize {
        let column = x.clamp(strip.left(), strip.right()) - strip.left();
        usize::from(column) * self.seismicity.len() / usize::from(strip.width)
    }
}
