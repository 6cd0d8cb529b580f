//! Whether the forecasts are probabilities, and whether they can be.

use rayon::prelude::*;

use crate::input::contents::{FileContents, Issue};
use crate::input::geometry;
use crate::input::options::Reading;
use crate::study::Quantity;
use crate::support::{Error, Result};

pub fn quantity(files: &[FileContents], reading: &Reading) -> Result<Quantity> {
    let declared = files.iter().find(|file| file.facts.has_probabilities);
    if declared.is_none() && !reading.probabilities {
        return Ok(Quantity::ExpectedCounts);
    }
    if let Some(declared) = declared {
        let name = declared.name_in_messages();
        if reading.regrid || reading.rates_per.is_some() {
            return Err(Error::usage(format!("{name} has probabilities, which cannot be shared out or scaled")));
        }
        if let Some(other) = files.iter().find(|file| !file.facts.has_probabilities && !reading.probabilities) {
            return Err(Error::new(format!(
                "{name} has probabilities, and {} does not say so",
                other.name_in_messages()
            ))
            .remedy("give --probabilities if all forecasts are that"));
        }
    }
    files.iter().try_for_each(|file| check(file).map_err(|error| error.in_file(&file.path)))?;
    Ok(Quantity::Probabilities)
}

fn check(file: &FileContents) -> Result<()> {
    for model in &file.models {
        let is_of_counts =
            |issue: &Issue| issue.simulations.is_some() || issue.bins.as_ref().is_some_and(|own| own.bins.len() > 1);
        if model.issues.iter().flatten().any(is_of_counts) {
            return Err(Error::new(format!(
                "`{}` has magnitude bins or synthetic catalogs, which give expected counts",
                model.name
            ))
            .remedy("leave out --probabilities; --score binary judges the chances that follow from counts"));
        }
        let first_too_large = model.issues.par_iter().zip(&file.windows).find_map_first(|(issue, window)| {
            let rates = &issue.as_ref()?.rates;
            let cell = (0..rates.len()).find(|&cell| rates.get(cell) > 1.0)?;
            Some(format!("{} for {}{}", rates.get(cell), window.start.brief(), geometry::describe(&file.grid, cell)))
        });
        if let Some(forecast) = first_too_large {
            return Err(Error::new(format!("`{}` has {forecast}, and a probability is at most 1", model.name)).remedy(
                "divide percentages by 100, leave out --probabilities for expected counts, or name the models with --forecast-columns",
            ));
        }
    }
    Ok(())
}
