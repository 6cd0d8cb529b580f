//! The one path that all text takes: compression, encoding, separators, numbers, dates and column names.

mod delimited;
mod dialect;
mod fields;
pub mod names;
pub mod number;
mod stream;
pub mod time;
mod when;
pub mod xml;

pub use delimited::{Delimited, Record};
pub use dialect::Dialect;
pub use fields::{decode, quoted};
pub use stream::{Chunk, Chunks, Text};
pub use when::{Clock, When};
