//! One model's scores at one time.

use super::cases::{Exception, TimeScore};
use super::empirical::CatalogScorer;
use super::forecasts::UnitForecasts;
use crate::stats::{QuietForm, Score};
use crate::study::{Case, Row};

/// Scores a model by its expected counts, or by its synthetic catalogs if it has any and the score can use them.
#[derive(Clone, Copy)]
pub struct Scorer<'a> {
    forecasts: &'a UnitForecasts,
    pub score: Score,
    empirical: Option<CatalogScorer<'a>>,
}

/// The score of one time, summed over the units.
#[derive(Debug, Clone, Copy)]
pub struct Daily {
    /// Of the cases with no earthquake.
    pub quiet: f64,
    pub total: TimeScore,
}

impl<'a> Scorer<'a> {
    pub fn new(forecasts: &'a UnitForecasts, score: Score) -> Self {
        let empirical = forecasts.catalogs().and_then(|catalogs| CatalogScorer::new(catalogs, score));
        Self { forecasts, score: score.applied_to(forecasts.study.quantity), empirical }
    }

    /// For a catalog-based model, a scorer whose "scores" are its chances of at least one earthquake.
    pub fn of_chances(self) -> Option<Self> {
        Some(Self { empirical: Some(CatalogScorer::of_chances(self.forecasts.catalogs()?)), ..self })
    }

    /// A time's scores together. `assumed` is the sum of its [quiet scores](Self::quiet_scores).
    pub fn daily(&self, time: usize, assumed: f64) -> Daily {
        let mut quiet = assumed;
        let mut of_events = 0.0;
        let mut total = TimeScore::default();
        for exception in self.exceptions(time) {
            quiet -= exception.assumed;
            if exception.observed > 0.0 {
                of_events += exception.score;
            } else {
                quiet += exception.score;
            }
            total.note(exception);
        }
        let quiet_cases = self.forecasts.units.cases(time) - self.forecasts.outcomes(time).len();
        // For small forecasts, no usual score grows faster than their square.
        let quiet_sensitivity = 2.0 * (quiet - self.score.offset() * quiet_cases as f64).abs().min(f64::MAX.sqrt());
        let events = self.forecasts.events(time);
        let event_sensitivity: f64 = events.map(|event| self.score.sensitivity(event.forecast, event.observed)).sum();
        if !self.is_empirical() {
            // One more catalog would lower the forecast of each quiet case by about its weight.
            total.catalog_cost += quiet_sensitivity * self.forecasts.catalog_weight(time);
            total.catalog_cost += self.cost_of_noise(time, |cell| self.forecasts.units.unit(time, cell));
        }
        let sensitivity = quiet_sensitivity + event_sensitivity;
        Daily { quiet, total: TimeScore { score: quiet + of_events, sensitivity, ..total } }
    }

    /// Whether the scores come from synthetic catalogs. Then the sums assume zero, and all else is an exception.
    pub fn is_empirical(&self) -> bool {
        self.empirical.is_some()
    }

    /// Writes the score that the sums assume for each unit, without the score's offset.
    pub fn quiet_scores(&self, row: Option<Row<'_>>, out: &mut [f64]) {
        match row {
            Some(row) if !self.is_empirical() => self.score.quiet(row, out),
            _ => out.fill(0.0),
        }
    }

    /// A time's exceptions. Those with an earthquake are in the order of their units.
    pub fn exceptions(&self, time: usize) -> Vec<Exception> {
        let outcomes = self.forecasts.outcomes(time);
        if let Some(empirical) = &self.empirical {
            return empirical.scores(time, |cell| self.forecasts.units.unit(time, cell), outcomes);
        }
        let cases = outcomes.iter().zip(self.forecasts.events(time));
        let of_events =
            cases.map(|(case, event)| self.of_expected_count(time, case.cell, event.forecast, event.observed));
        of_events.chain(self.false_certainties(time)).collect()
    }

    /// The cases that had a probability of 1 and no earthquake.
    fn false_certainties(&self, time: usize) -> Vec<Exception> {
        if self.score != Score::Bernoulli || self.forecasts.moments(time).squares < 1.0 {
            return Vec::new();
        }
        let mut reader = self.forecasts.reader();
        let Some(row) = reader.at(time) else { return Vec::new() };
        let sure = (0..self.forecasts.units.len() as u32).filter(|&unit| row.get(unit as usize) == 1.0);
        let outcomes = self.forecasts.outcomes(time);
        let quiet = sure.filter(|unit| outcomes.binary_search_by_key(unit, |case| case.cell).is_err());
        quiet.map(|unit| self.of_expected_count(time, unit, 1.0, 0.0)).collect()
    }

    /// The score of a time's total forecast against its total outcome.
    pub fn number_score(&self, time: usize, observed: f64) -> TimeScore {
        let expected = self.forecasts.expected(time);
        // All selected cells count as the one unit 0.
        let unit_of = |cell: u32| self.forecasts.units.unit(time, cell).and(Some(0));
        let mut total = TimeScore { sensitivity: self.score.sensitivity(expected, observed), ..TimeScore::default() };
        let case = match &self.empirical {
            Some(empirical) => empirical.scores(time, unit_of, &[Case { time: time as u32, cell: 0, observed }])[0],
            None => {
                total.catalog_cost = self.cost_of_noise(time, unit_of);
                self.of_expected_count(time, 0, expected, observed)
            }
        };
        total.score = case.score;
        total.note(case);
        total
    }

    /// How much the quiet scores rise, on average, when the catalogs' means are off by a standard error.
    ///
    /// The catalogs hold large sequences that the outcomes mostly lack, so the outcomes alone do not show that.
    fn cost_of_noise(&self, time: usize, unit_of: impl Fn(u32) -> Option<u32>) -> f64 {
        if self.score.quiet_form() == QuietForm::Linear {
            return 0.0;
        }
        let quiet = |x: f64| self.score.of(x.max(0.0), 0.0);
        let costs = self.forecasts.catalog_means(time, unit_of).into_iter().map(|mean| {
            let error = mean.variance.sqrt();
            (quiet(mean.value - error).midpoint(quiet(mean.value + error)) - quiet(mean.value)).abs()
        });
        costs.sum()
    }

    fn of_expected_count(&self, time: usize, unit: u32, x: f64, y: f64) -> Exception {
        let score = self.score.of(x, y);
        let if_quiet = if y > 0.0 { self.score.of(x, 0.0) } else { score };
        let weight = self.forecasts.catalog_weight(time);
        let with_outcome_as_catalog =
            if weight > 0.0 { self.score.of((x + weight * y) / (1.0 + weight), y) } else { score };
        let assumed = if self.score == Score::Bernoulli && x == 1.0 { 0.0 } else { if_quiet };
        Exception { unit, observed: y, score, assumed, if_quiet, with_outcome_as_catalog }
    }
}
