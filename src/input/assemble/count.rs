//! Sorting a catalog's events into those that count and those that do not.

use itertools::Itertools;

use crate::input::contents::{Catalog, CatalogEvent, CountedEvents, EventLimits, MaskedBin, Remarks};
use crate::input::geometry::{self, Locator};
use crate::study::{Cell, EventTally, Grid, Quake, Span, Time, Windows, wrap_longitude};
use crate::support::text::counted;
use crate::support::{Error, Result};

pub fn events(
    catalog: &Catalog,
    grid: &Grid,
    windows: &Windows,
    limits: &EventLimits,
    remarks: &mut Remarks,
) -> Result<CountedEvents> {
    let region = CountingRegion::of(grid, limits, remarks)?;
    let mut events = CountedEvents::default();
    let mut tally = EventTally::default();
    let mut no_magnitude = 0;
    for event in &catalog.events {
        let CatalogEvent { time, lon, lat, depth, .. } = *event;
        let Some(cell) = region.cell_of(event) else {
            tally.outside_region += 1;
            continue;
        };
        match event.magnitude {
            _ if windows.holding(time).is_empty() => tally.outside_period += 1,
            None => {
                no_magnitude += 1;
                events.too_small.push(time);
            }
            Some(_) if !event.reaches(limits.min_magnitude) => events.too_small.push(time),
            Some(_) if !event.is_within(limits.max_depth) => events.too_deep.push(time),
            Some(magnitude) => {
                events.quakes.push(Quake { time, lon: wrap_longitude(lon), lat, depth, magnitude, cell })
            }
        }
    }
    tally.counted = events.quakes.len();
    tally.below_magnitude = events.too_small.len();
    tally.too_deep = events.too_deep.len();

    let no_depth = events.quakes.iter().filter(|quake| quake.depth.is_none() && limits.max_depth.is_some()).count();
    let twice = events.quakes.iter().tuple_windows().filter(|(a, b)| a == b).count();
    remarks.warnings.extend(oddity(no_magnitude, "without a magnitude, left out"));
    remarks.warnings.extend(oddity(no_depth, "without a depth, counted"));
    remarks.warnings.extend(oddity(twice, "listed a second time, counted again"));
    remarks.warnings.extend(misfit_warning(catalog, tally, &region, windows));
    Ok(CountedEvents { tally: Some(tally), ..events })
}

/// Where events count.
enum CountingRegion<'a> {
    /// A single time series has no place.
    Everywhere,
    Cells {
        cells: &'a [Cell],
        locator: Locator,
        masks: &'a [MaskedBin],
    },
}

impl<'a> CountingRegion<'a> {
    fn of(grid: &'a Grid, limits: &'a EventLimits, remarks: &mut Remarks) -> Result<Self> {
        match grid {
            Grid::Cells(cells) => Ok(Self::Cells { cells, locator: Locator::new(cells)?, masks: &limits.masks }),
            Grid::Single => {
                remarks.notes.push("The forecasts have no place, so events count wherever they are.".into());
                Ok(Self::Everywhere)
            }
            Grid::Labels(_) => Err(Error::new("cells with labels have no positions to count a catalog into")
                .remedy("give the table lon and lat, or a column of outcomes")),
        }
    }

    fn cell_of(&self, event: &CatalogEvent) -> Option<u32> {
        match self {
            Self::Everywhere => Some(0),
            Self::Cells { cells, locator, masks } => {
                locator.find(event.lon, event.lat).filter(|&cell| !is_masked(event, &cells[cell as usize], masks))
            }
        }
    }
}

fn is_masked(event: &CatalogEvent, cell: &Cell, masks: &[MaskedBin]) -> bool {
    let key = geometry::key(cell);
    let masks = masks[masks.partition_point(|mask| mask.cell < key)..].iter();
    masks.take_while(|mask| mask.cell == key).any(|mask| {
        event.magnitude.is_some_and(|magnitude| mask.magnitudes.contains(&magnitude))
            && mask.depths.contains(&event.depth.unwrap_or(0.0))
    })
}

fn oddity(count: usize, what: &str) -> Option<String> {
    (count > 0).then(|| format!("The catalog has {} {what}.", counted(count, "event")))
}

/// The first sign that the catalog is not the one for these forecasts.
fn misfit_warning(catalog: &Catalog, tally: EventTally, region: &CountingRegion, windows: &Windows) -> Option<String> {
    if catalog.events.is_empty() {
        return Some("The catalog has no events.".into());
    }
    if tally.outside_region < catalog.events.len() {
        return period_warning(&catalog.events, windows).or_else(|| threshold_warning(tally));
    }
    let mut swapped = catalog.events.iter().map(|event| CatalogEvent { lon: event.lat, lat: event.lon, ..*event });
    let warning = if swapped.any(|event| region.cell_of(&event).is_some()) {
        "No event lies in the grid, but some would with longitude and latitude swapped: \
         check the catalog's columns, or give --swap-lon-lat."
    } else {
        "No event lies in the grid: the catalog may be of another region, or longitude and latitude swapped."
    };
    Some(warning.into())
}

/// Warns if the catalog is silent at either end for much longer than it ever is in between.
fn period_warning(events: &[CatalogEvent], windows: &Windows) -> Option<String> {
    let first = events.first()?.time;
    let last = events.last()?.time;
    let opens = *windows.starts.first()?;
    let closes = *windows.ends.last()?;
    let Span(longest_lull) = events.iter().tuple_windows().map(|(a, b)| b.time - a.time).max().unwrap_or(Span(0));
    let Span(silence) = (*windows.starts.last()? - last).max(first - windows.ends[0]);
    let Span(period) = closes - opens;
    let is_short = silence > longest_lull.saturating_mul(2).max(period / 20);
    (is_short || last < opens || first >= closes).then(|| {
        format!(
            "The catalog runs from {}, the forecasts from {}: \
             if it is for the wrong period, windows beyond it wrongly count as quiet.",
            days(first, last),
            days(opens, closes)
        )
    })
}

fn days(first: Time, last: Time) -> String {
    format!("{} to {}", first.civil().date_naive(), last.civil().date_naive())
}

fn threshold_warning(tally: EventTally) -> Option<String> {
    (tally.counted == 0 && tally.too_deep > 0)
        .then(|| "Every event that is large enough is too deep: the catalog's depths may be in metres.".into())
}
