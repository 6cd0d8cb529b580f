//! Catalogs in JSON: what pyCSEP writes, and the GeoJSON of ComCat, GeoNet and EMSC.

use serde::Deserialize;
use serde::de::IgnoredAny;

use super::listing::{self, Listing};
use crate::input::contents::{CatalogEntry, CatalogFormat, EventKind};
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
struct PycsepRow(IgnoredAny, Option<f64>, Option<f64>, Option<f64>, Option<f64>, Option<f64>);

#[derive(Deserialize)]
struct Feature {
    geometry: Option<JsonPosition>,
    properties: FeatureProperties,
}

#[derive(Deserialize)]
struct JsonPosition {
    coordinates: Vec<Option<f64>>,
}

#[derive(Deserialize)]
struct FeatureProperties {
    #[serde(alias = "origintime")]
    time: Option<FeatureTime>,
    #[serde(alias = "magnitude")]
    mag: Option<f64>,
    depth: Option<f64>,
    #[serde(alias = "type", alias = "evtype")]
    eventtype: Option<String>,
    #[serde(alias = "evaluationstatus", alias = "quality")]
    status: Option<String>,
}

#[derive(Deserialize)]
#[serde(untagged)]
enum FeatureTime {
    Milliseconds(f64),
    Spelled(String),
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
    let PycsepRow(_, millis, lat, lon, depth, magnitude) = row;
    let time = millis.map(|millis| from_millis(millis).into());
    Ok(CatalogEntry { time, position: listing::position(lon, lat)?, depth, magnitude, kind: EventKind::Earthquake })
}

fn feature_entry(feature: Feature) -> Result<CatalogEntry> {
    let FeatureProperties { time, mag, depth, eventtype, status } = feature.properties;
    let time = match time {
        Some(FeatureTime::Milliseconds(millis)) => Some(from_millis(millis).into()),
        Some(FeatureTime::Spelled(text)) => Some(xml::time(&text)?.into()),
        None => None,
    };
    let mut coordinates = feature.geometry.map(|point| point.coordinates).unwrap_or_default();
    coordinates.resize(3, None);
    Ok(CatalogEntry {
        time,
        position: listing::position(coordinates[0], coordinates[1])?,
        // The third coordinate is a depth at ComCat, but a height at EMSC, which also has the property.
        depth: depth.or(coordinates[2]),
        magnitude: mag,
        kind: EventKind::of(&eventtype.unwrap_or_default(), &status.unwrap_or_default()),
    })
}

fn from_millis(millis: f64) -> Time {
    Time((millis * 1e3).round() as i64)
}

/// Python writes NaN and Infinity, which JSON does not have. Inside a string the change does no harm.
fn with_nulls(text: &str) -> String {
    text.replace("NaN", "null").replace("-Infinity", "null").replace("Infinity", "null")
}
