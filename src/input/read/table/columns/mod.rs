//! What a table's columns mean.

pub mod chosen;
pub mod ends;
pub mod roles;
