//! One error for whatever a library makes of a file that it cannot decode.

use std::fmt::Display;

use crate::support::{Error, Result, panics};

/// How the libraries say that they lack something, and not that the file does.
const LIMITATIONS: [&str; 5] =
    ["unsupported", "not supported", "not yet", "not implemented", "cannot create series from"];

/// The HDF5 filters that plug-ins add, by their registered numbers.
const HDF5_FILTERS: [(&str, &str); 7] = [
    ("307", "bzip2"),
    ("32000", "LZF"),
    ("32001", "Blosc"),
    ("32008", "Bitshuffle"),
    ("32013", "ZFP"),
    ("32015", "Zstandard"),
    ("32026", "Blosc2"),
];

/// Runs a library's decoder, which may fail or panic on a damaged file.
pub fn decoding<T, E: Display>(format: impl Display, decode: impl FnOnce() -> Result<T, E>) -> Result<T> {
    match panics::catching(decode) {
        Some(Ok(decoded)) => Ok(decoded),
        Some(Err(error)) => Err(explained(format, error.to_string().lines().next().unwrap_or_default())),
        None => Err(damaged(format, "")),
    }
}

fn explained(format: impl Display, fault: &str) -> Error {
    if let Some((_, filter)) = fault.split_once("unsupported filter: ") {
        let number = filter.trim_start_matches("filter id ");
        let name = HDF5_FILTERS.iter().find(|(known, _)| *known == number).map_or(number, |(_, name)| name);
        return Error::new(format!("the data is compressed with the HDF5 filter {name}, which is not supported"))
            .remedy("write it with compression=\"gzip\" in h5py, or with none");
    }
    if LIMITATIONS.iter().any(|phrase| fault.to_lowercase().contains(phrase)) {
        return Error::new(format!("the {format} data has something that cannot be read ({fault})"))
            .remedy("write it again with plain types and the default settings; if it has those, copy it again");
    }
    damaged(format, &format!(" ({fault})"))
}

fn damaged(format: impl Display, detail: &str) -> Error {
    Error::new(format!("the {format} data is cut short or damaged{detail}")).remedy("copy it or write it again")
}
