//! Gives each model one set of magnitude bins for all of its windows.

use crate::input::contents::{BinRates, Issue, IssuedBins, Precision, Rates, Remark, Remarks};
use crate::input::geometry::snap;
use crate::input::resources::Store;
use crate::study::{MagnitudeBins, MagnitudeSplit, Magnitudes, Model, Simulations};
use crate::support::Result;

/// Synthetic catalogs are counted in so many bins, each so wide, as CSEP does.
const SIMULATED_BINS: u32 = 41;
const SIMULATED_BIN_WIDTH: f64 = 0.1;
/// Up to here, a distribution differs from its rates no more than their rounding to 32 bits or to eight digits does.
const ROUNDING: f64 = 2e-7;

/// Takes the bins out of a model's issues, if all have some.
pub fn issued(
    name: &str,
    issues: &mut [Option<Issue>],
    store: &Store,
    remarks: &mut Remarks,
) -> Result<Option<Magnitudes>> {
    let forecasts = issues.iter().flatten().count();
    let mut windows: Vec<Option<IssuedBins>> = issues.iter_mut().map(|issue| issue.as_mut()?.bins.take()).collect();
    let Some(bins) = shared_bins(&windows) else { return Ok(None) };
    if windows.iter().flatten().count() < forecasts {
        remarks.push(Remark::Note(format!(
            "`{name}` has magnitude bins for only some windows, so just their sums are used."
        )));
        return Ok(None);
    }
    if windows.iter().flatten().any(|window| window.bins.len() != bins.len()) {
        remarks
            .push(Remark::Note(format!("The windows of `{name}` differ in their bins, and are summed into {bins}.")));
    }
    for window in windows.iter_mut().flatten() {
        window.widen(&bins, store)?;
    }
    let deviation = largest_deviation(&windows);
    let precision = if windows.iter().flatten().any(is_double) { Precision::Double } else { Precision::Single };
    let splits = windows.into_iter().map(|window| Some(split(window?.rates, precision))).collect();
    Ok(Some(Magnitudes { bins, splits, deviation }))
}

/// All bins start at the study's lowest magnitude, so there is always one to share.
fn shared_bins(windows: &[Option<IssuedBins>]) -> Option<MagnitudeBins> {
    let mut all = windows.iter().flatten().map(|window| &window.bins);
    let first = all.next()?.clone();
    all.try_fold(first, |shared, bins| shared.shared_with(bins))
}

fn largest_deviation(windows: &[Option<IssuedBins>]) -> f64 {
    let mut deviation = 0.0;
    for window in windows.iter().flatten() {
        if let BinRates::Distribution(distribution) = &window.rates {
            deviation = distribution.deviation.max(deviation);
        }
    }
    deviation
}

fn is_double(window: &IssuedBins) -> bool {
    matches!(window.rates, BinRates::Whole(Rates::F64(_)))
}

fn split(rates: BinRates, precision: Precision) -> MagnitudeSplit {
    match rates {
        BinRates::Distribution(distribution) => MagnitudeSplit::Distribution(distribution.shares),
        BinRates::Whole(Rates::F32(rates)) if precision == Precision::Single => MagnitudeSplit::F32(rates),
        BinRates::Whole(rates) => MagnitudeSplit::F64(rates.into_f64()),
    }
}

/// The bins of a model of synthetic catalogs, if their magnitudes are known.
pub fn simulated(issues: &[Option<Issue>], simulations: &[Simulations], least: Option<f64>) -> Option<Magnitudes> {
    if simulations.iter().flat_map(|window| &window.events).any(|event| event.magnitude.is_nan()) {
        return None;
    }
    let least = least?;
    let edges = (0..SIMULATED_BINS).map(|bin| snap(least + SIMULATED_BIN_WIDTH * f64::from(bin)));
    let splits = issues.iter().map(|issue| issue.as_ref().map(|_| MagnitudeSplit::Simulated)).collect();
    Some(Magnitudes { bins: MagnitudeBins::new(edges.collect())?, splits, deviation: 0.0 })
}

/// Tells of a distribution that is more than a rounding of the rates that were read.
pub fn approximation_note(model: &Model) -> Option<String> {
    let deviation = model.magnitudes.as_ref()?.deviation;
    (deviation > ROUNDING).then(|| {
        format!(
            "The magnitude bins of `{}` are kept as one law for all cells, which changes a bin's rate by at most \
             {deviation:.1e} of it.",
            model.name
        )
    })
}
