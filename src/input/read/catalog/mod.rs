//! Catalogs of observed earthquakes, recognised by their content.
//!
//! Each reader returns a `Listing` of what its file says, and `plausible` makes a `Catalog` of that.

mod bulletins;
mod columns;
mod cut_table;
mod delimited;
mod event_kind;
mod json;
pub mod listing;
mod magnitude_types;
mod ndk;
pub mod plausible;
mod quakeml;
mod typed;

use std::path::Path;

pub use self::columns::CatalogColumns;
pub use self::delimited::fits;
use self::listing::Listing;
pub use self::quakeml::is_quakeml;
use crate::input::contents::{Catalog, Remark};
use crate::input::options::Reading;
use crate::input::text::{Delimited, Text};
use crate::support::{Error, Progress, Result};

pub fn read(path: &Path, reading: &Reading) -> Result<Catalog> {
    let catalog = recognise(path, reading).and_then(|listing| plausible::catalog(path, listing, reading));
    catalog.map_err(|error| error.in_file(path))
}

fn recognise(path: &Path, reading: &Reading) -> Result<Listing> {
    if let Some(table) = typed::read(path, reading)? {
        return table.listing(reading);
    }
    let unseen = Progress::default();
    let text = Text::open(path, &unseen)?;
    let start = String::from_utf8_lossy(&text.start).into_owned();
    let mut listing = match text.initial() {
        _ if bulletins::fits(&start) => return bulletins::read(&text.into_string()?, reading)?.listing(reading),
        _ if ndk::fits(&start) => ndk::read(&text.into_string()?)?,
        Some(b'<') => quakeml::read(text)?,
        Some(b'{') => json::read(&text.into_string()?)?,
        _ => return delimited::read(Delimited::new(text)?, reading),
    };
    if !reading.catalog_columns.is_empty() {
        let warning = format!("--catalog-columns changes nothing here: a {} has no named columns.", listing.format);
        listing.remarks.push(Remark::Warning(warning));
    }
    Ok(listing)
}

pub fn misplaced() -> Error {
    Error::new("this looks like a catalog of earthquakes, not a forecast").remedy(
        "give it with --catalog, beside a forecast; for synthetic catalogs, name their numbers with \
             --simulated-columns catalog_id=NAME",
    )
}
