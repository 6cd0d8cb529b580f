//! A column of numbers in the score table.

use crate::engine::ScoreSeries;
use crate::views::page::{InkedText, number};

pub struct ScoreColumn {
    pub heading: String,
    pub meaning: &'static str,
    /// For each model.
    pub values: Vec<f64>,
    /// The models that earn a star.
    best: Vec<usize>,
}

impl ScoreColumn {
    pub fn plain(heading: &str, meaning: &'static str, values: &[f64]) -> Self {
        Self { heading: heading.into(), meaning, values: values.to_vec(), best: Vec::new() }
    }

    /// A column whose least value is the best.
    pub fn penalty(heading: &str, meaning: &'static str, series: &ScoreSeries) -> Self {
        let best = (0..series.means.len()).filter(|&model| series.is_best(model)).collect();
        Self { best, ..Self::plain(heading, meaning, &series.means) }
    }

    pub fn cells(&self, order: &[usize]) -> Vec<InkedText> {
        let texts = number::column(&self.values);
        let mut cells = Vec::new();
        for &model in order {
            let is_best = self.best.contains(&model);
            let star = if is_best { "*" } else { "" };
            cells.push(InkedText::from(format!("{star}{}", texts[model])).strong(is_best));
        }
        cells
    }
}
