//! The explorer. A key becomes an action, the state applies it, and drawing only reads. No statistics here.
//!
//! Each module uses only those above it in this list.
//!
//! - `pane` and `theme`: what can be shown, and in which colours and glyphs.
//! - `launch`: the options that it starts with.
//! - `keys`: the actions, and the keys that ask for them.
//! - `layout`: where the last frame put things, which drawing writes and the mouse reads.
//! - `state`: everything that the screen shows.
//! - `update` changes the state, and `draw` reads it. Neither uses the other.
//! - `terminal`: taking the terminal over, and turning frames into bytes.
//! - `run`: the event loop with its worker and its rereader, and printing one screen.

mod draw;
mod keys;
mod launch;
mod layout;
mod pane;
mod run;
mod state;
pub mod terminal;
#[cfg(test)]
mod tests;
mod theme;
mod update;

pub use launch::{Appearance, ExplorerOptions, Interaction, Launch, has_terminal};
pub use pane::Pane;
#[cfg(test)]
pub use run::explore_a_fault;
pub use run::{explore, explore_as_guest, interrupt, print};
pub use state::Follow;
