//! A forecast file of a floatCSEP experiment, fitted to the experiment's windows.

use std::path::Path;

use chrono::{Datelike, NaiveDate};

use super::context::ReadContext;
use super::recognise;
use crate::input::contents::{FileContents, ForecastWindow, Issue, Rates, checked_count};
use crate::input::find::ExperimentTerms;
use crate::input::options::Reading;
use crate::input::resources::Store;
use crate::study::Time;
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
            let [Some(Issue { rates, simulations: None })] = &model.issues[..] else {
                return Err(Error::new("a model that is one file must be one gridded forecast"));
            };
            let rates = rates.clone().into_f64();
            let issues = terms.windows.iter().map(|window| scaled(&rates, years(window) / unit_years, context.store));
            model.issues = issues.map(|issue| issue.map(Some)).collect::<Result<_>>()?;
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

fn scaled(rates: &[f64], factor: f64, store: &Store) -> Result<Issue> {
    let scaled = rates.iter().map(|rate| checked_count(rate * factor)).collect::<Result<_>>()?;
    Ok(Rates::F64(store.keep(scaled)?).into())
}

fn years(window: &ForecastWindow) -> f64 {
    decimal_year(window.end.unwrap_or(window.start)) - decimal_year(window.start)
}

fn decimal_year(time: Time) -> f64 {
    let date = time.civil().date_naive();
    let days = f64::from(date.ordinal0()) + (time - Time::from(date)).days();
    f64::from(date.year()) + days / if date.leap_year() { 366.0 } else { 365.0 }
}
