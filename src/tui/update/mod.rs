//! How keys and the mouse change the state. Each file adds methods to it, and none draws.

mod actions;
mod answers;
mod cursor;
mod map_cursor;
mod models;
mod mouse;
mod overlay;

pub use actions::Effect;
use crossterm::event::{Event as TerminalEvent, KeyCode, KeyEvent, KeyModifiers};

use super::keys::Action;
use super::state::{Overlay, State};

/// Enter, when it was typed ahead or pasted, arrives as a line feed.
const LINE_FEED: KeyEvent = KeyEvent::new(KeyCode::Char('j'), KeyModifiers::CONTROL);

impl State {
    /// Whether the input acts on what a pane shows, and the last frame did not show that yet.
    pub fn needs_current_frame(&self, input: &TerminalEvent) -> bool {
        let action = input.as_key_event().and_then(|key| self.keymap().action(&key));
        action.is_some_and(reads_pane) && self.overlay.is_none() && self.drawn.request != Some(self.request())
    }

    pub fn handle(&mut self, input: TerminalEvent) -> Option<Effect> {
        match input {
            TerminalEvent::Key(key) if key == LINE_FEED => self.press(KeyCode::Enter.into()),
            TerminalEvent::Key(key) if !key.is_release() => self.press(key),
            TerminalEvent::Paste(text) => {
                if let Some(Overlay::Prompt(prompt)) = &mut self.overlay {
                    prompt.insert(&text);
                }
                None
            }
            TerminalEvent::Mouse(mouse) => self.mouse(mouse),
            _ => None,
        }
    }

    fn press(&mut self, key: KeyEvent) -> Option<Effect> {
        self.message = None;
        let action = self.keymap().action(&key);
        if self.overlay.is_some() { self.overlay_key(key, action) } else { self.apply(action?) }
    }
}

fn reads_pane(action: Action) -> bool {
    use Action::{Choose, LeaveOut, Move, NextFocus, ZoomIn, ZoomOut};
    matches!(action, Move { .. } | Choose | LeaveOut | NextFocus | ZoomIn | ZoomOut)
}
