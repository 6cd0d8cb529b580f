//! Each model's score at each selected time, and the tests of their differences.

use std::ops::Range;

use itertools::Itertools;

use super::Scope;
use super::evaluation::Evaluation;
use super::pairs::{ModelPair, Pairs};
use crate::engine::indexed::TimeScore;
use crate::engine::selected::Times;
use crate::kernels::vector;
use crate::stats::verdict::rounding::OF_SUMS;
use crate::stats::verdict::{DifferenceTest, Differences, Evidence};
use crate::stats::{Interval, Score, Undefined, confidence_set};
use crate::study::Time;
use crate::support::Result;

pub struct ScoreSeries {
    /// By model and then by time.
    pub daily: Vec<Vec<f64>>,
    /// Each model's mean over the times.
    pub means: Vec<f64>,
    pub evidence: Evidence,
    details: Vec<SeriesDetails>,
}

/// The other fields of one model's [`TimeScore`]s, each by time.
struct SeriesDetails {
    of_earthquakes: Vec<f64>,
    catalog_costs: Vec<f64>,
    /// How far rounding could have moved each score.
    slack: Vec<f64>,
    mean_slack: f64,
}

impl SeriesDetails {
    fn new(scores: &[TimeScore], rounding: f64) -> Self {
        let slack = scores.iter().map(|time| time.sensitivity * rounding + OF_SUMS * time.score.abs()).collect_vec();
        Self {
            of_earthquakes: scores.iter().map(|time| time.of_earthquakes).collect(),
            catalog_costs: scores.iter().map(|time| time.catalog_cost).collect(),
            mean_slack: vector::mean(&slack),
            slack,
        }
    }
}

impl ScoreSeries {
    pub fn differences(&self, pair: ModelPair) -> Differences {
        self.differences_during(pair, 0..self.daily[0].len())
    }

    /// `times` are positions among the selected ones.
    pub fn differences_during(&self, pair: ModelPair, times: Range<usize>) -> Differences {
        let own = &self.details[pair.model];
        let other = &self.details[pair.versus];
        let mean = |series: &[f64]| vector::mean(&series[times.clone()]);
        let mut slack = own.slack[times.clone()].to_vec();
        vector::add_scaled(&other.slack[times.clone()], 1.0, &mut slack);
        Differences {
            values: vector::difference(&self.daily[pair.model][times.clone()], &self.daily[pair.versus][times.clone()]),
            slack,
            of_earthquakes: mean(&own.of_earthquakes) - mean(&other.of_earthquakes),
            catalog_shifts: Interval { lower: -mean(&own.catalog_costs), upper: mean(&other.catalog_costs) },
        }
    }

    pub fn test(&self, pair: ModelPair) -> Result<DifferenceTest, Undefined> {
        DifferenceTest::new(&self.differences(pair), self.evidence)
    }

    pub fn all_tests(&self) -> Pairs<DifferenceTest> {
        Pairs::mirrored(self.daily.len(), |pair| self.test(pair), DifferenceTest::reversed)
    }

    /// Whether the two mean scores are the same but for rounding.
    pub fn is_tie(&self, pair: ModelPair) -> bool {
        let difference = self.means[pair.model] - self.means[pair.versus];
        let slack = self.details[pair.model].mean_slack + self.details[pair.versus].mean_slack;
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
        Ok(self.series_of(&self.time_scores(score)?))
    }

    /// Of the selected score for the region as a whole.
    pub fn number_series(&self) -> Result<ScoreSeries> {
        Ok(self.series_of(&self.number_scores(self.score_of_totals())?))
    }

    /// Probabilities add up to the expected number of cells with earthquakes, which is no probability.
    pub(super) fn score_of_totals(&self) -> Score {
        match self.applied_score() {
            Score::Bernoulli if self.units.len() > 1 => Score::Poisson,
            score => score,
        }
    }

    /// By model and then by time.
    pub(super) fn time_scores(&self, score: Score) -> Result<Vec<Vec<TimeScore>>> {
        self.each_model(|_, index| {
            let daily = index.sums.daily(score, self.cancel)?;
            Ok(self.each_time(|time| daily[time].total))
        })
    }

    pub(super) fn number_scores(&self, score: Score) -> Result<Vec<Vec<TimeScore>>> {
        self.each_model(|_, index| {
            let scorer = index.scorer(score);
            Ok(self.each_time(|time| scorer.number_score(time, self.observed_at(time))))
        })
    }
}

impl Scope<'_> {
    pub(super) fn series_of(&self, scores: &[Vec<TimeScore>]) -> ScoreSeries {
        let daily = scores.iter().map(|own| own.iter().map(|time| time.score).collect_vec()).collect_vec();
        ScoreSeries {
            means: daily.iter().map(|series| vector::mean(series)).collect(),
            details: scores
                .iter()
                .zip(&self.roundings)
                .map(|(own, &rounding)| SeriesDetails::new(own, rounding))
                .collect(),
            evidence: self.evidence(&self.times, &self.times.selected),
            daily,
        }
    }

    /// What a stretch of `times` gives the tests to go on.
    pub(super) fn evidence(&self, times: &Times, stretch: &[usize]) -> Evidence {
        let windows = &self.study().windows;
        let mut windows_with_earthquakes = 0;
        let mut observed = 0.0;
        let mut free_from = Time(i64::MIN);
        for &time in stretch.iter().filter(|&&time| self.observed_at(time) > 0.0) {
            observed += self.observed_at(time);
            if windows.starts[time] >= free_from {
                windows_with_earthquakes += 1;
                free_from = windows.ends[time];
            }
        }
        Evidence {
            lag: self.lag(),
            overlap: times.overlap,
            windows_with_earthquakes,
            earthquakes: observed / times.coverage.of_an_instant,
            dependent_times: self.dependent_times,
            tests_at_once: 1,
        }
    }
}

#[derive(Debug, Clone, Copy)]
pub struct Membership {
    /// That of the Model Confidence Set.
    pub p: f64,
    pub is_included: bool,
}

impl Scope<'_> {
    /// A model is out if the set's p says so, and its score is infinite or another is significantly better.
    pub fn confidence_set(&self, series: &ScoreSeries) -> Result<Vec<Membership>, Undefined> {
        let level = self.selection.level();
        let run_length = confidence_set::run_length(self.time_count(), self.lag());
        let resamples = self.selection.resamples_or(1000);
        let p_values =
            confidence_set::p_values(&with_twins_made_equal(series), run_length, resamples, self.selection.seed)?;
        let memberships = p_values.into_iter().enumerate().map(|(model, p)| {
            // More synthetic catalogs might have reached every earthquake.
            let is_refuted = series.means[model].is_infinite() && !self.rests_on_catalogs(model);
            let is_out = p <= level.chance() && (is_refuted || self.is_beaten(series, model));
            Membership { p, is_included: !is_out }
        });
        Ok(memberships.collect())
    }

    fn is_beaten(&self, series: &ScoreSeries, model: usize) -> bool {
        let better = (0..series.means.len()).filter(|&other| series.means[other] < series.means[model]);
        let mut tests = better.filter_map(|versus| series.test(ModelPair { model, versus }).ok());
        tests.any(|test| test.is_significant(self.selection.level()))
    }
}

/// The bootstrap would take the rounding between two equal models for a steady difference.
fn with_twins_made_equal(series: &ScoreSeries) -> Vec<Vec<f64>> {
    let mut daily: Vec<Vec<f64>> = Vec::new();
    for (model, own) in series.daily.iter().enumerate() {
        let mut earlier = (0..model).map(|versus| ModelPair { model, versus });
        let twin = earlier.find(|&pair| series.is_tie(pair) && series.differences(pair).are_only_rounding());
        daily.push(twin.map_or(own, |pair| &daily[pair.versus]).clone());
    }
    daily
}
