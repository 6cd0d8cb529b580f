//! The best model in a rolling window.

use std::ops::Range;

use itertools::Itertools;
use rayon::prelude::*;

use super::evaluation::Evaluation;
use crate::stats::diebold_mariano::DmTest;
use crate::stats::vector;
use crate::support::Result;

/// The most positions of the window that are computed. No screen has more columns.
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

impl Lead {
    fn new(daily: &[Vec<f64>], times: Range<usize>, lag: usize) -> Self {
        let in_window: Vec<&[f64]> = daily.iter().map(|series| &series[times.clone()]).collect();
        let scores: Vec<f64> = in_window.iter().map(|series| vector::mean(series)).collect();
        let order = (0..daily.len()).sorted_by(|&a, &b| scores[a].total_cmp(&scores[b])).collect_vec();
        let best = order[0];
        let runner_up = order.get(1).copied();
        let test =
            runner_up.and_then(|second| DmTest::new(&vector::difference(in_window[second], in_window[best]), lag).ok());
        Self { times, scores, best, runner_up, test }
    }
}

impl Evaluation<'_> {
    /// The number of times in the rolling window: by default a tenth, but enough for the test.
    pub fn rolling_length(&self) -> usize {
        let default = (self.time_count() / 10).max(self.lag().saturating_add(1).saturating_mul(4));
        self.selection.rolling.map_or(default, |length| length as usize).min(self.time_count())
    }

    pub fn leads(&self) -> Result<Vec<Lead>> {
        let daily = self.daily(self.selection.score)?;
        let length = self.rolling_length();
        let last_start = self.time_count() - length;
        let count = (last_start + 1).min(POSITIONS);
        let lag = self.lag();
        let starts = (0..count).into_par_iter().map(|position| position * last_start / (count - 1).max(1));
        Ok(starts.map(|start| Lead::new(&daily, start..start + length, lag)).collect())
    }
}
