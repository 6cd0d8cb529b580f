//! One model's forecasts on the selected units, by magnitude. Nothing here is computed until it is asked for.

use std::sync::{Arc, OnceLock};

use rayon::prelude::*;

use super::forecasts::UnitForecasts;
use super::layers::MagnitudeLayer;
use super::memo::Memo;
use crate::kernels::vector;
use crate::stats::Undefined;
use crate::study::{MagnitudeBins, MagnitudeCase};
use crate::support::{Cancel, Result};

pub struct MagnitudeSums {
    forecasts: Arc<UnitForecasts>,
    bins: Result<MagnitudeBins, Undefined>,
    /// For the last few sets of bins, an entry for each time of the study.
    kept: Memo<MagnitudeBins, Vec<KeptTime>>,
}

#[derive(Default)]
struct KeptTime {
    totals: OnceLock<Vec<f64>>,
    events: OnceLock<Vec<BinnedEvent>>,
}

/// The earthquakes of one magnitude in one case.
#[derive(Debug, Clone, Copy)]
pub struct BinnedEvent {
    /// That of the whole case.
    pub forecast: f64,
    /// The part of it that is in the earthquakes' bin. It is 1 if the forecast is zero.
    pub share: f64,
    pub observed: f64,
    /// The lower edge of their bin.
    pub edge: f64,
    /// The mean of the bins' lower edges under the case's forecast. It is `edge` if the forecast is zero.
    pub mean_edge: f64,
}

impl BinnedEvent {
    pub fn rate(self) -> f64 {
        self.forecast * self.share
    }
}

/// The methods' `bins` must be the model's own, or sums of them.
impl MagnitudeSums {
    pub fn new(forecasts: Arc<UnitForecasts>) -> Self {
        Self { bins: forecasts.source.bins(&forecasts.study), forecasts, kept: Memo::new(4) }
    }

    pub fn bins(&self) -> Result<MagnitudeBins, Undefined> {
        self.bins.clone()
    }

    /// The forecast in each bin, summed over the units and the times.
    pub fn totals(&self, bins: &MagnitudeBins, times: &[usize], cancel: &Cancel) -> Result<Vec<f64>> {
        let kept = self.kept(bins);
        let by_time = times.par_iter().map(|&time| {
            cancel.check()?;
            Ok(kept[time].totals.get_or_init(|| self.totals_at(bins, time)))
        });
        let mut totals = vec![0.0; bins.len()];
        for own in by_time.collect::<Result<Vec<_>>>()? {
            vector::add_scaled(own, 1.0, &mut totals);
        }
        Ok(totals)
    }

    /// An entry for each of the units' magnitude cases at these times.
    pub fn events(&self, bins: &MagnitudeBins, times: &[usize]) -> Vec<BinnedEvent> {
        let kept = self.kept(bins);
        times.iter().flat_map(|&time| kept[time].events.get_or_init(|| self.events_at(bins, time))).copied().collect()
    }

    /// Each bin's share, if that is the same in every cell and at all these times.
    pub fn common_distribution(&self, bins: &MagnitudeBins, times: &[usize]) -> Option<Vec<f64>> {
        let first = self.distribution(bins, times[0])?;
        times[1..].iter().all(|&time| self.distribution(bins, time).as_ref() == Some(&first)).then_some(first)
    }

    /// The forecasts of all bins of the first unit, then those of the second, and so on, summed over the times.
    ///
    /// When cancelled, it gives the sums so far.
    pub fn by_unit_and_bin(&self, bins: &MagnitudeBins, times: &[usize], cancel: &Cancel) -> Vec<f64> {
        let units = &self.forecasts.units;
        let mut rates = vec![0.0; units.len() * bins.len()];
        for &time in times.iter().take_while(|_| !cancel.is_cancelled()) {
            for layer in self.layers(bins, time) {
                for cell in units.cell_ranges.iter().cloned().flatten() {
                    let first = units.unit_of[cell] as usize * bins.len();
                    layer.add_cell(cell, &mut rates[first..first + bins.len()]);
                }
            }
        }
        rates
    }

    fn kept(&self, bins: &MagnitudeBins) -> Arc<Vec<KeptTime>> {
        self.kept.get_or_insert(bins, || (0..self.forecasts.time_count()).map(|_| KeptTime::default()).collect())
    }

    fn distribution(&self, bins: &MagnitudeBins, time: usize) -> Option<Vec<f64>> {
        self.forecasts.source.distribution(&self.forecasts.study, time, bins)
    }

    /// With zero rates in the cells that do not count at this time.
    fn layers(&self, bins: &MagnitudeBins, time: usize) -> Vec<MagnitudeLayer> {
        let mut layers = self.forecasts.source.layers(&self.forecasts.study, time, bins).unwrap_or_default();
        for cell in 0..self.forecasts.study.grid.len() {
            if self.forecasts.units.unit(time, cell as u32).is_none() {
                layers.iter_mut().for_each(|layer| layer.rates[cell] = 0.0);
            }
        }
        layers
    }

    fn totals_at(&self, bins: &MagnitudeBins, time: usize) -> Vec<f64> {
        let mut totals = vec![0.0; bins.len()];
        match self.distribution(bins, time) {
            Some(shares) => vector::add_scaled(&shares, self.forecasts.expected(time), &mut totals),
            None => self.layers(bins, time).iter().for_each(|layer| layer.add_all_cells(&mut totals)),
        }
        totals
    }

    fn events_at(&self, bins: &MagnitudeBins, time: usize) -> Vec<BinnedEvent> {
        let cases = self.forecasts.units.magnitude_cases(time);
        if cases.is_empty() {
            return Vec::new();
        }
        let distribution = self.distribution(bins, time);
        let layers = if distribution.is_none() { self.layers(bins, time) } else { Vec::new() };
        let outcomes = self.forecasts.outcomes(time);
        let forecasts: Vec<f64> = self.forecasts.events(time).map(|event| event.forecast).collect();
        let mut events = Vec::new();
        for case in cases {
            let unit = self.forecasts.units.unit_of[case.cell as usize];
            let position = outcomes.binary_search_by_key(&unit, |outcome| outcome.cell);
            let forecast = position.map_or(0.0, |position| forecasts[position]);
            let bin = bins.nearest(case.magnitude);
            let edge = bins.edges()[bin];
            let mut event = BinnedEvent { forecast, share: 1.0, observed: case.observed, edge, mean_edge: edge };
            if forecast > 0.0 {
                let shares = distribution.clone().unwrap_or_else(|| self.shares_in_unit(&layers, bins, case));
                event.share = shares[bin];
                event.mean_edge = vector::dot(&shares, bins.edges());
            }
            events.push(event);
        }
        events
    }

    fn shares_in_unit(&self, layers: &[MagnitudeLayer], bins: &MagnitudeBins, case: &MagnitudeCase) -> Vec<f64> {
        let mut rates = vec![0.0; bins.len()];
        for cell in self.forecasts.units.cells_with(case.cell) {
            layers.iter().for_each(|layer| layer.add_cell(cell, &mut rates));
        }
        let total = rates.iter().sum::<f64>().max(f64::MIN_POSITIVE);
        rates.iter().map(|rate| rate / total).collect()
    }
}
