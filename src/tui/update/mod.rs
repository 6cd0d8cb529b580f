//! How keys and the mouse change the state. Each file adds methods to it, and none draws.

mod actions;
mod answers;
mod cursor;
mod cycle;
mod input;
mod map_cursor;
mod models;
mod mouse;
mod overlay;
mod period;

pub use actions::Effect;
