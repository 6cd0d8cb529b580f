//! Who is compared at which times. The tests of score differences need nothing else of a study.

use crate::engine::indexed::Engine;
use crate::engine::selected::Times;
use crate::engine::{Coverage, NamedModel, Selection};
use crate::stats::Score;
use crate::study::{Study, Time};
use crate::support::Cancel;

/// Results that are lists over models follow the order of `models`.
pub struct Scope<'a> {
    pub engine: &'a Engine,
    pub selection: &'a Selection,
    pub cancel: &'a Cancel,
    pub models: Vec<NamedModel>,
    /// A position in `models`.
    pub reference: usize,
    pub(in crate::engine) times: Times,
    /// The sum of the selected outcomes at each of the study's times.
    pub(super) observed: Vec<f64>,
    /// Each model's relative rounding.
    pub(super) roundings: Vec<f64>,
    /// Whether each model consists of synthetic catalogs, or is derived from one that does.
    pub(super) are_simulated: Vec<bool>,
    /// For how many successive times the scores may depend on each other, beyond any overlap.
    pub(super) dependent_times: usize,
}

impl Scope<'_> {
    pub fn study(&self) -> &Study {
        self.engine.study()
    }

    pub fn score(&self) -> Score {
        self.selection.score_for(self.study())
    }

    pub fn time_count(&self) -> usize {
        self.times.selected.len()
    }

    pub fn issue_times(&self) -> Vec<Time> {
        self.each_time(|time| self.study().windows.starts[time])
    }

    /// How many times are left out because a selected model has no forecast for them.
    pub fn missing_times(&self) -> usize {
        self.times.missing
    }

    /// The most later selected windows that any one overlaps.
    pub fn overlap(&self) -> usize {
        self.times.overlap
    }

    pub fn coverage(&self) -> Coverage {
        self.times.coverage
    }

    pub fn lag(&self) -> usize {
        self.selection.lag.unwrap_or(self.times.overlap)
    }

    pub fn rests_on_catalogs(&self, model: usize) -> bool {
        self.are_simulated[model]
    }

    /// The outcomes of each selected time, summed over the places.
    pub fn observed(&self) -> Vec<f64> {
        self.each_time(|time| self.observed[time])
    }

    pub(super) fn observed_at(&self, time: usize) -> f64 {
        self.observed[time]
    }

    pub(super) fn each_time<V>(&self, value: impl FnMut(usize) -> V) -> Vec<V> {
        self.times.selected.iter().copied().map(value).collect()
    }
}
