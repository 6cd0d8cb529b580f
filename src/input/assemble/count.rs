//! Sorting a catalog's events into those that count and those that do not.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use itertools::Itertools;

use super::coverage;
use crate::input::contents::{Catalog, CatalogEntry, CountedEvents, EventKind, EventLimits, Remark, Remarks};
use crate::input::counting::{CountingRegion, CountingRules, Fate};
use crate::input::geometry::{self, Locator};
use crate::input::read::ReadContext;
use crate::input::text::quoted;
use crate::study::{EventTally, Grid, Windows};
use crate::support::text::{counted, grouped};
use crate::support::{Error, Result};

/// A remark names this many types of event.
const MOST_NAMED_KINDS: usize = 6;

pub fn events(
    catalog: &Catalog,
    grid: &Grid,
    windows: &Windows,
    limits: &EventLimits,
    context: &ReadContext,
    remarks: &mut Remarks,
) -> Result<CountedEvents> {
    remarks.extend(catalog.remarks.clone());
    let locator = grid.cells().map(Locator::new).transpose()?;
    let region = match grid.cells().zip(locator.as_ref()) {
        Some((cells, locator)) => CountingRegion::Cells { cells, locator, masks: &limits.masks },
        None => region_without_cells(grid, context, remarks)?,
    };
    let ReadContext { reading, magnitude_ceiling, .. } = *context;
    let rules = CountingRules { region, windows, limits, magnitude_ceiling, reading };
    let mut sorted = SortedEvents::default();
    for entry in &catalog.entries {
        sorted.add(entry, &rules).map_err(|error| error.in_file(&catalog.path))?;
    }
    sorted.remark(limits, remarks);

    let located = catalog.entries.iter().filter_map(CatalogEntry::located).collect_vec();
    if let Some(warning) = coverage::misfit_warning(&located, sorted.tally, &rules.region, windows) {
        remarks.push(Remark::Warning(warning));
    } else if reading.observed_until.is_none() {
        remarks.extend(coverage::end_warning(&located, windows).map(Remark::EarlyCatalogEnd));
    }
    Ok(CountedEvents { tally: Some(sorted.tally), ..sorted.events })
}

fn region_without_cells<'a>(
    grid: &Grid,
    context: &ReadContext<'a>,
    remarks: &mut Remarks,
) -> Result<CountingRegion<'a>> {
    if *grid != Grid::Single {
        return Err(Error::new("cells with labels have no positions to count a catalog into")
            .remedy("give the table lon and lat, or a column of outcomes"));
    }
    let Some(cells) = context.cells else {
        let note = "The forecasts have no place, so events count wherever they are; --cells gives their region.";
        remarks.push(Remark::Note(note.into()));
        return Ok(CountingRegion::Everywhere);
    };
    remarks.push(Remark::Note("The forecasts have no place, and are taken for totals over --cells.".into()));
    cells.locator.as_ref().map(CountingRegion::Total).ok_or_else(geometry::unknown_size)
}

#[derive(Default)]
struct SortedEvents<'a> {
    events: CountedEvents,
    tally: EventTally,
    /// How many events there are of each type that is left out, and of each unfamiliar type that counts.
    other_kinds: BTreeMap<&'a str, usize>,
    unfamiliar_kinds: BTreeMap<&'a str, usize>,
    no_magnitude: usize,
    incomplete_in_reach: usize,
    too_large_in_period: usize,
    lost_between_windows: usize,
}

impl<'a> SortedEvents<'a> {
    fn add(&mut self, entry: &'a CatalogEntry, rules: &CountingRules) -> Result<()> {
        let fate = rules.fate(entry)?;
        fate.add_to(&mut self.tally);
        match (&fate, &entry.kind) {
            (Fate::NotEarthquake, EventKind::Other(kind)) => *self.other_kinds.entry(kind).or_default() += 1,
            (Fate::Counted(_), EventKind::Unfamiliar(kind)) => *self.unfamiliar_kinds.entry(kind).or_default() += 1,
            _ => {}
        }
        match fate {
            Fate::NotEarthquake | Fate::Repeated | Fate::OutsideRegion | Fate::OutsidePeriod => {}
            Fate::Incomplete => self.incomplete_in_reach += usize::from(rules.could_count(entry)),
            Fate::TooLarge(time) => self.too_large_in_period += usize::from(!rules.windows.holding(time).is_empty()),
            Fate::BetweenWindows { would_count } => self.lost_between_windows += usize::from(would_count),
            Fate::NoMagnitude(time) => {
                self.no_magnitude += 1;
                self.events.too_small.push(time);
            }
            Fate::TooSmall(time) => self.events.too_small.push(time),
            Fate::OutsideDepths(time) => self.events.too_deep.push(time),
            Fate::Counted(quake) => self.events.quakes.push(quake),
        }
        Ok(())
    }

    fn remark(&self, limits: &EventLimits, remarks: &mut Remarks) {
        if !self.other_kinds.is_empty() {
            remarks.push(Remark::Note(format!(
                "Left out {} of the catalog as no earthquakes ({}); --all-events counts them.",
                counted(self.tally.not_earthquakes, "event"),
                listed(&self.other_kinds)
            )));
        }
        if !self.unfamiliar_kinds.is_empty() {
            let kinds = listed(&self.unfamiliar_kinds);
            remarks.push(Remark::Note(format!("Events of unfamiliar types are counted as earthquakes ({kinds}).")));
        }
        let out_of_reach = self.tally.incomplete - self.incomplete_in_reach;
        remarks.extend(
            oddity(out_of_reach, "without a time or a position, which could not have counted").map(Remark::Note),
        );

        let quakes = &self.events.quakes;
        let has_depth_limit = limits.min_depth.or(limits.max_depth).is_some();
        let no_depth = quakes.iter().filter(|quake| quake.depth.is_none() && has_depth_limit).count();
        let twice = quakes.iter().tuple_windows().filter(|(a, b)| a == b).count();
        remarks.extend(oddity(self.incomplete_in_reach, "without a time or a position, left out").map(Remark::Warning));
        remarks.extend(oddity(self.no_magnitude, "without a magnitude, left out").map(Remark::Warning));
        let without_depth = "without a depth, counted; --catalog-columns depth=NAME names a column of depths";
        remarks.extend(oddity(no_depth, without_depth).map(Remark::Warning));
        let repeated = "listed again under one id; only the last entry counts";
        remarks.extend(oddity(self.tally.repeated, repeated).map(Remark::Warning));
        remarks.extend(oddity(self.lost_between_windows, "between two windows, left out").map(Remark::Note));
        remarks.extend(oddity(twice, "listed a second time, counted again").map(Remark::Warning));
        remarks.extend(
            oddity(self.too_large_in_period, "at or above `mag_max`, left out as in floatCSEP").map(Remark::Warning),
        );
    }
}

/// The commonest types, each with its number of events.
fn listed(kinds: &BTreeMap<&str, usize>) -> String {
    let commonest = kinds.iter().sorted_by_key(|&(_, &count)| Reverse(count)).take(MOST_NAMED_KINDS);
    let named = commonest.map(|(kind, &count)| format!("{} {}", grouped(count), quoted(kind.as_bytes()))).join(", ");
    if kinds.len() > MOST_NAMED_KINDS { format!("{named} and others") } else { named }
}

fn oddity(count: usize, what: &str) -> Option<String> {
    (count > 0).then(|| format!("The catalog has {} {what}.", counted(count, "event")))
}
