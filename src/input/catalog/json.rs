//! The JSON that pyCSEP writes for a catalog.

use std::io::BufReader;

use serde::Deserialize;
use serde::de::IgnoredAny;

use super::Event;
use crate::input::text::Text;
use crate::study::Time;
use crate::support::{Error, Result};

#[derive(Deserialize)]
struct Document {
    catalog: Vec<Row>,
}

/// Id, milliseconds since 1970, lat, lon, depth and magnitude.
#[derive(Deserialize)]
struct Row(IgnoredAny, f64, f64, f64, Option<f64>, Option<f64>);

pub fn read(text: Text) -> Result<Vec<Event>> {
    let document: Document = serde_json::from_reader(BufReader::new(text.reader)).map_err(|fault| {
        Error::new(format!("this is no whole pyCSEP catalog: {fault}"))
            .remedy("its `catalog` holds rows of id, epoch milliseconds, lat, lon, depth and magnitude")
    })?;
    let event = |(Row(_, millis, lat, lon, depth, magnitude), number): (Row, usize)| {
        let time = Time((millis * 1e3).round() as i64);
        Event::new(time, [lon, lat], depth, magnitude).map_err(|error| error.at(format_args!("event {number}")))
    };
    document.catalog.into_iter().zip(1..).map(event).collect()
}
