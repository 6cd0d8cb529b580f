//! The terminal itself: taking it over, sending it frames, and giving it back.

pub(super) mod ansi;
mod screen;

pub use screen::{Mouse, restore};
pub(super) use screen::{Screen, wait_for_hangup};
