//! From the selected models to the times that they share and the sources of their forecasts.

use std::sync::Arc;

use itertools::Itertools;

use super::ensembles::Ensemble;
use super::index::{Engine, EnsembleKey};
use super::source::{Source, Transform};
use super::stored::StoredModel;
use crate::engine::selected::{
    Aggregation, CaseFilter, Recipe, SelectedModels, Selection, Times, Weighting, threshold,
};
use crate::stats::Score;
use crate::study::Quantity;
use crate::support::{Cancel, Result};

impl Engine {
    /// Indexes the whole period and every model, so that later windows and toggles find their sums ready.
    pub fn prepare(&self, selection: &Selection, cancel: &Cancel) -> Result<()> {
        if self.study().quantity == Quantity::Likelihoods {
            return Ok(());
        }
        let whole = selection.over_all_times();
        self.index_ahead(&whole, cancel)?;
        // A higher threshold and squares of cells are the slowest steps that one key can ask for.
        if let Some(edge) = self.next_threshold(&whole) {
            self.index_ahead(&Selection { from_magnitude: Some(edge), ..whole.clone() }, cancel)?;
        }
        for aggregation in Aggregation::steps(&self.study().grid) {
            if ![Aggregation::None, whole.aggregation].contains(&aggregation) {
                self.index_ahead(&Selection { aggregation, ..whole.clone() }, cancel)?;
            }
        }
        Ok(())
    }

    fn next_threshold(&self, selection: &Selection) -> Option<f64> {
        let selected_models = SelectedModels::new(self.study(), selection).ok()?;
        threshold::next_threshold(
            &threshold::thresholds(self.study(), &selected_models).ok()?,
            selection.from_magnitude,
        )
    }

    fn index_ahead(&self, whole: &Selection, cancel: &Cancel) -> Result<()> {
        let resolver = Resolver::new(self, whole, cancel)?;
        let score = whole.score_for(self.study()).applied_to(self.study().quantity);
        let chosen = &resolver.selected_models.chosen;
        let others = (0..resolver.selected_models.names.len()).filter(|model| !chosen.contains(model));
        for model in chosen.iter().copied().chain(others) {
            if resolver.is_refitted(model) {
                continue;
            }
            // A model that is off may lack the bins for the threshold.
            let Ok(source) = resolver.source(model) else { continue };
            let index = self.index(source, &whole.cases(), cancel)?;
            index.sums.daily(Score::Poisson, cancel)?;
            index.sums.daily(score, cancel)?;
            index.sums.cell_sums(score, &resolver.times, cancel)?;
            index.profiler.prepare(&resolver.times, &whole.thetas, cancel)?;
        }
        cancel.check()
    }
}

pub struct Resolver<'a> {
    engine: &'a Engine,
    selection: &'a Selection,
    cancel: &'a Cancel,
    pub selected_models: SelectedModels,
    pub times: Times,
}

impl<'a> Resolver<'a> {
    pub fn new(engine: &'a Engine, selection: &'a Selection, cancel: &'a Cancel) -> Result<Self> {
        Self::of_models(engine, selection, SelectedModels::new(engine.study(), selection)?, cancel)
    }

    /// With these models in place of the selection's.
    pub fn of_models(
        engine: &'a Engine,
        selection: &'a Selection,
        selected_models: SelectedModels,
        cancel: &'a Cancel,
    ) -> Result<Self> {
        let study = engine.study();
        let units = engine.units(&selection.cases())?;
        let times = Times::new(
            &study.windows,
            selection,
            |time| units.cases(time) > 0,
            |time| selected_models.is_shared(study, time),
        )?;
        Ok(Self { engine, selection, cancel, selected_models, times })
    }

    fn recipe(&self, model: usize) -> Option<Recipe> {
        let position = model.checked_sub(self.engine.study().models.len())?;
        Some(self.selection.derived[position].recipe)
    }

    /// Whether the model's forecasts change with the selected times.
    fn is_refitted(&self, model: usize) -> bool {
        self.recipe(model) == Some(Recipe::Recalibrated)
            || self.selected_models.parents[model].iter().any(|&parent| self.is_refitted(parent))
    }

    pub fn source(&self, model: usize) -> Result<Source> {
        let parents: Vec<Source> =
            self.selected_models.parents[model].iter().map(|&parent| self.source(parent)).try_collect()?;
        let source = match self.recipe(model) {
            None => self.stored(model)?,
            Some(Recipe::Scale(factor)) => parents[0].transformed(Transform::Scale(factor)),
            Some(Recipe::Overconfident { pivot, factor }) => {
                parents[0].transformed(Transform::Overconfident { pivot, factor })
            }
            Some(Recipe::Underconfident { pivot, factor }) => {
                parents[0].transformed(Transform::Underconfident { pivot, factor })
            }
            Some(Recipe::Recalibrated) => parents[0].transformed(self.recalibration(&parents[0])?),
            Some(Recipe::Mean) => Source::Mean(parents),
            Some(Recipe::Ensemble(weighting)) => {
                let weights = self.weights(model, EnsembleKey { weighting, members: parents.clone() })?;
                Source::Weighted(parents, weights)
            }
        };
        let source = match self.selection.floor {
            Some(floor) => source.transformed(Transform::Floor(floor)),
            None => source,
        };
        let is_changed_chance =
            self.engine.study().quantity == Quantity::Probabilities && !matches!(source, Source::Stored(_));
        Ok(if is_changed_chance { source.transformed(Transform::AtMostOne) } else { source })
    }

    /// Fitted to the selected cases, cell by cell.
    fn recalibration(&self, parent: &Source) -> Result<Transform> {
        let filter = CaseFilter { aggregation: Aggregation::None, ..self.selection.cases() };
        let index = self.engine.index(parent.clone(), &filter, self.cancel)?;
        let profile = index.profiler.profile(Score::Poisson, &self.times, &self.selection.thetas, self.cancel)?;
        Ok(Transform::Recalibrate(Arc::new(profile.regression)))
    }

    fn stored(&self, model: usize) -> Result<Source> {
        let study = self.engine.study();
        let first_bin = threshold::first_bin(study, &study.models[model], self.selection.from_magnitude)?;
        let is_fair = self.selection.fair && study.models[model].simulations.is_some();
        Ok(Source::Stored(StoredModel { model, first_bin, is_fair }))
    }

    fn weights(&self, model: usize, key: EnsembleKey) -> Result<Arc<Vec<Vec<f64>>>> {
        self.engine.weights.get_or_make(&key, || {
            let study = self.engine.study();
            let everywhere = CaseFilter { from_magnitude: self.selection.from_magnitude, ..CaseFilter::default() };
            let members = key.members.iter().map(|member| self.engine.index(member.clone(), &everywhere, self.cancel));
            let ensemble = Ensemble {
                members: members.try_collect()?,
                windows: &study.windows,
                is_complete: (0..study.windows.len())
                    .map(|time| self.selected_models.has_forecast(study, model, time))
                    .collect(),
                cancel: self.cancel,
            };
            match key.weighting {
                Weighting::ByScores => ensemble.averaging_weights(),
                Weighting::ByRegression => ensemble.regression_weights(),
            }
        })
    }
}
