//! The columns of the score table on screen, each with its meaning.

use itertools::Itertools;

use super::ScoresView;
use crate::engine::ScoreSeries;
use crate::stats::Score;
use crate::study::Quantity;
use crate::views::framework::standings::Standings;
use crate::views::page::{InkedText, number};

const AVERAGED: &str = "summed over cells and averaged over times";

impl ScoresView {
    pub(super) fn columns(&self) -> Vec<ScoreColumn> {
        let standings = &self.standings;
        let mut columns = self.score_columns();
        let number_meaning = match standings.quantity {
            Quantity::Probabilities => {
                "a score of how many cells had earthquakes: the Poisson score in place of the binary"
            }
            Quantity::ExpectedCounts | Quantity::Likelihoods => {
                "the chosen score of the regional totals, which ignores where"
            }
        };
        columns.extend(self.of_forecasts.iter().map(|own| ScoreColumn::penalty("Number", number_meaning, &own.number)));
        columns.extend([
            self.difference_column(),
            ScoreColumn::plain(
                "Ref's IG",
                "the reference's information gain over this model; positive is worse",
                &self.gains,
            ),
            self.igpe_column(),
        ]);
        let igpa: Option<Vec<f64>> = standings.each().map(|model| self.igpa(model)).collect();
        if let Some(igpa) = igpa.filter(|_| standings.quantity == Quantity::ExpectedCounts) {
            let meaning = "the reference's binary information gain for each case with an earthquake; positive is worse";
            columns.push(ScoreColumn::plain("Ref's IGPA", meaning, &igpa));
        }
        columns.extend(self.expected_column());
        columns
    }

    pub(super) fn difference_column(&self) -> ScoreColumn {
        let differences = self.estimates.iter().map(|estimate| estimate.difference).collect_vec();
        ScoreColumn::plain("Diff", "the chosen score minus the reference's; positive is worse", &differences)
    }

    pub(super) fn igpe_column(&self) -> ScoreColumn {
        let igpe = self.standings.each().map(|model| self.igpe(model)).collect_vec();
        ScoreColumn::plain("Ref's IGPE", "the reference's information gain per earthquake; positive is worse", &igpe)
    }

    pub(super) fn expected_column(&self) -> Option<ScoreColumn> {
        let meaning = if self.standings.quantity == Quantity::Probabilities {
            "the sum of the probabilities: how many cases with an earthquake were expected"
        } else if self.standings.has_overlap() {
            "earthquakes forecast; compare it with the count over overlapping windows"
        } else {
            "earthquakes forecast, summed over windows and cells"
        };
        Some(ScoreColumn::plain("Expected", meaning, &self.of_forecasts.as_ref()?.expected))
    }

    /// The chosen score comes first, so that the table opens ranked by it.
    pub(super) fn score_columns(&self) -> Vec<ScoreColumn> {
        let Standings { score, series, quantity, .. } = &*self.standings;
        let Some(own) = &self.of_forecasts else {
            return vec![ScoreColumn::penalty(
                "Score",
                "minus the sum of a window's log-likelihoods, averaged over windows",
                series,
            )];
        };
        let chosen = ScoreColumn::penalty(&score.to_string(), AVERAGED, series);
        let poisson =
            ScoreColumn::penalty("Poisson", "x - y ln x, summed over cells and averaged over times", &own.poisson);
        let heading = if *quantity == Quantity::Probabilities { "Brier" } else { "Quadratic" };
        let quadratic =
            ScoreColumn::penalty(heading, "(x - y)^2, summed over cells and averaged over times", &own.quadratic);
        match score.applied_to(*quantity) {
            Score::Poisson => vec![poisson, quadratic],
            Score::Quadratic => vec![quadratic, poisson],
            Score::Bernoulli => vec![chosen, quadratic],
            _ => vec![chosen, poisson, quadratic],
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
