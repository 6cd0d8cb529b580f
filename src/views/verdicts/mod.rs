//! How a verdict is worded. Every pane, export and report takes its words from here.

pub mod conclusion;
pub mod pair;
pub mod single_model;
