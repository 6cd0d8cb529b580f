//! A model of the study, from one of its magnitude bins on.

use itertools::Itertools;

use crate::kernels::vector;
use crate::stats::verdict::rounding;
use crate::study::{Forecast, MagnitudeSplit, Rate, Row, SimulatedEvent, Simulations, Study, reaches, with_values};

/// How many forecasts are looked at to tell how many digits their file has.
const ROUNDING_SAMPLE: usize = 32;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct StoredModel {
    pub model: usize,
    pub first_bin: usize,
    /// Whether its synthetic catalogs get the fair form of a score.
    pub is_fair: bool,
}

#[derive(Clone, Copy)]
pub struct SyntheticCatalogs<'a> {
    by_time: &'a [Simulations],
    from_magnitude: Option<f64>,
    /// The value of `--floor`, or zero.
    pub floor: f64,
    pub is_fair: bool,
}

impl<'a> SyntheticCatalogs<'a> {
    /// Empty ones included.
    pub fn count(&self, time: usize) -> u32 {
        self.by_time[time].count.max(1)
    }

    pub fn events(self, time: usize) -> impl Iterator<Item = &'a SimulatedEvent> {
        let events = self.by_time[time].events.iter();
        events.filter(move |event| self.from_magnitude.is_none_or(|threshold| reaches(event.magnitude, threshold)))
    }
}

impl StoredModel {
    /// The forecasts of every cell at a time, if there are any. `scratch` holds them when bins are left out.
    pub fn row<'a>(self, study: &'a Study, time: usize, scratch: &'a mut Vec<f64>) -> Option<Row<'a>> {
        let model = &study.models[self.model];
        let row = model.forecast.row(time)?;
        let Some(magnitudes) = model.magnitudes.as_ref().filter(|_| self.first_bin > 0) else { return Some(row) };
        scratch.resize(study.grid.len(), 0.0);
        match magnitudes.splits[time].as_ref()? {
            MagnitudeSplit::Distribution(shares) => {
                let share: f64 = shares[self.first_bin..].iter().sum();
                with_values!(row, |rates| vector::map(rates, scratch, |x| x * share));
            }
            MagnitudeSplit::F32(rates) => self.sum_upper_bins(rates, magnitudes.bins.len(), scratch),
            MagnitudeSplit::F64(rates) => self.sum_upper_bins(rates, magnitudes.bins.len(), scratch),
            MagnitudeSplit::Simulated => {
                let catalogs = self.catalogs(study)?;
                scratch.fill(0.0);
                catalogs.events(time).for_each(|event| scratch[event.cell as usize] += 1.0);
                scratch.iter_mut().for_each(|count| *count /= f64::from(catalogs.count(time)));
            }
        }
        Some(Row::F64(scratch))
    }

    /// The share of all its bins that these have at some times, if that is the same at each and in every cell.
    pub fn common_share(self, study: &Study, times: impl IntoIterator<Item = usize>) -> Option<f64> {
        let magnitudes = study.models[self.model].magnitudes.as_ref().filter(|_| self.first_bin > 0)?;
        let shares = times.into_iter().map(|time| match &magnitudes.splits[time] {
            Some(MagnitudeSplit::Distribution(shares)) => Some(shares[self.first_bin..].iter().sum::<f64>()),
            _ => None,
        });
        shares.collect::<Option<Vec<f64>>>()?.into_iter().all_equal_value().ok()
    }

    fn sum_upper_bins<T: Rate>(self, rates: &[T], bins: usize, sums: &mut [f64]) {
        for (sum, cell) in sums.iter_mut().zip(rates.chunks(bins)) {
            *sum = cell[self.first_bin..].iter().map(|&rate| rate.into()).sum();
        }
    }

    pub fn is_f32(self, study: &Study) -> bool {
        self.first_bin == 0 && matches!(study.models[self.model].forecast, Forecast::F32(_))
    }

    pub fn catalogs(self, study: &Study) -> Option<SyntheticCatalogs<'_>> {
        let model = &study.models[self.model];
        let magnitudes = model.magnitudes.as_ref().filter(|_| self.first_bin > 0);
        let from_magnitude = magnitudes.map(|magnitudes| magnitudes.bins.edges()[self.first_bin]);
        Some(SyntheticCatalogs {
            by_time: model.simulations.as_deref()?,
            from_magnitude,
            floor: 0.0,
            is_fair: self.is_fair,
        })
    }

    /// The relative rounding of its forecasts, as far as those of some times show it.
    pub fn rounding(self, study: &Study, times: &[usize]) -> f64 {
        let model = &study.models[self.model];
        // Shares of a number of catalogs are short, but exact.
        if model.simulations.is_some() {
            return rounding::LEAST_ROUNDING;
        }
        let mut sample = Vec::new();
        for step in 0..ROUNDING_SAMPLE {
            let time = times[step * times.len() / ROUNDING_SAMPLE];
            // Sums of bins have more digits than the file had.
            let row = match model.magnitudes.as_ref().and_then(|magnitudes| magnitudes.splits[time].as_ref()) {
                Some(MagnitudeSplit::F32(rates)) => Some(Row::F32(rates)),
                Some(MagnitudeSplit::F64(rates)) => Some(Row::F64(rates)),
                Some(MagnitudeSplit::Distribution(_) | MagnitudeSplit::Simulated) | None => model.forecast.row(time),
            };
            if let Some(row) = row {
                sample.push(with_values!(row, |x| format!("{:e}", x[step * x.len() / ROUNDING_SAMPLE])));
            }
        }
        rounding::of_printed(&sample).max(model.magnitudes.as_ref().map_or(0.0, |magnitudes| magnitudes.deviation))
    }
}
