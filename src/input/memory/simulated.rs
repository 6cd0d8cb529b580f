//! Synthetic catalogs in memory. Unlike a file, they can come with magnitude bins of their own.

use std::path::Path;

use itertools::Itertools;
use polars::prelude::DataFrame;

use super::dense;
use super::held::{HeldForecast, HeldValues};
use crate::input::contents::{FileContents, ForecastWindow};
use crate::input::geometry::snap;
use crate::input::options::Reading;
use crate::input::read::ReadContext;
use crate::input::read::synthetic::{self, SyntheticColumns};
use crate::input::text::{Delimited, Text, names};
use crate::study::{MagnitudeBins, Study};
use crate::support::{Error, Result};

pub fn read(
    events: &DataFrame,
    count: Option<u32>,
    windows: &[ForecastWindow],
    path: &Path,
    context: &ReadContext,
) -> Result<FileContents> {
    dense::check_times(1, windows)?;
    let text = Delimited::new(Text::of_frame(path, events)?)?;
    let columns = SyntheticColumns::find(&text, context.reading).ok_or_else(|| {
        Error::new(format!("these are no synthetic catalogs; {}", names::listed(text.header())))
            .remedy("call the columns catalog_id, time, lon, lat, mag and depth, and number the catalogs from 0")
    })?;
    let reading = &Reading { simulations: context.reading.simulations.or(count), ..context.reading.clone() };
    synthetic::read(text, &columns, Some(windows[0]), &ReadContext { reading, ..*context })
}

/// Simulations go far below the magnitudes that they are tested on, so their bins say which events count.
pub fn with_lowest_edge(reading: &Reading, forecasts: &[HeldForecast]) -> Reading {
    let lowest = forecasts.iter().filter_map(own_bins).map(|bins| bins.edges()[0]).max_by(f64::total_cmp);
    Reading { min_mag: reading.min_mag.or(lowest), ..reading.clone() }
}

/// Replaces the usual bins by a model's own, if its windows agree on them and one starts at the lowest magnitude.
pub fn use_own_bins(study: &mut Study, forecasts: &[HeldForecast]) {
    for model in &mut study.models {
        let windows = forecasts.iter().filter(|forecast| forecast.name == model.name);
        if let Ok(Some(own)) = windows.map(own_bins).all_equal_value()
            && let Some(magnitudes) = &mut model.magnitudes
            && let Some(first) = own.starting_at(magnitudes.bins.edges()[0])
        {
            magnitudes.bins = own.tail(first);
        }
    }
}

fn own_bins(forecast: &HeldForecast) -> Option<MagnitudeBins> {
    let edges = forecast.magnitudes.as_ref().filter(|_| matches!(forecast.values, HeldValues::Synthetic { .. }))?;
    MagnitudeBins::new(edges.iter().copied().map(snap).collect())
}
