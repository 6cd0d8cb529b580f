//! Sorting a catalog's events into those that count and those that do not.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use itertools::Itertools;

use super::coverage::{self, CountingRegion};
use crate::input::contents::{
    Catalog, CatalogEntry, CatalogEvent, CountedEvents, EventKind, EventLimits, Remark, Remarks,
};
use crate::input::find::Plan;
use crate::input::text::quoted;
use crate::study::dates::{Period, RoughTime};
use crate::study::{EventTally, Grid, LonLat, Quake, Time, Windows, wrap_longitude};
use crate::support::text::{counted, grouped};
use crate::support::{Error, Result};

/// A remark names this many types of event.
const MOST_NAMED_KINDS: usize = 6;

pub fn events(
    catalog: &Catalog,
    grid: &Grid,
    windows: &Windows,
    limits: &EventLimits,
    plan: &Plan,
    remarks: &mut Remarks,
) -> Result<CountedEvents> {
    remarks.extend(catalog.remarks.clone());
    let rules = CountingRules { region: CountingRegion::of(grid, limits, remarks)?, windows, limits, plan };
    let mut sorted = SortedEvents::default();
    for entry in &catalog.entries {
        sorted.add(entry, &rules).map_err(|error| error.in_file(&catalog.path))?;
    }
    sorted.tally.counted = sorted.events.quakes.len();
    sorted.tally.below_magnitude = sorted.events.too_small.len();
    sorted.tally.too_deep = sorted.events.too_deep.len();
    sorted.remark(limits, remarks);

    let located = catalog.entries.iter().filter_map(CatalogEntry::located).collect_vec();
    if let Some(warning) = coverage::misfit_warning(&located, sorted.tally, &rules.region, windows) {
        remarks.push(Remark::Warning(warning));
    } else if plan.reading.observed_until.is_none() {
        remarks.extend(coverage::end_warning(&located, windows).map(Remark::EarlyCatalogEnd));
    }
    Ok(CountedEvents { tally: Some(sorted.tally), ..sorted.events })
}

struct CountingRules<'a> {
    region: CountingRegion<'a>,
    windows: &'a Windows,
    limits: &'a EventLimits,
    plan: &'a Plan,
}

impl CountingRules<'_> {
    fn has_depth_in_range(&self, event: &CatalogEvent) -> bool {
        event.is_below(self.limits.min_depth) && event.is_within(self.limits.max_depth)
    }

    fn is_too_large(&self, event: &CatalogEvent) -> bool {
        event.magnitude.zip(self.plan.magnitude_ceiling).is_some_and(|(magnitude, ceiling)| magnitude >= ceiling)
    }

    /// Whether nothing that is known of an incomplete event rules it out.
    fn could_count(&self, entry: &CatalogEntry) -> bool {
        let position = entry.position.unwrap_or(LonLat { lon: 0.0, lat: 0.0 });
        let filled = CatalogEntry { time: Some(Time(0).into()), position: Some(position), ..entry.clone() };
        let Some(event) = filled.located() else { return true };
        entry.time.is_none_or(|time| !self.windows.touching(time.within.first, time.within.last).is_empty())
            && (entry.position.is_none() || self.region.cell_of(&event).is_some())
            && (event.magnitude.is_none() || event.reaches(self.limits.min_magnitude))
            && self.has_depth_in_range(&event)
    }

    /// Refuses a time that is too coarse to tell which windows hold it.
    fn check_time(&self, time: RoughTime) -> Result<()> {
        let Period { first, last } = time.within;
        let touched = self.windows.touching(first, last);
        let is_clear =
            touched.is_empty() || (self.windows.holding(first) == touched && self.windows.holding(last) == touched);
        if is_clear || self.plan.reading.exact_times {
            return Ok(());
        }
        Err(Error::new(format!(
            "an event's time is too coarse to tell its window: it lies between {} and {}",
            first.civil().format("%Y-%m-%d %H:%M:%S"),
            last.civil().format("%Y-%m-%d %H:%M:%S")
        ))
        .remedy("use a catalog with finer times, or give --exact-times to take each time as it is written"))
    }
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
}

impl<'a> SortedEvents<'a> {
    fn add(&mut self, entry: &'a CatalogEntry, rules: &CountingRules) -> Result<()> {
        if let EventKind::Other(kind) = &entry.kind
            && !rules.plan.reading.all_events
        {
            self.tally.not_earthquakes += 1;
            *self.other_kinds.entry(kind).or_default() += 1;
            return Ok(());
        }
        let Some((event, rough_time)) = entry.located().zip(entry.time) else {
            self.tally.incomplete += 1;
            self.incomplete_in_reach += usize::from(rules.could_count(entry));
            return Ok(());
        };
        let Some(cell) = rules.region.cell_of(&event) else {
            self.tally.outside_region += 1;
            return Ok(());
        };
        let CatalogEvent { time, lon, lat, depth, .. } = event;
        let is_in_period = !rules.windows.holding(time).is_empty();
        if rules.is_too_large(&event) {
            self.tally.too_large += 1;
            self.too_large_in_period += usize::from(is_in_period);
            return Ok(());
        }
        if event.reaches(rules.limits.min_magnitude) && rules.has_depth_in_range(&event) {
            rules.check_time(rough_time)?;
        }
        match event.magnitude {
            _ if !is_in_period => self.tally.outside_period += 1,
            None => {
                self.no_magnitude += 1;
                self.events.too_small.push(time);
            }
            Some(_) if !event.reaches(rules.limits.min_magnitude) => self.events.too_small.push(time),
            Some(_) if !rules.has_depth_in_range(&event) => self.events.too_deep.push(time),
            Some(magnitude) => {
                self.events.quakes.push(Quake { time, lon: wrap_longitude(lon), lat, depth, magnitude, cell });
                if let EventKind::Unfamiliar(kind) = &entry.kind {
                    *self.unfamiliar_kinds.entry(kind).or_default() += 1;
                }
            }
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
        remarks.extend(oddity(no_depth, "without a depth, counted").map(Remark::Warning));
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
