//! A model's selected cases in the order of their forecasts: all that calibration needs.
//!
//! A block of the regression can only begin at a forecast that had an earthquake. So it is exact to count
//! the cases from each such forecast up to the next, with no sort.

use std::sync::Arc;

use itertools::Itertools;
use rayon::prelude::*;

use super::Cancel;
use super::blocks::{BLOCK, Block, ByBlock};
use super::edges::Edges;
use super::index::Index;
use super::rows::FromRow;
use super::tally::{Bin, Tally};
use super::times::Times;
use crate::stats::isotonic::{Group, Isotonic};
use crate::stats::{Score, murphy};
use crate::study::Rate;
use crate::support::Result;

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
    fn new(groups: impl Iterator<Item = Group>, cases: usize, thetas: &[f64]) -> Self {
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

    /// By sorting: `forecasts` of all cases, and `(forecast, outcome)` of those with a positive outcome.
    /// `absent` of the zero forecasts are no cases.
    pub fn by_sorting<T: Rate>(
        mut forecasts: Vec<T>,
        mut events: Vec<(T, f64)>,
        absent: usize,
        thetas: &[f64],
    ) -> Self {
        // Non-negative floats are ordered like their bits.
        let order = |x: T| x.into().abs().to_bits();
        forecasts.par_sort_unstable_by_key(|&x| order(x));
        events.par_sort_unstable_by_key(|&(x, y)| (order(x), y.to_bits()));
        let mut events = events.into_iter().peekable();
        let groups = forecasts[absent..].chunk_by(|a, b| a == b).map(|tied| {
            let observed = events.peeking_take_while(|event| event.0 == tied[0]).fold(0.0, |sum, event| sum + event.1);
            Group { first: tied[0].into(), last: tied[0].into(), cases: tied.len() as f64, observed }
        });
        Self::new(groups, forecasts.len() - absent, thetas)
    }
}

/// Zero, the default thresholds and the user's, rising.
fn thresholds(thetas: &[f64]) -> Vec<f64> {
    [0.0].into_iter().chain(murphy::lattice().iter().merge(thetas).copied()).dedup().collect()
}

/// The bins of one model, and their counts in each block of times.
pub enum Tallies {
    Kept(Edges, ByBlock<Vec<(u32, Bin)>>),
    /// Counts that would outgrow the forecasts are made anew for each selection.
    Recounted(Edges),
    /// With more bins than a block has cases, sorting is faster.
    Sorted,
}

impl Index {
    /// The profile of the selected times, with outcomes as `score` recalibrates them.
    pub fn profile(&self, score: Score, times: &Times, thetas: &[f64], cancel: &Cancel) -> Result<Profile> {
        if self.is_narrow() {
            self.profile_of::<f32>(score, times, thetas, cancel)
        } else {
            self.profile_of::<f64>(score, times, thetas, cancel)
        }
    }

    /// Counts the blocks of `times` ahead, if counts are kept.
    pub fn prepare_profile(&self, times: &Times, thetas: &[f64], cancel: &Cancel) -> Result<()> {
        if let Tallies::Kept(..) = *self.tallies(thetas)? {
            self.profile(Score::Poisson, times, thetas, cancel)?;
        }
        Ok(())
    }

    fn tallies(&self, thetas: &[f64]) -> Result<Arc<Tallies>> {
        self.tallies.get_or_make(&thetas.to_vec(), || {
            let block_cases = BLOCK.min(self.time_count()) * self.scope.units.len();
            if self.scope.outcomes.cases().len() + murphy::lattice().len() > block_cases {
                return Ok(Tallies::Sorted);
            }
            let forecasts =
                (0..self.time_count()).flat_map(|time| self.events(time)).map(|(_, x)| x).filter(|&x| x > 0.0);
            let edges = Edges::new(forecasts.chain(thresholds(thetas).into_iter().map(f64::next_up)).collect());
            // Two masks are kept for each block.
            Ok(if 2 * edges.bins() * size_of::<(u32, Bin)>() <= block_cases * size_of::<f32>() / 2 {
                Tallies::Kept(edges, ByBlock::new(self.time_count()))
            } else {
                Tallies::Recounted(edges)
            })
        })
    }

    fn profile_of<T: FromRow>(&self, score: Score, times: &Times, thetas: &[f64], cancel: &Cancel) -> Result<Profile> {
        let events = times.selected.iter().flat_map(|&time| self.events(time));
        let events = events.map(|(case, x)| (x, score.target(case.observed)));
        let slots = times.selected.len() * self.scope.units.len();
        let absent = slots - times.selected.iter().map(|&time| self.scope.cases(time)).sum::<usize>();
        let tallies = self.tallies(thetas)?;
        let (edges, mut bins) = match &*tallies {
            Tallies::Sorted => {
                let (mut rows, mut forecasts) = (self.rows(), Vec::with_capacity(slots));
                for &time in &times.selected {
                    cancel.check()?;
                    forecasts.extend_from_slice(rows.at(time).and_then(T::from_row).unwrap_or_default());
                }
                let events = events.map(|(x, y)| (T::at_most(x), y)).collect();
                return Ok(Profile::by_sorting(forecasts, events, absent, thetas));
            }
            Tallies::Kept(edges, kept) => {
                let count = |&block: &Block| {
                    kept.get_or_make(block, cancel, || self.count::<T>(edges, &[block], &Cancel::default()))
                };
                (edges, merge(edges, &times.blocks.par_iter().map(count).collect::<Result<Vec<_>>>()?))
            }
            Tallies::Recounted(edges) => {
                let share = times.blocks.len().div_ceil(rayon::current_num_threads());
                let count = |blocks: &[Block]| Arc::new(self.count::<T>(edges, blocks, cancel));
                let counts: Vec<_> = times.blocks.par_chunks(share).map(count).collect();
                cancel.check()?;
                (edges, merge(edges, &counts))
            }
        };
        bins[0].cases = bins[0].cases.saturating_sub(absent as u64);
        let mut observed = vec![0.0; bins.len()];
        events.for_each(|(x, y)| observed[edges.bin(x)] += y);
        let group = |(bin, observed): (Bin, f64)| Group {
            first: bin.least,
            last: bin.greatest,
            cases: bin.cases as f64,
            observed,
        };
        Ok(Profile::new(bins.into_iter().zip(observed).map(group), slots - absent, thetas))
    }

    /// Stops early when cancelled, so a count that is to be kept must not be cancellable.
    fn count<T: FromRow>(&self, edges: &Edges, blocks: &[Block], cancel: &Cancel) -> Vec<(u32, Bin)> {
        let (mut rows, mut tally) = (self.rows(), Tally::new(edges, self.scope.units.len()));
        for time in blocks.iter().take_while(|_| !cancel.is_cancelled()).flat_map(|block| block.times()) {
            if let Some(row) = rows.at(time).and_then(T::from_row) {
                tally.add(row);
            }
        }
        tally.finish()
    }
}

fn merge(edges: &Edges, counts: &[Arc<Vec<(u32, Bin)>>]) -> Vec<Bin> {
    let mut bins = vec![Bin::EMPTY; edges.bins()];
    for &(number, bin) in counts.iter().flat_map(|count| count.iter()) {
        bins[number as usize].absorb(bin);
    }
    bins
}
