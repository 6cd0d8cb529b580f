//! Clicks, drags and the wheel, on what the last frame drew.

use crossterm::event::{MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::{Position, Rect};

use super::actions::Effect;
use super::draw::Zone;
use super::keys::Action;
use super::state::State;

impl State {
    pub fn mouse(&mut self, event: MouseEvent) -> Option<Effect> {
        let at = Position::new(event.column, event.row);
        if self.overlay.is_some() {
            self.overlay.take_if(|_| matches!(event.kind, MouseEventKind::Down(_)));
            return None;
        }
        match event.kind {
            MouseEventKind::Down(MouseButton::Left) => {
                (self.grabbed, self.message, self.viewport.corner) = (Some(at), None, None);
                match self.drawn.zone(at)?.1 {
                    Zone::Button(action) => return self.apply(action),
                    Zone::Map => self.point_at(at),
                    Zone::Strip => {}
                }
            }
            MouseEventKind::Drag(MouseButton::Left) => self.drag(self.grabbed?, at),
            MouseEventKind::Up(MouseButton::Left) => {
                let from = self.grabbed.take()?;
                match self.drawn.zone(from)? {
                    (strip, Zone::Strip) if from == at => self.centre_window(strip, at),
                    (_, Zone::Map) if from != at => {
                        self.drag(from, at);
                        self.mark_corner();
                    }
                    _ => self.drag(from, at),
                }
            }
            MouseEventKind::ScrollUp | MouseEventKind::ScrollDown => {
                let inwards = event.kind == MouseEventKind::ScrollUp;
                if let Some((_, Zone::Map)) = self.drawn.zone(at) {
                    self.point_at(at);
                    return self.apply(Action::Zoom(if inwards { 1 } else { -1 }));
                }
                return self.apply(if inwards { Action::Narrow } else { Action::Widen });
            }
            _ => {}
        }
        None
    }

    fn point_at(&mut self, at: Position) {
        if let Some(projection) = self.drawn.map {
            self.put_map_cursor(projection.place_at(at));
        }
    }

    fn drag(&mut self, from: Position, to: Position) {
        match self.drawn.zone(from) {
            Some((strip, Zone::Strip)) => {
                let (first, end) = (self.time_at(strip, from.x.min(to.x)), self.time_at(strip, from.x.max(to.x) + 1));
                self.change_window(|window| window.placed(first, end - first));
            }
            Some((_, Zone::Map)) => {
                self.viewport.corner =
                    self.drawn.map.filter(|_| from != to).map(|projection| projection.place_at(from));
                self.point_at(to);
            }
            _ => {}
        }
    }

    fn centre_window(&mut self, strip: Rect, at: Position) {
        let centre = self.time_at(strip, at.x);
        self.change_window(|window| window.placed(centre.saturating_sub(window.length() / 2), window.length()));
    }

    /// The first issue time that a column of the strip stands for.
    fn time_at(&self, strip: Rect, column: u16) -> usize {
        usize::from(column.clamp(strip.left(), strip.right()) - strip.left()) * self.seismicity.len()
            / usize::from(strip.width)
    }
}
