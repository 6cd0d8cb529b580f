//! The explorer. A key becomes an action, the state applies it, and drawing only reads. No statistics here.

mod actions;
mod ansi;
mod draw;
mod event_loop;
mod keys;
mod map_cursor;
mod mouse;
mod overlay;
mod pane;
mod state;
pub mod terminal;
#[cfg(test)]
mod tests;
mod theme;
mod window;
mod worker;

use std::sync::Arc;

pub use event_loop::explore;
pub use pane::Pane;
use ratatui::buffer::Buffer;
use ratatui::layout::Size;
pub use theme::{Colours, Glyphs, Theme};

use self::state::State;
use crate::engine::{Cancel, Engine, Selection};
use crate::support::Result;
use crate::views::page::Viewpoint;
use crate::views::{Answer, Depth};

/// How the explorer, or one printed screen, begins.
pub struct Start {
    pub selection: Selection,
    /// With none, the size of the screen decides.
    pub pane: Option<Pane>,
    pub viewpoint: Viewpoint,
    pub theme: Theme,
    /// The words that name the inputs on a command line.
    pub reading: Vec<std::ffi::OsString>,
}

/// One screen as lines of text, with no hints at keys.
pub fn print(engine: Arc<Engine>, start: Start, size: Size) -> Result<String> {
    let mut state = State::new(engine.clone(), start, size)?;
    let answer = Answer::new(&engine, &state.selection, &state.pane.views(), Depth::Full, &Cancel::default());
    answer.content()?;
    state.is_interactive = false;
    state.receive(state.request(), answer);
    let mut buffer = Buffer::empty((ratatui::layout::Position::ORIGIN, size).into());
    draw::screen(&state, &mut buffer);
    Ok(ansi::lines(&buffer, state.theme.colours != Colours::Never))
}
