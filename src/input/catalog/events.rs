//! The earthquakes that count and the tally of those that do not, in a form that shards can be joined in.

use itertools::{EitherOrBoth, Itertools};

use crate::study::{EventTally, Quake, Time, Windows};

#[derive(Debug, Clone, Default)]
pub struct Events {
    /// By time.
    pub quakes: Vec<Quake>,
    pub tally: Option<EventTally>,
    /// When the events happened that the tally has as below the magnitude, and as too deep.
    pub too_small: Vec<Time>,
    pub too_deep: Vec<Time>,
}

impl Events {
    /// Moves the earthquakes to a new grid. `renumber` tells whether a cell is still there.
    pub fn renumber(&mut self, renumber: impl Fn(&mut u32) -> bool) {
        self.quakes.retain_mut(|quake| renumber(&mut quake.cell));
        if let Some(tally) = &mut self.tally {
            tally.outside_region += tally.counted - self.quakes.len();
            tally.counted = self.quakes.len();
        }
    }

    /// Moves what lies in none of the windows to that part of the tally.
    pub fn confine(&mut self, windows: &Windows) {
        let is_outside = |time: Time| windows.holding(time).is_empty();
        let counted = self.quakes.extract_if(.., |quake| is_outside(quake.time)).count();
        let [small, deep] = [&mut self.too_small, &mut self.too_deep]
            .map(|times| times.extract_if(.., |time| is_outside(*time)).count());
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
        let listed = [&self, &other].map(|events| {
            events.tally.filter(|tally| {
                (tally.below_magnitude, tally.too_deep) == (events.too_small.len(), events.too_deep.len())
            })
        });
        let order =
            |a: &Quake, b: &Quake| a.time.cmp(&b.time).then(a.lon.total_cmp(&b.lon)).then(a.lat.total_cmp(&b.lat));
        let quakes = union(self.quakes, other.quakes, order);
        let (too_small, too_deep) =
            (union(self.too_small, other.too_small, Ord::cmp), union(self.too_deep, other.too_deep, Ord::cmp));
        let in_region =
            |tally: EventTally| tally.counted + tally.outside_period + tally.below_magnitude + tally.too_deep;
        let tally = match listed {
            [Some(a), Some(b)] if (a.outside_region, in_region(a)) == (b.outside_region, in_region(b)) => {
                let (counted, below_magnitude, too_deep) = (quakes.len(), too_small.len(), too_deep.len());
                let outside_period = in_region(a).checked_sub(counted + below_magnitude + too_deep);
                outside_period.map(|outside_period| EventTally {
                    counted,
                    outside_period,
                    below_magnitude,
                    too_deep,
                    ..a
                })
            }
            _ => None,
        };
        Self { quakes, tally, too_small, too_deep }
    }
}

/// Each item as often as the list that has it more often.
fn union<T>(mut a: Vec<T>, mut b: Vec<T>, order: impl Fn(&T, &T) -> std::cmp::Ordering) -> Vec<T> {
    a.sort_by(&order);
    b.sort_by(&order);
    a.into_iter().merge_join_by(b, order).map(EitherOrBoth::into_left).collect()
}
