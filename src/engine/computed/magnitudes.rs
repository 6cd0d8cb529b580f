//! Which magnitude bins the selected models share, and how forecasts and outcomes divide among them.

use super::evaluation::Evaluation;
use crate::stats::Undefined;
use crate::study::MagnitudeBins;
use crate::support::Result;

/// A model's frequency-magnitude distribution beside the observed one, summed over the selection.
pub struct MagnitudeCounts {
    pub bins: MagnitudeBins,
    pub expected: Vec<f64>,
    /// `None` if the outcomes have no magnitudes.
    pub observed: Option<Vec<f64>>,
}

impl Evaluation<'_> {
    /// Whether a model consists of synthetic catalogs.
    pub fn has_catalogs(&self, model: usize) -> bool {
        self.indexes[model].forecasts.catalogs().is_some()
    }

    /// Whether any selected model has magnitude bins.
    pub fn has_magnitudes(&self) -> bool {
        self.indexes.iter().any(|index| index.magnitudes.bins().is_ok())
    }

    /// The finest bins into which these models' forecasts and the outcomes can all be summed.
    pub fn shared_bins(&self, models: impl IntoIterator<Item = usize>) -> Result<MagnitudeBins, Undefined> {
        let mut shared: Option<MagnitudeBins> = None;
        for model in models {
            let own = self.indexes[model].magnitudes.bins()?;
            shared = Some(match shared {
                Some(others) => others.shared_with(&own).ok_or(Undefined::DifferentBins)?,
                None => own,
            });
        }
        let shared = shared.ok_or(Undefined::NoMagnitudes)?;
        match &self.study().binned_outcomes {
            Some(outcomes) => {
                let first = outcomes.bins.starting_at(shared.edges()[0]).ok_or(Undefined::DifferentBins)?;
                shared.shared_with(&outcomes.bins.tail(first)).ok_or(Undefined::DifferentBins)
            }
            None if self.study().quakes.is_some() => Ok(shared),
            None => Err(Undefined::NoObservedMagnitudes),
        }
    }

    /// For each model, in its own bins.
    pub fn magnitude_counts(&self) -> Result<Vec<Result<MagnitudeCounts, Undefined>>> {
        let times = &self.times.selected;
        self.each_model(|model, index| {
            let comparable = self.shared_bins([model]);
            let observed = comparable.as_ref().ok().map(|bins| self.observed_by_magnitude(bins, times));
            let bins = match comparable.or_else(|_| index.magnitudes.bins()) {
                Ok(bins) => bins,
                Err(why) => return Ok(Err(why)),
            };
            let expected = index.magnitudes.totals(&bins, times, self.cancel)?;
            Ok(Ok(MagnitudeCounts { bins, expected, observed }))
        })
    }

    pub(super) fn observed_by_magnitude(&self, bins: &MagnitudeBins, times: &[usize]) -> Vec<f64> {
        let mut counts = vec![0.0; bins.len()];
        for case in times.iter().flat_map(|&time| self.units.magnitude_cases(time)) {
            counts[bins.nearest(case.magnitude)] += case.observed;
        }
        counts
    }
}
