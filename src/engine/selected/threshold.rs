//! The magnitude threshold of an open study: which values it can take, and which bins it leaves.

use itertools::Itertools;

use super::models::SelectedModels;
use crate::study::{MagnitudeBins, MagnitudeCase, Model, Quake, Quantity, Study, reaches};
use crate::support::{Error, Result};

/// The first of a stored model's bins that a threshold leaves.
pub fn first_bin(study: &Study, model: &Model, threshold: Option<f64>) -> Result<usize> {
    let Some(threshold) = threshold else { return Ok(0) };
    match &model.magnitudes {
        Some(magnitudes) => edge_of(&magnitudes.bins, threshold, &model.name),
        None if is_the_least(study, threshold) => Ok(0),
        None => {
            Err(Error::usage(format!("{} has no magnitude bins, so --from-mag cannot raise its threshold", model.name))
                .remedy("leave it out with --models, or read a file that has its bins"))
        }
    }
}

fn is_the_least(study: &Study, threshold: f64) -> bool {
    study.provenance.min_magnitude.is_some_and(|least| reaches(least, threshold) && reaches(threshold, least))
}

fn edge_of(bins: &MagnitudeBins, threshold: f64, owner: &str) -> Result<usize> {
    if let Some(bin) = bins.starting_at(threshold) {
        return Ok(bin);
    }
    let edges = bins.edges();
    let Some(bin) = bins.holding(threshold) else {
        return Err(Error::usage(format!("--from-mag {threshold} lies below the bins of {owner}"))
            .remedy(format!("give {} or more; --min-mag decides which bins are read", edges[0])));
    };
    let remedy = match edges.get(bin + 1) {
        Some(next) => format!("the nearest edges are {} and {next}", edges[bin]),
        None => format!("the last bin is open, and begins at {}", edges[bin]),
    };
    Err(Error::usage(format!("--from-mag {threshold} lies inside a magnitude bin of {owner}")).remedy(remedy))
}

/// Whether a threshold leaves out any earthquakes. It is an error if the outcomes cannot be cut there.
pub(super) fn cuts_outcomes(study: &Study, threshold: Option<f64>) -> Result<bool> {
    let Some(threshold) = threshold.filter(|&threshold| !is_the_least(study, threshold)) else { return Ok(false) };
    match &study.binned_outcomes {
        Some(outcomes) => edge_of(&outcomes.bins, threshold, "the outcomes").map(|bin| bin > 0),
        None if study.quakes.is_some() => Ok(true),
        None => Err(Error::usage("the outcomes have no magnitudes, so --from-mag cannot raise their threshold")
            .remedy("count them from a --catalog, or give a long table with a magnitude column")),
    }
}

/// The study's positive outcomes with their magnitudes, by time. There are none if those are unknown.
pub(super) fn magnitude_cases(study: &Study) -> Vec<MagnitudeCase> {
    if let Some(outcomes) = &study.binned_outcomes {
        return outcomes.cases.clone();
    }
    let mut cases = Vec::new();
    for quake in study.quakes.iter().flatten() {
        for time in study.windows.holding(quake.time) {
            cases.push(MagnitudeCase {
                time: time as u32,
                cell: quake.cell,
                magnitude: quake.magnitude,
                observed: 1.0,
            });
        }
    }
    cases.sort_by_key(|case| case.time);
    cases
}

/// The thresholds that suit all selected models and the outcomes, rising. The first is that of the study.
pub fn thresholds(study: &Study, selected_models: &SelectedModels) -> Result<Vec<f64>> {
    if study.quantity == Quantity::Likelihoods {
        return half_magnitudes(study.quakes.as_deref().unwrap_or_default());
    }
    let models = selected_models.stored_in_use().map(|stored| &study.models[stored]).collect_vec();
    if let Some(model) = models.iter().find(|model| model.magnitudes.is_none()) {
        return Err(Error::usage(format!("{} has no magnitude bins, so the threshold cannot move", model.name)));
    }
    let mut edges = models[0].magnitudes.as_ref().map_or(Vec::new(), |magnitudes| magnitudes.bins.edges().to_vec());
    edges.retain(|&edge| {
        cuts_outcomes(study, Some(edge)).is_ok()
            && models.iter().all(|model| first_bin(study, model, Some(edge)).is_ok())
    });
    if edges.len() < 2 {
        return Err(Error::usage("the models and the outcomes share no higher magnitude threshold"));
    }
    Ok(edges)
}

/// Terms for each earthquake can be cut anywhere.
fn half_magnitudes(quakes: &[Quake]) -> Result<Vec<f64>> {
    let halves =
        quakes.iter().filter(|quake| !quake.magnitude.is_nan()).map(|quake| (2.0 * quake.magnitude).floor() as i32);
    let (lowest, highest) =
        halves.minmax().into_option().ok_or_else(|| Error::usage("the earthquakes have no magnitudes"))?;
    Ok((lowest..=highest).map(|half| f64::from(half) / 2.0).collect())
}

/// The first of the [`thresholds`] above the present one.
pub fn next_threshold(thresholds: &[f64], present: Option<f64>) -> Option<f64> {
    let present = present.unwrap_or(thresholds[0]);
    thresholds.iter().copied().find(|&edge| !reaches(present, edge))
}
