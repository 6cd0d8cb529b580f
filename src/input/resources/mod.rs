//! Threads, memory and disk space for the readers, and a guard around other libraries' decoders.

mod decoding;
mod memory;
mod parallel;
mod store;

pub use decoding::decoding;
pub use memory::ensure_room;
pub use parallel::{Turn, in_order, in_turns};
pub use store::Store;
