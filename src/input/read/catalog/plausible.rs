//! Values that cannot be: placeholders, depths in metres, magnitudes that no earthquake has, and one id for two entries.

use std::cmp::Ordering;
use std::ops::RangeInclusive;
use std::path::Path;

use itertools::Itertools;

use super::listing::{Listing, looks_like_placeholder};
use super::magnitude_types;
use crate::input::contents::{Catalog, CatalogEntry, EventKind, Remark, Remarks};
use crate::input::options::{DepthUnit, Reading};
use crate::input::text::number;
use crate::study::Span;
use crate::support::text::counted;
use crate::support::{Error, Result};

/// In km, from the highest mountains to well below the deepest earthquakes.
const POSSIBLE_DEPTHS: RangeInclusive<f64> = -8.9..=800.0;
const POSSIBLE_MAGNITUDES: RangeInclusive<f64> = -8.9..=9.89;
/// Beyond this, a number that is no placeholder is not a magnitude at all.
const LARGEST_MAGNITUDE: f64 = 10.5;
/// An unbounded Gutenberg-Richter law draws magnitudes that no earthquake has, but none beyond these.
const SIMULATED_MAGNITUDES: RangeInclusive<f64> = -8.9..=20.0;
/// Two solutions for one earthquake lie closer in time than this.
const SAME_EVENT: Span = Span::MINUTE;

pub(super) fn catalog(path: &Path, listing: Listing, reading: &Reading) -> Result<Catalog> {
    let Listing { format, mut entries, depth_unit, mut remarks } = listing;
    if !entries.is_empty() && entries.iter().all(|entry| entry.located().is_none()) {
        return Err(Error::new("no event has both a time and a position")
            .remedy("export the catalog with origins, or name its columns with --catalog-columns"));
    }
    remarks.extend(magnitude_types::choose(&mut entries, &reading.magnitude_type));
    let depths = match reading.depth_unit {
        Some(given) => DepthReading::AsWritten(given),
        None => DepthReading::Checked(observed_depth_unit(&entries, depth_unit, &mut remarks)),
    };
    let check = ValueCheck { origin: Origin::Observed, depths };
    let placeholders: Vec<Placeholders> = entries.iter_mut().map(|entry| check.apply(entry)).try_collect()?;
    remarks.extend(placeholder_note("magnitude", placeholders.iter().filter_map(|found| found.magnitude)));
    remarks.extend(placeholder_note("depth", placeholders.iter().filter_map(|found| found.depth)));
    mark_repeats(&mut entries);
    entries.sort_by(by_time_and_position);
    Ok(Catalog { path: path.into(), format, entries, remarks })
}

/// How the values of each event are judged.
pub struct ValueCheck {
    pub origin: Origin,
    pub depths: DepthReading,
}

#[derive(Clone, Copy)]
pub enum Origin {
    Observed,
    Simulated,
}

#[derive(Clone, Copy)]
pub enum DepthReading {
    /// A depth that cannot be in this unit is refused.
    Checked(DepthUnit),
    AsWritten(DepthUnit),
}

/// The values of one event that were taken to mean that nothing is known.
pub struct Placeholders {
    magnitude: Option<f64>,
    depth: Option<f64>,
}

impl ValueCheck {
    /// Takes the placeholders out, and turns the depth into km.
    #[inline(always)]
    pub fn apply(&self, entry: &mut CatalogEntry) -> Result<Placeholders> {
        Ok(Placeholders { magnitude: self.apply_to_magnitude(entry)?, depth: self.apply_to_depth(entry)? })
    }

    #[inline(always)]
    fn apply_to_magnitude(&self, entry: &mut CatalogEntry) -> Result<Option<f64>> {
        let Some(magnitude) = entry.magnitude.filter(|value| value.is_finite()) else { return Ok(None) };
        let (possible, largest, option) = match self.origin {
            Origin::Observed => (POSSIBLE_MAGNITUDES, LARGEST_MAGNITUDE, "--catalog-columns"),
            Origin::Simulated => (SIMULATED_MAGNITUDES, *SIMULATED_MAGNITUDES.end(), "--simulated-columns"),
        };
        if !possible.contains(&magnitude) && looks_like_placeholder(magnitude) {
            return Ok(entry.magnitude.take());
        }
        if magnitude > largest {
            return Err(Error::new(format!("{} has magnitude {magnitude}, which no earthquake has", describe(entry)))
                .remedy(format!("mend the value, or name the column of magnitudes with {option} mag=NAME")));
        }
        Ok(None)
    }

    #[inline(always)]
    fn apply_to_depth(&self, entry: &mut CatalogEntry) -> Result<Option<f64>> {
        let (DepthReading::Checked(unit) | DepthReading::AsWritten(unit)) = self.depths;
        if let DepthReading::Checked(_) = self.depths
            && let Some(depth) = entry.depth.filter(|&depth| tells_unit(depth))
            && !POSSIBLE_DEPTHS.contains(&unit.to_kilometres(depth))
        {
            let remedy = match self.origin {
                Origin::Observed => "give --depth-unit m, or --depth-unit km to take depths as written",
                Origin::Simulated => "call the column depth_m, or give --depth-unit km to take depths as written",
            };
            return Err(Error::new(format!("{} has a depth of {depth}, which cannot be in {unit}", describe(entry)))
                .remedy(format!("{remedy}; depths count downwards")));
        }
        let placeholder = entry.depth.take_if(|depth| is_depth_placeholder(*depth, unit));
        entry.depth = entry.depth.map(|depth| unit.to_kilometres(depth));
        Ok(placeholder)
    }
}

/// Metres if most depths can be nothing else, and otherwise km. Zeros and placeholders tell nothing.
pub fn apparent_unit(depths: impl Iterator<Item = f64>) -> Option<DepthUnit> {
    let telling = depths.filter(|&depth| tells_unit(depth)).collect_vec();
    let too_deep = telling.iter().filter(|&depth| depth > POSSIBLE_DEPTHS.end()).count();
    let unit = if 2 * too_deep > telling.len() { DepthUnit::Metres } else { DepthUnit::Kilometres };
    (!telling.is_empty()).then_some(unit)
}

fn observed_depth_unit(entries: &[CatalogEntry], stated: Option<DepthUnit>, remarks: &mut Remarks) -> DepthUnit {
    let depths = entries.iter().filter_map(|entry| entry.depth).filter(|&depth| tells_unit(depth)).collect_vec();
    let unit = stated.or(apparent_unit(depths.iter().copied())).unwrap_or(DepthUnit::Kilometres);
    if unit == DepthUnit::Metres && stated.is_none() {
        let note = "The catalog's depths are taken to be in metres; --depth-unit sets their unit.";
        remarks.push(Remark::Note(note.into()));
    } else if unit == DepthUnit::Metres
        && depths.len() >= 3
        && depths.iter().all(|depth| depth <= POSSIBLE_DEPTHS.end())
    {
        let warning = "The catalog gives depths in metres, yet none is over 800; if they are km, give --depth-unit km.";
        remarks.push(Remark::Warning(warning.into()));
    }
    unit
}

fn tells_unit(depth: f64) -> bool {
    depth.is_finite() && depth != 0.0 && !is_depth_placeholder(depth, DepthUnit::Kilometres)
}

/// 99 km and 999 m are real depths.
fn is_depth_placeholder(depth: f64, unit: DepthUnit) -> bool {
    !POSSIBLE_DEPTHS.contains(&unit.to_kilometres(depth)) && looks_like_placeholder(depth)
}

fn placeholder_note(quantity: &str, mut placeholders: impl Iterator<Item = f64>) -> Option<Remark> {
    let first = placeholders.next()? as f32;
    let events = counted(1 + placeholders.count(), "event");
    let note = format!("A {quantity} like {first:?} is taken to mean that it is unknown, for {events} of the catalog.");
    Some(Remark::Note(note))
}

/// Downloads that overlap list an event again, perhaps revised. An id that recurs at other times names no event.
fn mark_repeats(entries: &mut [CatalogEntry]) {
    let by_id = entries.iter_mut().filter_map(|entry| Some((entry.id.take()?, entry))).into_group_map();
    for (id, mut listed) in by_id {
        let times = listed.iter().filter_map(|entry| Some(entry.time?.written));
        let is_one_event = times.minmax().into_option().is_some_and(|(first, last)| last - first < SAME_EVENT);
        // Programs that have no ids write one of these for all.
        let is_filler = number::is_unknown(id.as_bytes()) || matches!(&*id, "0" | "-1");
        if is_one_event && !is_filler {
            listed.pop();
            listed.into_iter().for_each(|earlier| earlier.kind = EventKind::Repeated);
        }
    }
}

fn describe(entry: &CatalogEntry) -> String {
    entry.time.map_or("an event".into(), |time| format!("the event of {}", time.written.brief()))
}

fn by_time_and_position(a: &CatalogEntry, b: &CatalogEntry) -> Ordering {
    let by_time = a.time.map(|time| time.written).cmp(&b.time.map(|time| time.written));
    match (a.position, b.position) {
        (Some(a), Some(b)) => by_time.then(a.lon.total_cmp(&b.lon)).then(a.lat.total_cmp(&b.lat)),
        (a, b) => by_time.then(a.is_some().cmp(&b.is_some())),
    }
}
