//! A study as one wide table, with all that a table cannot say in its metadata.
//!
//! `write` stores a study, or the `shard` of it that was asked for. The table is read back like any other, and
//! `restore` then adds what the metadata knows.

mod describe;
mod metadata;
mod restore;
mod shard;
mod stored_magnitudes;
mod wide_table;
mod write;

pub use metadata::Metadata;
pub use shard::Shard;
pub use wide_table::to_frame;
pub use write::{Container, write};
