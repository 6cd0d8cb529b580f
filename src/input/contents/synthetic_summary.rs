//! What one file of synthetic catalogs shows of its model, beside the events that count.

use crate::input::options::DepthUnit;
use crate::study::EventTally;

#[derive(Debug, Clone, Copy, Default)]
pub struct SyntheticSummary {
    pub lowest_magnitude: Option<f64>,
    /// The number of catalogs, if an option or an experiment gives it.
    pub given_count: Option<u32>,
    /// `None` for a file without rows.
    pub ids: Option<IdRange>,
    pub tally: EventTally,
    /// The unit that the depths themselves point to, where nothing states it.
    pub apparent_depth_unit: Option<DepthUnit>,
    /// Those of the tally's events that are too small for having no magnitude.
    pub without_magnitude: usize,
    /// Those that count for having no depth to hold against the limits.
    pub without_depth: usize,
    /// Whether an event outside the region would lie in it with longitude and latitude swapped.
    pub fits_swapped: bool,
}

impl SyntheticSummary {
    /// What holds for the model's other files too.
    pub fn without_events(self) -> Self {
        Self { lowest_magnitude: self.lowest_magnitude, given_count: self.given_count, ..Self::default() }
    }

    /// Adds more rows of the same model.
    pub fn absorb(&mut self, other: Self) {
        self.lowest_magnitude = self.lowest_magnitude.into_iter().chain(other.lowest_magnitude).reduce(f64::min);
        self.ids = self.ids.into_iter().chain(other.ids).reduce(IdRange::spanning);
        self.tally += other.tally;
        self.without_magnitude += other.without_magnitude;
        self.without_depth += other.without_depth;
        self.fits_swapped |= other.fits_swapped;
    }
}

/// The numbers of some catalogs, as their file writes them.
#[derive(Debug, Clone, Copy)]
pub struct IdRange {
    pub lowest: u32,
    pub highest: u32,
}

impl IdRange {
    pub fn only(id: u32) -> Self {
        Self { lowest: id, highest: id }
    }

    pub fn spanning(self, other: Self) -> Self {
        Self { lowest: self.lowest.min(other.lowest), highest: self.highest.max(other.highest) }
    }

    /// Whether these ids of `count` catalogs start from 1. Without a count they do if they never reach 0, unless the
    /// count is rounder with an empty catalog 0.
    pub fn starts_from_one(self, count: Option<u32>) -> bool {
        let fits_count = match count {
            Some(count) => self.highest == count,
            None => self.highest.is_multiple_of(10) || self.lowest == 1 && self.highest % 10 != 9,
        };
        self.lowest > 0 && fits_count
    }

    pub fn overlaps(self, other: Self) -> bool {
        self.lowest <= other.highest && other.lowest <= self.highest
    }
}
