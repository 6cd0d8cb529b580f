//! Gathers each model's forecasts from the parts that have some.

use polars::prelude::PlIndexMap;

use super::{named, windows};
use crate::input::part::{Issue, Part, Rates, Remarks};
use crate::study::{Forecast, Model, Windows};
use crate::support::{Error, Result};

pub fn unify(parts: Vec<Part>, windows: &Windows, remarks: &mut Remarks) -> Result<Vec<Model>> {
    let names: Vec<String> = parts.iter().map(named).collect();
    let mut models: PlIndexMap<String, Vec<Option<(Issue, &str)>>> = PlIndexMap::default();
    for (part, file) in parts.into_iter().zip(&names) {
        let positions = windows::positions(&part, windows);
        for model in part.models {
            let all = models.entry(model.name.clone()).or_insert_with(|| vec![None; windows.len()]);
            for (issue, &time) in
                model.issues.into_iter().zip(&positions).filter_map(|(issue, time)| Some((issue?, time)))
            {
                if let Some((_, other)) = all[time].replace((issue, file)) {
                    let (name, time) = (model.name, windows.starts[time].brief());
                    return Err(Error::new(format!("`{name}` has two forecasts for {time}, in {other} and in {file}"))
                        .remedy("leave one out, or tell the models apart with NAME=PATH"));
                }
            }
        }
    }
    if models.values().flatten().all(Option::is_none) {
        return Err(Error::new("every forecast is missing").at(&names[0]));
    }
    let mut complete = Vec::new();
    for (name, issues) in models {
        if issues.iter().all(Option::is_none) {
            remarks.warnings.push(format!("`{name}` has no forecast at all, and is left out."));
        } else {
            complete.push(model(name, issues.into_iter().map(|issue| Some(issue?.0)).collect(), remarks));
        }
    }
    Ok(complete)
}

fn model(name: String, mut issues: Vec<Option<Issue>>, remarks: &mut Remarks) -> Model {
    let any_simulated = issues.iter().flatten().any(|issue| issue.simulations.is_some());
    let simulations: Option<Vec<_>> = issues
        .iter_mut()
        .map(|issue| issue.as_mut().map_or(Some(Default::default()), |issue| issue.simulations.take()))
        .collect();
    if any_simulated && simulations.is_none() {
        remarks
            .warnings
            .push(format!("`{name}` has synthetic catalogs for only some windows, so just its means are used."));
    }
    let narrow = |issue: &Option<Issue>| match issue.as_ref().map(|issue| &issue.rates) {
        Some(Rates::F32(rates)) => Some(Some(rates.clone())),
        Some(Rates::F64(_)) => None,
        None => Some(None),
    };
    let forecast = match issues.iter().map(narrow).collect() {
        Some(rows) => Forecast::F32(rows),
        None => Forecast::F64(issues.into_iter().map(|issue| Some(issue?.rates.into_f64())).collect()),
    };
    Model { name, forecast, simulations }
}
