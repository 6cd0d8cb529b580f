//! Putting text and dots into the buffer.

pub mod dots;
pub mod painter;
