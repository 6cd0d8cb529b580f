//! What follows from recalibration: the CORP decomposition, Murphy curves and consistency bands.

use super::{Evaluation, Profile};
use crate::stats::bands::{self, Sizes};
use crate::stats::isotonic::{Group, Isotonic};
use crate::stats::murphy::{self, Murphy};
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
    fn new(score: f64, recalibrated: f64, flat: f64) -> Self {
        // The three are summed in different orders, so equal ones differ by rounding.
        let excess = |value: f64| Some(value - recalibrated).filter(|gap| gap.abs() > 1e-13 * recalibrated.abs());
        Self { score, mcb: excess(score).unwrap_or(0.0), dsc: excess(flat).unwrap_or(0.0), unc: flat }
    }

    /// `events` gives the forecast and the outcome of each case with a positive outcome.
    fn of<I>(score: Score, daily: &[f64], regression: &Isotonic, events: impl Fn() -> I) -> Self
    where
        I: Iterator<Item = (f64, f64)>,
    {
        let fitted = |regression: &Isotonic| {
            let quiet = regression.blocks().iter().map(|block| block.cases * score.of_fit(block.mean(), 0.0));
            let corrections = events().map(|(x, y)| (regression.fit(x), y));
            let corrections = corrections.map(|(fit, y)| score.of_fit(fit, y) - score.of_fit(fit, 0.0));
            quiet.chain(corrections).sum::<f64>() / daily.len() as f64
        };
        Self::new(vector::mean(daily), fitted(regression), fitted(&regression.flattened()))
    }
}

pub struct MurphyCurves {
    pub thetas: Vec<f64>,
    /// For each model, the decomposed elementary score at each threshold.
    pub curves: Vec<Vec<Decomposition>>,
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
        self.each_model(|_, index| index.profile(score, &self.times, &self.selection.thetas, self.cancel))
    }

    pub fn decompositions(&self) -> Result<Vec<Decomposition>> {
        let score = self.selection.score;
        let binary = (score == Score::Brier).then(|| self.profiles_for(score)).transpose()?;
        let profiles = binary.as_deref().map_or_else(|| self.profiles(), Ok)?;
        let daily = self.daily(score)?;
        self.each_model(|model, index| {
            let events = || self.events(index).map(|(case, x)| (x, case.observed));
            Ok(Decomposition::of(score, &daily[model], &profiles[model].regression, events))
        })
    }

    /// The decompositions of `daily`, the number scores.
    pub fn number_decompositions(&self, daily: &[Vec<f64>]) -> Result<Vec<Decomposition>> {
        let (score, expected, observed) = (self.selection.score, self.expected(), self.observed());
        self.each_model(|model, _| {
            let events = || expected[model].iter().copied().zip(observed.iter().copied()).filter(|&(_, y)| y > 0.0);
            let targets = events().map(|(x, y)| (x, score.target(y))).collect();
            let profile = Profile::by_sorting(expected[model].clone(), targets, 0, &[]);
            Ok(Decomposition::of(score, &daily[model], &profile.regression, events))
        })
    }

    /// At the user's thresholds, or else at those of the lattice where the curves are above zero.
    pub fn murphy_curves(&self) -> Result<MurphyCurves> {
        let chosen = self.selection.thetas.as_slice();
        let thetas = if chosen.is_empty() { murphy::lattice() } else { chosen };
        let (profiles, times) = (self.profiles()?, self.time_count() as f64);
        let mut curves = self.each_model(|model, index| {
            let curve = |groups: &[Group], of_group: fn(&Group) -> f64, of_case: &dyn Fn(f64) -> f64| {
                let mut murphy = Murphy::new(thetas);
                groups.iter().for_each(|group| murphy.add(of_group(group), 0.0, group.cases));
                for (case, x) in self.events(index) {
                    let forecast = of_case(x);
                    murphy.add(forecast, 0.0, -1.0);
                    murphy.add(forecast, case.observed, 1.0);
                }
                murphy.curve().map(|sum| sum / times).collect::<Vec<f64>>()
            };
            let Profile { regression, histogram } = &profiles[model];
            let fitted = |regression: &Isotonic| curve(regression.blocks(), Group::mean, &|x| regression.fit(x));
            let parts = itertools::izip!(
                curve(histogram, |group| group.last, &|x| x),
                fitted(regression),
                fitted(&regression.flattened())
            );
            Ok(parts.map(|(own, recalibrated, flat)| Decomposition::new(own, recalibrated, flat)).collect::<Vec<_>>())
        })?;
        let kept = if chosen.is_empty() { support(&curves) } else { 0..thetas.len() };
        curves.iter_mut().for_each(|curve| *curve = curve[kept.clone()].to_vec());
        Ok(MurphyCurves { thetas: thetas[kept].to_vec(), curves })
    }

    /// For each model, the band at each group of its histogram.
    pub fn bands(&self) -> Result<Result<Vec<Vec<[f64; 2]>>, Undefined>> {
        let sizes = match Sizes::new(self.cases().map(|case| case.observed)) {
            Ok(sizes) => sizes,
            Err(undefined) => return Ok(Err(undefined)),
        };
        let (profiles, resamples) = (self.profiles()?, self.selection.resamples_or(100));
        let stop = || self.cancel.is_cancelled();
        self.each_model(|model, _| {
            Ok(bands::bands(&profiles[model].histogram, &sizes, resamples, self.selection.seed, stop))
        })
        .map(Ok)
    }
}

/// The thresholds from just before any curve leaves its level at zero to just after all have come back.
fn support(curves: &[Vec<Decomposition>]) -> std::ops::Range<usize> {
    let count = curves[0].len();
    let peak = curves.iter().flatten().map(|point| point.score).fold(0.0, f64::max);
    let departs = |at: usize| curves.iter().any(|curve| (curve[at].score - curve[0].score).abs() > 2e-3 * peak);
    let positive = |at: usize| curves.iter().any(|curve| curve[at].score.max(curve[at].unc) > 1e-15 * peak);
    match ((0..count).position(departs), (0..count).rposition(positive)) {
        (Some(first), Some(last)) => first.min(last).saturating_sub(1)..(last + 2).min(count),
        _ => 0..count,
    }
}
