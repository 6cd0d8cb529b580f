//! The JSON that pyCSEP writes for a catalog.

use std::io::BufReader;

use serde::Deserialize;
use serde::de::IgnoredAny;

use crate::input::contents::{Catalog, CatalogEvent};
use crate::input::text::Text;
use crate::study::{LonLat, Time};
use crate::support::{Error, Result};

#[derive(Deserialize)]
struct PycsepCatalog {
    catalog: Vec<PycsepRow>,
}

/// Id, milliseconds since 1970, lat, lon, depth and magnitude.
#[derive(Deserialize)]
struct PycsepRow(IgnoredAny, f64, f64, f64, Option<f64>, Option<f64>);

pub fn read(text: Text) -> Result<Catalog> {
    let document: PycsepCatalog = serde_json::from_reader(BufReader::new(text.reader)).map_err(|fault| {
        Error::new(format!("this is no whole pyCSEP catalog: {fault}"))
            .remedy("its `catalog` holds rows of id, epoch milliseconds, lat, lon, depth and magnitude")
    })?;
    let mut events = Vec::with_capacity(document.catalog.len());
    for (row, number) in document.catalog.into_iter().zip(1_usize..) {
        events.push(event(row).map_err(|error| error.at(format_args!("event {number}")))?);
    }
    Ok(Catalog::new(text.path, "pyCSEP JSON catalog", events))
}

fn event(row: PycsepRow) -> Result<CatalogEvent> {
    let PycsepRow(_, millis, lat, lon, depth, magnitude) = row;
    CatalogEvent::new(Time((millis * 1e3).round() as i64), LonLat { lon, lat }, depth, magnitude)
}
