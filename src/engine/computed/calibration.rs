//! What follows from recalibration: the CORP decomposition and consistency bands.

use super::evaluation::Evaluation;
use crate::engine::indexed::{EventCase, Profile};
use crate::stats::bands::{self, Sizes};
use crate::stats::isotonic::Isotonic;
use crate::stats::{Score, Undefined, vector};
use crate::support::Result;

/// `score = mcb - dsc + unc` (the paper's section 3.3).
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Decomposition {
    pub score: f64,
    pub mcb: f64,
    pub dsc: f64,
    pub unc: f64,
}

impl Decomposition {
    /// From the mean score of the forecasts, of the recalibrated ones, and of the one that tells nothing apart.
    pub(super) fn new(score: f64, recalibrated: f64, flat: f64) -> Self {
        Self { score, mcb: excess(score, recalibrated), dsc: excess(flat, recalibrated), unc: flat }
    }

    /// `events` goes through the cases with a positive outcome, and is called twice.
    fn of<I>(score: Score, daily: &[f64], regression: &Isotonic, events: impl Fn() -> I) -> Self
    where
        I: Iterator<Item = EventCase>,
    {
        let times = daily.len() as f64;
        let recalibrated = fitted_total(score, regression, events()) / times;
        let flat = fitted_total(score, &regression.flattened(), events()) / times;
        Self::new(vector::mean(daily), recalibrated, flat)
    }
}

/// The two scores are summed in different orders, so a difference within rounding counts as none.
fn excess(score: f64, recalibrated: f64) -> f64 {
    let difference = score - recalibrated;
    if difference.abs() > 1e-13 * recalibrated.abs() { difference } else { 0.0 }
}

/// The score of the regression's fits, summed over all cases.
fn fitted_total(score: Score, regression: &Isotonic, events: impl Iterator<Item = EventCase>) -> f64 {
    let quiet = regression.blocks().iter().map(|block| block.cases * score.of_fit(block.mean(), 0.0));
    let corrections = events.map(|event| {
        let fit = regression.fit(event.forecast);
        score.of_fit(fit, event.observed) - score.of_fit(fit, 0.0)
    });
    quiet.chain(corrections).sum()
}

impl Evaluation<'_> {
    pub fn profiles(&self) -> Result<&[Profile]> {
        if let Some(profiles) = self.profiles.get() {
            return Ok(profiles);
        }
        let profiles = self.profiles_for(Score::Poisson)?;
        Ok(self.profiles.get_or_init(|| profiles))
    }

    fn profiles_for(&self, score: Score) -> Result<Vec<Profile>> {
        self.each_model(|_, index| index.profiler.profile(score, &self.times, &self.selection.thetas, self.cancel))
    }

    pub fn decompositions(&self) -> Result<Vec<Decomposition>> {
        let score = self.selection.score;
        let profiles = if score.recalibrates_counts() { self.profiles()? } else { &self.profiles_for(score)? };
        let daily = self.daily(score)?;
        self.each_model(|model, index| {
            Ok(Decomposition::of(score, &daily[model], &profiles[model].regression, || self.events(index)))
        })
    }

    /// The decompositions of `daily`, the number scores.
    pub fn number_decompositions(&self, daily: &[Vec<f64>]) -> Result<Vec<Decomposition>> {
        let score = self.selection.score;
        let expected = self.expected();
        let observed = self.observed();
        self.each_model(|model, _| {
            let totals = expected[model].iter().zip(&observed);
            let totals = totals.map(|(&forecast, &observed)| EventCase { forecast, observed });
            let events: Vec<EventCase> = totals.filter(|total| total.observed > 0.0).collect();
            let targets = events.iter().map(|&event| EventCase { observed: score.target(event.observed), ..event });
            let profile = Profile::by_sorting(expected[model].clone(), targets.collect(), 0, &[]);
            Ok(Decomposition::of(score, &daily[model], &profile.regression, || events.iter().copied()))
        })
    }

    /// For each model, the band at each group of its histogram.
    pub fn bands(&self) -> Result<Result<Vec<Vec<[f64; 2]>>, Undefined>> {
        let sizes = match Sizes::new(self.cases().map(|case| case.observed)) {
            Ok(sizes) => sizes,
            Err(undefined) => return Ok(Err(undefined)),
        };
        let profiles = self.profiles()?;
        let resamples = self.selection.resamples_or(100);
        let seed = self.selection.seed;
        let bands = self.each_model(|model, _| {
            Ok(bands::bands(&profiles[model].histogram, &sizes, resamples, seed, || self.cancel.is_cancelled()))
        })?;
        Ok(Ok(bands))
    }
}
