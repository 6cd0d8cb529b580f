//! The Poisson score in three parts: how many earthquakes, where, and how large.
//!
//! `sum of (x - y ln x) = (X - N ln X) - sum of y[c] ln(x[c] / X) - sum of y[c,m] ln(x[c,m] / x[c])`

use super::evaluation::Evaluation;
use super::series::ScoreSeries;
use crate::engine::indexed::{Index, TimeScore};
use crate::stats::bias::Part;
use crate::stats::{Score, Undefined};
use crate::study::MagnitudeBins;
use crate::support::Result;

pub struct ScoreParts {
    /// A part is there only if all selected models have it, since their totals could not be compared otherwise.
    pub number: Result<ScoreSeries, Undefined>,
    pub place: Result<ScoreSeries, Undefined>,
    pub magnitude: Result<ScoreSeries, Undefined>,
    /// Of the parts that there are.
    pub total: ScoreSeries,
}

pub struct PartSeries<'a> {
    pub part: Part,
    pub series: &'a ScoreSeries,
}

impl ScoreParts {
    /// The parts that there are.
    pub fn each(&self) -> Vec<PartSeries<'_>> {
        let parts = [(Part::Number, &self.number), (Part::Place, &self.place), (Part::Magnitude, &self.magnitude)];
        parts
            .into_iter()
            .filter_map(|(part, series)| Some(PartSeries { part, series: series.as_ref().ok()? }))
            .collect()
    }
}

impl Evaluation<'_> {
    pub fn score_parts(&self) -> Result<ScoreParts> {
        let bins = self.shared_bins(0..self.models.len());
        let place = self.each_model(|_, index| Ok(self.each_time(|time| self.place_score(index, time))))?;
        let magnitude = match &bins {
            Ok(bins) => Ok(self.each_model(|_, index| Ok(self.magnitude_scores(index, bins)))?),
            Err(why) => Err(*why),
        };
        let mut total = self.time_scores(Score::Poisson)?;
        for (total, &magnitude) in total.iter_mut().flatten().zip(magnitude.iter().flatten().flatten()) {
            *total += magnitude;
        }

        // A model may win on any of the parts that can differ, so those share the level.
        let tests_at_once = 1 + usize::from(self.units.len() > 1) + usize::from(bins.is_ok_and(|bins| bins.len() > 1));
        let part_of = |scores: &[Vec<TimeScore>]| {
            let mut series = self.series_of(scores);
            series.evidence.tests_at_once = tests_at_once;
            series
        };
        Ok(ScoreParts {
            number: Ok(part_of(&self.number_scores(Score::Poisson)?)),
            place: Ok(part_of(&place)),
            magnitude: magnitude.map(|scores| part_of(&scores)),
            total: self.series_of(&total),
        })
    }

    /// A model that expects nothing anywhere has its infinite score in the number alone.
    fn place_score(&self, index: &Index, time: usize) -> TimeScore {
        let mut score = TimeScore::default();
        let total = index.forecasts.expected(time);
        if total == 0.0 {
            return score;
        }
        let weight = index.forecasts.catalog_weight(time);
        let total_with_outcome = total + weight * self.observed_at(time);
        for event in index.forecasts.events(time) {
            let with_outcome = (event.forecast + weight * event.observed) / total_with_outcome;
            score += score_of_share(event.observed, event.forecast / total, with_outcome);
        }
        score
    }

    fn magnitude_scores(&self, index: &Index, bins: &MagnitudeBins) -> Vec<TimeScore> {
        let mut events = index.magnitudes.events(bins, &self.times.selected).into_iter();
        self.each_time(|time| {
            let weight = index.forecasts.catalog_weight(time);
            let mut score = TimeScore::default();
            for event in events.by_ref().take(self.units.magnitude_cases(time).len()) {
                let added = weight * event.observed;
                let with_outcome =
                    if added > 0.0 { (event.rate() + added) / (event.forecast + added) } else { event.share };
                score += score_of_share(event.observed, event.share, with_outcome);
            }
            score
        })
    }
}

/// `-y ln share`. The other share is that with one more synthetic catalog, which held just what happened.
fn score_of_share(observed: f64, share: f64, with_outcome_as_catalog: f64) -> TimeScore {
    let score = -(observed * share.ln());
    let catalog_cost = observed * (with_outcome_as_catalog / share).ln();
    // Rounding moves the logarithm of a share by up to twice itself.
    TimeScore { score, of_earthquakes: score, catalog_cost, sensitivity: 2.0 * observed }
}
