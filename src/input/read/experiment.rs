//! A forecast file of a floatCSEP experiment, fitted to the experiment's windows.

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::path::Path;

use chrono::NaiveDate;

use super::context::ReadContext;
use super::recognise;
use crate::input::contents::{FileContents, ForecastWindow, Issue};
use crate::input::find::ExperimentTerms;
use crate::input::options::Reading;
use crate::input::resources::Store;
use crate::study::Time;
use crate::study::dates::to_decimal_year;
use crate::support::{Error, Result};

/// `named` is the window in the file's name. A file for none of the experiment's windows is not read.
pub fn read(
    path: &Path,
    terms: &ExperimentTerms,
    named: Option<ForecastWindow>,
    context: &ReadContext,
) -> Result<Vec<FileContents>> {
    let reading = Reading { simulations: context.reading.simulations.or(terms.simulations), ..context.reading.clone() };
    let context = &ReadContext { reading: &reading, ..*context };
    let Some(unit_years) = terms.unit_years else {
        return match named.and_then(|named| terms.windows.iter().find(|window| is_named_by(window, named))) {
            Some(&window) => recognise::read_file(path, Some(window), context),
            None => Ok(Vec::new()),
        };
    };
    let mut files = recognise::read_file(path, terms.windows.first().copied(), context)?;
    for contents in &mut files {
        for model in &mut contents.models {
            let [Some(issue @ Issue { simulations: None, .. })] = &model.issues[..] else {
                return Err(Error::new("a model that is one file must be one gridded forecast"));
            };
            model.issues = scaled(issue, &terms.windows, unit_years, context.store)?;
        }
        contents.windows = terms.windows.to_vec();
        contents.remarks.notes.push("Time-independent forecasts are scaled to each window's length in years.".into());
    }
    Ok(files)
}

/// File names give only the days of a window.
fn is_named_by(window: &ForecastWindow, named: ForecastWindow) -> bool {
    day(named.start) == day(window.start) && named.end.is_none_or(|end| Some(day(end)) == window.end.map(day))
}

fn day(time: Time) -> NaiveDate {
    time.civil().date_naive()
}

/// The forecast for each window. Windows of one length share their rates.
fn scaled(issue: &Issue, windows: &[ForecastWindow], unit_years: f64, store: &Store) -> Result<Vec<Option<Issue>>> {
    let mut by_factor: HashMap<u64, Issue> = HashMap::new();
    let mut issues = Vec::new();
    for window in windows {
        let factor = years(window) / unit_years;
        let scaled = match by_factor.entry(factor.to_bits()) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(new) => new.insert(issue.scaled(factor, store)?),
        };
        issues.push(Some(scaled.clone()));
    }
    Ok(issues)
}

fn years(window: &ForecastWindow) -> f64 {
    to_decimal_year(window.end.unwrap_or(window.start)) - to_decimal_year(window.start)
}
