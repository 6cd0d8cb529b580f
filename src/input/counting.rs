//! Whether an event counts, and if not, why. Observed and simulated events are judged by these same rules.

use crate::input::contents::{CatalogEntry, CatalogEvent, EventKind, EventLimits, MaskedBin};
use crate::input::geometry::{self, Locator};
use crate::input::options::Reading;
use crate::study::dates::{Period, RoughTime};
use crate::study::{Cell, EventTally, LonLat, Quake, Time, Windows, wrap_longitude};
use crate::support::{Error, Result};

pub struct CountingRules<'a> {
    pub region: CountingRegion<'a>,
    pub windows: &'a Windows,
    pub limits: &'a EventLimits,
    /// An experiment leaves out events of this magnitude and above.
    pub magnitude_ceiling: Option<f64>,
    pub reading: &'a Reading,
}

/// Where events count.
pub enum CountingRegion<'a> {
    /// A single time series has no place.
    Everywhere,
    /// A single time series for the cells of `--cells` together.
    Total(&'a Locator),
    Cells {
        cells: &'a [Cell],
        locator: &'a Locator,
        masks: &'a [MaskedBin],
    },
}

/// An event that is left out has its first reason, in this order.
pub enum Fate {
    NotEarthquake,
    Repeated,
    Incomplete,
    OutsideRegion,
    TooLarge(Time),
    OutsidePeriod,
    BetweenWindows { would_count: bool },
    NoMagnitude(Time),
    TooSmall(Time),
    OutsideDepths(Time),
    Counted(Quake),
}

impl Fate {
    pub fn add_to(&self, tally: &mut EventTally) {
        match self {
            Self::NotEarthquake => tally.not_earthquakes += 1,
            Self::Repeated => tally.repeated += 1,
            Self::Incomplete => tally.incomplete += 1,
            Self::OutsideRegion => tally.outside_region += 1,
            Self::TooLarge(_) => tally.too_large += 1,
            Self::OutsidePeriod => tally.outside_period += 1,
            Self::BetweenWindows { .. } => {
                tally.outside_period += 1;
                tally.between_windows += 1;
            }
            Self::NoMagnitude(_) | Self::TooSmall(_) => tally.below_magnitude += 1,
            Self::OutsideDepths(_) => tally.too_deep += 1,
            Self::Counted(_) => tally.counted += 1,
        }
    }
}

impl CountingRules<'_> {
    #[inline(always)]
    pub fn fate(&self, entry: &CatalogEntry) -> Result<Fate> {
        match entry.kind {
            EventKind::Other(_) if !self.reading.all_events => return Ok(Fate::NotEarthquake),
            EventKind::Repeated => return Ok(Fate::Repeated),
            _ => {}
        }
        let Some((event, rough_time)) = entry.located().zip(entry.time) else { return Ok(Fate::Incomplete) };
        let Some(cell) = self.region.cell_of(&event) else { return Ok(Fate::OutsideRegion) };
        let CatalogEvent { time, lon, lat, depth, magnitude } = event;
        if magnitude.zip(self.magnitude_ceiling).is_some_and(|(magnitude, ceiling)| magnitude >= ceiling) {
            return Ok(Fate::TooLarge(time));
        }
        let is_large_enough = event.reaches(self.limits.min_magnitude);
        let would_count = is_large_enough && self.has_depth_in_range(&event);
        if would_count {
            self.check_time(rough_time)?;
        }
        let holding = self.windows.holding(time);
        let is_within_period = 0 < holding.start && holding.start < self.windows.len();
        Ok(match magnitude {
            _ if holding.is_empty() && is_within_period => Fate::BetweenWindows { would_count },
            _ if holding.is_empty() => Fate::OutsidePeriod,
            None => Fate::NoMagnitude(time),
            Some(_) if !is_large_enough => Fate::TooSmall(time),
            Some(_) if !would_count => Fate::OutsideDepths(time),
            Some(magnitude) => Fate::Counted(Quake { time, lon: wrap_longitude(lon), lat, depth, magnitude, cell }),
        })
    }

    /// Whether nothing that is known of an incomplete event rules it out.
    pub fn could_count(&self, entry: &CatalogEntry) -> bool {
        let position = entry.position.unwrap_or(LonLat { lon: 0.0, lat: 0.0 });
        let filled = CatalogEntry { time: Some(Time(0).into()), position: Some(position), ..entry.clone() };
        let Some(event) = filled.located() else { return true };
        entry.time.is_none_or(|time| !self.windows.touching(time.within.first, time.within.last).is_empty())
            && (entry.position.is_none() || self.region.cell_of(&event).is_some())
            && (event.magnitude.is_none() || event.reaches(self.limits.min_magnitude))
            && self.has_depth_in_range(&event)
    }

    fn has_depth_in_range(&self, event: &CatalogEvent) -> bool {
        event.is_below(self.limits.min_depth) && event.is_within(self.limits.max_depth)
    }

    /// Refuses a time that is too coarse to tell which windows hold it.
    fn check_time(&self, time: RoughTime) -> Result<()> {
        let Period { first, last } = time.within;
        if first == last || self.reading.exact_times {
            return Ok(());
        }
        let touched = self.windows.touching(first, last);
        if touched.is_empty() || (self.windows.holding(first) == touched && self.windows.holding(last) == touched) {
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

impl CountingRegion<'_> {
    pub fn cell_of(&self, event: &CatalogEvent) -> Option<u32> {
        match self {
            Self::Everywhere => Some(0),
            Self::Total(locator) => locator.find(event.lon, event.lat).map(|_| 0),
            Self::Cells { cells, locator, masks } => {
                locator.find(event.lon, event.lat).filter(|&cell| !is_masked(event, &cells[cell as usize], masks))
            }
        }
    }

    /// Whether it would hold the event if its longitude and latitude changed places.
    pub fn holds_swapped(&self, event: &CatalogEvent) -> bool {
        self.cell_of(&CatalogEvent { lon: event.lat, lat: event.lon, ..*event }).is_some()
    }
}

fn is_masked(event: &CatalogEvent, cell: &Cell, masks: &[MaskedBin]) -> bool {
    if masks.is_empty() {
        return false;
    }
    let key = geometry::key(cell);
    let masks = masks[masks.partition_point(|mask| mask.cell < key)..].iter();
    masks.take_while(|mask| mask.cell == key).any(|mask| {
        event.magnitude.is_some_and(|magnitude| mask.magnitudes.contains(&magnitude))
            && mask.depths.contains(&event.depth.unwrap_or(0.0))
    })
}
