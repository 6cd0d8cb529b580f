//! From the selected models to the times that they share and the sources of their forecasts.

use std::sync::Arc;

use itertools::Itertools;

use super::derivation::Recipe;
use super::scope::Region;
use super::source::{Source, Transform};
use super::times::Times;
use super::{Aggregation, Cancel, Engine, Roster, Selection};
use crate::stats::{Score, averaging};
use crate::support::Result;

pub struct Resolver<'a> {
    engine: &'a Engine,
    selection: &'a Selection,
    cancel: &'a Cancel,
    pub roster: Roster,
    pub times: Times,
}

impl<'a> Resolver<'a> {
    pub fn new(engine: &'a Engine, selection: &'a Selection, cancel: &'a Cancel) -> Result<Self> {
        let study = &*engine.study;
        let roster = Roster::new(study, selection)?;
        let scope = engine.scope(&selection.region())?;
        let has_forecasts = |time: usize| roster.chosen.iter().all(|&model| roster.has_forecast(study, model, time));
        let times = Times::new(&study.windows, selection, |time| scope.cases(time) > 0, has_forecasts)?;
        Ok(Self { engine, selection, cancel, roster, times })
    }

    fn recipe(&self, model: usize) -> Option<Recipe> {
        Some(self.selection.derived[model.checked_sub(self.engine.study.models.len())?].recipe)
    }

    /// Whether the model's forecasts change with the selected times.
    pub fn is_refitted(&self, model: usize) -> bool {
        self.recipe(model) == Some(Recipe::Recalibrated)
            || self.roster.parents[model].iter().any(|&parent| self.is_refitted(parent))
    }

    pub fn source(&self, model: usize) -> Result<Source> {
        let parents: Vec<Source> =
            self.roster.parents[model].iter().map(|&parent| self.source(parent)).try_collect()?;
        let transformed = |transform: Transform| Source::Transformed(Box::new(parents[0].clone()), transform);
        let source = match self.recipe(model) {
            None => Source::Stored(model),
            Some(Recipe::Scale(factor)) => transformed(Transform::Scale(factor)),
            Some(Recipe::Overconfident { pivot, factor }) => transformed(Transform::Overconfident { pivot, factor }),
            Some(Recipe::Underconfident { pivot, factor }) => transformed(Transform::Underconfident { pivot, factor }),
            Some(Recipe::Recalibrated) => transformed(self.recalibration(&parents[0])?),
            Some(Recipe::Mean) => Source::Mean(parents),
            Some(Recipe::ScoreModelAverage) => {
                let weights = self.averaging_weights(model, &parents)?;
                Source::Weighted(parents, Arc::new(weights))
            }
        };
        Ok(match self.selection.floor {
            Some(floor) => Source::Transformed(Box::new(source), Transform::Floor(floor)),
            None => source,
        })
    }

    /// Fitted to the selected cases, cell by cell.
    fn recalibration(&self, parent: &Source) -> Result<Transform> {
        let region = Region { aggregation: Aggregation::None, ..self.selection.region() };
        let index = self.engine.index(parent.clone(), &region, self.cancel)?;
        let profile = index.profile(Score::Poisson, &self.times, &self.selection.thetas, self.cancel)?;
        Ok(Transform::Recalibrate(Arc::new(profile.regression)))
    }

    /// From the whole region, and only from windows that had closed by each issue time.
    fn averaging_weights(&self, model: usize, members: &[Source]) -> Result<Vec<Vec<f64>>> {
        let study = &*self.engine.study;
        let losses = |member: &Source| {
            self.engine.index(member.clone(), &Region::default(), self.cancel)?.daily(Score::Log, self.cancel)
        };
        let daily: Vec<_> = members.iter().map(losses).try_collect()?;
        let (mut past, mut closed) = (vec![0.0; members.len()], 0);
        let weights_at = |&start| {
            while study.windows.ends.get(closed).is_some_and(|&end| end <= start) {
                if self.roster.has_forecast(study, model, closed) {
                    past.iter_mut().zip(&daily).for_each(|(loss, daily)| *loss += daily[closed].total());
                }
                closed += 1;
            }
            averaging::weights(&past)
        };
        Ok(study.windows.starts.iter().map(weights_at).collect())
    }
}
