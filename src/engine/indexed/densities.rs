//! One model's cases by their forecast per area, for the alarms.
//!
//! The curves bend only at a case with an earthquake. So it is exact to count the cases that tie with each
//! such case, and those that lie between two, with no sort.

use std::borrow::Cow;
use std::sync::{Arc, OnceLock};

use itertools::Itertools;
use rayon::prelude::*;

use super::by_chunk::ByChunk;
use super::edges::Edges;
use super::forecasts::UnitForecasts;
use crate::engine::selected::{CHUNK_TIMES, TimeChunk, Times};
use crate::stats::alarms::{Hit, Tier};
use crate::stats::verdict::rounding::LEAST_ROUNDING;
use crate::study::with_values;
use crate::support::{Cancel, Result};

/// Areas are summed as whole multiples of 2^-32 km², so that the order of a sum changes no bit of it.
const AREA_STEPS: f64 = (1u64 << 32) as f64;

pub struct Densities {
    forecasts: Arc<UnitForecasts>,
    bins: OnceLock<DensityBins>,
}

struct DensityBins {
    edges: Edges,
    /// Each unit's area when no cell is left out.
    areas: Vec<f64>,
    /// `None` if the counts would take more memory than the forecasts.
    kept: Option<ByChunk<Vec<DensityCount>>>,
}

#[derive(Clone, Copy, Default)]
struct DensityCount {
    area: u128,
    cases: u64,
}

impl Densities {
    pub fn new(forecasts: Arc<UnitForecasts>) -> Self {
        Self { forecasts, bins: OnceLock::new() }
    }

    /// The cases with an earthquake at these times.
    pub fn hits(&self, times: &[usize]) -> Vec<Hit> {
        self.hits_on(&self.bins().areas, times.iter().copied())
    }

    /// The selected cases, by falling density, with a tier for each of the `hits` and one for each gap between them.
    pub fn tiers(&self, times: &Times, hits: &[Hit], cancel: &Cancel) -> Result<Vec<Tier>> {
        let edges = &self.bins().edges;
        let counts = self.counts(times, cancel)?;
        let thresholds = hits.iter().flat_map(|hit| tie_limits(hit.density)).chain([0.0]);
        let thresholds = thresholds.sorted_by(|a, b| b.total_cmp(a)).dedup().collect_vec();
        let mut tiers = Vec::new();
        let mut end = counts.len();
        for &threshold in &thresholds {
            let first = if threshold > 0.0 { edges.bin(threshold) } else { 0 };
            let area: u128 = counts[first..end].iter().map(|count| count.area).sum();
            let cases: u64 = counts[first..end].iter().map(|count| count.cases).sum();
            tiers.push(Tier { threshold, area: area as f64 / AREA_STEPS, cases: cases as f64, ..Tier::default() });
            end = first;
        }
        for hit in hits {
            let tier = &mut tiers[thresholds.partition_point(|&threshold| threshold > hit.density)];
            tier.active_cases += 1.0;
            tier.earthquakes += hit.earthquakes;
        }
        Ok(tiers)
    }

    fn bins(&self) -> &DensityBins {
        self.bins.get_or_init(|| {
            let forecasts = &self.forecasts;
            let areas = forecasts.units.areas(&[]);
            let hits = self.hits_on(&areas, 0..forecasts.time_count());
            let edges = Edges::new(hits.iter().flat_map(|hit| tie_limits(hit.density)).collect());
            let is_small = 2 * edges.bins() * size_of::<DensityCount>() <= CHUNK_TIMES * areas.len() * size_of::<f32>();
            DensityBins { edges, areas, kept: is_small.then(|| ByChunk::new(forecasts.time_count())) }
        })
    }

    fn hits_on(&self, whole_areas: &[f64], times: impl Iterator<Item = usize>) -> Vec<Hit> {
        let mut hits = Vec::new();
        for time in times.filter(|&time| !self.forecasts.outcomes(time).is_empty()) {
            let areas = self.areas_at(whole_areas, time);
            for (case, event) in self.forecasts.outcomes(time).iter().zip(self.forecasts.events(time)) {
                let density = (event.forecast / areas[case.cell as usize]).min(f64::MAX / 2.0);
                hits.push(Hit { density, earthquakes: event.observed });
            }
        }
        hits
    }

    fn areas_at<'a>(&self, whole_areas: &'a [f64], time: usize) -> Cow<'a, [f64]> {
        let left_out = self.forecasts.units.left_out(time);
        if left_out.is_empty() {
            return whole_areas.into();
        }
        self.forecasts.units.areas(&left_out).into()
    }

    fn counts(&self, times: &Times, cancel: &Cancel) -> Result<Vec<DensityCount>> {
        let bins = self.bins();
        let parts = match &bins.kept {
            // A count that stopped halfway must not be kept, so a chunk that has begun is finished.
            Some(kept) => kept.summaries(&times.chunks, cancel, |chunk| self.count(&[chunk], &Cancel::default()))?,
            None => {
                let shares = times.chunks.par_chunks(times.chunks.len().div_ceil(rayon::current_num_threads()));
                shares.map(|chunks| Arc::new(self.count(chunks, cancel))).collect()
            }
        };
        let mut sums = vec![DensityCount::default(); bins.edges.bins()];
        for part in parts {
            for (sum, count) in sums.iter_mut().zip(part.iter()) {
                sum.area += count.area;
                sum.cases += count.cases;
            }
        }
        cancel.check().map(|()| sums)
    }

    /// When cancelled, it gives the count so far.
    fn count(&self, chunks: &[TimeChunk], cancel: &Cancel) -> Vec<DensityCount> {
        let bins = self.bins();
        let mut counts = vec![DensityCount::default(); bins.edges.bins()];
        let mut reader = self.forecasts.reader();
        for time in chunks.iter().take_while(|_| !cancel.is_cancelled()).flat_map(|chunk| chunk.times()) {
            let Some(row) = reader.at(time) else { continue };
            let areas = self.areas_at(&bins.areas, time);
            with_values!(row, |forecasts| count_row(forecasts, &areas, &bins.edges, &mut counts));
        }
        counts
    }
}

/// Units with no area are left out at this time.
fn count_row<T: Copy + Into<f64>>(forecasts: &[T], areas: &[f64], edges: &Edges, counts: &mut [DensityCount]) {
    for (&forecast, &area) in forecasts.iter().zip(areas).filter(|(_, area)| **area > 0.0) {
        let count = &mut counts[edges.bin((forecast.into() / area).min(f64::MAX / 2.0))];
        count.area += (area * AREA_STEPS) as i64 as u128;
        count.cases += 1;
    }
}

/// The least density that ties with this one, and the least above it that does not.
///
/// A forecast that is in proportion to area has the same density everywhere only up to its rounding.
fn tie_limits(density: f64) -> impl Iterator<Item = f64> {
    let margin = 2.0 * LEAST_ROUNDING * density;
    [density - margin, (density + margin).next_up()].into_iter()
}
