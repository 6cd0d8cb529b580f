//! Catalogs in JSON: what pyCSEP writes, and the GeoJSON of ComCat, GeoNet and EMSC.

use serde::Deserialize;
use serde_json::{Map, Value};

use super::listing::{self, Listing};
use crate::input::contents::{CatalogEntry, CatalogFormat, EventKind, TypedMagnitude};
use crate::input::text::xml;
use crate::study::Time;
use crate::support::{Error, Result};

#[derive(Deserialize)]
struct JsonCatalog {
    catalog: Option<Vec<PycsepRow>>,
    features: Option<Vec<Feature>>,
}

/// Id, milliseconds since 1970, lat, lon, depth and magnitude.
#[derive(Deserialize)]
struct PycsepRow(Value, Option<f64>, Option<f64>, Option<f64>, Option<f64>, Option<f64>);

#[derive(Deserialize)]
struct Feature {
    geometry: Option<JsonPosition>,
    #[serde(default)]
    id: Value,
    /// A feature may have any properties, of any type.
    properties: Map<String, Value>,
}

#[derive(Deserialize)]
struct JsonPosition {
    coordinates: Vec<Option<f64>>,
}

impl Feature {
    /// The first of these properties that has a value.
    fn property(&self, names: &[&str]) -> Option<&Value> {
        names.iter().filter_map(|&name| self.properties.get(name)).find(|value| !value.is_null())
    }

    fn number(&self, names: &[&str]) -> Result<Option<f64>> {
        match self.property(names) {
            None => Ok(None),
            Some(Value::Number(number)) => Ok(number.as_f64()),
            Some(other) => {
                xml::number(&spelled(other)).map(Some).map_err(|error| error.at(format_args!("`{}`", names[0])))
            }
        }
    }

    fn word(&self, names: &[&str]) -> &str {
        names.iter().find_map(|&name| self.properties.get(name)?.as_str()).unwrap_or_default()
    }
}

fn spelled(value: &Value) -> String {
    value.as_str().map_or_else(|| value.to_string(), String::from)
}

fn event_id(value: &Value) -> Option<Box<str>> {
    (!value.is_null()).then(|| spelled(value).into())
}

pub fn read(text: &str) -> Result<Listing> {
    let document: JsonCatalog = serde_json::from_str(&with_nulls(text)).map_err(no_catalog)?;
    match document {
        JsonCatalog { catalog: Some(rows), .. } => listing_of(CatalogFormat::PyCsepJson, rows, row_entry),
        JsonCatalog { features: Some(features), .. } => listing_of(CatalogFormat::GeoJson, features, feature_entry),
        _ => Err(no_catalog("it has neither `catalog` nor `features`")),
    }
}

fn no_catalog(fault: impl std::fmt::Display) -> Error {
    Error::new(format!("this is no whole pyCSEP catalog, nor one in GeoJSON: {fault}"))
        .remedy("pyCSEP's `catalog` holds rows of id, epoch milliseconds, lat, lon, depth and magnitude")
}

fn listing_of<T>(format: CatalogFormat, events: Vec<T>, entry: fn(T) -> Result<CatalogEntry>) -> Result<Listing> {
    let mut entries = Vec::with_capacity(events.len());
    for (event, number) in events.into_iter().zip(1_usize..) {
        entries.push(entry(event).map_err(|error| error.at(format_args!("event {number}")))?);
    }
    Ok(Listing::new(format, entries, None))
}

fn row_entry(row: PycsepRow) -> Result<CatalogEntry> {
    let PycsepRow(id, millis, lat, lon, depth, magnitude) = row;
    let time = millis.map(|millis| from_millis(millis).into());
    Ok(CatalogEntry {
        time,
        position: listing::position(lon, lat)?,
        depth,
        magnitude,
        id: event_id(&id),
        ..CatalogEntry::default()
    })
}

fn feature_entry(feature: Feature) -> Result<CatalogEntry> {
    let time = match feature.property(&["time", "origintime"]) {
        Some(Value::Number(millis)) => millis.as_f64().map(from_millis),
        Some(other) => Some(xml::time(&spelled(other))?),
        None => None,
    };
    let mut coordinates = feature.geometry.as_ref().map(|point| point.coordinates.clone()).unwrap_or_default();
    coordinates.resize(3, None);
    let magnitude = feature.number(&["mag", "magnitude"])?;
    let magnitude_type = feature.word(&["magType", "magtype", "magnitudetype"]).into();
    let status = feature.word(&["status", "evaluationstatus", "quality"]);
    Ok(CatalogEntry {
        time: time.map(Into::into),
        position: listing::position(coordinates[0], coordinates[1])?,
        // The third coordinate is a depth at ComCat, but a height at EMSC, which also has the property.
        depth: feature.number(&["depth"])?.or(coordinates[2]),
        magnitude,
        kind: EventKind::of(feature.word(&["eventtype", "type", "evtype"]), status),
        id: event_id(feature.property(&["publicid", "publicID"]).unwrap_or(&feature.id)),
        typed_magnitudes: magnitude.map(|value| TypedMagnitude { magnitude_type, value }).into_iter().collect(),
    })
}

fn from_millis(millis: f64) -> Time {
    Time((millis * 1e3).round() as i64)
}

/// Python writes NaN and Infinity, which JSON does not have. Inside a string the change does no harm.
fn with_nulls(text: &str) -> String {
    text.replace("NaN", "null").replace("-Infinity", "null").replace("Infinity", "null")
}
