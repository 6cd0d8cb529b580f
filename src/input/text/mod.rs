//! The one path that all text takes: compression, encoding, separators, numbers, dates and names.

mod chunks;
mod clock;
mod delimited;
mod dialect;
mod fields;
pub mod file_name;
pub mod foreign;
pub mod frame_text;
pub mod names;
pub mod number;
mod record;
mod sniff;
mod stream;
pub mod time;
mod time_columns;
pub mod xml;

pub use chunks::{Chunk, LastLine};
pub use clock::Clock;
pub use delimited::Delimited;
pub use dialect::Dialect;
pub use fields::quoted;
pub use frame_text::{ColumnBatch, ColumnBatches, FrameText, spelled};
pub use record::Record;
pub use stream::{STANDARD_INPUT, Text, settings_text};
pub use time_columns::TimeColumns;
