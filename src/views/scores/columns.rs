//! Which columns the score table has, and what each means.

use itertools::Itertools;

use super::ScoresView;
use super::column::ScoreColumn;
use crate::stats::Score;

impl ScoresView {
    pub(super) fn columns(&self) -> Vec<ScoreColumn> {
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

    pub(super) fn difference_column(&self) -> ScoreColumn {
        let differences = self.set.estimates.iter().map(|estimate| estimate.difference).collect_vec();
        ScoreColumn::plain("Diff", "the chosen score minus the reference's; positive is worse", &differences)
    }

    pub(super) fn igpe_column(&self) -> ScoreColumn {
        let igpe = self.standings.each().map(|model| self.igpe(model)).collect_vec();
        ScoreColumn::plain("IGPE", "the reference's information gain per earthquake; positive is worse", &igpe)
    }

    pub(super) fn expected_column(&self) -> ScoreColumn {
        let meaning = if self.standings.has_overlap() {
            "earthquakes forecast; compare it with the count over overlapping windows"
        } else {
            "earthquakes forecast, summed over windows and cells"
        };
        ScoreColumn::plain("Expected", meaning, &self.expected)
    }

    /// The chosen score comes first, so that the table opens ranked by it.
    pub(super) fn score_columns(&self) -> Vec<ScoreColumn> {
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
