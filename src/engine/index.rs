//! The sums of one model under one scope: by time for the whole period, and by cell for blocks of times.

use std::ops::Range;
use std::sync::Arc;

use rayon::prelude::*;

use super::blocks::{BLOCK, Block, ByBlock};
use super::memo::Memo;
use super::profile::Tallies;
use super::rows::{Rows, with_values};
use super::scope::Scope;
use super::source::Source;
use super::times::Times;
use super::{Cancel, empirical};
use crate::stats::{Score, vector};
use crate::study::{Case, Row, Study};
use crate::support::Result;

pub struct Index {
    study: Arc<Study>,
    source: Source,
    pub scope: Arc<Scope>,
    blocks: Vec<Moments>,
    daily: Memo<Score, Vec<Daily>>,
    /// The sum of the forecasts in each unit.
    expected: ByBlock<Vec<f64>>,
    /// The sum of `S(x, 0)` in each unit, for the last score under which that is not `x` itself.
    quiet: Memo<Score, ByBlock<Vec<f64>>>,
    pub(super) tallies: Memo<Vec<f64>, Tallies>,
}

/// What one pass over a block of times leaves. Times with no forecast have zeros.
#[derive(Default)]
struct Moments {
    sums: Vec<f64>,
    squares: Vec<f64>,
    /// The forecasts at the positive outcomes, in whichever of the two types the rows have.
    narrow: Vec<f32>,
    wide: Vec<f64>,
    /// Where each time's outcomes lie in the scope's list.
    outcomes: Vec<Range<usize>>,
}

/// The score of one time, summed over the units.
#[derive(Debug, Clone, Copy)]
pub struct Daily {
    /// Of the cases with no earthquake.
    pub quiet: f64,
    pub events: f64,
}

impl Daily {
    pub fn total(self) -> f64 {
        self.quiet + self.events
    }
}

/// A case whose score is not the one that the sums over zero outcomes `assumed` for it.
#[derive(Debug, Clone, Copy)]
pub struct Exception {
    pub unit: u32,
    pub observed: f64,
    pub score: f64,
    pub assumed: f64,
}

impl Index {
    pub fn new(study: Arc<Study>, source: Source, scope: Arc<Scope>, cancel: &Cancel) -> Result<Self> {
        let expected = ByBlock::new(study.windows.len());
        let (daily, quiet, tallies) = (Memo::new(8), Memo::new(1), Memo::new(1));
        let mut index = Self { study, source, scope, blocks: Vec::new(), daily, expected, quiet, tallies };
        index.blocks = index.each_block(cancel, |block| index.moments(block))?;
        Ok(index)
    }

    pub fn rows(&self) -> Rows<'_> {
        Rows::new(&self.study, &self.source, &self.scope)
    }

    pub fn is_narrow(&self) -> bool {
        self.source.is_narrow(&self.study) && !self.scope.is_summed
    }

    pub fn time_count(&self) -> usize {
        self.study.windows.len()
    }

    fn each_block<V: Send>(&self, cancel: &Cancel, work: impl Fn(Block) -> V + Sync) -> Result<Vec<V>> {
        Block::all(self.time_count()).into_par_iter().map(|block| cancel.check().map(|()| work(block))).collect()
    }

    /// Also leaves the sums by unit, which cost little while a row is in the processor's cache.
    fn moments(&self, block: Block) -> Moments {
        let (mut rows, mut moments, mut by_unit) = (self.rows(), Moments::default(), vec![0.0; self.scope.units.len()]);
        for time in block.times() {
            let row = rows.at(time);
            add_row(row, &mut by_unit);
            let (sum, squares) = row.map_or((0.0, 0.0), |row| with_values!(row, |x| vector::moments(x)));
            let outcomes = self.scope.outcomes.during(time..time + 1);
            let cases = self.scope.outcomes.cases()[outcomes.clone()].iter();
            let forecasts = cases.map(|case| row.map_or(0.0, |row| row.get(case.cell as usize)));
            if self.is_narrow() {
                moments.narrow.extend(forecasts.map(|x| x as f32));
            } else {
                moments.wide.extend(forecasts);
            }
            moments.sums.push(sum);
            moments.squares.push(squares);
            moments.outcomes.push(outcomes);
        }
        self.expected.keep(block, by_unit);
        moments
    }

    /// The sum of a time's forecasts.
    pub fn expected(&self, time: usize) -> f64 {
        self.blocks[time / BLOCK].sums[time % BLOCK]
    }

    /// A time's positive outcomes.
    pub fn outcomes(&self, time: usize) -> &[Case] {
        &self.scope.outcomes.cases()[self.blocks[time / BLOCK].outcomes[time % BLOCK].clone()]
    }

    /// A time's positive outcomes, each with its forecast.
    pub fn events(&self, time: usize) -> impl Iterator<Item = (Case, f64)> {
        let block = &self.blocks[time / BLOCK];
        let forecasts = if block.wide.is_empty() { Row::F32(&block.narrow) } else { Row::F64(&block.wide) };
        let first = block.outcomes[time % BLOCK].start - block.outcomes[0].start;
        self.outcomes(time).iter().zip(first..).map(move |(&case, at)| (case, forecasts.get(at)))
    }

    /// Whether this score comes from synthetic catalogs, so that every non-zero score is an exception.
    pub fn is_empirical(&self, score: Score) -> bool {
        score.needs_distribution() && self.source.simulations(&self.study).is_some()
    }

    /// A time's exceptions, by unit.
    pub fn exceptions(&self, score: Score, time: usize) -> Vec<Exception> {
        if let Some(scores) = self.empirical_scores(score, time, |unit| unit, self.outcomes(time)) {
            return scores;
        }
        let exception = |(case, x): (Case, f64)| Exception {
            unit: case.cell,
            observed: case.observed,
            score: score.of(x, case.observed),
            assumed: score.of(x, 0.0),
        };
        self.events(time).map(exception).collect()
    }

    fn empirical_scores(
        &self,
        score: Score,
        time: usize,
        pool: fn(u32) -> u32,
        observed: &[Case],
    ) -> Option<Vec<Exception>> {
        let (simulations, floor) = self.source.simulations(&self.study).filter(|_| score.needs_distribution())?;
        Some(empirical::scores(
            &simulations[time],
            |cell| self.scope.unit(time, cell).map(pool),
            observed,
            score,
            floor,
        ))
    }

    /// The score of a time's total forecast against its total outcome.
    pub fn number_score(&self, score: Score, time: usize, observed: f64) -> f64 {
        match self.empirical_scores(score, time, |_| 0, &[Case { time: time as u32, cell: 0, observed }]) {
            Some(scores) => scores[0].score,
            None => score.of(self.expected(time), observed),
        }
    }

    /// Writes what the sums over zero outcomes assume for each unit, without the score's offset.
    pub fn quiet_scores(&self, score: Score, row: Option<Row<'_>>, out: &mut [f64]) {
        match row.filter(|_| !self.is_empirical(score)) {
            Some(row) => with_values!(row, |x| score.quiet(x, out)),
            None => out.fill(0.0),
        }
    }

    /// The score of every time of the study.
    pub fn daily(&self, score: Score, cancel: &Cancel) -> Result<Arc<Vec<Daily>>> {
        let block = |block: Block, quiet: Option<&ByBlock<Vec<f64>>>| -> Vec<Daily> {
            let by_time = quiet.map(|quiet| {
                let (by_time, by_unit) = self.quiet_sums(score, block);
                quiet.keep(block, by_unit);
                by_time
            });
            let daily = |time: usize| {
                let assumed = match &by_time {
                    Some(sums) => sums[time % BLOCK] + score.offset() * self.scope.cases(time) as f64,
                    None if self.is_empirical(score) => 0.0,
                    None if score == Score::Quadratic => self.blocks[time / BLOCK].squares[time % BLOCK],
                    None => self.expected(time),
                };
                let mut daily = Daily { quiet: assumed, events: 0.0 };
                for exception in self.exceptions(score, time) {
                    daily.quiet -= exception.assumed;
                    *(if exception.observed > 0.0 { &mut daily.events } else { &mut daily.quiet }) += exception.score;
                }
                daily
            };
            block.times().map(daily).collect()
        };
        self.daily.get_or_make(&score, || {
            let needs_pass = !(self.is_empirical(score) || score.is_linear_when_quiet() || score == Score::Quadratic);
            let quiet = needs_pass.then(|| self.quiet_cache(score)).transpose()?;
            Ok(self.each_block(cancel, |times| block(times, quiet.as_deref()))?.concat())
        })
    }

    fn quiet_cache(&self, score: Score) -> Result<Arc<ByBlock<Vec<f64>>>> {
        self.quiet.get_or_make(&score, || Ok(ByBlock::new(self.time_count())))
    }

    fn expected_sums(&self, block: Block) -> Vec<f64> {
        let (mut rows, mut by_unit) = (self.rows(), vec![0.0; self.scope.units.len()]);
        block.times().for_each(|time| add_row(rows.at(time), &mut by_unit));
        by_unit
    }

    /// The sums of `S(x, 0)` over a block, by time and by unit, without the score's offset.
    fn quiet_sums(&self, score: Score, block: Block) -> (Vec<f64>, Vec<f64>) {
        let units = self.scope.units.len();
        let (mut rows, mut scores, mut by_unit) = (self.rows(), vec![0.0; units], vec![0.0; units]);
        let add = |time: usize| {
            self.quiet_scores(score, rows.at(time), &mut scores);
            vector::add_scaled(&scores, 1.0, &mut by_unit);
            vector::sum(&scores)
        };
        (block.times().map(add).collect(), by_unit)
    }

    /// Each unit's expected count and its score, summed over the times, without the score's offset.
    pub fn cell_sums(&self, score: Score, times: &Times, cancel: &Cancel) -> Result<(Vec<f64>, Vec<f64>)> {
        let expected = self.by_unit(&self.expected, times, cancel, |block| self.expected_sums(block))?;
        let mut scores = match score {
            _ if self.is_empirical(score) => vec![0.0; expected.len()],
            _ if score.is_linear_when_quiet() => expected.clone(),
            _ => self.by_unit(&*self.quiet_cache(score)?, times, cancel, |block| self.quiet_sums(score, block).1)?,
        };
        for &time in &times.selected {
            cancel.check()?;
            for exception in self.exceptions(score, time) {
                scores[exception.unit as usize] += exception.score - exception.assumed;
            }
        }
        Ok((expected, scores))
    }

    /// Blocks are added in order and never subtracted, so tiny rates survive and caching changes no bit.
    fn by_unit(
        &self,
        cache: &ByBlock<Vec<f64>>,
        times: &Times,
        cancel: &Cancel,
        sum: impl Fn(Block) -> Vec<f64> + Sync,
    ) -> Result<Vec<f64>> {
        let blocks = times.blocks.par_iter().map(|&block| cache.get_or_make(block, cancel, || sum(block)));
        let mut sums = vec![0.0; self.scope.units.len()];
        for block in blocks.collect::<Result<Vec<_>>>()? {
            vector::add_scaled(&block, 1.0, &mut sums);
        }
        Ok(sums)
    }
}

fn add_row(row: Option<Row<'_>>, sums: &mut [f64]) {
    if let Some(row) = row {
        with_values!(row, |x| vector::add_scaled(x, 1.0, sums));
    }
}
