//! The Poisson score in three parts: how many earthquakes, where, and how large.
//!
//! `sum of (x - y ln x) = (X - N ln X) - sum of y[c] ln(x[c] / X) - sum of y[c,m] ln(x[c,m] / x[c])`

use super::evaluation::Evaluation;
use super::series::ScoreSeries;
use crate::engine::indexed::Index;
use crate::stats::{Score, Undefined, vector};
use crate::study::MagnitudeBins;
use crate::support::Result;

pub struct ScoreParts {
    pub number: ScoreSeries,
    pub place: ScoreSeries,
    /// Only if all selected models have bins, since their totals could not be compared otherwise.
    pub magnitude: Result<ScoreSeries, Undefined>,
    /// Of the parts that there are.
    pub total: ScoreSeries,
}

impl Evaluation<'_> {
    pub fn score_parts(&self) -> Result<ScoreParts> {
        let observed = self.observed();
        let expected = self.expected();
        let number = self.each_model(|model, _| {
            Ok(expected[model].iter().zip(&observed).map(|(&x, &y)| Score::Poisson.of(x, y)).collect())
        })?;
        let place = self.each_model(|_, index| Ok(self.each_time(|time| place_score(index, time))))?;
        let magnitude = match self.shared_bins(0..self.models.len()) {
            Ok(bins) => Ok(self.each_model(|_, index| Ok(self.magnitude_scores(index, &bins)))?),
            Err(why) => Err(why),
        };
        let mut total = self.daily(Score::Poisson)?;
        for (total, magnitude) in total.iter_mut().zip(magnitude.iter().flatten()) {
            vector::add_scaled(magnitude, 1.0, total);
        }

        // Rounding moves each logarithm of a share by up to twice itself, and the sum of the forecasts in proportion.
        let of_shares = vec![observed.iter().map(|count| 2.0 * count).collect::<Vec<f64>>(); self.models.len()];
        let mut of_all = expected;
        for sensitivities in &mut of_all {
            vector::add_scaled(&observed, 1.0, sensitivities);
        }
        Ok(ScoreParts {
            number: self.series_of(number, of_all.clone()),
            place: self.series_of(place, of_shares.clone()),
            magnitude: magnitude.map(|daily| self.series_of(daily, of_shares)),
            total: self.series_of(total, of_all),
        })
    }

    fn magnitude_scores(&self, index: &Index, bins: &MagnitudeBins) -> Vec<f64> {
        let mut events = index.magnitudes.events(bins, &self.times.selected).into_iter();
        self.each_time(|time| {
            let own = events.by_ref().take(self.units.magnitude_cases(time).len());
            own.fold(0.0, |sum, event| sum - event.observed * event.share.ln())
        })
    }
}

/// A model that expects nothing anywhere has its infinite score in the number alone.
fn place_score(index: &Index, time: usize) -> f64 {
    let total = index.forecasts.expected(time);
    if total == 0.0 {
        return 0.0;
    }
    index.forecasts.events(time).fold(0.0, |sum, event| sum - event.observed * (event.forecast / total).ln())
}
