//! Decoding CSV, Parquet, Arrow and data frames into batches of rows.

pub mod arrow;
pub mod arrow_message;
pub mod csv;
pub mod parquet;
pub mod parquet_bytes;
pub mod stored_types;
pub mod typed;
pub mod typed_column;
