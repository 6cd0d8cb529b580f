//! Results that judge one model at a time, and so need no second model.

use rayon::prelude::*;

use super::content::Basis;
use super::small_print;
use crate::engine::{Evaluation, NamedModel};
use crate::support::Result;
use crate::support::text::{counted, grouped};
use crate::views::page::{InkedText, TextTable, Viewpoint};

pub struct PerModel<T> {
    /// In the order of the selection.
    pub results: Vec<ModelResult<T>>,
    /// Positions in `results`, with the best model first where the models can be compared.
    pub ranking: Vec<usize>,
    /// On which windows the models were judged, if not on all that are selected.
    pub notes: Vec<String>,
    /// Such as `12 windows`.
    pub windows: String,
}

pub struct ModelResult<T> {
    pub model: NamedModel,
    pub result: T,
}

impl<T: Send> PerModel<T> {
    /// On the times that the models share, or on each model's own if they share none.
    pub fn new(basis: &Basis, judge: impl Fn(&Evaluation, usize) -> Result<T> + Sync) -> Result<Self> {
        let judge_all = |evaluation: &Evaluation| -> Result<Vec<ModelResult<T>>> {
            let models = evaluation.models.par_iter().cloned().enumerate();
            models.map(|(position, model)| Ok(ModelResult { model, result: judge(evaluation, position)? })).collect()
        };
        if basis.apart.is_empty() {
            let evaluation = basis.evaluation()?;
            return Ok(Self {
                results: judge_all(evaluation)?,
                ranking: basis.standings()?.ranking.clone(),
                notes: Vec::from_iter(small_print::only_disjoint_windows(evaluation)),
                windows: counted(evaluation.disjoint_count(), "window"),
            });
        }
        let mut results = Vec::new();
        let mut counts = Vec::new();
        for evaluation in &basis.apart {
            results.extend(judge_all(evaluation)?);
            counts.push(format!("{} on {}", evaluation.models[0].name, grouped(evaluation.disjoint_count())));
        }
        let note = format!(
            "The models share no issue time, so each that has windows of its own is tested on those: {}.",
            counts.join(", ")
        );
        let windows = "each model's own windows".into();
        Ok(Self { ranking: (0..results.len()).collect(), results, notes: vec![note], windows })
    }
}

impl<T> PerModel<T> {
    pub fn ranked(&self) -> impl Iterator<Item = &ModelResult<T>> {
        self.ranking.iter().map(|&position| &self.results[position])
    }

    /// The model in front: the user's choice, or else the best.
    pub fn focus(&self, viewpoint: &Viewpoint) -> &ModelResult<T> {
        let chosen = self.results.iter().find(|own| Some(own.model.id) == viewpoint.focus);
        chosen.unwrap_or(&self.results[self.ranking[0]])
    }

    /// A row for each model by rank, to add columns to.
    pub fn text_table(&self) -> TextTable {
        TextTable::new(["Model"], self.ranked().map(|own| vec![InkedText::label(&own.model)]).collect())
    }
}
