//! One model's scores at one time.

use super::cases::Exception;
use super::empirical::CatalogScorer;
use super::forecasts::UnitForecasts;
use crate::stats::Score;
use crate::study::{Case, Row};

/// Scores a model by its expected counts, or by its synthetic catalogs if it has any and the score can use them.
#[derive(Clone, Copy)]
pub struct Scorer<'a> {
    forecasts: &'a UnitForecasts,
    pub score: Score,
    empirical: Option<CatalogScorer<'a>>,
}

impl<'a> Scorer<'a> {
    pub fn new(forecasts: &'a UnitForecasts, score: Score) -> Self {
        let empirical = forecasts.catalogs().and_then(|catalogs| CatalogScorer::new(catalogs, score));
        Self { forecasts, score, empirical }
    }

    /// For a catalog-based model, a scorer whose "scores" are its chances of at least one earthquake.
    pub fn of_chances(self) -> Option<Self> {
        Some(Self { empirical: Some(CatalogScorer::of_chances(self.forecasts.catalogs()?)), ..self })
    }

    /// How much a time's score moves for each relative change of the forecasts. `quiet` is that of its quiet cases.
    pub fn sensitivity(&self, time: usize, quiet: f64) -> f64 {
        let offset =
            self.score.offset() * (self.forecasts.units.cases(time) - self.forecasts.outcomes(time).len()) as f64;
        let of_events = self.forecasts.events(time).map(|event| self.score.sensitivity(event.forecast, event.observed));
        // For small forecasts, no usual score grows faster than their square.
        2.0 * (quiet - offset).abs() + of_events.sum::<f64>()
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

    /// A time's exceptions, by unit.
    pub fn exceptions(&self, time: usize) -> Vec<Exception> {
        let outcomes = self.forecasts.outcomes(time);
        if let Some(empirical) = &self.empirical {
            return empirical.scores(time, |cell| self.forecasts.units.unit(time, cell), outcomes);
        }
        let exceptions = outcomes.iter().zip(self.forecasts.events(time)).map(|(case, event)| Exception {
            unit: case.cell,
            observed: event.observed,
            score: self.score.of(event.forecast, event.observed),
            assumed: self.score.of(event.forecast, 0.0),
        });
        exceptions.collect()
    }

    /// The score of a time's total forecast against its total outcome.
    pub fn number_score(&self, time: usize, observed: f64) -> f64 {
        let Some(empirical) = &self.empirical else {
            return self.score.of(self.forecasts.expected(time), observed);
        };
        // All selected cells count as the one unit 0.
        let total = Case { time: time as u32, cell: 0, observed };
        let scores = empirical.scores(time, |cell| self.forecasts.units.unit(time, cell).and(Some(0)), &[total]);
        scores[0].score
    }
}
