//! `--rates-per`: from the rates of a period of one length to the expected counts of each window.

use super::windows;
use crate::input::contents::{FileContents, Remark, Remarks};
use crate::input::find::{InputLayout, Plan};
use crate::input::resources::Store;
use crate::study::{Span, Windows};
use crate::support::{Error, Result};

pub fn to_windows(
    files: &mut [FileContents],
    windows: &Windows,
    period: Span,
    plan: &Plan,
    store: &Store,
    remarks: &mut Remarks,
) -> Result<()> {
    if plan.inputs.iter().any(|input| matches!(input.layout, InputLayout::Experiment(_))) {
        return Err(Error::usage("an experiment scales its forecasts itself, by their `forecast_unit`")
            .remedy("leave out --rates-per"));
    }
    for file in files {
        let lengths =
            windows::positions(file, windows).into_iter().map(|time| windows.ends[time] - windows.starts[time]);
        let factors: Vec<f64> = lengths.map(|length| length.days() / period.days()).collect();
        for model in &mut file.models {
            let note = if model.issues.iter().flatten().any(|issue| issue.simulations.is_some()) {
                "Synthetic catalogs are for their own windows, and are not scaled.".into()
            } else {
                model.scale(&factors, store).map_err(|error| error.in_file(&file.path))?;
                format!("Rates are taken to be for {period}, and are scaled to each window.")
            };
            remarks.push(Remark::Note(note));
        }
    }
    Ok(())
}
