//! A forecast file of a floatCSEP experiment, fitted to the experiment's windows.

use std::path::Path;

use super::context::ReadContext;
use super::recognise;
use crate::input::contents::{FileContents, ForecastWindow, Issue, Remark};
use crate::input::find::ExperimentTerms;
use crate::input::options::{Reading, Wanted};
use crate::study::dates::to_decimal_year;
use crate::support::{Error, Result};

pub fn read(path: &Path, terms: &ExperimentTerms, context: &ReadContext) -> Result<Vec<FileContents>> {
    let reading = Reading { simulations: context.reading.simulations.or(terms.simulations), ..context.reading.clone() };
    // One forecast serves all windows, and is read under the first.
    let wanted = if terms.unit_years.is_some() { &Wanted::default() } else { context.wanted };
    let context = &ReadContext { reading: &reading, wanted, experiment_magnitude: terms.lowest_magnitude, ..*context };
    let mut files = recognise::read_file(path, terms.windows.first().copied(), context)?;
    let Some(unit_years) = terms.unit_years else {
        for contents in files.iter_mut().filter(|contents| contents.facts.synthetic_catalogs.is_none()) {
            let warning = "A gridded file for one window is taken to hold the expected counts of that window. \
                           floatCSEP 0.5 takes them for yearly rates, and multiplies them by the window's length in years.";
            contents.remarks.push(Remark::Warning(warning.into()));
        }
        return Ok(files);
    };
    let factors: Vec<f64> = terms.windows.iter().map(|window| years(window) / unit_years).collect();
    for contents in &mut files {
        for model in &mut contents.models {
            let [Some(issue @ Issue { simulations: None, .. })] = &model.issues[..] else {
                return Err(Error::new("a model that is one file must be one gridded forecast"));
            };
            model.issues = vec![Some(issue.clone()); factors.len()];
            model.scale(&factors, context.store)?;
        }
        contents.windows = terms.windows.to_vec();
        contents
            .remarks
            .push(Remark::Note("Time-independent forecasts are scaled to each window's length in years.".into()));
    }
    Ok(files)
}

fn years(window: &ForecastWindow) -> f64 {
    to_decimal_year(window.end.unwrap_or(window.start)) - to_decimal_year(window.start)
}
