//! What a view is: its descriptor and guide, what it is computed from, and what all views of a selection share.

pub mod content;
pub mod frame;
pub mod guide;
pub mod per_model;
pub mod small_print;
pub mod standings;
pub mod topic;
