//! Forecasts that a program hands over as arrays. Each becomes the contents of a file, and is assembled like one.

mod binned;
mod dense;
mod held;
mod simulated;

use std::path::Path;
use std::sync::Arc;

pub use held::{ArrayAxis, HeldForecast, HeldValues, HeldWindow, Numbers};
use itertools::{Itertools, iproduct};
pub use simulated::{use_own_bins, with_lowest_edge};

use super::contents::{CellList, FileContents, ForecastWindow, Positions, Remarks, checked_count, outcome_cases};
use super::geometry::{self, Locator, snap};
use super::options::stand_in;
use super::read::{self, ReadContext};
use crate::study::{BinnedOutcomes, Grid, MagnitudeCase, Time};
use crate::support::{Error, Result};

pub fn read(forecasts: &[HeldForecast], context: &ReadContext) -> Result<Vec<FileContents>> {
    if let Some(repeated) = context.times.unwrap_or_default().iter().duplicates().next() {
        return Err(Error::new(format!("the issue time {} is listed twice", repeated.brief())));
    }
    read::gathered(forecasts.iter(), |forecast| read_labelled(forecast, context))
}

fn read_labelled(forecast: &HeldForecast, context: &ReadContext) -> Result<Vec<FileContents>> {
    let path = stand_in(&forecast.name);
    let mut files = read_one(forecast, &path, context).map_err(|error| error.in_file(&path))?;
    for contents in &mut files {
        contents.label(&path, None, &forecast.name);
    }
    Ok(files)
}

fn read_one(forecast: &HeldForecast, path: &Path, context: &ReadContext) -> Result<Vec<FileContents>> {
    context.progress.cancel.check()?;
    let own_cells = forecast.cells.as_deref().map(cell_list).transpose()?;
    let context = &ReadContext { cells: own_cells.as_ref().or(context.cells), ..*context };
    let windows = windows(forecast.window, context)?;
    match &forecast.values {
        HeldValues::Rates(rates) => match &forecast.magnitudes {
            Some(magnitudes) => binned::read(rates, magnitudes, &windows, context),
            None => Ok(vec![dense::rates(rates, windows, context)?]),
        },
        HeldValues::Outcomes(counts) => {
            Ok(vec![read_outcomes(counts, forecast.magnitudes.as_deref(), windows, context)?])
        }
        HeldValues::Synthetic { events, count } => Ok(vec![simulated::read(events, *count, &windows, path, context)?]),
    }
}

fn cell_list(edges: &[[f64; 4]]) -> Result<CellList> {
    let cells: Vec<_> = edges.iter().map(|&edges| geometry::from_edges(edges.into())).try_collect()?;
    Ok(CellList {
        locator: Some(Locator::new(&cells)?),
        grid: Arc::new(Grid::Cells(cells)),
        positions: Positions::Edges,
        remarks: Remarks::new(),
    })
}

fn windows(window: HeldWindow, context: &ReadContext) -> Result<Vec<ForecastWindow>> {
    match window {
        HeldWindow::Stated { start, end: None } => Ok(vec![context.window_from(Time(start))]),
        HeldWindow::Stated { start, end } => {
            context.windows(Some(ForecastWindow { start: Time(start), end: end.map(Time) }))
        }
        HeldWindow::AllListed => listed_windows(context),
        HeldWindow::Listed { position, among } => {
            let listed = listed_windows(context)?;
            dense::check_times(among, &listed)?;
            Ok(vec![listed[position]])
        }
    }
}

fn listed_windows(context: &ReadContext) -> Result<Vec<ForecastWindow>> {
    if context.times.is_some() && context.reading.start.is_some() {
        return Err(Error::usage("give `times` or `start`, not both"));
    }
    context.windows(None).map_err(|error| error.remedy("give `start` with `end` or `horizon`"))
}

/// An array of one bin holds the sum of all `magnitudes`.
fn read_outcomes(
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
