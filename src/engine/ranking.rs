//! The best model in a rolling window.

use std::ops::Range;

use itertools::Itertools;
use rayon::prelude::*;

use super::Evaluation;
use crate::stats::diebold_mariano::DmTest;
use crate::stats::vector;
use crate::support::Result;

/// More places than any screen has columns.
const POSITIONS: usize = 400;

/// One position of the rolling window.
pub struct Lead {
    /// Positions among the selected times.
    pub times: Range<usize>,
    /// Each model's mean score.
    pub scores: Vec<f64>,
    pub best: usize,
    pub runner_up: Option<usize>,
    /// Of the runner-up against the best.
    pub test: Option<DmTest>,
}

impl Evaluation<'_> {
    /// The number of times in the rolling window: by default a tenth, but enough for the test.
    pub fn rolling_length(&self) -> usize {
        let default = (self.time_count() / 10).max(self.lag().saturating_add(1).saturating_mul(4));
        self.selection.rolling.map_or(default, |length| length as usize).min(self.time_count())
    }

    pub fn leads(&self) -> Result<Vec<Lead>> {
        let (daily, length) = (self.daily(self.selection.score)?, self.rolling_length());
        let last = self.time_count() - length;
        let count = (last + 1).min(POSITIONS);
        let lead = |position: usize| {
            let start = position * last / (count - 1).max(1);
            let window = |model: usize| &daily[model][start..start + length];
            let scores: Vec<f64> = (0..daily.len()).map(|model| vector::mean(window(model))).collect();
            let order = (0..daily.len()).sorted_by(|&a, &b| scores[a].total_cmp(&scores[b])).collect_vec();
            let (best, runner_up) = (order[0], order.get(1).copied());
            let test = runner_up
                .and_then(|second| DmTest::new(&vector::difference(window(second), window(best)), self.lag()).ok());
            Lead { times: start..start + length, scores, best, runner_up, test }
        };
        Ok((0..count).into_par_iter().map(lead).collect())
    }
}
