//! The NDK format of the Global CMT project: five lines of fixed columns for each event.
//!
//! As in pyCSEP, an event has the time and place of its reference hypocentre, and the Mw of its scalar moment.

use std::ops::Range;

use super::listing::{self, Listing};
use crate::input::contents::{CatalogEntry, CatalogFormat, Remark};
use crate::input::options::DepthUnit;
use crate::input::text::{time, xml};
use crate::support::{Error, Result};

const LINES_IN_EVENT: usize = 5;
const CENTROID_MARK: &str = "CENTROID:";

pub fn fits(start: &str) -> bool {
    start
        .split(['\r', '\n'])
        .filter(|line| !line.trim().is_empty())
        .nth(2)
        .is_some_and(|line| line.starts_with(CENTROID_MARK))
}

pub fn read(text: &str) -> Result<Listing> {
    let (lines, numbers): (Vec<&str>, Vec<usize>) =
        text.lines().zip(1..).filter(|(line, _)| !line.trim().is_empty()).unzip();
    let mut entries = Vec::new();
    for (event, number) in lines.chunks(LINES_IN_EVENT).zip(numbers.into_iter().step_by(LINES_IN_EVENT)) {
        entries.push(entry(event).map_err(|error| error.at(format_args!("the event from line {number}")))?);
    }
    let mut listing = Listing::new(CatalogFormat::Ndk, entries, Some(DepthUnit::Kilometres));
    listing
        .remarks
        .push(Remark::Note("NDK events have their hypocentre, not their centroid, and the Mw of their moment.".into()));
    Ok(listing)
}

fn entry(lines: &[&str]) -> Result<CatalogEntry> {
    let [hypocentre, _, centroid, tensor, axes] = lines else { return Err(broken()) };
    if !centroid.starts_with(CENTROID_MARK) {
        return Err(broken());
    }
    let stamp = field(hypocentre, 5..26)?.as_bytes();
    let time = time::parse(stamp, None).map_err(|flaw| flaw.explain(stamp))?;
    let log_dyne_centimetres = number(axes, 49..56)?.log10() + number(tensor, 0..2)?;
    Ok(CatalogEntry {
        time: Some(time.into()),
        position: listing::position(Some(number(hypocentre, 34..41)?), Some(number(hypocentre, 27..33)?))?,
        depth: Some(number(hypocentre, 42..47)?),
        magnitude: Some(2.0 / 3.0 * (log_dyne_centimetres - 16.1)),
        ..CatalogEntry::default()
    })
}

fn field(line: &str, columns: Range<usize>) -> Result<&str> {
    line.get(columns).map(str::trim).ok_or_else(broken)
}

fn number(line: &str, columns: Range<usize>) -> Result<f64> {
    xml::number(field(line, columns)?)
}

fn broken() -> Error {
    Error::new("these are not the five lines of an NDK event").remedy("a line is missing, or the file is cut short")
}
