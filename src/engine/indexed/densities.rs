//! One model's cases by their forecast per area, for the alarms.
//!
//! The curves bend only at a case with an earthquake. So it is exact to count the cases that tie with each
//! such case, and those that lie between two, with no sort.

use std::borrow::Cow;
use std::mem;
use std::sync::{Arc, OnceLock};

use itertools::{Itertools, izip};
use rayon::prelude::*;

use super::by_chunk::ByChunk;
use super::edges::{BinLimits, Edges};
use super::forecasts::UnitForecasts;
use super::tally::{SPARE_PLACES, Stay, list_cells_outside};
use crate::engine::selected::{CHUNK_TIMES, TimeChunk, Times};
use crate::kernels::vector::{BETWEEN_FETCHES, fetch_next_row, vectorised};
use crate::stats::alarms::{Hit, Tier};
use crate::stats::verdict::rounding::LEAST_ROUNDING;
use crate::study::{Rate, with_values};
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
                let density = density(event.forecast, areas[case.cell as usize]);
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
        let mut tally = DensityTally::new(bins);
        let mut densities = vec![0.0; bins.areas.len()];
        let mut reader = self.forecasts.reader();
        for time in chunks.iter().take_while(|_| !cancel.is_cancelled()).flat_map(|chunk| chunk.times()) {
            let Some(row) = reader.at(time) else { continue };
            let areas = self.areas_at(&bins.areas, time);
            with_values!(row, |forecasts| divide(forecasts, &areas, &mut densities));
            match areas {
                Cow::Borrowed(_) => tally.add(&densities),
                Cow::Owned(areas) => tally.add_with_areas(&densities, &areas),
            }
        }
        tally.finish()
    }
}

#[inline(always)]
fn density(forecast: f64, area: f64) -> f64 {
    (forecast / area).min(f64::MAX / 2.0)
}

vectorised! {
    fn divide<T: Rate>(forecasts: &[T], areas: &[f64], densities: &mut [f64]) {
        let parts = izip!(forecasts.chunks(BETWEEN_FETCHES), areas.chunks(BETWEEN_FETCHES), densities.chunks_mut(BETWEEN_FETCHES));
        for (part, areas, densities) in parts {
            fetch_next_row(part, forecasts.len());
            for (&forecast, &area, own) in izip!(part, areas, densities) {
                *own = density(forecast.into(), area);
            }
        }
    }
}

impl DensityCount {
    /// A unit with no area is left out.
    fn add(&mut self, area: f64, cases: u32) {
        self.area += u128::from((area * AREA_STEPS) as i64 as u64) * u128::from(cases);
        self.cases += if area > 0.0 { cases.into() } else { 0 };
    }
}

/// As in the tally of a profile, only a unit whose forecast has left its bin is looked up again.
struct DensityTally<'a> {
    bins: &'a DensityBins,
    limits: Vec<BinLimits<f64>>,
    counts: Vec<DensityCount>,
    rows: u32,
    // By unit.
    stays: Vec<Stay>,
    lower: Vec<f64>,
    upper: Vec<f64>,
    moved_units: Vec<u32>,
    new_bins: Vec<usize>,
}

impl<'a> DensityTally<'a> {
    fn new(bins: &'a DensityBins) -> Self {
        let units = bins.areas.len();
        Self {
            bins,
            limits: bins.edges.limits(),
            counts: vec![DensityCount::default(); bins.edges.bins()],
            rows: 0,
            stays: vec![Stay::default(); units],
            lower: vec![-1.0; units],
            upper: vec![-1.0; units],
            moved_units: vec![0; units + SPARE_PLACES],
            new_bins: Vec::new(),
        }
    }

    fn add(&mut self, row: &[f64]) {
        let moved = list_cells_outside(row, &self.lower, &self.upper, &mut self.moved_units);
        let moved_units = self.moved_units[..moved].iter().map(|&unit| unit as usize);
        // Two loops let the processor overlap more of the lookups.
        self.new_bins.clear();
        self.new_bins.extend(moved_units.clone().map(|unit| self.bins.edges.bin_among_pairs(row[unit])));
        for (unit, &bin) in moved_units.zip(&self.new_bins) {
            let area = self.bins.areas[unit];
            let ended = mem::replace(&mut self.stays[unit], Stay { bin: bin as u32, since: self.rows });
            self.counts[ended.bin as usize].add(area, self.rows - ended.since);
            BinLimits { lower: self.lower[unit], upper: self.upper[unit] } = self.limits[bin];
        }
        self.rows += 1;
    }

    /// For a time at which some cells are left out.
    fn add_with_areas(&mut self, row: &[f64], areas: &[f64]) {
        for (&density, &area) in row.iter().zip(areas) {
            self.counts[self.bins.edges.bin(density)].add(area, 1);
        }
    }

    fn finish(mut self) -> Vec<DensityCount> {
        for (stay, &area) in self.stays.iter().zip(&self.bins.areas) {
            self.counts[stay.bin as usize].add(area, self.rows - stay.since);
        }
        self.counts
    }
}

/// The least density that ties with this one, and the least above it that does not.
///
/// A forecast that is in proportion to area has the same density everywhere only up to its rounding.
fn tie_limits(density: f64) -> impl Iterator<Item = f64> {
    let margin = 2.0 * LEAST_ROUNDING * density;
    [density - margin, (density + margin).next_up()].into_iter()
}
