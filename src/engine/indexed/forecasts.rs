//! One model's forecasts on the selected units, with what a first pass over all of them finds.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use rayon::prelude::*;

use super::by_chunk::{self, ByChunk};
use super::cases::EventCase;
use super::empirical::catalog_means;
use super::index::Index;
use super::row_reader::RowReader;
use super::source::Source;
use super::stored::{StoredModel, SyntheticCatalogs};
use crate::engine::selected::{CHUNK_TIMES, TimeChunk, Times, Units};
use crate::kernels::powers::sum_of_x_ln_x;
use crate::kernels::vector::{self, Moments};
use crate::stats::counts::CatalogMean;
use crate::stats::verdict::rounding::OF_SUMS;
use crate::study::{Case, Row, Study, with_values};
use crate::support::{Cancel, Result};

pub struct UnitForecasts {
    pub study: Arc<Study>,
    pub source: Source,
    pub units: Arc<Units>,
    /// Above a magnitude threshold, a model with one law is a share of this index, whose sums then serve it too.
    all_bins: Option<Arc<Index>>,
    chunks: Vec<FirstPass>,
    /// The sum of the forecasts in each unit.
    expected: ByChunk<Vec<f64>>,
    /// The sum of `x ln x` at each time, once it has been asked for.
    x_ln_x: Vec<OnceLock<f64>>,
    /// The study's models of synthetic catalogs that it is, or is made from.
    simulated: Vec<StoredModel>,
}

#[derive(Clone, Copy)]
pub struct Share<'a> {
    pub of: &'a Index,
    pub factor: f64,
}

/// What is noted of one chunk of times. Times with no forecast have zeros.
#[derive(Default)]
struct FirstPass {
    /// Of each time's forecasts.
    moments: Vec<Moments>,
    /// Where each time's outcomes lie in the units' list.
    outcomes: Vec<Range<usize>>,
    /// The forecasts at the positive outcomes, if the rows are 32-bit floats.
    at_events_f32: Vec<f32>,
    /// The same, if they are 64-bit floats.
    at_events_f64: Vec<f64>,
}

impl UnitForecasts {
    pub fn new(
        study: Arc<Study>,
        source: Source,
        units: Arc<Units>,
        all_bins: Option<Arc<Index>>,
        cancel: &Cancel,
    ) -> Result<Self> {
        let times = study.windows.len();
        let mut forecasts = Self {
            simulated: source.stored().into_iter().filter(|stored| stored.catalogs(&study).is_some()).collect(),
            chunks: Vec::new(),
            expected: ByChunk::new(times),
            x_ln_x: vec![OnceLock::new(); times],
            study,
            source,
            units,
            all_bins,
        };
        forecasts.chunks = by_chunk::each_chunk(times, cancel, |chunk| forecasts.first_pass(chunk))?;
        Ok(forecasts)
    }

    /// Also keeps the sums by unit, which cost little while a row is in the processor's cache.
    fn first_pass(&self, chunk: TimeChunk) -> FirstPass {
        let mut reader = self.reader();
        let mut pass = FirstPass::default();
        let mut by_unit = vector::zeros(self.units.len());
        let mut has_read_all = true;
        for time in chunk.times() {
            let outcomes = self.units.outcomes.during(time..time + 1);
            let share = self.as_share([time]);
            let row = if share.is_some() && outcomes.is_empty() { None } else { reader.at(time) };
            has_read_all &= share.is_none();
            pass.moments.push(match (share, row) {
                (Some(Share { of, factor }), _) => of.forecasts.moments(time).scaled(factor),
                (None, Some(row)) => with_values!(row, |x| vector::add_with_moments(x, &mut by_unit)),
                (None, None) => Moments::default(),
            });
            let cases = &self.units.outcomes.cases()[outcomes.clone()];
            let at_events = cases.iter().map(|case| row.map_or(0.0, |row| row.get(case.cell as usize)));
            if self.is_f32() {
                pass.at_events_f32.extend(at_events.map(|x| x as f32));
            } else {
                pass.at_events_f64.extend(at_events);
            }
            pass.outcomes.push(outcomes);
        }
        if has_read_all {
            self.expected.keep(chunk, by_unit);
        }
        pass
    }

    /// The forecasts of some times as one share of those of another index, if they are that.
    pub fn as_share(&self, times: impl IntoIterator<Item = usize>) -> Option<Share<'_>> {
        let Source::Stored(stored) = self.source else { return None };
        Some(Share { of: self.all_bins.as_ref()?, factor: stored.common_share(&self.study, times)? })
    }

    pub fn reader(&self) -> RowReader<'_> {
        RowReader::new(&self.study, &self.source, &self.units)
    }

    /// Whether the rows are 32-bit floats.
    pub fn is_f32(&self) -> bool {
        self.source.is_f32(&self.study) && !self.units.is_summed
    }

    /// The number of times in the study, selected or not.
    pub fn time_count(&self) -> usize {
        self.study.windows.len()
    }

    pub fn catalogs(&self) -> Option<SyntheticCatalogs<'_>> {
        self.source.catalogs(&self.study)
    }

    /// Whether it is a model of synthetic catalogs, or is derived from one.
    pub fn rests_on_catalogs(&self) -> bool {
        !self.simulated.is_empty()
    }

    /// `1 / J` for the fewest synthetic catalogs behind a time's forecasts, or 0 if there are none.
    pub fn catalog_weight(&self, time: usize) -> f64 {
        self.catalogs_behind().map(|catalogs| 1.0 / f64::from(catalogs.count(time))).fold(0.0, f64::max)
    }

    /// Those of all synthetic catalogs behind a time's forecasts. `unit_of` places a cell that counts.
    pub fn catalog_means(&self, time: usize, unit_of: impl Fn(u32) -> Option<u32>) -> Vec<CatalogMean> {
        self.catalogs_behind().flat_map(|catalogs| catalog_means(catalogs, time, &unit_of)).collect()
    }

    fn catalogs_behind(&self) -> impl Iterator<Item = SyntheticCatalogs<'_>> {
        self.simulated.iter().filter_map(|stored| stored.catalogs(&self.study))
    }

    /// Over a time's forecasts.
    pub fn sum_of_x_ln_x(&self, time: usize) -> f64 {
        *self.x_ln_x[time].get_or_init(|| self.reader().at(time).map_or(0.0, sum_of_x_ln_x))
    }

    /// Of a time's forecasts.
    pub fn moments(&self, time: usize) -> Moments {
        self.chunks[time / CHUNK_TIMES].moments[time % CHUNK_TIMES]
    }

    /// The sum of a time's forecasts.
    pub fn expected(&self, time: usize) -> f64 {
        self.moments(time).sum
    }

    pub fn total_expected(&self, times: &[usize]) -> f64 {
        times.iter().map(|&time| self.expected(time)).sum()
    }

    /// How far apart, relatively, two forecasts may be and still tie. Equal sums differ with the order of their terms.
    pub fn tie_margin(&self) -> f64 {
        if self.units.is_summed || self.source.stored().len() > 1 { OF_SUMS } else { 0.0 }
    }

    /// A time's positive outcomes.
    pub fn outcomes(&self, time: usize) -> &[Case] {
        let positions = self.chunks[time / CHUNK_TIMES].outcomes[time % CHUNK_TIMES].clone();
        &self.units.outcomes.cases()[positions]
    }

    /// A time's positive outcomes, each with its forecast.
    pub fn events(&self, time: usize) -> impl Iterator<Item = EventCase> {
        let pass = &self.chunks[time / CHUNK_TIMES];
        let forecasts =
            if pass.at_events_f64.is_empty() { Row::F32(&pass.at_events_f32) } else { Row::F64(&pass.at_events_f64) };
        let first = pass.outcomes[time % CHUNK_TIMES].start - pass.outcomes[0].start;
        let cases = self.outcomes(time).iter().zip(first..);
        cases.map(move |(case, at)| EventCase { forecast: forecasts.get(at), observed: case.observed })
    }

    /// The positive outcomes of all selected times, each with its forecast.
    pub fn selected_events(&self, times: &Times) -> impl Iterator<Item = EventCase> {
        times.selected.iter().flat_map(|&time| self.events(time))
    }

    /// Each unit's forecasts, summed over the selected times.
    pub fn expected_by_unit(&self, times: &Times, cancel: &Cancel) -> Result<Vec<f64>> {
        let chunks = self.expected.summaries(&times.chunks, cancel, |chunk| self.sum_by_unit(chunk))?;
        Ok(by_chunk::add_up(&chunks, self.units.len()))
    }

    /// The same for times that are asked for in passing, whose sums would only push others out of the cache.
    ///
    /// When cancelled, it gives the sums so far.
    pub fn expected_by_unit_anew(&self, times: &Times, cancel: &Cancel) -> Vec<f64> {
        if let [chunk] = times.chunks[..] {
            return self.sum_by_unit(chunk);
        }
        let chunks = times.chunks.par_iter().filter(|_| !cancel.is_cancelled());
        let sums: Vec<Arc<Vec<f64>>> = chunks.map(|&chunk| Arc::new(self.sum_by_unit(chunk))).collect();
        by_chunk::add_up(&sums, self.units.len())
    }

    fn sum_by_unit(&self, chunk: TimeChunk) -> Vec<f64> {
        if let Some(Share { of, factor }) = self.as_share(chunk.times()) {
            let sums = of.forecasts.expected.get(chunk).unwrap_or_else(|| Arc::new(of.forecasts.sum_by_unit(chunk)));
            return sums.iter().map(|sum| sum * factor).collect();
        }
        let mut reader = self.reader();
        let mut by_unit = vector::zeros(self.units.len());
        for time in chunk.times() {
            if let Some(row) = reader.at(time) {
                with_values!(row, |x| vector::add_scaled(x, 1.0, &mut by_unit));
            }
        }
        by_unit
    }
}
