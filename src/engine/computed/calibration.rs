//! What follows from recalibration: the CORP decomposition and consistency bands.

use super::evaluation::Evaluation;
use crate::engine::indexed::{EventCase, Index, Outline, Profile, Scorer};
use crate::kernels::vector;
use crate::stats::bands::{self, Sizes};
use crate::stats::isotonic::{Group, Isotonic};
use crate::stats::verdict::rounding::OF_SUMS;
use crate::stats::{Draws, Interval, Score, Undefined};
use crate::study::Quantity;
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

    /// Regresses on the chances of `listed` cases. The others of all `cases` had no chance and no earthquake.
    fn of_chances(score: Score, daily: &[f64], mut listed: Vec<EventCase>, cases: usize) -> Self {
        listed.sort_by(|a, b| a.forecast.total_cmp(&b.forecast));
        let mut unlisted = (cases - listed.len()) as f64;
        let mut regression = Isotonic::default();
        if unlisted > 0.0 && listed.first().is_none_or(|case| case.forecast > 0.0) {
            regression.push(Group { first: 0.0, last: 0.0, cases: std::mem::take(&mut unlisted), observed: 0.0 });
        }
        for tied in listed.chunk_by(|a, b| a.forecast == b.forecast) {
            let observed = tied.iter().map(|case| score.target(case.observed)).sum();
            let cases = tied.len() as f64 + std::mem::take(&mut unlisted);
            regression.push(Group { first: tied[0].forecast, last: tied[0].forecast, cases, observed });
        }
        Self::of(score, daily, &regression, || listed.iter().copied().filter(|case| case.observed > 0.0))
    }
}

/// For each model, the band at each group of its histogram.
pub struct ReliabilityBands {
    /// The paper's, which takes every case for independent.
    pub paper: Vec<Vec<Interval>>,
    /// Ours, which allows for windows that overlap.
    pub for_overlap: Vec<Vec<Interval>>,
}

/// Where a score judges the chances of synthetic catalogs, those are recalibrated: the means have another order.
fn scored_chances(scorer: Scorer<'_>) -> Option<Scorer<'_>> {
    if scorer.score.recalibrates_counts() { None } else { scorer.of_chances() }
}

/// The two scores are summed in different orders, so a difference within rounding counts as none.
fn excess(score: f64, recalibrated: f64) -> f64 {
    let difference = score - recalibrated;
    if difference.abs() > OF_SUMS * recalibrated.abs() { difference } else { 0.0 }
}

/// The score of the regression's fits, summed over all cases.
fn fitted_total(score: Score, regression: &Isotonic, events: impl Iterator<Item = EventCase>) -> f64 {
    // Where the fit is a sure earthquake, every case had one, and the infinite score of none is never due.
    let if_quiet = |fit: f64| Some(score.of_fit(fit, 0.0)).filter(|score| score.is_finite()).unwrap_or(0.0);
    let quiet = regression.blocks().iter().map(|block| block.cases * if_quiet(block.mean()));
    let corrections = events.map(|event| {
        let fit = regression.fit(event.forecast);
        score.of_fit(fit, event.observed) - if_quiet(fit)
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
        self.each_model(|_, index| self.profile_of(index, score))
    }

    fn profile_of(&self, index: &Index, score: Score) -> Result<Profile> {
        let thetas = &self.selection.thetas;
        if !self.is_for_a_picture {
            return index.profiler.profile(score, &self.times, thetas, self.cancel);
        }
        let whole = self.engine.index_without_box(index, self.selection.cases());
        Outline { index, score, times: &self.times, thetas, cancel: self.cancel }.profile(whole.as_deref())
    }

    pub fn decompositions(&self) -> Result<Vec<Decomposition>> {
        let score = self.applied_score();
        let profiles = if score.recalibrates_counts() { self.profiles()? } else { &self.profiles_for(score)? };
        let daily = self.daily(score)?;
        self.each_model(|model, index| {
            if let Some(chances) = scored_chances(index.scorer(score)) {
                let listed = self.times.selected.iter().flat_map(|&time| chances.exceptions(time));
                let listed = listed.map(|case| EventCase { forecast: case.score, observed: case.observed });
                let cases = self.times.selected.iter().map(|&time| self.units.cases(time)).sum();
                return Ok(Decomposition::of_chances(score, &daily[model], listed.collect(), cases));
            }
            Ok(Decomposition::of(score, &daily[model], &profiles[model].regression, || self.events(index)))
        })
    }

    /// The decompositions of `daily`, the number scores.
    pub fn number_decompositions(&self, daily: &[Vec<f64>]) -> Result<Vec<Decomposition>> {
        let score = self.score_of_totals();
        let expected = self.expected();
        let observed = self.observed();
        self.each_model(|model, index| {
            if let Some(chances) = scored_chances(index.scorer(score)) {
                let totals = self.times.selected.iter().zip(&observed);
                let listed = totals.map(|(&time, &observed)| EventCase {
                    forecast: chances.number_score(time, observed).score,
                    observed,
                });
                return Ok(Decomposition::of_chances(score, &daily[model], listed.collect(), self.time_count()));
            }
            let totals = expected[model].iter().zip(&observed);
            let totals = totals.map(|(&forecast, &observed)| EventCase { forecast, observed });
            let events: Vec<EventCase> = totals.filter(|total| total.observed > 0.0).collect();
            let targets = events.iter().map(|&event| EventCase { observed: score.target(event.observed), ..event });
            let profile = Profile::by_sorting(expected[model].clone(), targets.collect(), 0, OF_SUMS, &[]);
            Ok(Decomposition::of(score, &daily[model], &profile.regression, || events.iter().copied()))
        })
    }

    pub fn bands(&self) -> Result<Result<ReliabilityBands, Undefined>> {
        let sizes = match Sizes::new(self.cases().map(|case| case.observed)) {
            Ok(sizes) => sizes,
            Err(undefined) => return Ok(Err(undefined)),
        };
        let profiles = self.profiles()?;
        let count = self.selection.resamples_or(100);
        let draws = Draws { count, seed: self.selection.seed, stop: &|| self.cancel.is_cancelled() };
        let repeats = self.coverage().of_an_outcome;
        let paper = self.each_model(|model, _| Ok(bands::paper_bands(&profiles[model].histogram, &sizes, draws)))?;
        let for_overlap =
            self.each_model(|model, _| Ok(bands::overlap_bands(&profiles[model].histogram, &sizes, repeats, draws)))?;
        let mut bands = ReliabilityBands { paper, for_overlap };
        if self.study().quantity == Quantity::Probabilities {
            bands.for_overlap.iter_mut().flatten().for_each(|band| *band = band.map(|end| end.min(1.0)));
        }
        Ok(Ok(bands))
    }
}
