//! Quick profiles for pictures, where few of the forecasts have been counted yet.
//!
//! Their counts are exact, and so are the regression's values, the Murphy curves and the decomposition. Only the ends
//! of a block may lie a little too far out, by less than a bin. That serves a picture, and no export.
//!
//! The times below are of a key in the overview, at the paper's size on two cores.

use std::ops::Range;
use std::sync::Arc;

use super::edges::Edges;
use super::forecasts::Share;
use super::index::Index;
use super::profile::Profile;
use super::profiler::Tallies;
use super::rough_tally::RoughTally;
use super::tally::{self, Bin, BinEnds};
use super::{by_chunk, profile};
use crate::engine::selected::{TimeChunk, Times};
use crate::kernels::picks::Picks;
use crate::stats::Score;
use crate::study::{Row, with_values};
use crate::support::{Cancel, Result};

/// Fewer cases than this are counted in full in a few milliseconds.
const LEAST_ROUGH_CASES: usize = 1 << 21;

/// How many pairs of successive times tell whether a model is steady.
const STEADINESS_SAMPLE: usize = 8;

#[derive(Clone, Copy)]
pub struct Outline<'a> {
    pub index: &'a Index,
    pub score: Score,
    pub times: &'a Times,
    pub thetas: &'a [f64],
    pub cancel: &'a Cancel,
}

impl Outline<'_> {
    /// By the quickest way. `whole` is the same model's index without the box, if that is at hand.
    pub fn profile(self, whole: Option<&Index>) -> Result<Profile> {
        if let Some(share) = self.index.forecasts.as_share(self.times.selected.iter().copied())
            && !self.index.forecasts.units.is_summed
            && 2 * self.uncounted_cases(share.of) < self.uncounted_cases(self.index)
        {
            return self.by_scaling(share);
        }
        if self.uncounted_cases(self.index) >= LEAST_ROUGH_CASES && self.is_steady() {
            return self.in_full();
        }
        if let Some(whole) = whole
            && self.is_quicker_to_subtract(whole)
        {
            return self.by_subtracting(whole);
        }
        if self.is_quicker_to_count_roughly() { self.by_counting_roughly() } else { self.in_full() }
    }

    fn in_full(self) -> Result<Profile> {
        self.index.profiler.profile(self.score, self.times, self.thetas, self.cancel)
    }

    fn uncounted_cases(self, index: &Index) -> usize {
        index.profiler.uncounted_times(self.times, self.thetas) * index.forecasts.units.len()
    }

    /// Whether three forecasts in four stay the same from one time to the next. A full count passes quickly over those,
    /// while a rough one looks up each that ties with an earthquake's. On the Italian test models, asking this
    /// brings a box around half of the cells from 210 ms to 145 ms.
    fn is_steady(self) -> bool {
        let mut earlier = self.index.forecasts.reader();
        let mut later = self.index.forecasts.reader();
        let mut kept = 0;
        let mut compared = 0;
        for times in self.times.selected.windows(2).step_by(self.times.selected.len().div_ceil(STEADINESS_SAMPLE)) {
            let (Some(before), Some(after)) = (earlier.at(times[0]), later.at(times[1])) else { continue };
            let units = 0..self.index.forecasts.units.len();
            compared += units.len();
            kept += units.filter(|&unit| before.get(unit) == after.get(unit)).count();
        }
        4 * kept > 3 * compared
    }

    fn is_quicker_to_subtract(self, whole: &Index) -> bool {
        let units = &self.index.forecasts.units;
        if units.is_summed || !units.omissions.is_empty() {
            return false;
        }
        let cases_outside = self.times.selected.len() * (whole.forecasts.units.len() - units.len());
        self.uncounted_cases(whole) + cases_outside < self.uncounted_cases(self.index)
    }

    /// A rough count takes less than half of the time for each case, but cannot use the counts that are kept.
    fn is_quicker_to_count_roughly(self) -> bool {
        let uncounted = self.uncounted_cases(self.index);
        uncounted >= LEAST_ROUGH_CASES && 2 * uncounted >= self.times.selected.len() * self.index.forecasts.units.len()
    }

    /// A new weekday takes 85 ms this way, and 160 ms in full.
    pub fn by_counting_roughly(self) -> Result<Profile> {
        let tallies = self.index.profiler.tallies(self.thetas)?;
        // With more edges than this, most slots would hold one.
        let Tallies::Kept(edges, _) = &*tallies else { return self.in_full() };
        Ok(self.of_counts(edges, &self.count(self.index, None, edges)?))
    }

    /// The counts of the whole region, less those of the cells outside the box. A bin's ends stay the region's.
    ///
    /// A box around nearly all cells takes 125 ms this way, and 470 ms without it.
    fn by_subtracting(self, whole: &Index) -> Result<Profile> {
        let tallies = whole.profiler.tallies(self.thetas)?;
        let Tallies::Kept(edges, kept) = &*tallies else { return self.in_full() };
        let mut bins = tally::merged(edges, &whole.profiler.kept_counts(edges, kept, self.times, self.cancel)?);
        let outside = self.count(whole, Some(&Picks::plan(&self.cells_outside(whole))), edges)?;
        for (bin, outside) in bins.iter_mut().zip(outside) {
            bin.cases -= outside.cases;
        }
        Ok(self.of_counts(edges, &bins))
    }

    /// The counts of all magnitudes have an edge at every earthquake. They lack only the thresholds of the Murphy curves,
    /// whose wide bins a forecast seldom leaves.
    fn by_scaling(self, Share { of: all_bins, factor }: Share) -> Result<Profile> {
        let tallies = [all_bins.profiler.tallies(self.thetas)?, self.index.profiler.tallies(self.thetas)?];
        let [Tallies::Kept(edges, kept), Tallies::Kept(own_edges, _)] = [&*tallies[0], &*tallies[1]] else {
            return self.in_full();
        };
        let at_events = tally::merged(edges, &all_bins.profiler.kept_counts(edges, kept, self.times, self.cancel)?);
        let thresholds = profile::thresholds(self.thetas).into_iter().map(|theta| least_above(theta, factor));
        let thresholds = Edges::new(thresholds.collect());
        let counts = by_chunk::by_thread(&self.times.chunks, self.cancel, |chunks| {
            Arc::new(all_bins.profiler.count(&thresholds, BinEnds::Limits, chunks, self.cancel))
        })?;
        let mut bins = vec![Bin::EMPTY; own_edges.bins()];
        for bin in tally::cut_by_both(&at_events, &tally::merged(&thresholds, &counts)) {
            let scaled = Bin { least: bin.least * factor, greatest: bin.greatest * factor, ..bin };
            bins[own_edges.bin(scaled.least)].absorb(scaled);
        }
        Ok(self.of_counts(own_edges, &bins))
    }

    fn of_counts(self, edges: &Edges, bins: &[Bin]) -> Profile {
        self.index.profiler.profile_of_counts(edges, bins, self.score, self.times, self.thetas)
    }

    /// The units of an index, or only the `picks` among them, at the selected times.
    fn count(self, index: &Index, picks: Option<&Picks>, edges: &Edges) -> Result<Vec<Bin>> {
        let shares = by_chunk::by_thread(&self.times.chunks, self.cancel, |chunks| {
            self.count_chunks(index, picks, chunks, edges)
        })?;
        let mut bins = vec![Bin::EMPTY; edges.bins()];
        for share in shares {
            bins.iter_mut().zip(share).for_each(|(bin, counted)| bin.absorb(counted));
        }
        Ok(bins)
    }

    /// When cancelled, it gives the count so far.
    fn count_chunks(self, index: &Index, picks: Option<&Picks>, chunks: &[TimeChunk], edges: &Edges) -> Vec<Bin> {
        let mut reader = index.forecasts.reader();
        let mut tally = RoughTally::new(edges);
        let mut picked_f32 = Vec::new();
        let mut picked_f64 = Vec::new();
        for time in chunks.iter().take_while(|_| !self.cancel.is_cancelled()).flat_map(|chunk| chunk.times()) {
            let Some(row) = reader.at(time) else { continue };
            match (row, picks) {
                (Row::F32(values), Some(picks)) => tally.add(picks.copy(values, &mut picked_f32)),
                (Row::F64(values), Some(picks)) => tally.add(picks.copy(values, &mut picked_f64)),
                (_, None) => with_values!(row, |values| tally.add(values)),
            }
        }
        tally.finish()
    }

    fn cells_outside(self, whole: &Index) -> Vec<Range<usize>> {
        let mut ranges = Vec::new();
        let mut next = 0;
        for inside in &self.index.forecasts.units.cell_ranges {
            ranges.push(next..inside.start);
            next = inside.end;
        }
        ranges.push(next..whole.forecasts.units.len());
        ranges
    }
}

/// The least number whose product with `factor` exceeds `theta`, as floats round it.
fn least_above(theta: f64, factor: f64) -> f64 {
    // Non-negative floats are ordered like their bits.
    let mut bits = 0..f64::INFINITY.to_bits();
    while !bits.is_empty() {
        let middle = bits.start.midpoint(bits.end);
        bits = if f64::from_bits(middle) * factor > theta { bits.start..middle } else { middle + 1..bits.end };
    }
    f64::from_bits(bits.start)
}
