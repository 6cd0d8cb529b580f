//! A study as one wide table, with all that a table cannot say in its metadata.

mod metadata;
mod restore;
mod rows;
mod write;

pub use metadata::Metadata;
pub use write::{Container, write};
