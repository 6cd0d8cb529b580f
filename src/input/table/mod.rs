//! Wide and long tables. Each container yields batches of rows, and one builder sorts them into a part.

pub mod arrow;
mod arrow_message;
mod batch;
mod builder;
pub mod csv;
pub mod frame;
pub mod parquet;
mod places;
mod roles;
mod sheet;

pub use roles::Place;

use crate::support::{Error, Result, panics};

/// Runs a library's decoder, which may fail or panic on a damaged file.
pub fn decoding<T, E: std::fmt::Display>(format: &str, decode: impl FnOnce() -> Result<T, E>) -> Result<T> {
    let fault = match panics::catching(decode) {
        Some(Ok(decoded)) => return Ok(decoded),
        Some(Err(error)) => format!(" ({})", error.to_string().lines().next().unwrap_or_default()),
        None => String::new(),
    };
    Err(Error::new(format!("the {format} data is cut short or damaged{fault}")).remedy("copy it or write it again"))
}
