//! Catalogs of observed earthquakes, recognised by their content.

mod delimited;
mod json;
mod quakeml;

use std::path::Path;

pub use self::delimited::{CatalogColumns, fits};
pub use self::quakeml::is_quakeml;
use crate::input::contents::Catalog;
use crate::input::options::Reading;
use crate::input::text::{Delimited, Text};
use crate::support::{Error, Progress, Result};

pub fn read(path: &Path, reading: &Reading) -> Result<Catalog> {
    recognise(path, reading).map_err(|error| error.in_file(path))
}

fn recognise(path: &Path, reading: &Reading) -> Result<Catalog> {
    let unseen = Progress::default();
    let text = Text::open(path, &unseen)?;
    match text.initial() {
        Some(b'<') => quakeml::read(text),
        Some(b'{') => json::read(text),
        _ => delimited::read(Delimited::new(text)?, reading),
    }
}

pub fn misplaced() -> Error {
    Error::new("this looks like a catalog of earthquakes, not a forecast")
        .remedy("give it with --catalog, beside a forecast")
}
