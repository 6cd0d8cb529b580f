//! Making a model's [`Profile`] for any selection of times.
//!
//! A block of the regression can only begin at a forecast that had an earthquake. So it is exact to count
//! the cases from each such forecast up to the next, with no sort.

use std::sync::Arc;

use rayon::prelude::*;

use super::by_chunk::ByChunk;
use super::cases::EventCase;
use super::edges::Edges;
use super::forecasts::UnitForecasts;
use super::memo::Memo;
use super::profile::{self, Profile};
use super::row_reader::FromRow;
use super::tally::{Bin, NumberedBin, Tally};
use crate::engine::cancel::Cancel;
use crate::engine::selected::{CHUNK_TIMES, TimeChunk, Times};
use crate::stats::isotonic::Group;
use crate::stats::{Score, murphy};
use crate::support::Result;

pub struct Profiler {
    forecasts: Arc<UnitForecasts>,
    /// For the last thresholds of the Murphy curves.
    tallies: Memo<Vec<f64>, Tallies>,
}

/// How a model's cases are counted into bins. That depends on how many bins there are.
pub enum Tallies {
    /// The counts of each chunk of times are kept, so a new period only adds them up.
    Kept(Edges, ByChunk<Vec<NumberedBin>>),
    /// With many earthquakes the counts would take more memory than the forecasts, so each period is counted anew.
    Recounted(Edges),
    /// With more bins than a chunk has cases, sorting is faster than counting.
    Sorted,
}

impl Profiler {
    pub fn new(forecasts: Arc<UnitForecasts>) -> Self {
        Self { forecasts, tallies: Memo::new(1) }
    }

    /// The profile of the selected times, with outcomes as `score` recalibrates them.
    pub fn profile(&self, score: Score, times: &Times, thetas: &[f64], cancel: &Cancel) -> Result<Profile> {
        if self.forecasts.is_f32() {
            self.profile_of::<f32>(score, times, thetas, cancel)
        } else {
            self.profile_of::<f64>(score, times, thetas, cancel)
        }
    }

    /// Counts the chunks of `times` ahead, if counts are kept.
    pub fn prepare(&self, times: &Times, thetas: &[f64], cancel: &Cancel) -> Result<()> {
        if let Tallies::Kept(..) = *self.tallies(thetas)? {
            self.profile(Score::Poisson, times, thetas, cancel)?;
        }
        Ok(())
    }

    pub fn tallies(&self, thetas: &[f64]) -> Result<Arc<Tallies>> {
        self.tallies.get_or_make(&thetas.to_vec(), || Ok(self.choose_tallies(thetas)))
    }

    fn choose_tallies(&self, thetas: &[f64]) -> Tallies {
        let times = self.forecasts.time_count();
        let units = &self.forecasts.units;
        let chunk_cases = CHUNK_TIMES.min(times) * units.len();
        if units.outcomes.cases().len() + murphy::lattice().len() > chunk_cases {
            return Tallies::Sorted;
        }
        let edges = Edges::new(self.edges_at(0..times, thetas));

        // Each chunk keeps its counts for two selections.
        let bytes_of_counts = 2 * edges.bins() * size_of::<NumberedBin>();
        let bytes_of_forecasts = chunk_cases * size_of::<f32>();
        if bytes_of_counts <= bytes_of_forecasts / 2 {
            Tallies::Kept(edges, ByChunk::new(times))
        } else {
            Tallies::Recounted(edges)
        }
    }

    /// The edges that these times need: at the forecast of each event, and above each threshold.
    fn edges_at(&self, times: impl Iterator<Item = usize>, thetas: &[f64]) -> Vec<f64> {
        let tie_margin = self.forecasts.tie_margin();
        let events = times.flat_map(|time| self.forecasts.events(time));
        let at_events = events.map(|event| event.forecast * (1.0 - tie_margin)).filter(|&x| x > 0.0);
        at_events.chain(profile::thresholds(thetas).into_iter().map(f64::next_up)).collect()
    }

    /// The group of each bin. Bins that only other times tell apart share one, so those times change no result.
    fn groups_of_bins(&self, edges: &Edges, times: &Times, thetas: &[f64]) -> Vec<usize> {
        let mut groups = vec![0; edges.bins()];
        for edge in self.edges_at(times.selected.iter().copied(), thetas) {
            groups[edges.bin(edge)] = 1;
        }
        for bin in 1..groups.len() {
            groups[bin] += groups[bin - 1];
        }
        groups
    }

    fn profile_of<T: FromRow>(&self, score: Score, times: &Times, thetas: &[f64], cancel: &Cancel) -> Result<Profile> {
        let units = &self.forecasts.units;
        let cases: usize = times.selected.iter().map(|&time| units.cases(time)).sum();
        // Units that are left out at a time are read as zero forecasts, and must be taken out of the counts again.
        let absent = times.selected.len() * units.len() - cases;
        let events = self.forecasts.selected_events(times);
        let events = events.map(|event| EventCase { observed: score.target(event.observed), ..event });

        match &*self.tallies(thetas)? {
            Tallies::Sorted => {
                let forecasts = self.all_forecasts::<T>(times, cancel)?;
                let events =
                    events.map(|event| EventCase { forecast: T::at_most(event.forecast), observed: event.observed });
                Ok(Profile::by_sorting(forecasts, events.collect(), absent, self.forecasts.tie_margin(), thetas))
            }
            Tallies::Kept(edges, kept) => {
                // A count that stopped halfway must not be kept, so a chunk that has begun is finished.
                let never = Cancel::default();
                let counts = kept.summaries(&times.chunks, cancel, |chunk| self.count::<T>(edges, &[chunk], &never))?;
                let group_of = self.groups_of_bins(edges, times, thetas);
                Ok(Profile::new(groups(&group_of, edges, &counts, events, absent), cases, thetas))
            }
            Tallies::Recounted(edges) => {
                let shares = times.chunks.par_chunks(times.chunks.len().div_ceil(rayon::current_num_threads()));
                let counts: Vec<_> = shares.map(|chunks| Arc::new(self.count::<T>(edges, chunks, cancel))).collect();
                cancel.check()?;
                let group_of = self.groups_of_bins(edges, times, thetas);
                Ok(Profile::new(groups(&group_of, edges, &counts, events, absent), cases, thetas))
            }
        }
    }

    fn all_forecasts<T: FromRow>(&self, times: &Times, cancel: &Cancel) -> Result<Vec<T>> {
        let mut reader = self.forecasts.reader();
        let mut forecasts = Vec::with_capacity(times.selected.len() * self.forecasts.units.len());
        for &time in &times.selected {
            cancel.check()?;
            forecasts.extend_from_slice(reader.at(time).and_then(T::from_row).unwrap_or_default());
        }
        Ok(forecasts)
    }

    /// When cancelled, it gives the count so far.
    fn count<T: FromRow>(&self, edges: &Edges, chunks: &[TimeChunk], cancel: &Cancel) -> Vec<NumberedBin> {
        let mut reader = self.forecasts.reader();
        let mut tally = Tally::new(edges, self.forecasts.units.len());
        for chunk in chunks {
            if cancel.is_cancelled() {
                break;
            }
            for time in chunk.times() {
                if let Some(row) = reader.at(time).and_then(T::from_row) {
                    tally.add(row);
                }
            }
        }
        tally.finish()
    }
}

/// The groups of the bins, from counts that include `absent` zero forecasts too many.
fn groups(
    group_of: &[usize],
    edges: &Edges,
    counts: &[Arc<Vec<NumberedBin>>],
    events: impl Iterator<Item = EventCase>,
    absent: usize,
) -> impl Iterator<Item = Group> {
    let mut bins = vec![Bin::EMPTY; edges.bins()];
    for counted in counts.iter().flat_map(|count| count.iter()) {
        bins[group_of[counted.number as usize]].absorb(counted.bin);
    }
    bins[0].cases = bins[0].cases.saturating_sub(absent as u64);

    let mut observed = vec![0.0; bins.len()];
    events.for_each(|event| observed[group_of[edges.bin(event.forecast)]] += event.observed);
    bins.into_iter().zip(observed).map(|(bin, observed)| Group {
        first: bin.least,
        last: bin.greatest,
        cases: bin.cases as f64,
        observed,
    })
}
