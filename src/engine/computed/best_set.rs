//! Which models could be the best: the Model Confidence Set, held to the rule for "significant".

use super::evaluation::Evaluation;
use super::pairs::ModelPair;
use super::series::ScoreSeries;
use crate::stats::{Undefined, confidence_set};

#[derive(Debug, Clone, Copy)]
pub struct Membership {
    /// That of the Model Confidence Set.
    pub p: f64,
    pub is_included: bool,
}

impl Evaluation<'_> {
    /// A model is out if the set's p says so, and its score is infinite or another is significantly better.
    pub fn confidence_set(&self, series: &ScoreSeries) -> Result<Vec<Membership>, Undefined> {
        let level = self.selection.level();
        let run_length = confidence_set::run_length(self.time_count(), self.lag());
        let resamples = self.selection.resamples_or(1000);
        let p_values =
            confidence_set::p_values(&with_twins_made_equal(series), run_length, resamples, self.selection.seed)?;
        let memberships = p_values.into_iter().enumerate().map(|(model, p)| {
            // More synthetic catalogs might have reached every earthquake.
            let is_refuted = series.means[model].is_infinite() && !self.rests_on_catalogs(model);
            let is_out = p <= level.chance() && (is_refuted || self.is_beaten(series, model));
            Membership { p, is_included: !is_out }
        });
        Ok(memberships.collect())
    }

    fn is_beaten(&self, series: &ScoreSeries, model: usize) -> bool {
        let better = (0..series.means.len()).filter(|&other| series.means[other] < series.means[model]);
        let mut tests = better.filter_map(|versus| series.test(ModelPair { model, versus }).ok());
        tests.any(|test| test.is_significant(self.selection.level()))
    }
}

/// The bootstrap would take the rounding between two equal models for a steady difference.
fn with_twins_made_equal(series: &ScoreSeries) -> Vec<Vec<f64>> {
    let mut daily: Vec<Vec<f64>> = Vec::new();
    for (model, own) in series.daily.iter().enumerate() {
        let mut earlier = (0..model).map(|versus| ModelPair { model, versus });
        let twin = earlier.find(|&pair| series.is_tie(pair) && series.differences(pair).are_only_rounding());
        daily.push(twin.map_or(own, |pair| &daily[pair.versus]).clone());
    }
    daily
}
