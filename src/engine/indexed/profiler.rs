//! Making a model's [`Profile`] for any selection of times.
//!
//! A block of the regression can only begin at a forecast that had an earthquake. So it is exact to count
//! the cases from each such forecast up to the next, with no sort.

use std::sync::Arc;

use super::by_chunk::{self, ByChunk};
use super::cases::EventCase;
use super::edges::Edges;
use super::forecasts::UnitForecasts;
use super::memo::Memo;
use super::profile::{self, Profile};
use super::row_reader::FromRow;
use super::tally::{self, Bin, BinEnds, NumberedBin, Tally};
use crate::engine::selected::{CHUNK_TIMES, TimeChunk, Times};
use crate::stats::isotonic::Group;
use crate::stats::{Score, murphy};
use crate::support::{Cancel, Result};

/// Up to this many cases, counting is quick enough for finer bins, which give the bands more points.
const SMALL_STUDY: usize = 1 << 22;

/// These cut a step of the thresholds' lattice in four.
const FINER_STEPS: [f64; 3] = [1.029, 1.059, 1.090];

pub struct Profiler {
    forecasts: Arc<UnitForecasts>,
    /// For the last thresholds of the Murphy curves.
    tallies: Memo<Vec<f64>, Tallies>,
}

/// How a model's cases are counted into bins. That depends on how many bins there are.
///
/// Each way has the time of a step of the window in the Murphy pane, with it and without it, on two cores.
pub enum Tallies {
    /// The counts of each chunk of times are kept, so a new period only adds them up. At the paper's size that takes
    /// 12 ms, and recounting 250 ms.
    Kept(Edges, ByChunk<Vec<NumberedBin>>),
    /// With many earthquakes the counts would take more memory than the forecasts, so each period is counted anew.
    /// With 100 times the paper's earthquakes a day that takes 0.6 s, and sorting 2.0 s.
    Recounted(Edges),
    /// With more bins than a chunk has cases, sorting is faster than counting: 0.6 s against 1.0 s with `simulate
    /// --cells 400 --days 2000 --activity 3000`.
    Sorted,
}

impl Profiler {
    pub fn new(forecasts: Arc<UnitForecasts>) -> Self {
        Self { forecasts, tallies: Memo::new(1) }
    }

    /// The profile of the selected times, with outcomes as `score` recalibrates them.
    pub fn profile(&self, score: Score, times: &Times, thetas: &[f64], cancel: &Cancel) -> Result<Profile> {
        let tallies = self.tallies(thetas)?;
        let (edges, counts) = match &*tallies {
            Tallies::Sorted if self.forecasts.is_f32() => return self.by_sorting::<f32>(score, times, thetas, cancel),
            Tallies::Sorted => return self.by_sorting::<f64>(score, times, thetas, cancel),
            Tallies::Kept(edges, kept) => (edges, self.kept_counts(edges, kept, times, cancel)?),
            Tallies::Recounted(edges) => (
                edges,
                by_chunk::by_thread(&times.chunks, cancel, |chunks| {
                    Arc::new(self.count(edges, BinEnds::Found, chunks, cancel))
                })?,
            ),
        };
        Ok(self.profile_of_counts(edges, &tally::merged(edges, &counts), score, times, thetas))
    }

    /// Counts the chunks of `times` ahead, if counts are kept.
    pub fn prepare(&self, times: &Times, thetas: &[f64], cancel: &Cancel) -> Result<()> {
        if let Tallies::Kept(edges, kept) = &*self.tallies(thetas)? {
            self.kept_counts(edges, kept, times, cancel)?;
        }
        Ok(())
    }

    pub fn tallies(&self, thetas: &[f64]) -> Result<Arc<Tallies>> {
        self.tallies.get_or_make(&thetas.to_vec(), || Ok(self.choose_tallies(thetas)))
    }

    /// How many of the times a profile would have to read.
    pub fn uncounted_times(&self, times: &Times, thetas: &[f64]) -> usize {
        let tallies = self.tallies.get(&thetas.to_vec());
        let Some(Tallies::Kept(_, kept)) = tallies.as_deref() else { return times.selected.len() };
        times.chunks.iter().filter(|&&chunk| kept.get(chunk).is_none()).map(|chunk| chunk.times().count()).sum()
    }

    /// The selected cases with an earthquake, with outcomes as `score` recalibrates them.
    fn targets(&self, score: Score, times: &Times) -> impl Iterator<Item = EventCase> {
        let events = self.forecasts.selected_events(times);
        events.map(move |event| EventCase { observed: score.target(event.observed), ..event })
    }

    pub(super) fn kept_counts(
        &self,
        edges: &Edges,
        kept: &ByChunk<Vec<NumberedBin>>,
        times: &Times,
        cancel: &Cancel,
    ) -> Result<Vec<Arc<Vec<NumberedBin>>>> {
        // A count that stopped halfway must not be kept, so a chunk that has begun is finished.
        let never = Cancel::default();
        kept.summaries(&times.chunks, cancel, |chunk| self.count(edges, BinEnds::Found, &[chunk], &never))
    }

    fn choose_tallies(&self, thetas: &[f64]) -> Tallies {
        let times = self.forecasts.time_count();
        let units = &self.forecasts.units;
        let chunk_cases = CHUNK_TIMES.min(times) * units.len();
        let needed_bins = units.outcomes.cases().len() + murphy::lattice().len();
        if needed_bins > chunk_cases {
            return Tallies::Sorted;
        }
        let edges = Edges::new(self.edges_at(0..times, thetas));

        // Each chunk keeps its counts for two selections.
        let bytes_of_counts = 2 * edges.bins().min(needed_bins + thetas.len()) * size_of::<NumberedBin>();
        let bytes_of_forecasts = CHUNK_TIMES.min(times) * units.cell_count() * size_of::<f32>();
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
        let mut edges: Vec<f64> = at_events.chain(profile::thresholds(thetas).into_iter().map(f64::next_up)).collect();
        if self.forecasts.time_count() * self.forecasts.study.grid.len() <= SMALL_STUDY {
            edges.extend(murphy::lattice().iter().flat_map(|theta| FINER_STEPS.map(|step| theta * step)));
        }
        edges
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

    fn by_sorting<T: FromRow>(&self, score: Score, times: &Times, thetas: &[f64], cancel: &Cancel) -> Result<Profile> {
        let forecasts = self.all_forecasts::<T>(times, cancel)?;
        let absent = self.absent_cases(times);
        let events = self
            .targets(score, times)
            .map(|event| EventCase { forecast: T::at_most(event.forecast), observed: event.observed });
        Ok(Profile::by_sorting(forecasts, events.collect(), absent, self.forecasts.tie_margin(), thetas))
    }

    /// Units that are left out at a time are read as zero forecasts, and must be taken out of the counts again.
    fn absent_cases(&self, times: &Times) -> usize {
        let units = &self.forecasts.units;
        times.selected.iter().map(|&time| units.len() - units.cases(time)).sum()
    }

    /// From the counts of all `bins`. Their edges must include those that the times need.
    pub(super) fn profile_of_counts(
        &self,
        edges: &Edges,
        bins: &[Bin],
        score: Score,
        times: &Times,
        thetas: &[f64],
    ) -> Profile {
        let group_of = self.groups_of_bins(edges, times, thetas);
        let mut joined = vec![Bin::EMPTY; bins.len()];
        for (&bin, &group) in bins.iter().zip(&group_of).filter(|(bin, _)| bin.cases > 0) {
            joined[group].absorb(bin);
        }
        let absent = self.absent_cases(times);
        joined[0].cases = joined[0].cases.saturating_sub(absent as u64);

        let mut observed = vec![0.0; bins.len()];
        for event in self.targets(score, times) {
            observed[group_of[edges.bin(event.forecast)]] += event.observed;
        }
        let groups = joined.into_iter().zip(observed).map(|(bin, observed)| Group {
            first: bin.least,
            last: bin.greatest,
            cases: bin.cases as f64,
            observed,
        });
        Profile::new(groups, times.selected.len() * self.forecasts.units.len() - absent, thetas)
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
    pub(super) fn count(
        &self,
        edges: &Edges,
        ends: BinEnds,
        chunks: &[TimeChunk],
        cancel: &Cancel,
    ) -> Vec<NumberedBin> {
        if self.forecasts.is_f32() {
            self.count_as::<f32>(edges, ends, chunks, cancel)
        } else {
            self.count_as::<f64>(edges, ends, chunks, cancel)
        }
    }

    fn count_as<T: FromRow>(
        &self,
        edges: &Edges,
        ends: BinEnds,
        chunks: &[TimeChunk],
        cancel: &Cancel,
    ) -> Vec<NumberedBin> {
        let mut reader = self.forecasts.reader();
        let mut tally = Tally::new(edges, self.forecasts.units.len(), ends);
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
