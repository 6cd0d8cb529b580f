//! QuakeML: of each event the preferred origin and magnitude, or else the first.

use std::mem;

use super::Event;
use crate::input::text::Text;
use crate::input::text::xml::{self, Step};
use crate::study::Time;
use crate::support::{Error, Result};

pub fn is_quakeml(text: &Text) -> bool {
    String::from_utf8_lossy(&text.start).to_lowercase().contains("quakeml")
}

#[derive(Default, Clone, Copy)]
struct Origin {
    time: Option<Time>,
    lon: Option<f64>,
    lat: Option<f64>,
    metres: Option<f64>,
}

/// An event's origins or magnitudes, with their ids.
#[derive(Default)]
struct Choices<T> {
    all: Vec<(Option<String>, T)>,
    preferred: Option<String>,
}

impl<T: Copy> Choices<T> {
    fn set(&mut self, change: impl FnOnce(&mut T) -> Result<()>) -> Result<()> {
        self.all.last_mut().map_or(Ok(()), |(_, last)| change(last))
    }

    fn chosen(&self) -> Option<T> {
        let preferred = self.all.iter().find(|(id, _)| id.is_some() && *id == self.preferred);
        preferred.or(self.all.first()).map(|&(_, value)| value)
    }
}

#[derive(Default)]
struct Draft {
    origins: Choices<Origin>,
    magnitudes: Choices<Option<f64>>,
    withdrawn: bool,
}

impl Draft {
    /// `path` starts below the event.
    fn visit(&mut self, path: &[&str], step: Step) -> Result<()> {
        match (path, step) {
            (["origin"], Step::Open(element)) => {
                self.origins.all.push((xml::attribute(element, "publicID"), Origin::default()))
            }
            (["magnitude"], Step::Open(element)) => {
                self.magnitudes.all.push((xml::attribute(element, "publicID"), None))
            }
            (["preferredOriginID"], Step::Close(id)) => self.origins.preferred = Some(id.into()),
            (["preferredMagnitudeID"], Step::Close(id)) => self.magnitudes.preferred = Some(id.into()),
            (["type"], Step::Close(kind)) => self.withdrawn = kind == "not existing",
            (_, Step::Close("")) => {}
            (["magnitude", "mag", "value"], Step::Close(text)) => {
                self.magnitudes.set(|magnitude| xml::number(text).map(|value| *magnitude = Some(value)))?;
            }
            (["origin", quantity, "value"], Step::Close(text)) => self.origins.set(|origin| {
                match *quantity {
                    "time" => origin.time = Some(xml::time(text)?),
                    "longitude" => origin.lon = Some(xml::number(text)?),
                    "latitude" => origin.lat = Some(xml::number(text)?),
                    "depth" => origin.metres = Some(xml::number(text)?),
                    _ => {}
                }
                Ok(())
            })?,
            _ => {}
        }
        Ok(())
    }

    fn finish(self) -> Result<Option<Event>> {
        match self.origins.chosen() {
            _ if self.withdrawn => Ok(None),
            Some(Origin { time: Some(time), lon: Some(lon), lat: Some(lat), metres }) => {
                Event::new(time, [lon, lat], metres.map(|metres| metres / 1000.0), self.magnitudes.chosen().flatten())
                    .map(Some)
            }
            _ => Err(Error::new("the event has no origin with a time and a position")
                .remedy("remove it, or export the catalog with origins")),
        }
    }
}

pub fn read(text: Text) -> Result<Vec<Event>> {
    let (mut events, mut draft, mut is_catalog) = (Vec::new(), Draft::default(), false);
    xml::walk(text, |path, step| {
        match (path, step) {
            ([_, "eventParameters"], _) => is_catalog = true,
            ([_, "eventParameters", "event"], Step::Close(_)) => events.extend(mem::take(&mut draft).finish()?),
            ([_, "eventParameters", "event", below @ ..], step) => draft.visit(below, step)?,
            _ => {}
        }
        Ok(())
    })?;
    if is_catalog { Ok(events) } else { Err(Error::new("this XML is not QuakeML: it has no eventParameters")) }
}
