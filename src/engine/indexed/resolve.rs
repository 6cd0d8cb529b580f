//! From the selected models to the times that they share and the sources of their forecasts.

use std::sync::Arc;

use itertools::Itertools;

use super::index::Engine;
use super::source::{Source, Transform};
use crate::engine::cancel::Cancel;
use crate::engine::selected::{Aggregation, PlaceFilter, Recipe, Roster, Selection, Times};
use crate::stats::{Score, averaging};
use crate::support::Result;

impl Engine {
    /// Indexes the whole period and every model, so that later windows and toggles find their sums ready.
    pub fn prepare(&self, selection: &Selection, cancel: &Cancel) -> Result<()> {
        let whole = selection.over_all_times();
        let resolver = Resolver::new(self, &whole, cancel)?;
        let chosen = &resolver.roster.chosen;
        let others = (0..resolver.roster.names.len()).filter(|model| !chosen.contains(model));
        for model in chosen.iter().copied().chain(others) {
            if resolver.is_refitted(model) {
                continue;
            }
            let index = self.index(resolver.source(model)?, &whole.places(), cancel)?;
            index.sums.daily(Score::Poisson, cancel)?;
            index.sums.daily(whole.score, cancel)?;
            index.sums.cell_sums(whole.score, &resolver.times, cancel)?;
            index.profiler.prepare(&resolver.times, &whole.thetas, cancel)?;
        }
        Ok(())
    }
}

pub struct Resolver<'a> {
    engine: &'a Engine,
    selection: &'a Selection,
    cancel: &'a Cancel,
    pub roster: Roster,
    pub times: Times,
}

impl<'a> Resolver<'a> {
    pub fn new(engine: &'a Engine, selection: &'a Selection, cancel: &'a Cancel) -> Result<Self> {
        let study = engine.study();
        let roster = Roster::new(study, selection)?;
        let units = engine.units(&selection.places())?;
        let times = Times::new(
            &study.windows,
            selection,
            |time| units.cases(time) > 0,
            |time| roster.chosen.iter().all(|&model| roster.has_forecast(study, model, time)),
        )?;
        Ok(Self { engine, selection, cancel, roster, times })
    }

    fn recipe(&self, model: usize) -> Option<Recipe> {
        let position = model.checked_sub(self.engine.study().models.len())?;
        Some(self.selection.derived[position].recipe)
    }

    /// Whether the model's forecasts change with the selected times.
    fn is_refitted(&self, model: usize) -> bool {
        self.recipe(model) == Some(Recipe::Recalibrated)
            || self.roster.parents[model].iter().any(|&parent| self.is_refitted(parent))
    }

    pub fn source(&self, model: usize) -> Result<Source> {
        let parents: Vec<Source> =
            self.roster.parents[model].iter().map(|&parent| self.source(parent)).try_collect()?;
        let source = match self.recipe(model) {
            None => Source::Stored(model),
            Some(Recipe::Scale(factor)) => parents[0].transformed(Transform::Scale(factor)),
            Some(Recipe::Overconfident { pivot, factor }) => {
                parents[0].transformed(Transform::Overconfident { pivot, factor })
            }
            Some(Recipe::Underconfident { pivot, factor }) => {
                parents[0].transformed(Transform::Underconfident { pivot, factor })
            }
            Some(Recipe::Recalibrated) => parents[0].transformed(self.recalibration(&parents[0])?),
            Some(Recipe::Mean) => Source::Mean(parents),
            Some(Recipe::ScoreModelAverage) => {
                let weights = self.averaging_weights(model, &parents)?;
                Source::Weighted(parents, Arc::new(weights))
            }
        };
        Ok(match self.selection.floor {
            Some(floor) => source.transformed(Transform::Floor(floor)),
            None => source,
        })
    }

    /// Fitted to the selected cases, cell by cell.
    fn recalibration(&self, parent: &Source) -> Result<Transform> {
        let places = PlaceFilter { aggregation: Aggregation::None, ..self.selection.places() };
        let index = self.engine.index(parent.clone(), &places, self.cancel)?;
        let profile = index.profiler.profile(Score::Poisson, &self.times, &self.selection.thetas, self.cancel)?;
        Ok(Transform::Recalibrate(Arc::new(profile.regression)))
    }

    /// From the whole region, and only from windows that had closed by each issue time.
    fn averaging_weights(&self, model: usize, members: &[Source]) -> Result<Vec<Vec<f64>>> {
        let study = self.engine.study();
        let mut daily_losses = Vec::new();
        for member in members {
            let index = self.engine.index(member.clone(), &PlaceFilter::default(), self.cancel)?;
            daily_losses.push(index.sums.daily(Score::Log, self.cancel)?);
        }
        let mut past_losses = vec![0.0; members.len()];
        let mut closed = 0;
        let mut weights = Vec::new();
        for &start in &study.windows.starts {
            while study.windows.ends.get(closed).is_some_and(|&end| end <= start) {
                if self.roster.has_forecast(study, model, closed) {
                    for (loss, daily) in past_losses.iter_mut().zip(&daily_losses) {
                        *loss += daily[closed].total();
                    }
                }
                closed += 1;
            }
            weights.push(averaging::weights(&past_losses));
        }
        Ok(weights)
    }
}
