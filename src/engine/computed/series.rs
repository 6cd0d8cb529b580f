//! Each model's score at each selected time, and the tests of their differences.

use std::ops::Range;

use super::evaluation::Evaluation;
use super::pairs::{ModelPair, Pairs};
use crate::stats::verdict::rounding::{Differences, OF_SUMS};
use crate::stats::verdict::{Evidence, PairTest};
use crate::stats::{Score, Undefined, vector};
use crate::study::Time;
use crate::support::Result;

pub struct ScoreSeries {
    /// By model and then by time.
    pub daily: Vec<Vec<f64>>,
    /// Each model's mean over the times.
    pub means: Vec<f64>,
    pub evidence: Evidence,
    /// How far rounding could have moved each score.
    slack: Vec<Vec<f64>>,
    mean_slack: Vec<f64>,
}

impl ScoreSeries {
    pub fn differences(&self, pair: ModelPair) -> Differences {
        self.differences_during(pair, 0..self.daily[0].len())
    }

    pub(super) fn differences_during(&self, pair: ModelPair, times: Range<usize>) -> Differences {
        let mut slack = self.slack[pair.model][times.clone()].to_vec();
        vector::add_scaled(&self.slack[pair.versus][times.clone()], 1.0, &mut slack);
        let values = vector::difference(&self.daily[pair.model][times.clone()], &self.daily[pair.versus][times]);
        Differences { values, slack }
    }

    pub fn test(&self, pair: ModelPair) -> Result<PairTest, Undefined> {
        PairTest::new(&self.differences(pair), self.evidence)
    }

    pub fn all_tests(&self) -> Pairs<PairTest> {
        Pairs::mirrored(self.daily.len(), |pair| self.test(pair), PairTest::reversed)
    }

    /// Whether the two mean scores are the same but for rounding.
    pub fn is_tie(&self, pair: ModelPair) -> bool {
        let difference = self.means[pair.model] - self.means[pair.versus];
        let slack = self.mean_slack[pair.model] + self.mean_slack[pair.versus];
        difference.is_nan() || (difference.is_finite() && difference.abs() <= slack)
    }

    /// Whether no model has a lower mean score, but for rounding. An infinite score is never the best.
    pub fn is_best(&self, model: usize) -> bool {
        let own = self.means[model];
        own.is_finite()
            && (0..self.means.len()).all(|versus| own <= self.means[versus] || self.is_tie(ModelPair { model, versus }))
    }
}

impl Evaluation<'_> {
    /// Of the scores summed over the units.
    pub fn series(&self, score: Score) -> Result<ScoreSeries> {
        let sensitivities = self.each_model(|_, index| {
            let daily = index.sums.daily(score, self.cancel)?;
            Ok(self.each_time(|time| daily[time].sensitivity))
        })?;
        Ok(self.series_of(self.daily(score)?, sensitivities))
    }

    /// Of the selected score for the region as a whole.
    pub fn number_series(&self) -> Result<ScoreSeries> {
        let score = self.selection.score;
        let observed = self.observed();
        let daily = self.each_model(|_, index| {
            let scorer = index.scorer(score);
            Ok(self.times.selected.iter().zip(&observed).map(|(&time, &y)| scorer.number_score(time, y)).collect())
        })?;
        let expected = self.expected();
        let sensitivities = self.each_model(|model, _| {
            Ok(expected[model].iter().zip(&observed).map(|(&x, &y)| score.sensitivity(x, y)).collect())
        })?;
        Ok(self.series_of(daily, sensitivities))
    }

    /// A sensitivity is the change of a score for each relative change of the forecasts.
    pub(super) fn series_of(&self, daily: Vec<Vec<f64>>, sensitivities: Vec<Vec<f64>>) -> ScoreSeries {
        let mut slack = sensitivities;
        for (slack, scores, rounding) in itertools::izip!(&mut slack, &daily, &self.roundings) {
            for (slack, score) in slack.iter_mut().zip(scores) {
                *slack = *slack * rounding + OF_SUMS * score.abs();
            }
        }
        ScoreSeries {
            means: daily.iter().map(|series| vector::mean(series)).collect(),
            mean_slack: slack.iter().map(|series| vector::mean(series)).collect(),
            evidence: self.evidence(0..self.time_count()),
            daily,
            slack,
        }
    }

    /// What a stretch of the selected times gives the tests to go on.
    pub(super) fn evidence(&self, positions: Range<usize>) -> Evidence {
        let windows = &self.study().windows;
        let mut shaken_windows = 0;
        let mut free_from = Time(i64::MIN);
        for &time in &self.times.selected[positions] {
            if windows.starts[time] >= free_from && !self.outcomes(time).is_empty() {
                shaken_windows += 1;
                free_from = windows.ends[time];
            }
        }
        Evidence { lag: self.lag(), overlap: self.overlap(), shaken_windows }
    }
}
