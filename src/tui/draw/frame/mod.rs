//! What stands around and over the panes. `screen` draws it all.

pub mod header;
pub mod help;
pub mod overlay;
pub mod screen;
pub mod tabs;
