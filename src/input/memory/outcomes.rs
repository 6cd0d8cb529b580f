//! Observed counts as an array, with or without magnitude bins.

use itertools::iproduct;

use super::held::Numbers;
use super::{binned, dense};
use crate::input::contents::{FileContents, ForecastWindow, checked_count, outcome_cases};
use crate::input::geometry::snap;
use crate::input::read::ReadContext;
use crate::study::{BinnedOutcomes, MagnitudeCase};
use crate::support::Result;

/// An array of one bin holds the sum of all `magnitudes`.
pub fn read(
    counts: &Numbers,
    magnitudes: Option<&[f64]>,
    windows: Vec<ForecastWindow>,
    context: &ReadContext,
) -> Result<FileContents> {
    dense::check_times(counts.times.len, &windows)?;
    let bins = match magnitudes {
        Some(magnitudes) if counts.bins.len > 1 => Some(binned::checked_bins(counts, magnitudes)?),
        _ => None,
    };
    let mut cases = Vec::new();
    for (time, cell, bin) in iproduct!(0..counts.times.len, 0..counts.cells.len, 0..counts.bins.len) {
        let count = counts.get(time, cell, bin);
        if count == 0.0 {
            continue;
        }
        let observed = checked_count(count).map_err(|error| {
            dense::at_index(error, time, cell).remedy("write 0 where nothing happened, and leave out open windows")
        })?;
        let magnitude = bins.as_ref().map_or(f64::NAN, |bins| bins.edges()[bin]);
        cases.push(MagnitudeCase { time: time as u32, cell: cell as u32, magnitude, observed });
    }
    let mut contents = dense::contents(dense::grid(counts, context)?, windows, Vec::new(), context);
    contents.limits.min_magnitude = magnitudes.and_then(<[f64]>::first).copied().map(snap);
    contents.outcomes = Some(outcome_cases(&cases));
    contents.binned_outcomes = bins.map(|bins| BinnedOutcomes { bins, cases });
    Ok(contents)
}
