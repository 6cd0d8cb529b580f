//! Gathers each model's forecasts from the files that have some.

use std::collections::HashMap;

use polars::prelude::PlIndexMap;
use polars_buffer::Buffer;

use super::{magnitudes, windows};
use crate::input::contents::{FileContents, Issue, ModelIssues, Precision, Rates, Remark, Remarks};
use crate::input::resources::Store;
use crate::study::{Forecast, Model, Simulations, Windows};
use crate::support::{Error, Result};

#[derive(Clone)]
struct FiledIssue<'a> {
    issue: Issue,
    file_name: &'a str,
}

/// `least` is the study's lowest magnitude.
pub fn unify(
    files: Vec<FileContents>,
    windows: &Windows,
    least: Option<f64>,
    store: &Store,
    remarks: &mut Remarks,
) -> Result<Vec<Model>> {
    let file_names: Vec<String> = files.iter().map(FileContents::name_in_messages).collect();
    let skipped = skipped_precisions(&files);
    let mut models: PlIndexMap<String, Vec<Option<FiledIssue>>> = PlIndexMap::default();
    for (file, file_name) in files.into_iter().zip(&file_names) {
        let positions = windows::positions(&file, windows);
        for ModelIssues { name, issues } in file.models {
            let all = models.entry(name.clone()).or_insert_with(|| vec![None; windows.len()]);
            for (issue, &time) in issues.into_iter().zip(&positions) {
                let Some(issue) = issue else { continue };
                if let Some(FiledIssue { file_name: other, .. }) = all[time].replace(FiledIssue { issue, file_name }) {
                    let time = windows.starts[time].brief();
                    let fault = format!("`{name}` has two forecasts for {time}, in {other} and in {file_name}");
                    return Err(Error::new(fault).remedy("leave one out, or tell the models apart with NAME=PATH"));
                }
            }
        }
    }
    if skipped.is_empty() && models.values().flatten().all(Option::is_none) {
        return Err(Error::new("every forecast is missing").at(&file_names[0]));
    }
    let mut complete = Vec::new();
    for (name, filed) in models {
        let skipped = skipped.get(&name).copied();
        if skipped.is_none() && filed.iter().all(Option::is_none) {
            remarks.push(Remark::Warning(format!("`{name}` has no forecast at all, and is left out.")));
        } else {
            let issues = filed.into_iter().map(|filed| Some(filed?.issue)).collect();
            complete.push(model(name, issues, skipped, least, store, remarks)?);
        }
    }
    Ok(complete)
}

/// For each model with forecasts that were skipped, the highest precision among those.
fn skipped_precisions(files: &[FileContents]) -> HashMap<String, Precision> {
    let mut highest = HashMap::new();
    for (model, skipped) in files.iter().flat_map(|file| file.models.iter().zip(&file.facts.skipped)) {
        if let Some(precision) = *skipped
            && highest.get(&model.name) != Some(&Precision::Double)
        {
            highest.insert(model.name.clone(), precision);
        }
    }
    highest
}

fn model(
    name: String,
    mut issues: Vec<Option<Issue>>,
    skipped: Option<Precision>,
    least: Option<f64>,
    store: &Store,
    remarks: &mut Remarks,
) -> Result<Model> {
    let any_simulated = issues.iter().flatten().any(|issue| issue.simulations.is_some());
    let simulations = take_simulations(&mut issues).filter(|_| any_simulated);
    if any_simulated && simulations.is_none() {
        let warning = format!("`{name}` has synthetic catalogs for only some windows, so just its means are used.");
        remarks.push(Remark::Warning(warning));
    }
    let magnitudes = match &simulations {
        Some(simulations) => magnitudes::simulated(&issues, simulations, least),
        None => magnitudes::issued(&name, &mut issues, store, remarks)?,
    };
    let forecast = match single_precision_rows(&issues).filter(|_| skipped != Some(Precision::Double)) {
        Some(rows) => Forecast::F32(rows),
        None => Forecast::F64(issues.into_iter().map(|issue| Some(issue?.rates.into_f64())).collect()),
    };
    Ok(Model { name, forecast, simulations, magnitudes })
}

/// The synthetic catalogs of each window, if every forecast has them.
fn take_simulations(issues: &mut [Option<Issue>]) -> Option<Vec<Simulations>> {
    let mut all = Vec::new();
    for issue in issues {
        all.push(match issue {
            Some(issue) => issue.simulations.take()?,
            None => Simulations::default(),
        });
    }
    Some(all)
}

/// The rates of each window, if none are in double precision.
fn single_precision_rows(issues: &[Option<Issue>]) -> Option<Vec<Option<Buffer<f32>>>> {
    let mut rows = Vec::new();
    for issue in issues {
        match issue.as_ref().map(|issue| &issue.rates) {
            Some(Rates::F32(rates)) => rows.push(Some(rates.clone())),
            Some(Rates::F64(_)) => return None,
            None => rows.push(None),
        }
    }
    Some(rows)
}
