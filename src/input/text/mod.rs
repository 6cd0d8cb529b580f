//! The one path that all text takes: compression, encoding, separators, numbers, dates and names.

mod chunks;
mod delimited;
mod dialect;
mod fields;
pub mod file_name;
pub mod names;
pub mod number;
mod record;
mod scanner;
mod sniff;
mod stream;
pub mod time;
mod time_columns;
mod time_of_day;
pub mod xml;

pub use chunks::{Chunk, LastLine};
pub use delimited::Delimited;
pub use dialect::Dialect;
pub use fields::quoted;
pub use record::Record;
pub use stream::{Text, settings_text};
pub use time_columns::{Clock, TimeColumns};
