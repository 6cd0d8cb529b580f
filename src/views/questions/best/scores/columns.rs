//! Which columns the score table has, and what each means.

use itertools::Itertools;

use super::ScoresView;
use crate::engine::ScoreSeries;
use crate::stats::Score;
use crate::views::page::{InkedText, number};

impl ScoresView {
    pub fn columns(&self) -> Vec<ScoreColumn> {
        let mut columns = self.score_columns();
        columns.extend([
            ScoreColumn::penalty(
                "Number",
                "the chosen score of the regional totals, which ignores where",
                &self.number,
            ),
            self.difference_column(),
            ScoreColumn::plain(
                "IG",
                "the reference's information gain over this model; positive is worse",
                &self.gains,
            ),
            self.igpe_column(),
            self.expected_column(),
        ]);
        columns
    }

    pub fn difference_column(&self) -> ScoreColumn {
        let differences = self.set.estimates.iter().map(|estimate| estimate.difference).collect_vec();
        ScoreColumn::plain("Diff", "the chosen score minus the reference's; positive is worse", &differences)
    }

    pub fn igpe_column(&self) -> ScoreColumn {
        let igpe = self.standings.each().map(|model| self.igpe(model)).collect_vec();
        ScoreColumn::plain("IGPE", "the reference's information gain per earthquake; positive is worse", &igpe)
    }

    pub fn expected_column(&self) -> ScoreColumn {
        let meaning = if self.standings.has_overlap() {
            "earthquakes forecast; compare it with the count over overlapping windows"
        } else {
            "earthquakes forecast, summed over windows and cells"
        };
        ScoreColumn::plain("Expected", meaning, &self.expected)
    }

    /// The chosen score comes first, so that the table opens ranked by it.
    pub fn score_columns(&self) -> Vec<ScoreColumn> {
        let poisson =
            ScoreColumn::penalty("Poisson", "x - y ln x, summed over cells and averaged over times", &self.poisson);
        let quadratic =
            ScoreColumn::penalty("Quadratic", "(x - y)^2, summed over cells and averaged over times", &self.quadratic);
        match self.standings.score {
            Score::Poisson => vec![poisson, quadratic],
            Score::Quadratic => vec![quadratic, poisson],
            other => {
                let meaning = "summed over cells and averaged over times";
                vec![ScoreColumn::penalty(&other.to_string(), meaning, &self.standings.series), poisson, quadratic]
            }
        }
    }
}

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
