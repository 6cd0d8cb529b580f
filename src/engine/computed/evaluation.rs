//! One selection, resolved against the study, and the series and sums that follow directly from it.

use std::ops::Deref;
use std::sync::{Arc, OnceLock};

use itertools::Itertools;
use rayon::prelude::*;

use super::{PlaceSums, Scope};
use crate::engine::indexed::{CellSums, Engine, EventCase, Index, Profile, Resolver, Source};
use crate::engine::selected::{SelectedModels, Selection, Times, Units};
use crate::kernels::vector;
use crate::stats::Score;
use crate::study::{Case, Grid};
use crate::support::{Cancel, Error, Result};

/// A [`Scope`] with the forecasts that its models issued.
pub struct Evaluation<'a> {
    scope: Scope<'a>,
    pub(in crate::engine) indexes: Vec<Arc<Index>>,
    pub(super) units: Arc<Units>,
    pub(in crate::engine) profiles: OnceLock<Vec<Profile>>,
    pub(super) is_for_a_picture: bool,
}

impl<'a> Deref for Evaluation<'a> {
    type Target = Scope<'a>;

    fn deref(&self) -> &Scope<'a> {
        &self.scope
    }
}

impl Engine {
    /// Resolves a selection against the study. Results are computed when they are asked of it.
    pub fn evaluate<'a>(&'a self, selection: &'a Selection, cancel: &'a Cancel) -> Result<Evaluation<'a>> {
        self.evaluate_models(selection, SelectedModels::new(self.study(), selection)?, cancel)
    }

    /// Where the selected models share no time, an evaluation of each that has any time of its own.
    pub fn evaluate_apart<'a>(&'a self, selection: &'a Selection, cancel: &'a Cancel) -> Vec<Evaluation<'a>> {
        let Ok(selected_models) = SelectedModels::new(self.study(), selection) else { return Vec::new() };
        if Resolver::new(self, selection, cancel).is_ok() {
            return Vec::new();
        }
        let each_alone = selected_models.chosen.iter().map(|&model| SelectedModels {
            chosen: vec![model],
            reference: 0,
            ..selected_models.clone()
        });
        each_alone.filter_map(|alone| self.evaluate_models(selection, alone, cancel).ok()).collect()
    }

    fn evaluate_models<'a>(
        &'a self,
        selection: &'a Selection,
        selected_models: SelectedModels,
        cancel: &'a Cancel,
    ) -> Result<Evaluation<'a>> {
        let resolver = Resolver::of_models(self, selection, selected_models, cancel)?;
        let selected_models = &resolver.selected_models;
        let filter = selection.cases();
        let sources: Vec<Source> = selected_models.chosen.iter().map(|&model| resolver.source(model)).try_collect()?;
        let roundings = sources.iter().map(|source| source.rounding(self.study(), &resolver.times.selected)).collect();
        let indexes = sources.into_par_iter().map(|source| self.index(source, &filter, cancel));
        let indexes: Vec<Arc<Index>> = indexes.collect::<Result<_>>()?;
        let units = self.units(&filter)?;
        let mut observed = vec![0.0; self.study().windows.len()];
        for case in units.outcomes.cases() {
            observed[case.time as usize] += case.observed;
        }
        let scope = Scope {
            engine: self,
            selection,
            cancel,
            models: selected_models.chosen.iter().map(|&id| selected_models.named(id)).collect(),
            reference: selected_models.reference,
            observed,
            roundings,
            are_simulated: indexes.iter().map(|index| index.forecasts.rests_on_catalogs()).collect(),
            dependent_times: 1,
            times: resolver.times,
        };
        let evaluation = Evaluation { scope, indexes, units, profiles: OnceLock::new(), is_for_a_picture: false };
        evaluation.check_outcomes()?;
        Ok(evaluation)
    }
}

impl Evaluation<'_> {
    /// Lets the ends of a regression's blocks be off by less than a bin, where that is quicker. No statistic changes.
    pub fn for_a_picture(self) -> Self {
        Self { is_for_a_picture: true, ..self }
    }

    fn check_outcomes(&self) -> Result<()> {
        let score = self.applied_score();
        if score.needs_whole_counts() && self.cases().any(|case| case.observed.fract() != 0.0) {
            let title = score.title();
            return Err(Error::new(format!("the {title} score needs whole counts, and some outcomes are fractions"))
                .remedy("use --score poisson or quadratic"));
        }
        Ok(())
    }

    /// The score that does the work of the selected one on this study's forecasts.
    pub(super) fn applied_score(&self) -> Score {
        self.score().applied_to(self.study().quantity)
    }

    /// What is scored: the selected cells, or squares of them.
    pub fn units(&self) -> &Grid {
        &self.units.grid
    }

    /// How many of the selected windows `--disjoint` would leave.
    pub fn disjoint_count(&self) -> usize {
        self.disjoint_times().selected.len()
    }

    pub(super) fn disjoint_times(&self) -> Times {
        self.times.without_overlap(&self.study().windows)
    }

    /// Whether a model is scored by the distribution of its synthetic catalogs.
    pub fn is_empirical(&self, model: usize) -> bool {
        self.indexes[model].scorer(self.applied_score()).is_empirical()
    }

    pub(super) fn each_model<V: Send>(&self, value: impl Fn(usize, &Index) -> Result<V> + Sync) -> Result<Vec<V>> {
        let values = self.indexes.par_iter().enumerate().map(|(model, index)| value(model, index)).collect();
        // Work that stops early when cancelled leaves values that must not be used.
        self.cancel.check().and(values)
    }

    /// The positive outcomes of one of the study's times.
    pub(super) fn outcomes(&self, time: usize) -> &[Case] {
        self.indexes[0].forecasts.outcomes(time)
    }

    /// How many selected cases had an earthquake.
    pub fn active_cases(&self) -> usize {
        self.cases().count()
    }

    /// The selected cases with a positive outcome.
    pub(super) fn cases(&self) -> impl Iterator<Item = &Case> {
        self.times.selected.iter().flat_map(|&time| self.outcomes(time))
    }

    /// The selected cases with a positive outcome, each with a model's forecast.
    pub(super) fn events(&self, index: &Index) -> impl Iterator<Item = EventCase> {
        index.forecasts.selected_events(&self.times)
    }

    /// Each model's `ln x` at each selected case with a positive outcome.
    pub(super) fn log_forecasts(&self) -> Result<Vec<Vec<f64>>> {
        self.each_model(|_, index| Ok(self.events(index).map(|event| event.forecast.ln()).collect()))
    }

    /// Each model's forecasts of each time, summed over the units.
    pub fn expected(&self) -> Vec<Vec<f64>> {
        self.indexes.iter().map(|index| self.each_time(|time| index.forecasts.expected(time))).collect()
    }

    /// Each model's forecasts, summed over the units and the times.
    pub fn total_expected(&self) -> Vec<f64> {
        self.expected().iter().map(|series| vector::sum(series)).collect()
    }

    /// Each model's score of each time, summed over the units.
    pub fn daily(&self, score: Score) -> Result<Vec<Vec<f64>>> {
        self.each_model(|_, index| {
            let daily = index.sums.daily(score, self.cancel)?;
            Ok(self.each_time(|time| daily[time].total.score))
        })
    }

    /// For each model, the number of cases to which it gave no chance, and which so score infinity.
    pub fn impossible_cases(&self, score: Score) -> Result<Vec<usize>> {
        self.each_model(|_, index| {
            let daily = index.sums.daily(score, self.cancel)?;
            let scorer = index.scorer(score);
            let times = self.times.selected.iter().filter(|&&time| daily[time].total.score.is_infinite());
            Ok(times.flat_map(|&time| scorer.exceptions(time)).filter(|case| case.score.is_infinite()).count())
        })
    }

    /// A forecast like 9999 at the time of a model's largest ones. Readers refuse only what no count can be.
    pub fn fill_value(&self, model: usize) -> Option<f64> {
        const FILL_VALUES: [f64; 8] = [999.0, 9999.0, 32767.0, 65535.0, 99999.0, 999_999.0, 9_999_999.0, 1e10];
        let forecasts = &self.indexes[model].forecasts;
        let squares = |time: &&usize| forecasts.moments(**time).squares;
        let time = self.times.selected.iter().max_by(|a, b| squares(a).total_cmp(&squares(b)))?;
        let row = self.study().models.get(self.models[model].id)?.forecast.row(*time)?;
        let mut values = (0..self.study().grid.len()).map(|cell| row.get(cell));
        (squares(&time).sqrt() >= FILL_VALUES[0]).then(|| values.find(|value| FILL_VALUES.contains(value)))?
    }

    /// Whether no forecast is above 1 and no outcome is other than 0 or 1, in a table that has nothing else.
    pub fn could_be_probabilities(&self) -> bool {
        let study = self.study();
        let is_plain_table = study.quakes.is_none() && !self.has_magnitudes() && !self.are_simulated.contains(&true);
        let stays_within_one = |index: &Arc<Index>| {
            let mut reader = index.forecasts.reader();
            let mut doubtful = self.times.selected.iter().filter(|&&time| index.forecasts.moments(time).squares > 1.0);
            doubtful
                .all(|&time| reader.at(time).is_none_or(|row| (0..self.units.len()).all(|unit| row.get(unit) <= 1.0)))
        };
        is_plain_table
            && study.outcomes.cases().iter().all(|case| case.observed == 1.0)
            && self.indexes.iter().all(stays_within_one)
    }

    pub(super) fn place_sums(&self) -> Result<PlaceSums> {
        let (expected, scores) =
            self.cell_sums(self.score())?.into_iter().map(|sums| (sums.expected, sums.score)).unzip();
        Ok(PlaceSums { observed: self.observed_by_unit(), scores, expected: Some(expected) })
    }

    /// The outcomes of each unit, summed over the times.
    pub fn observed_by_unit(&self) -> Vec<f64> {
        let mut observed = vec![0.0; self.units().len()];
        for case in self.cases() {
            observed[case.cell as usize] += case.observed;
        }
        observed
    }

    pub fn cell_sums(&self, score: Score) -> Result<Vec<CellSums>> {
        self.each_model(|_, index| index.sums.cell_sums(score, &self.times, self.cancel))
    }
}
