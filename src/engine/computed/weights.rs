//! The weights of the selected ensembles.

use super::evaluation::Evaluation;
use crate::engine::selected::{NamedModel, SelectedModels};
use crate::support::Result;

pub struct EnsembleWeights {
    /// A position among the selected models.
    pub model: usize,
    pub members: Vec<NamedModel>,
    /// By selected time, and then by member.
    pub weights: Vec<Vec<f64>>,
}

impl Evaluation<'_> {
    /// For each selected model that learns its weights.
    pub fn ensemble_weights(&self) -> Result<Vec<EnsembleWeights>> {
        let selected_models = SelectedModels::new(self.study(), self.selection)?;
        let mut ensembles = Vec::new();
        for (model, index) in self.indexes.iter().enumerate() {
            if let Some(weights) = index.forecasts.source.weights() {
                let members = selected_models.parents[self.models[model].id]
                    .iter()
                    .map(|&id| selected_models.named(id))
                    .collect();
                ensembles.push(EnsembleWeights {
                    model,
                    members,
                    weights: self.each_time(|time| weights[time].clone()),
                });
            }
        }
        Ok(ensembles)
    }
}
