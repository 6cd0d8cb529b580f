//! The residuals of one model in each window, for our tests of number, place and magnitude.

use rayon::prelude::*;

use super::evaluation::Evaluation;
use crate::engine::selected::Times;
use crate::stats::bias::{BiasTest, Part, Residual};
use crate::stats::verdict::Evidence;
use crate::study::MagnitudeBins;
use crate::support::Result;

pub struct ModelBias {
    /// How many windows were tested.
    pub windows: usize,
    /// How many earthquakes those had.
    pub earthquakes: f64,
    /// Of the number, of the place if there are several cells, and of the magnitude if there are several bins.
    pub tests: Vec<BiasTest>,
    /// An earthquake fell where the forecast of its own window was zero, be that window tested or not.
    pub has_zero_forecast: bool,
}

impl ModelBias {
    pub fn test(&self, part: Part) -> Option<&BiasTest> {
        self.tests.iter().find(|test| test.part == part)
    }
}

impl Evaluation<'_> {
    /// On the selected windows that do not overlap.
    pub fn bias(&self, model: usize) -> Result<ModelBias> {
        let times = self.disjoint_times();
        let evidence = Evidence { lag: 0, ..self.evidence(&times, &times.selected) };
        let test = |part: Part, residual: &(dyn Fn(usize) -> Residual + Sync)| {
            let residuals: Vec<Residual> = times.selected.par_iter().map(|&time| residual(time)).collect();
            BiasTest::new(part, &residuals, evidence)
        };
        let has_zero_forecast = self.earthquakes_at_zero(model).count > 0;
        let mut tests = vec![test(Part::Number, &|time| self.number_residual(model, time))];
        if self.units.len() > 1 {
            let place = test(Part::Place, &|time| self.place_residual(model, time));
            tests.push(if has_zero_forecast { place.without_a_pass() } else { place });
        }
        if let Some(bins) = self.shared_bins([model]).ok().filter(|bins| bins.len() > 1) {
            tests.push(test(Part::Magnitude, &|time| self.magnitude_residual(model, &bins, time)));
        }
        self.cancel.check()?;
        Ok(ModelBias { windows: times.selected.len(), earthquakes: evidence.earthquakes, tests, has_zero_forecast })
    }

    fn number_residual(&self, model: usize, time: usize) -> Residual {
        let expected = self.indexes[model].forecasts.expected(time);
        let slack = self.roundings[model] * expected;
        Residual { observed: self.observed_at(time), expected, slack, ..Residual::default() }
    }

    /// Synthetic catalogs fit their own earthquakes better than new ones. With the outcome counted as one more
    /// catalog, all are on the same footing, and a right model's residual has mean zero whatever their number.
    fn place_residual(&self, model: usize, time: usize) -> Residual {
        let earthquakes = self.observed_at(time);
        if earthquakes == 0.0 {
            return Residual::default();
        }
        let forecasts = &self.indexes[model].forecasts;
        let weight = forecasts.catalog_weight(time);
        let total = forecasts.expected(time) + weight * earthquakes;
        if total == 0.0 {
            return Residual { observed: f64::NEG_INFINITY, is_impossible: true, ..Residual::default() };
        }
        let mut observed = 0.0;
        let mut sum_of_x_ln_x = forecasts.sum_of_x_ln_x(time);
        for event in forecasts.events(time) {
            let forecast = event.forecast + weight * event.observed;
            observed += event.observed * (forecast / total).ln();
            sum_of_x_ln_x += x_ln_x(forecast) - x_ln_x(event.forecast);
        }
        // Noise makes a map look sharper than it is, by about the relative variance of each cell.
        let means = forecasts.catalog_means(time, |cell| self.units.unit(time, cell));
        let noise = means.iter().map(|mean| mean.variance / mean.value).sum::<f64>() / total;
        Residual {
            catalog_cost: earthquakes * noise,
            observed,
            expected: earthquakes * (sum_of_x_ln_x / total - total.ln()),
            slack: 4.0 * self.roundings[model] * earthquakes,
            is_impossible: observed.is_infinite(),
        }
    }

    fn magnitude_residual(&self, model: usize, bins: &MagnitudeBins, time: usize) -> Residual {
        let index = &self.indexes[model];
        let mut residual = Residual::default();
        for event in index.magnitudes.events(bins, &[time]) {
            residual.observed += event.observed * event.edge;
            residual.expected += event.observed * event.mean_edge;
            residual.slack += event.observed * self.roundings[model] * event.mean_edge.abs();
            residual.is_impossible |= event.share == 0.0 && !index.forecasts.rests_on_catalogs();
        }
        residual
    }

    /// Whether the cells' shares of a model's forecast differ between any of these times.
    pub(super) fn map_changes(&self, model: usize, times: &Times) -> bool {
        let forecasts = &self.indexes[model].forecasts;
        let mut reader = forecasts.reader();
        let mut maps = times.selected.iter().filter_map(|&time| {
            let total = forecasts.expected(time);
            let row = reader.at(time).filter(|_| total > 0.0)?;
            Some(Vec::from_iter((0..self.units.len()).map(|unit| row.get(unit) / total)))
        });
        let first = maps.next().unwrap_or_default();
        let tolerance = 4.0 * self.roundings[model];
        maps.any(|map| map.iter().zip(&first).any(|(share, first)| (share - first).abs() > tolerance * first))
    }
}

fn x_ln_x(x: f64) -> f64 {
    if x > 0.0 { x * x.ln() } else { 0.0 }
}
