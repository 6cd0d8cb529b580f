//! What was read?

pub mod facts;
pub mod info;
