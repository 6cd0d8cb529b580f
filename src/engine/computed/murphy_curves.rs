//! Murphy curves of the score and of its three parts (the paper's sections 2.2 and 3.3).

use std::ops::Range;

use super::calibration::Decomposition;
use super::evaluation::Evaluation;
use crate::engine::indexed::{EventCase, Index, Profile};
use crate::stats::isotonic::Isotonic;
use crate::stats::murphy::{self, ElementarySums};
use crate::support::Result;

pub struct MurphyCurves {
    pub thetas: Vec<f64>,
    /// For each model, the decomposed elementary score at each threshold.
    pub curves: Vec<Vec<Decomposition>>,
}

impl Evaluation<'_> {
    /// At the user's thresholds, or else at those of the lattice where the curves are above zero.
    pub fn murphy_curves(&self) -> Result<MurphyCurves> {
        let chosen = self.selection.thetas.as_slice();
        let thetas = if chosen.is_empty() { murphy::lattice() } else { chosen };
        let profiles = self.profiles()?;
        let curves = self.each_model(|model, index| Ok(self.decomposed_curve(index, &profiles[model], thetas)))?;
        let kept = if chosen.is_empty() { support(&curves) } else { 0..thetas.len() };
        Ok(MurphyCurves {
            thetas: thetas[kept.clone()].to_vec(),
            curves: curves.iter().map(|curve| curve[kept.clone()].to_vec()).collect(),
        })
    }

    fn decomposed_curve(&self, index: &Index, profile: &Profile, thetas: &[f64]) -> Vec<Decomposition> {
        let own = self.own_curve(index, profile, thetas);
        let recalibrated = self.fitted_curve(index, &profile.regression, thetas);
        let flat = self.fitted_curve(index, &profile.regression.flattened(), thetas);
        (0..thetas.len()).map(|at| Decomposition::new(own[at], recalibrated[at], flat[at])).collect()
    }

    /// No group of the histogram reaches across a threshold, so its last forecast can stand for all of them.
    fn own_curve(&self, index: &Index, profile: &Profile, thetas: &[f64]) -> Vec<f64> {
        let mut quiet = ElementarySums::new(thetas);
        for group in &profile.histogram {
            quiet.add(group.last, 0.0, group.cases);
        }
        self.corrected_curve(quiet, self.events(index))
    }

    fn fitted_curve(&self, index: &Index, regression: &Isotonic, thetas: &[f64]) -> Vec<f64> {
        let mut quiet = ElementarySums::new(thetas);
        for block in regression.blocks() {
            quiet.add(block.mean(), 0.0, block.cases);
        }
        let events = self.events(index).map(|event| EventCase { forecast: regression.fit(event.forecast), ..event });
        self.corrected_curve(quiet, events)
    }

    /// The mean curve, from sums that took every outcome for zero.
    fn corrected_curve(&self, mut sums: ElementarySums, events: impl Iterator<Item = EventCase>) -> Vec<f64> {
        for event in events {
            sums.add(event.forecast, 0.0, -1.0);
            sums.add(event.forecast, event.observed, 1.0);
        }
        sums.curve().iter().map(|sum| sum / self.time_count() as f64).collect()
    }
}

/// The thresholds from just before any curve leaves its level at zero to just after all have come back.
fn support(curves: &[Vec<Decomposition>]) -> Range<usize> {
    let count = curves[0].len();
    let peak = curves.iter().flatten().map(|point| point.score).fold(0.0, f64::max);
    let first_departure =
        (0..count).position(|at| curves.iter().any(|curve| (curve[at].score - curve[0].score).abs() > 2e-3 * peak));
    let last_positive =
        (0..count).rposition(|at| curves.iter().any(|curve| curve[at].score.max(curve[at].unc) > 1e-15 * peak));
    match (first_departure, last_positive) {
        (Some(first), Some(last)) => first.min(last).saturating_sub(1)..(last + 2).min(count),
        _ => 0..count,
    }
}
