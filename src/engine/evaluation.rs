//! One selection, resolved against the study, and the series and sums that follow directly from it.

use std::sync::{Arc, OnceLock};

use itertools::Itertools;
use rayon::prelude::*;

use super::index::Index;
use super::resolve::Resolver;
use super::scope::Scope;
use super::times::Times;
use super::{Cancel, Contender, Engine, Profile, Selection};
use crate::stats::{Score, Undefined, confidence_set, consistency, vector};
use crate::study::{Case, Grid, Study, Time};
use crate::support::{Error, Result};

/// Results that are lists over models follow the order of `models`.
pub struct Evaluation<'a> {
    pub engine: &'a Engine,
    pub selection: &'a Selection,
    pub cancel: &'a Cancel,
    pub models: Vec<Contender>,
    /// A position in `models`.
    pub reference: usize,
    pub(super) indexes: Vec<Arc<Index>>,
    pub(super) scope: Arc<Scope>,
    pub(super) times: Times,
    pub(super) profiles: OnceLock<Vec<Profile>>,
}

/// A model's sums over the selected times, for each unit.
pub struct CellSums {
    pub expected: Vec<f64>,
    /// Up to a constant that is the same for all models.
    pub score: Vec<f64>,
}

impl<'a> Evaluation<'a> {
    pub(super) fn new(engine: &'a Engine, selection: &'a Selection, cancel: &'a Cancel) -> Result<Self> {
        selection.score.checked().map_err(Error::usage)?;
        let resolver = Resolver::new(engine, selection, cancel)?;
        let region = selection.region();
        let sources: Vec<_> = resolver.roster.chosen.iter().map(|&model| resolver.source(model)).try_collect()?;
        let evaluation = Self {
            engine,
            selection,
            cancel,
            models: resolver.roster.chosen.iter().map(|&id| resolver.roster.contender(id)).collect(),
            reference: resolver.roster.reference,
            indexes: sources
                .into_par_iter()
                .map(|source| engine.index(source, &region, cancel))
                .collect::<Result<_>>()?,
            scope: engine.scope(&region)?,
            times: resolver.times,
            profiles: OnceLock::new(),
        };
        if matches!(selection.score, Score::Log | Score::Rps)
            && evaluation.cases().any(|case| case.observed.fract() != 0.0)
        {
            return Err(Error::new(format!(
                "the {} score needs whole counts, and some outcomes are fractions",
                selection.score.title()
            ))
            .remedy("use --score poisson or quadratic"));
        }
        Ok(evaluation)
    }

    pub fn study(&self) -> &Study {
        &self.engine.study
    }

    /// What is scored: the selected cells, or blocks of them.
    pub fn units(&self) -> &Grid {
        &self.scope.units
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

    pub fn lag(&self) -> usize {
        self.selection.lag.unwrap_or(self.times.overlap)
    }

    /// Whether a model is scored by the distribution of its synthetic catalogs.
    pub fn is_empirical(&self, model: usize) -> bool {
        self.indexes[model].is_empirical(self.selection.score)
    }

    pub(super) fn each_time<V>(&self, value: impl FnMut(usize) -> V) -> Vec<V> {
        self.times.selected.iter().copied().map(value).collect()
    }

    pub(super) fn each_model<V: Send>(&self, value: impl Fn(usize, &Index) -> Result<V> + Sync) -> Result<Vec<V>> {
        let values = self.indexes.par_iter().enumerate().map(|(model, index)| value(model, index)).collect();
        // Work that stops early when cancelled leaves values that must not be used.
        self.cancel.check().and(values)
    }

    /// The selected cases with a positive outcome.
    pub(super) fn cases(&self) -> impl Iterator<Item = &Case> {
        self.times.selected.iter().flat_map(|&time| self.indexes[0].outcomes(time))
    }

    /// The selected cases with a positive outcome, each with a model's forecast.
    pub(super) fn events<'b>(&'b self, index: &'b Index) -> impl Iterator<Item = (Case, f64)> {
        self.times.selected.iter().flat_map(|&time| index.events(time))
    }

    /// The outcomes of each time, summed over the units.
    pub fn observed(&self) -> Vec<f64> {
        self.each_time(|time| self.indexes[0].outcomes(time).iter().fold(0.0, |sum, case| sum + case.observed))
    }

    /// Each model's forecasts of each time, summed over the units.
    pub fn expected(&self) -> Vec<Vec<f64>> {
        self.indexes.iter().map(|index| self.each_time(|time| index.expected(time))).collect()
    }

    /// Each model's forecasts, summed over the units and the times.
    pub fn total_expected(&self) -> Vec<f64> {
        self.expected().iter().map(|series| vector::sum(series)).collect()
    }

    /// Each model's score of each time, summed over the units.
    pub fn daily(&self, score: Score) -> Result<Vec<Vec<f64>>> {
        self.each_model(|_, index| {
            index.daily(score, self.cancel).map(|daily| self.each_time(|time| daily[time].total()))
        })
    }

    /// Each model's score of each time for the region as a whole.
    pub fn daily_number_scores(&self) -> Result<Vec<Vec<f64>>> {
        let observed = self.observed();
        let times = || self.times.selected.iter().zip(&observed);
        self.each_model(|_, index| {
            Ok(times().map(|(&time, &y)| index.number_score(self.selection.score, time, y)).collect())
        })
    }

    /// For each model, the number of cases to which it gave no chance, and which so score infinity.
    pub fn impossible_cases(&self, score: Score) -> Result<Vec<usize>> {
        self.each_model(|_, index| {
            let daily = index.daily(score, self.cancel)?;
            let times = self.times.selected.iter().filter(|&&time| daily[time].total().is_infinite());
            Ok(times.flat_map(|&time| index.exceptions(score, time)).filter(|case| case.score.is_infinite()).count())
        })
    }

    /// The outcomes of each unit, summed over the times.
    pub fn observed_by_unit(&self) -> Vec<f64> {
        let mut observed = vec![0.0; self.units().len()];
        self.cases().for_each(|case| observed[case.cell as usize] += case.observed);
        observed
    }

    pub fn cell_sums(&self, score: Score) -> Result<Vec<CellSums>> {
        self.each_model(|_, index| {
            index.cell_sums(score, &self.times, self.cancel).map(|(expected, score)| CellSums { expected, score })
        })
    }

    /// Each model's p value for the Model Confidence Set.
    pub fn confidence_set(&self, daily: &[Vec<f64>]) -> Result<Vec<f64>, Undefined> {
        let block = confidence_set::block_length(self.time_count(), self.lag());
        confidence_set::p_values(daily, block, self.selection.resamples_or(1000), self.selection.seed)
    }

    /// Each model's CSEP tests, on the units summed over the times.
    pub fn consistency(&self) -> Result<Vec<[Result<consistency::Quantiles, Undefined>; 4]>> {
        let (observed, sums) = (self.observed_by_unit(), self.cell_sums(Score::Poisson)?);
        let (simulations, seed) = (self.selection.resamples_or(1000), self.selection.seed);
        self.each_model(|model, _| {
            Ok(consistency::tests(&sums[model].expected, &observed, simulations, seed, || self.cancel.is_cancelled()))
        })
    }
}
