//! One model's scores, summed by time and by unit.
//!
//! Each sum first takes `S(x, 0)` for every case, and is then corrected at the exceptions.

use std::sync::Arc;

use super::by_chunk::{self, ByChunk};
use super::forecasts::UnitForecasts;
use super::memo::Memo;
use super::scorer::{Daily, Scorer};
use crate::engine::selected::{TimeChunk, Times};
use crate::kernels::vector;
use crate::stats::{QuietForm, Score};
use crate::support::{Cancel, Result};

pub struct ScoreSums {
    forecasts: Arc<UnitForecasts>,
    daily: Memo<Score, Vec<Daily>>,
    /// The sum of `S(x, 0)` in each unit, for the last score under which that is not `x` itself.
    quiet: Memo<Score, ByChunk<Vec<f64>>>,
}

/// A model's sums over the selected times, for each unit.
#[derive(Debug, PartialEq)]
pub struct CellSums {
    pub expected: Vec<f64>,
    /// Without the score's offset, which is the same for all models.
    pub score: Vec<f64>,
}

/// The sums of `S(x, 0)` over a chunk of times.
struct QuietSums {
    by_time: Vec<f64>,
    /// Without the score's offset.
    by_unit: Vec<f64>,
}

impl ScoreSums {
    pub fn new(forecasts: Arc<UnitForecasts>) -> Self {
        Self { forecasts, daily: Memo::new(8), quiet: Memo::new(1) }
    }

    /// The score of every time of the study.
    pub fn daily(&self, score: Score, cancel: &Cancel) -> Result<Arc<Vec<Daily>>> {
        let scorer = Scorer::new(&self.forecasts, score);
        self.daily.get_or_make(&scorer.score, || self.sum_daily(scorer, cancel))
    }

    fn sum_daily(&self, scorer: Scorer<'_>, cancel: &Cancel) -> Result<Vec<Daily>> {
        let assumed = self.assumed_by_time(scorer, cancel)?;
        let chunks: Vec<Vec<Daily>> = by_chunk::each_chunk(assumed.len(), cancel, |chunk| {
            chunk.times().map(|time| scorer.daily(time, assumed[time])).collect()
        })?;
        Ok(chunks.concat())
    }

    /// The score of every time, before the exceptions are corrected.
    fn assumed_by_time(&self, scorer: Scorer<'_>, cancel: &Cancel) -> Result<Vec<f64>> {
        let times = self.forecasts.time_count();
        if scorer.is_empirical() {
            return Ok(vec![0.0; times]);
        }
        match scorer.score.quiet_form() {
            QuietForm::Linear => Ok((0..times).map(|time| self.forecasts.moments(time).sum).collect()),
            QuietForm::Squared => Ok((0..times).map(|time| self.forecasts.moments(time).squares).collect()),
            QuietForm::Other => {
                let kept = self.kept_quiet_sums(scorer.score)?;
                let chunks = by_chunk::each_chunk(times, cancel, |chunk| {
                    let sums = self.quiet_sums(scorer, chunk);
                    kept.keep(chunk, sums.by_unit);
                    sums.by_time
                })?;
                Ok(chunks.concat())
            }
        }
    }

    pub fn cell_sums(&self, score: Score, times: &Times, cancel: &Cancel) -> Result<CellSums> {
        let scorer = Scorer::new(&self.forecasts, score);
        let score = scorer.score;
        let expected = self.forecasts.expected_by_unit(times, cancel)?;
        let mut scores = if scorer.is_empirical() {
            vec![0.0; expected.len()]
        } else if score.quiet_form() == QuietForm::Linear {
            expected.clone()
        } else {
            let kept = self.kept_quiet_sums(score)?;
            let chunks = kept.summaries(&times.chunks, cancel, |chunk| self.quiet_sums(scorer, chunk).by_unit)?;
            by_chunk::add_up(&chunks, expected.len())
        };
        for &time in &times.selected {
            cancel.check()?;
            for exception in scorer.exceptions(time) {
                scores[exception.unit as usize] += exception.score - exception.assumed;
            }
        }
        Ok(CellSums { expected, score: scores })
    }

    fn kept_quiet_sums(&self, score: Score) -> Result<Arc<ByChunk<Vec<f64>>>> {
        self.quiet.get_or_make(&score, || Ok(ByChunk::new(self.forecasts.time_count())))
    }

    fn quiet_sums(&self, scorer: Scorer<'_>, chunk: TimeChunk) -> QuietSums {
        let units = &self.forecasts.units;
        let offset = scorer.score.offset();
        let mut reader = self.forecasts.reader();
        let mut scores = vec![0.0; units.len()];
        let mut sums = QuietSums { by_time: Vec::new(), by_unit: vector::zeros(units.len()) };
        for time in chunk.times() {
            scorer.quiet_scores(reader.at(time), &mut scores);
            let of_time = vector::add_with_moments(&scores, &mut sums.by_unit).sum;
            sums.by_time.push(of_time + offset * units.cases(time) as f64);
        }
        sums
    }
}
