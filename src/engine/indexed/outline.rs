//! A quick profile of a large box: the counts of the whole region, less those of the cells outside.
//!
//! Counts are integers, so the regression's values, the Murphy curves and the decomposition come out exact.
//! A bin's least and greatest forecast cannot be subtracted, and stay those of the whole region. So the ends of a
//! block may lie a little too far out, by less than a bin. That serves a picture, and no export.

use std::ops::Range;
use std::sync::Arc;

use rayon::prelude::*;

use super::edges::Edges;
use super::index::Index;
use super::profile::Profile;
use super::profiler::Tallies;
use super::row_reader::FromRow;
use super::tally::{self, NumberedBin, Tally};
use crate::engine::cancel::Cancel;
use crate::engine::selected::{TimeChunk, Times};
use crate::stats::Score;
use crate::support::Result;

/// One model's indexes under a box and without it.
#[derive(Clone, Copy)]
pub struct Outline<'a> {
    pub whole: &'a Index,
    pub inside: &'a Index,
    pub times: &'a Times,
    pub thetas: &'a [f64],
}

impl Outline<'_> {
    /// Whether subtracting is possible, and looks at fewer forecasts than counting the box.
    pub fn is_quicker(self) -> bool {
        let units = &self.inside.forecasts.units;
        if units.is_summed || !units.omissions.is_empty() {
            return false;
        }
        let all_cells = self.whole.forecasts.units.len();
        let by_counting = self.inside.profiler.uncounted_times(self.times, self.thetas) * units.len();
        let of_whole = self.whole.profiler.uncounted_times(self.times, self.thetas) * all_cells;
        of_whole + self.times.selected.len() * (all_cells - units.len()) < by_counting
    }

    pub fn profile(self, score: Score, cancel: &Cancel) -> Result<Profile> {
        if self.whole.forecasts.is_f32() {
            self.profile_of::<f32>(score, cancel)
        } else {
            self.profile_of::<f64>(score, cancel)
        }
    }

    fn profile_of<T: FromRow>(self, score: Score, cancel: &Cancel) -> Result<Profile> {
        let tallies = self.whole.profiler.tallies(self.thetas)?;
        let Tallies::Kept(edges, kept) = &*tallies else {
            return self.inside.profiler.profile(score, self.times, self.thetas, cancel);
        };
        let mut bins = tally::merged(edges, &self.whole.profiler.kept_counts::<T>(edges, kept, self.times, cancel)?);

        let chunks = &self.times.chunks;
        let shares = chunks.par_chunks(chunks.len().div_ceil(rayon::current_num_threads()));
        let outside: Vec<_> = shares.map(|share| Arc::new(self.count_outside::<T>(edges, share, cancel))).collect();
        cancel.check()?;
        for (bin, outside) in bins.iter_mut().zip(tally::merged(edges, &outside)) {
            bin.cases -= outside.cases;
        }
        Ok(self.inside.profiler.profile_of_counts(edges, &bins, score, self.times, self.thetas))
    }

    /// When cancelled, it gives the count so far.
    fn count_outside<T: FromRow>(self, edges: &Edges, chunks: &[TimeChunk], cancel: &Cancel) -> Vec<NumberedBin> {
        let ranges = self.outside_ranges();
        let mut reader = self.whole.forecasts.reader();
        let mut tally = Tally::new(edges, ranges.iter().map(Range::len).sum());
        let mut outside: Vec<T> = Vec::new();
        for time in chunks.iter().take_while(|_| !cancel.is_cancelled()).flat_map(|chunk| chunk.times()) {
            let Some(row) = reader.at(time).and_then(T::from_row) else { continue };
            outside.clear();
            for range in &ranges {
                outside.extend_from_slice(&row[range.clone()]);
            }
            tally.add(&outside);
        }
        tally.finish()
    }

    fn outside_ranges(self) -> Vec<Range<usize>> {
        let mut ranges = Vec::new();
        let mut next = 0;
        for inside in &self.inside.forecasts.units.cell_ranges {
            ranges.push(next..inside.start);
            next = inside.end;
        }
        ranges.push(next..self.whole.forecasts.units.len());
        ranges
    }
}
