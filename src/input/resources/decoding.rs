//! One error for whatever a library makes of a damaged file.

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
