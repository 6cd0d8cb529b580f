//! QuakeML: of each event the preferred origin and magnitude, or else the first.

use std::mem;

use quick_xml::events::BytesStart;

use super::listing::{self, Listing};
use crate::input::contents::{CatalogEntry, CatalogFormat, EventKind, TypedMagnitude};
use crate::input::options::DepthUnit;
use crate::input::text::xml::{self, XmlTag};
use crate::input::text::{Text, number};
use crate::study::Time;
use crate::support::{Error, Result};

pub fn is_quakeml(text: &Text) -> bool {
    String::from_utf8_lossy(&text.start).to_lowercase().contains("quakeml")
}

#[derive(Default, Clone)]
struct QuakemlOrigin {
    time: Option<Time>,
    lon: Option<f64>,
    lat: Option<f64>,
    metres: Option<f64>,
    status: String,
}

#[derive(Default, Clone)]
struct QuakemlMagnitude {
    value: Option<f64>,
    magnitude_type: String,
}

impl QuakemlMagnitude {
    fn typed(self) -> Option<TypedMagnitude> {
        Some(TypedMagnitude { value: self.value?, magnitude_type: self.magnitude_type.into() })
    }
}

/// An event's origins or magnitudes.
#[derive(Default)]
struct Estimates<T> {
    all: Vec<Identified<T>>,
    preferred: Option<String>,
}

struct Identified<T> {
    id: Option<String>,
    value: T,
}

impl<T: Clone + Default> Estimates<T> {
    fn open(&mut self, element: &BytesStart) {
        self.all.push(Identified { id: xml::attribute(element, "publicID"), value: T::default() });
    }

    /// The one that was opened last.
    fn current(&mut self) -> Option<&mut T> {
        self.all.last_mut().map(|last| &mut last.value)
    }

    fn chosen(&self) -> Option<T> {
        let preferred = self.all.iter().find(|estimate| estimate.id.is_some() && estimate.id == self.preferred);
        preferred.or(self.all.first()).map(|estimate| estimate.value.clone())
    }
}

impl QuakemlOrigin {
    fn set(&mut self, quantity: &str, text: &str) -> Result<()> {
        match quantity {
            "time" => self.time = Some(xml::time(text)?),
            "longitude" => self.lon = Some(xml::number(text)?),
            "latitude" => self.lat = Some(xml::number(text)?),
            "depth" => self.metres = Some(xml::number(text)?),
            _ => {}
        }
        Ok(())
    }
}

#[derive(Default)]
struct QuakemlEvent {
    origins: Estimates<QuakemlOrigin>,
    magnitudes: Estimates<QuakemlMagnitude>,
    id: Option<String>,
    event_type: String,
}

impl QuakemlEvent {
    /// `path` starts below the event.
    fn visit(&mut self, path: &[&str], tag: XmlTag) -> Result<()> {
        match (path, tag) {
            ([], XmlTag::Open(element)) => self.id = xml::attribute(element, "publicID"),
            (["origin"], XmlTag::Open(element)) => self.origins.open(element),
            (["magnitude"], XmlTag::Open(element)) => self.magnitudes.open(element),
            (["preferredOriginID"], XmlTag::Close(id)) => self.origins.preferred = Some(id.into()),
            (["preferredMagnitudeID"], XmlTag::Close(id)) => self.magnitudes.preferred = Some(id.into()),
            (["type"], XmlTag::Close(kind)) => kind.clone_into(&mut self.event_type),
            (_, XmlTag::Close(text)) if number::is_unknown(text.as_bytes()) => {}
            (["origin", "evaluationStatus"], XmlTag::Close(status)) => {
                if let Some(origin) = self.origins.current() {
                    status.clone_into(&mut origin.status);
                }
            }
            (["magnitude", "mag", "value"], XmlTag::Close(text)) => {
                if let Some(magnitude) = self.magnitudes.current() {
                    magnitude.value = Some(xml::number(text)?);
                }
            }
            (["magnitude", "type"], XmlTag::Close(text)) => {
                if let Some(magnitude) = self.magnitudes.current() {
                    text.clone_into(&mut magnitude.magnitude_type);
                }
            }
            (["origin", quantity, "value"], XmlTag::Close(text)) => {
                if let Some(origin) = self.origins.current() {
                    origin.set(quantity, text)?;
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn finish(self) -> Result<CatalogEntry> {
        let origin = self.origins.chosen().unwrap_or_default();
        let chosen = self.magnitudes.chosen();
        let listed = self.magnitudes.all.into_iter().map(|estimate| estimate.value);
        Ok(CatalogEntry {
            time: origin.time.map(Into::into),
            position: listing::position(origin.lon, origin.lat)?,
            depth: origin.metres,
            magnitude: chosen.as_ref().and_then(|magnitude| magnitude.value),
            typed_magnitudes: chosen.into_iter().chain(listed).filter_map(QuakemlMagnitude::typed).collect(),
            id: self.id.map(Into::into),
            kind: EventKind::of(&self.event_type, &origin.status),
        })
    }
}

pub fn read(text: Text) -> Result<Listing> {
    let mut events = Vec::new();
    let mut current = QuakemlEvent::default();
    let mut is_catalog = false;
    xml::walk(text, |path, tag| {
        match (path, tag) {
            ([_, "eventParameters"], _) => is_catalog = true,
            ([_, "eventParameters", "event"], XmlTag::Close(_)) => events.push(mem::take(&mut current).finish()?),
            ([_, "eventParameters", "event", below @ ..], tag) => current.visit(below, tag)?,
            _ => {}
        }
        Ok(())
    })?;
    if !is_catalog {
        return Err(Error::new("this XML is not QuakeML: it has no eventParameters"));
    }
    Ok(Listing::new(CatalogFormat::QuakeMl, events, Some(DepthUnit::Metres)))
}
