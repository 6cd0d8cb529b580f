//! Values that cannot be: placeholders, depths in metres, and magnitudes that no earthquake has.

use std::cmp::Ordering;
use std::ops::RangeInclusive;
use std::path::Path;

use itertools::Itertools;

use super::listing::{Listing, looks_like_placeholder};
use crate::input::contents::{Catalog, CatalogEntry, Remark, Remarks};
use crate::input::options::{DepthUnit, Reading};
use crate::support::text::counted;
use crate::support::{Error, Result};

/// In km, from the highest mountains to well below the deepest earthquakes.
const POSSIBLE_DEPTHS: RangeInclusive<f64> = -8.9..=800.0;
const POSSIBLE_MAGNITUDES: RangeInclusive<f64> = -8.9..=9.89;
/// Beyond this, a number that is no placeholder is not a magnitude at all.
const LARGEST_MAGNITUDE: f64 = 10.5;

pub fn catalog(path: &Path, listing: Listing, reading: &Reading) -> Result<Catalog> {
    let Listing { format, mut entries, depth_unit, mut remarks } = listing;
    if !entries.is_empty() && entries.iter().all(|entry| entry.located().is_none()) {
        return Err(Error::new("no event has both a time and a position")
            .remedy("export the catalog with origins, or name its columns with --catalog-columns"));
    }
    check_magnitudes(&mut entries, &mut remarks)?;
    let unit = match reading.depth_unit {
        Some(given) => given,
        None => depth_unit_of(&entries, depth_unit, &mut remarks)?,
    };
    convert_depths(&mut entries, unit, &mut remarks);
    entries.sort_by(by_time_and_position);
    Ok(Catalog { path: path.into(), format, entries, remarks })
}

fn check_magnitudes(entries: &mut [CatalogEntry], remarks: &mut Remarks) -> Result<()> {
    let mut placeholders = Vec::new();
    for entry in entries {
        let Some(magnitude) = entry.magnitude.filter(|value| value.is_finite()) else { continue };
        if !POSSIBLE_MAGNITUDES.contains(&magnitude) && looks_like_placeholder(magnitude) {
            placeholders.extend(entry.magnitude.take());
        } else if magnitude > LARGEST_MAGNITUDE {
            return Err(Error::new(format!("{} has magnitude {magnitude}, which no earthquake has", describe(entry)))
                .remedy("mend the value, or name the column of magnitudes with --catalog-columns mag=NAME"));
        }
    }
    remarks.extend(placeholder_note("magnitude", &placeholders).map(Remark::Note));
    Ok(())
}

/// The stated unit, else km, unless most depths can only be metres. A few impossible depths leave it in doubt.
fn depth_unit_of(entries: &[CatalogEntry], stated: Option<DepthUnit>, remarks: &mut Remarks) -> Result<DepthUnit> {
    let depths = entries.iter().filter_map(telling_depth).collect_vec();
    let too_deep = depths.iter().filter(|&depth| depth > POSSIBLE_DEPTHS.end()).count();
    let unit = match stated {
        None if 2 * too_deep > depths.len() => {
            remarks.push(Remark::Note(
                "The catalog's depths are taken to be in metres; --depth-unit sets their unit.".into(),
            ));
            DepthUnit::Metres
        }
        Some(DepthUnit::Metres) if too_deep == 0 && depths.len() >= 3 => {
            let warning =
                "The catalog gives depths in metres, yet none is over 800; if they are km, give --depth-unit km.";
            remarks.push(Remark::Warning(warning.into()));
            DepthUnit::Metres
        }
        _ => stated.unwrap_or(DepthUnit::Kilometres),
    };
    for entry in entries {
        if let Some(depth) = telling_depth(entry)
            && !POSSIBLE_DEPTHS.contains(&unit.to_kilometres(depth))
        {
            return Err(Error::new(format!("{} has a depth of {depth}, which cannot be in {unit}", describe(entry)))
                .remedy("give --depth-unit m, or --depth-unit km to take depths as written; depths count downwards"));
        }
    }
    Ok(unit)
}

/// A depth that can tell the unit.
fn telling_depth(entry: &CatalogEntry) -> Option<f64> {
    entry
        .depth
        .filter(|&depth| depth.is_finite() && depth != 0.0 && !is_depth_placeholder(depth, DepthUnit::Kilometres))
}

/// 99 km and 999 m are real depths.
fn is_depth_placeholder(depth: f64, unit: DepthUnit) -> bool {
    !POSSIBLE_DEPTHS.contains(&unit.to_kilometres(depth)) && looks_like_placeholder(depth)
}

fn convert_depths(entries: &mut [CatalogEntry], unit: DepthUnit, remarks: &mut Remarks) {
    let mut placeholders = Vec::new();
    for entry in entries {
        placeholders.extend(entry.depth.take_if(|depth| is_depth_placeholder(*depth, unit)));
        entry.depth = entry.depth.map(|depth| unit.to_kilometres(depth));
    }
    remarks.extend(placeholder_note("depth", &placeholders).map(Remark::Note));
}

fn placeholder_note(quantity: &str, placeholders: &[f64]) -> Option<String> {
    let first = *placeholders.first()? as f32;
    let events = counted(placeholders.len(), "event");
    Some(format!("A {quantity} like {first:?} is taken to mean that it is unknown, for {events} of the catalog."))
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
