//! Sorting a catalog's events into those that count and those that do not.

use itertools::Itertools;

use super::{Catalog, Event, Events};
use crate::input::geometry::{self, Locator};
use crate::input::part::{Remarks, Scope};
use crate::study::{Cell, EventTally, Grid, Quake, Windows, wrap_longitude};
use crate::support::text::counted;
use crate::support::{Error, Result};

impl Catalog {
    /// For a single time series, every event is in the region.
    pub fn count(&self, grid: &Grid, windows: &Windows, scope: &Scope, remarks: &mut Remarks) -> Result<Events> {
        let locator = match grid {
            Grid::Cells(cells) => Some((Locator::new(cells)?, cells)),
            Grid::Single => {
                remarks.notes.push("The forecasts have no place, so events count wherever they are.".into());
                None
            }
            Grid::Labels(_) => {
                return Err(Error::new("cells with labels have no positions to count a catalog into")
                    .remedy("give the table lon and lat, or a column of outcomes"));
            }
        };
        let locate = |event: &Event| match &locator {
            Some((locator, cells)) => {
                locator.find(event.lon, event.lat).filter(|&cell| !is_masked(event, &cells[cell as usize], scope))
            }
            None => Some(0),
        };
        let (mut events, mut tally, mut no_magnitude) = (Events::default(), EventTally::default(), 0);
        for event in &self.events {
            let Event { time, lon, lat, depth, .. } = *event;
            match (locate(event), event.magnitude.filter(|_| event.reaches(scope.min_magnitude))) {
                (None, _) => tally.outside_region += 1,
                _ if windows.holding(time).is_empty() => tally.outside_period += 1,
                (_, None) => {
                    no_magnitude += usize::from(event.magnitude.is_none());
                    events.too_small.push(time);
                }
                _ if !event.is_within(scope.max_depth) => events.too_deep.push(time),
                (Some(cell), Some(magnitude)) => {
                    events.quakes.push(Quake { time, lon: wrap_longitude(lon), lat, depth, magnitude, cell })
                }
            }
        }
        (tally.counted, tally.below_magnitude, tally.too_deep) =
            (events.quakes.len(), events.too_small.len(), events.too_deep.len());

        let no_depth = events.quakes.iter().filter(|quake| quake.depth.is_none() && scope.max_depth.is_some()).count();
        let twice = events.quakes.iter().tuple_windows().filter(|(a, b)| a == b).count();
        let oddities = [
            (no_magnitude, "without a magnitude, left out"),
            (no_depth, "without a depth, counted"),
            (twice, "listed a second time, counted again"),
        ];
        let oddities = oddities.into_iter().filter(|(count, _)| *count > 0);
        remarks
            .warnings
            .extend(oddities.map(|(count, what)| format!("The catalog has {} {what}.", counted(count, "event"))));
        let swapped =
            || self.events.iter().any(|event| locate(&Event { lon: event.lat, lat: event.lon, ..*event }).is_some());
        remarks.warnings.extend(if self.events.is_empty() {
Some("The catalog has no events.".into())
} else if tally.outside_region < self.events.len() {
self.period_warning(windows).or_else(|| threshold_warning(tally))
} else if swapped() {
Some("No event lies in the grid, but some would with longitude and latitude swapped: check the catalog's columns, or give --swap-lon-lat.".into())
} else {
Some("No event lies in the grid: the catalog may be of another region, or longitude and latitude swapped.".into())
});
        Ok(Events { tally: Some(tally), ..events })
    }

    /// Warns if the catalog is silent at either end for much longer than it ever is in between.
    fn period_warning(&self, windows: &Windows) -> Option<String> {
        let (first, last) = (self.events.first()?.time, self.events.last()?.time);
        let (opens, closes) = (*windows.starts.first()?, *windows.ends.last()?);
        let longest_lull = self.events.iter().tuple_windows().map(|(a, b)| (b.time - a.time).0).max().unwrap_or(0);
        let silence = (*windows.starts.last()? - last).max(first - windows.ends[0]).0;
        let is_short = silence > longest_lull.saturating_mul(2).max((closes - opens).0 / 20);
        (is_short || last < opens || first >= closes).then(|| {
            let [first, last, opens, closes] = [first, last, opens, closes].map(|time| time.civil().date_naive());
            format!(
                "The catalog runs from {first} to {last}, the forecasts from {opens} to {closes}: if it is for the wrong period, windows beyond it wrongly count as quiet."
            )
        })
    }
}

fn threshold_warning(tally: EventTally) -> Option<String> {
    (tally.counted == 0 && tally.too_deep > 0)
        .then(|| "Every event that is large enough is too deep: the catalog's depths may be in metres.".into())
}

fn is_masked(event: &Event, cell: &Cell, scope: &Scope) -> bool {
    let key = geometry::key(cell);
    let masks = scope.masks[scope.masks.partition_point(|mask| mask.cell < key)..].iter();
    masks.take_while(|mask| mask.cell == key).any(|mask| {
        event.magnitude.is_some_and(|magnitude| mask.magnitudes.contains(&magnitude))
            && mask.depths.contains(&event.depth.unwrap_or(0.0))
    })
}
