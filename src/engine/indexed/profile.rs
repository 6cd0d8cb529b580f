//! A model's selected cases in the order of their forecasts: all that calibration needs.

use itertools::Itertools;
use rayon::prelude::*;

use super::cases::EventCase;
use crate::stats::isotonic::{Group, Isotonic};
use crate::stats::murphy;
use crate::study::Rate;

/// A histogram's group grows to at most this share of the cases, so small studies keep every value.
const GRAIN: f64 = 1.0 / 512.0;

#[derive(Debug, Clone, Default)]
pub struct Profile {
    pub regression: Isotonic,
    /// Rising groups, none of which reaches across a threshold of the Murphy curves.
    pub histogram: Vec<Group>,
}

impl Profile {
    /// `groups` must rise, and hold `cases` cases.
    pub(super) fn new(groups: impl Iterator<Item = Group>, cases: usize, thetas: &[f64]) -> Self {
        let mut profile = Self::default();
        let mut thresholds = thresholds(thetas).into_iter().peekable();
        for group in groups.filter(|group| group.cases > 0.0) {
            profile.regression.push(group);
            let crossed = thresholds.peeking_take_while(|&threshold| threshold < group.first).count() > 0;
            match profile.histogram.last_mut() {
                Some(last) if !crossed && last.cases + group.cases <= GRAIN * cases as f64 => {
                    *last = last.followed_by(group)
                }
                _ => profile.histogram.push(group),
            }
        }
        profile
    }

    /// From the `forecasts` of all cases, and the `events` among them.
    ///
    /// `absent` of the zero forecasts stand for units that are left out, and are not counted.
    /// Forecasts within `tie_margin` of each other, relatively, are tied.
    pub(in crate::engine) fn by_sorting<T: Rate>(
        mut forecasts: Vec<T>,
        mut events: Vec<EventCase<T>>,
        absent: usize,
        tie_margin: f64,
        thetas: &[f64],
    ) -> Self {
        forecasts.par_sort_unstable_by_key(|&x| sort_key(x));
        events.par_sort_unstable_by_key(|event| (sort_key(event.forecast), event.observed.to_bits()));
        let mut events = events.into_iter().peekable();
        let groups = forecasts[absent..].chunk_by(|&a, &b| b.into() <= a.into() * (1.0 + tie_margin)).map(|tied| {
            let last = tied[tied.len() - 1];
            let tied_events = events.peeking_take_while(|event| event.forecast <= last);
            let observed = tied_events.fold(0.0, |sum, event| sum + event.observed);
            Group { first: tied[0].into(), last: last.into(), cases: tied.len() as f64, observed }
        });
        Self::new(groups, forecasts.len() - absent, thetas)
    }
}

/// Non-negative floats are ordered like their bits.
fn sort_key<T: Rate>(x: T) -> u64 {
    x.into().abs().to_bits()
}

/// Zero, the default thresholds and the user's, rising.
pub fn thresholds(thetas: &[f64]) -> Vec<f64> {
    [0.0].into_iter().chain(murphy::lattice().iter().merge(thetas).copied()).dedup().collect()
}
