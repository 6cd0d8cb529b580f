//! Settles which earthquakes the study is about.

use itertools::Itertools;

use super::named;
use crate::input::part::{Part, Remarks, Scope};
use crate::input::{Reading, geometry};
use crate::study::Grid;
use crate::support::{Error, Result};

pub fn unify(parts: &[Part], grid: &Grid, reading: &Reading, remarks: &mut Remarks) -> Result<Scope> {
    let magnitude =
        Limit { option: "--min-mag", what: "lowest magnitude", of: |scope| scope.min_magnitude, stricter: f64::max };
    let depth =
        Limit { option: "--max-depth", what: "greatest depth", of: |scope| scope.max_depth, stricter: f64::min };
    let min_magnitude = magnitude.settle(parts, reading.min_mag, reading, remarks)?;
    let max_depth = depth.settle(parts, reading.max_depth, reading, remarks)?;
    if reading.catalog.is_some() && min_magnitude.is_none() {
        remarks
            .warnings
            .push("Events of every magnitude count, since the forecasts name no lowest one; --min-mag sets it.".into());
    }

    let keys = grid.cells().unwrap_or_default().iter().map(geometry::key).sorted().collect_vec();
    let masks = |part: &Part| {
        part.scope.masks.iter().filter(|mask| keys.binary_search(&mask.cell).is_ok()).cloned().collect_vec()
    };
    let common = masks(&parts[0]);
    if let Some(other) = parts.iter().find(|part| masks(part) != common) {
        return Err(Error::new(format!(
            "{} and {} mask different bins of the same cells",
            named(&parts[0]),
            named(other)
        ))
        .remedy("give --min-mag above those bins, or --cells FILE without those cells"));
    }
    Ok(Scope { min_magnitude, max_depth, masks: common })
}

struct Limit {
    option: &'static str,
    what: &'static str,
    of: fn(&Scope) -> Option<f64>,
    stricter: fn(f64, f64) -> f64,
}

impl Limit {
    /// Readers of bins have applied `asked` already, so only a converted file can still disagree with it.
    fn settle(
        &self,
        parts: &[Part],
        asked: Option<f64>,
        reading: &Reading,
        remarks: &mut Remarks,
    ) -> Result<Option<f64>> {
        let Self { option, what, .. } = self;
        let mut stated = parts.iter().filter_map(|part| Some((named(part), (self.of)(&part.scope)?)));
        let Some(asked) = asked else {
            let Some((first, value)) = stated.next() else { return Ok(None) };
            let Some((second, other)) = stated.clone().find(|(_, other)| *other != value) else {
                return Ok(Some(value));
            };
            let strictest = stated.map(|(_, value)| value).fold(value, self.stricter);
            return Err(Error::new(format!("the {what} is {value} in {first} and {other} in {second}"))
                .remedy(format!("give {option} {strictest} to compare them on what they share")));
        };
        let is_silent = stated.clone().next().is_none();
        if let Some((name, value)) = stated.find(|(_, value)| *value != asked) {
            return Err(Error::new(format!("{option} is {asked}, but {name} was converted with a {what} of {value}"))
                .remedy(format!("leave out {option}, or convert the original files again")));
        }
        if is_silent && reading.catalog.is_none() && parts.iter().any(|part| part.outcomes.is_some()) {
            remarks.warnings.push(format!(
                "{option} changes nothing here: the outcomes are taken from the table, not from a catalog."
            ));
        }
        Ok(Some(asked))
    }
}
