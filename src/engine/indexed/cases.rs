//! The few cases that are looked at one by one.

use std::ops::AddAssign;

/// A case with a positive outcome.
#[derive(Debug, Clone, Copy)]
pub struct EventCase<T = f64> {
    pub forecast: T,
    pub observed: f64,
}

/// The sums first score every case as if it had no earthquake. This is a case for which that is wrong.
#[derive(Debug, Clone, Copy)]
pub struct Exception {
    pub unit: u32,
    pub observed: f64,
    /// Its true score.
    pub score: f64,
    /// The score that the sums gave it.
    pub assumed: f64,
    /// Its score with no earthquake.
    pub if_quiet: f64,
    /// Its score if the model had one more synthetic catalog, which held just what happened.
    pub with_outcome_as_catalog: f64,
}

/// A model's score at one time, with what the rule for "significant" needs to know of it.
#[derive(Debug, Clone, Copy, Default)]
pub struct TimeScore {
    pub score: f64,
    /// The part that would not be there without the earthquakes.
    pub of_earthquakes: f64,
    /// A bound on what the finite number of synthetic catalogs costs the model.
    ///
    /// It is at least the gain from one more catalog that held just what happened. For a right model the outcome is
    /// such a catalog, so this is on average what the catalogs score out of sample less what they score in
    /// sample. The score of endless catalogs lies between those two.
    pub catalog_cost: f64,
    /// How much the score moves for each relative change of the forecasts.
    pub sensitivity: f64,
}

impl TimeScore {
    /// Adds all of a case but its score.
    pub fn note(&mut self, case: Exception) {
        self.of_earthquakes += finite_or_zero(case.score - case.if_quiet);
        self.catalog_cost += finite_or_zero(case.score - case.with_outcome_as_catalog);
    }
}

impl AddAssign for TimeScore {
    fn add_assign(&mut self, other: Self) {
        self.score += other.score;
        self.of_earthquakes += other.of_earthquakes;
        self.catalog_cost += other.catalog_cost;
        self.sensitivity += other.sensitivity;
    }
}

fn finite_or_zero(value: f64) -> f64 {
    if value.is_finite() { value } else { 0.0 }
}
