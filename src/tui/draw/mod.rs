//! Drawing. It reads the state, fills a buffer, and reports where it put what.
//!
//! Each module uses only those before it: `canvas`, `figures`, `panes`, `frame`.

pub mod canvas;
pub mod figures;
pub mod frame;
pub mod panes;

pub use frame::screen::{loading, screen};
