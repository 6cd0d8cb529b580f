//! The best model in a rolling window.

use std::ops::Range;

use itertools::Itertools;
use rayon::prelude::*;

use super::Scope;
use super::pairs::ModelPair;
use super::series::ScoreSeries;
use crate::kernels::vector;
use crate::stats::verdict::{DifferenceTest, Level, fluctuation};
use crate::support::Result;

/// The most positions of the window that are computed. No screen has more columns.
const POSITIONS: usize = 400;

pub struct RollingRanking {
    pub leads: Vec<Lead>,
    /// The level of each window: lower than the user's, since there are so many.
    pub level: Level,
}

/// One position of the rolling window.
pub struct Lead {
    /// Positions among the selected times.
    pub times: Range<usize>,
    /// Each model's mean score.
    pub scores: Vec<f64>,
    /// `None` if the best score is shared.
    pub leader: Option<usize>,
    pub runner_up: Option<usize>,
    /// Of the runner-up against the leader.
    pub test: Option<DifferenceTest>,
    pub windows_with_earthquakes: usize,
}

impl Scope<'_> {
    /// The number of times in the rolling window: by default a tenth, but enough for the test.
    fn rolling_length(&self) -> usize {
        let default = (self.time_count() / 10).max(self.lag().saturating_add(1).saturating_mul(4));
        self.selection.rolling.map_or(default, |length| length as usize).min(self.time_count())
    }

    pub fn rolling_ranking(&self, series: &ScoreSeries) -> Result<RollingRanking> {
        let length = self.rolling_length();
        let last_start = self.time_count() - length;
        let count = (last_start + 1).min(POSITIONS);
        let starts = (0..count).into_par_iter().map(|position| position * last_start / (count - 1).max(1));
        let leads = starts.map(|start| self.cancel.check().map(|()| self.lead(series, start..start + length)));
        let level = fluctuation::level_of_each(self.selection.level(), last_start as f64 / length as f64);
        Ok(RollingRanking { leads: leads.collect::<Result<_>>()?, level })
    }

    fn lead(&self, series: &ScoreSeries, times: Range<usize>) -> Lead {
        let scores = series.daily.iter().map(|daily| vector::mean(&daily[times.clone()])).collect_vec();
        let order = (0..scores.len()).sorted_by(|&a, &b| scores[a].total_cmp(&scores[b])).collect_vec();
        let evidence = self.evidence(&self.times, &self.times.selected[times.clone()]);
        let windows_with_earthquakes = evidence.windows_with_earthquakes;
        let mut lead =
            Lead { times, scores, leader: Some(order[0]), runner_up: None, test: None, windows_with_earthquakes };
        if let Some(&second) = order.get(1) {
            let differences =
                series.differences_during(ModelPair { model: second, versus: order[0] }, lead.times.clone());
            if differences.is_tie() {
                lead.leader = None;
            } else {
                lead.runner_up = Some(second);
                lead.test = DifferenceTest::new(&differences, evidence).ok();
            }
        }
        lead
    }
}
