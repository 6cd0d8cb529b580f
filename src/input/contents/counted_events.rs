//! The earthquakes that count and the tally of those that do not, in a form that shards can be joined in.

use std::cmp::Ordering;
use std::mem;

use itertools::{EitherOrBoth, Itertools};

use super::issue::renumber;
use super::limits::MaskedBin;
use crate::study::{EventTally, Quake, Study, Time, Windows};

#[derive(Debug, Clone, Default)]
pub struct CountedEvents {
    /// By time.
    pub quakes: Vec<Quake>,
    pub tally: Option<EventTally>,
    /// When the events happened that the tally has as below the magnitude, and as too deep.
    pub too_small: Vec<Time>,
    pub too_deep: Vec<Time>,
}

impl CountedEvents {
    /// Takes the events out of a study, if it has them.
    pub fn take_from(study: &mut Study, extras: &mut StudyExtras) -> Option<Self> {
        Some(Self {
            quakes: study.quakes.take()?,
            tally: study.provenance.events,
            too_small: mem::take(&mut extras.too_small),
            too_deep: mem::take(&mut extras.too_deep),
        })
    }

    pub fn put_into(self, study: &mut Study, extras: &mut StudyExtras) {
        study.quakes = Some(self.quakes);
        study.provenance.events = self.tally;
        extras.too_small = self.too_small;
        extras.too_deep = self.too_deep;
    }

    /// Moves the earthquakes to a new grid. `moved` gives each old cell's new number, if it is still there.
    pub fn renumber(&mut self, moved: &[Option<u32>]) {
        self.quakes.retain_mut(|quake| renumber(&mut quake.cell, moved));
        if let Some(tally) = &mut self.tally {
            tally.outside_region += tally.counted - self.quakes.len();
            tally.counted = self.quakes.len();
        }
    }

    /// Leaves out the earthquakes below a magnitude.
    pub fn raise(&mut self, least: f64) {
        let before = self.quakes.len();
        self.too_small.extend(self.quakes.extract_if(.., |quake| quake.magnitude < least).map(|quake| quake.time));
        self.too_small.sort_unstable();
        if let Some(tally) = &mut self.tally {
            tally.counted = self.quakes.len();
            tally.below_magnitude += before - self.quakes.len();
        }
    }

    /// Moves what lies in none of the windows to that part of the tally.
    pub fn confine(&mut self, windows: &Windows) {
        let counted = self.quakes.extract_if(.., |quake| windows.holding(quake.time).is_empty()).count();
        let small = self.too_small.extract_if(.., |time| windows.holding(*time).is_empty()).count();
        let deep = self.too_deep.extract_if(.., |time| windows.holding(*time).is_empty()).count();
        if let Some(tally) = &mut self.tally {
            tally.counted -= counted;
            tally.below_magnitude = tally.below_magnitude.saturating_sub(small);
            tally.too_deep = tally.too_deep.saturating_sub(deep);
            tally.outside_period += counted + small + deep;
        }
    }

    /// The events of two shards, with those that both have counted once.
    ///
    /// The tally is lost unless both are of one catalog and list all that they count.
    pub fn join(self, other: Self) -> Self {
        let same_period = self.quakes == other.quakes && self.tally == other.tally && self.too_small == other.too_small;
        if same_period && self.too_deep == other.too_deep {
            return self;
        }
        let shared = match (self.listed_tally(), other.listed_tally()) {
            (Some(a), Some(b)) if before_period(a) == before_period(b) && in_region(a) == in_region(b) => Some(a),
            _ => None,
        };
        let mut joined = Self {
            quakes: union(self.quakes, other.quakes, by_time_and_position),
            tally: None,
            too_small: union(self.too_small, other.too_small, Ord::cmp),
            too_deep: union(self.too_deep, other.too_deep, Ord::cmp),
        };
        joined.tally = shared.and_then(|shared| joined.recount(shared));
        joined
    }

    /// The tally, if the events that it leaves out by magnitude and depth are all listed.
    fn listed_tally(&self) -> Option<EventTally> {
        self.tally
            .filter(|tally| tally.below_magnitude == self.too_small.len() && tally.too_deep == self.too_deep.len())
    }

    /// The tally of these events, from that of another period of the same catalog.
    fn recount(&self, other: EventTally) -> Option<EventTally> {
        let counted = self.quakes.len();
        let below_magnitude = self.too_small.len();
        let too_deep = self.too_deep.len();
        let outside_period = in_region(other).checked_sub(counted + below_magnitude + too_deep)?;
        Some(EventTally { counted, outside_period, below_magnitude, too_deep, ..other })
    }
}

/// Each item as often as the list that has it more often.
fn union<T>(mut a: Vec<T>, mut b: Vec<T>, order: impl Fn(&T, &T) -> Ordering) -> Vec<T> {
    a.sort_by(&order);
    b.sort_by(&order);
    a.into_iter().merge_join_by(b, order).map(EitherOrBoth::into_left).collect()
}

/// The events that are left out whatever the period is.
fn before_period(tally: EventTally) -> [usize; 5] {
    [tally.not_earthquakes, tally.repeated, tally.incomplete, tally.outside_region, tally.too_large]
}

fn in_region(tally: EventTally) -> usize {
    tally.counted + tally.outside_period + tally.below_magnitude + tally.too_deep
}

fn by_time_and_position(a: &Quake, b: &Quake) -> Ordering {
    a.time.cmp(&b.time).then(a.lon.total_cmp(&b.lon)).then(a.lat.total_cmp(&b.lat))
}

/// What a converted file records beyond the study, so that it can be joined with others or counted again.
#[derive(Default)]
pub struct StudyExtras {
    pub lacks_outcomes: bool,
    pub cell_size_assumed: bool,
    pub masks: Vec<MaskedBin>,
    pub too_small: Vec<Time>,
    pub too_deep: Vec<Time>,
}
