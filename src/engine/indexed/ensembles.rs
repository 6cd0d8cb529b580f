//! The weights of the ensembles that learn. They use the whole region, and only windows that had closed.

use std::ops::Range;
use std::sync::Arc;

use rayon::prelude::*;

use super::index::Index;
use crate::kernels::vector;
use crate::stats::logistic::Observation;
use crate::stats::{Score, averaging};
use crate::study::{Span, Time, Windows, with_values};
use crate::support::{Cancel, Result};

/// How far back a regression looks.
const MEMORY_DAYS: f64 = 365.25;

/// How long its weights are used before it is fitted again.
const REFIT_DAYS: f64 = 30.0;

/// With fewer cases that had an earthquake, the weights stay as they were.
const LEAST_ACTIVE_CASES: usize = 10;

/// About this many of a window's quiet cases stand for all of them. A smaller grid is used whole.
const QUIET_SAMPLE: usize = 200;

pub struct Ensemble<'a> {
    pub members: Vec<Arc<Index>>,
    pub windows: &'a Windows,
    /// For each time, whether all members have a forecast.
    pub is_complete: Vec<bool>,
    pub cancel: &'a Cancel,
}

/// Each method gives each member's weight at each time of the study.
impl Ensemble<'_> {
    /// Score model averaging: by the inverse of each member's past loss.
    pub fn averaging_weights(&self) -> Result<Vec<Vec<f64>>> {
        let mut daily_losses = Vec::new();
        for member in &self.members {
            daily_losses.push(member.sums.daily(Score::Log, self.cancel)?);
        }
        let mut past_losses = vec![0.0; self.members.len()];
        let mut counted = 0;
        let mut weights = Vec::new();
        for &start in &self.windows.starts {
            let closed = self.closed_by(start);
            for time in (counted..closed).filter(|&time| self.is_complete[time]) {
                for (loss, daily) in past_losses.iter_mut().zip(&daily_losses) {
                    *loss += daily[time].total.score;
                }
            }
            counted = closed;
            weights.push(averaging::weights(&past_losses));
        }
        Ok(weights)
    }

    /// LRWA: from a logistic regression on the last year. They start equal, and stay while a fit gives none.
    pub fn regression_weights(&self) -> Result<Vec<Vec<f64>>> {
        let times = (0..self.windows.len()).into_par_iter();
        let samples: Vec<Vec<Observation>> =
            times.map(|time| self.cancel.check().map(|()| self.observations(time))).collect::<Result<_>>()?;
        let refits = self.refit_times();
        let fits = refits.par_iter().map(|&time| {
            self.cancel.check()?;
            let past = samples[self.remembered_at(self.windows.starts[time])].iter().flatten();
            let is_enough = past.clone().filter(|case| case.happened).count() >= LEAST_ACTIVE_CASES;
            Ok(if is_enough { averaging::regression_weights(past, self.members.len()) } else { None })
        });
        let fits: Vec<Option<Vec<f64>>> = fits.collect::<Result<_>>()?;

        let mut present = vec![1.0 / self.members.len() as f64; self.members.len()];
        let mut weights = Vec::new();
        for (&time, fit) in refits.iter().zip(fits) {
            weights.resize(time, present.clone());
            present = fit.unwrap_or(present);
        }
        weights.resize(self.windows.len(), present);
        Ok(weights)
    }

    fn closed_by(&self, time: Time) -> usize {
        self.windows.ends.partition_point(|&end| end <= time)
    }

    /// The windows that closed in the year up to a time.
    fn remembered_at(&self, time: Time) -> Range<usize> {
        self.closed_by(time + Span::from_days(-MEMORY_DAYS))..self.closed_by(time)
    }

    fn refit_times(&self) -> Vec<usize> {
        let mut refits = Vec::new();
        let mut due = Time(i64::MIN);
        for (time, &start) in self.windows.starts.iter().enumerate() {
            if start >= due {
                refits.push(time);
                due = start + Span::from_days(REFIT_DAYS);
            }
        }
        refits
    }

    /// A window's cases with an earthquake, and a weighted sample of the others.
    ///
    /// Half of the sample is spread evenly and half in proportion to the forecasts, since the few quiet cases
    /// with a high forecast matter most. A case that a member calls impossible has no logarithm, and is left out.
    fn observations(&self, time: usize) -> Vec<Observation> {
        if !self.is_complete[time] {
            return Vec::new();
        }
        let rates: Vec<Vec<f64>> = self.members.iter().map(|member| rates_at(member, time)).collect();
        let chances = sampling_chances(&rates);
        let mut active = self.members[0].forecasts.outcomes(time).iter().map(|case| case.cell as usize).peekable();
        // Steps of the golden ratio move the sample evenly from one window to the next.
        let mut due = (time as f64 * 0.618_033_988_749_895).fract();
        let mut observations = Vec::new();
        for (cell, chance) in chances.into_iter().enumerate() {
            let happened = active.next_if_eq(&cell).is_some();
            due += chance;
            let is_sampled = due >= 1.0;
            due = due.fract();
            if (happened || is_sampled) && rates.iter().all(|member| member[cell].is_normal()) {
                let predictors = std::iter::once(1.0).chain(rates.iter().map(|member| member[cell].ln())).collect();
                observations.push(Observation {
                    predictors,
                    happened,
                    weight: if happened { 1.0 } else { 1.0 / chance },
                });
            }
        }
        observations
    }
}

fn rates_at(member: &Index, time: usize) -> Vec<f64> {
    let mut rates = vec![0.0; member.forecasts.units.len()];
    if let Some(row) = member.forecasts.reader().at(time) {
        with_values!(row, |x| vector::add_scaled(x, 1.0, &mut rates));
    }
    rates
}

fn sampling_chances(rates: &[Vec<f64>]) -> Vec<f64> {
    let cells = rates[0].len();
    if cells <= QUIET_SAMPLE {
        return vec![1.0; cells];
    }
    let half = QUIET_SAMPLE as f64 / 2.0;
    let mut chances = vec![half / cells as f64; cells];
    for member in rates {
        let factor = half / rates.len() as f64 / vector::sum(member);
        if factor.is_finite() {
            vector::add_scaled(member, factor, &mut chances);
        }
    }
    chances.into_iter().map(|chance| chance.min(1.0)).collect()
}
