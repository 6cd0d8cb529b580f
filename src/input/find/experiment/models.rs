//! The forecast files of an experiment's models.

use std::path::Path;
use std::sync::Arc;

use serde_norway::Value;

use super::config::{ExperimentConfig, read_yaml, scalar_text};
use crate::input::contents::ForecastWindow;
use crate::input::find::folder;
use crate::input::find::plan::{ExperimentTerms, InputLayout, Plan, PlannedInput};
use crate::support::{Error, Result};

pub fn add(config: &ExperimentConfig, windows: &Arc<[ForecastWindow]>, plan: &mut Plan) -> Result<()> {
    match config.top("models").or_else(|| config.top("model_config")) {
        Some(Value::String(list)) => {
            let list = config.folder.join(list);
            let models = read_yaml(&list).map_err(|error| error.in_file(&list))?;
            add_listed(&models, &list.with_file_name(""), windows, plan)
        }
        models => add_listed(models.unwrap_or(&Value::Null), &config.folder, windows, plan),
    }
}

fn add_listed(models: &Value, folder: &Path, windows: &Arc<[ForecastWindow]>, plan: &mut Plan) -> Result<()> {
    let listed = models.as_sequence().map_or(std::slice::from_ref(models), Vec::as_slice);
    let before = plan.inputs.len();
    for (name, model) in listed.iter().filter_map(Value::as_mapping).flatten() {
        let name = scalar_text(name);
        add_model(&name, model, folder, windows, plan).map_err(|error| error.at(format_args!("model `{name}`")))?;
    }
    if plan.inputs.len() == before { Err(Error::new("the experiment lists no models")) } else { Ok(()) }
}

fn add_model(name: &str, model: &Value, folder: &Path, windows: &Arc<[ForecastWindow]>, plan: &mut Plan) -> Result<()> {
    if let Some(flavours) = model.get("flavours").and_then(Value::as_mapping) {
        let folder = folder.join(model.get("path").and_then(Value::as_str).unwrap_or_default());
        for (flavour, file) in flavours {
            let name = format!("{name}@{}", scalar_text(flavour));
            add_files(&name, model, &folder.join(scalar_text(file)), windows, plan)?;
        }
        return Ok(());
    }
    let path = model.as_str().or_else(|| model.get("path")?.as_str()).ok_or_else(|| Error::new("it has no `path`"))?;
    add_files(name, model, &folder.join(path), windows, plan)
}

fn add_files(name: &str, model: &Value, path: &Path, windows: &Arc<[ForecastWindow]>, plan: &mut Plan) -> Result<()> {
    let simulations = model.get("n_sims").or_else(|| model.get("func_kwargs")?.get("n_sims")).and_then(Value::as_u64);
    let simulations = simulations.and_then(|count| u32::try_from(count).ok()).filter(|&count| count > 0);
    let mut terms = ExperimentTerms { windows: Arc::clone(windows), unit_years: None, simulations };
    if path.is_dir() {
        let inner = path.join("forecasts");
        let finished = if inner.is_dir() { &inner } else { path };
        return folder::add(finished, Some(name), &InputLayout::Experiment(terms), plan);
    }
    if !path.exists() {
        let fault = format!("{} does not exist", path.display());
        return Err(Error::new(fault).remedy("run the experiment in floatCSEP first"));
    }
    let years = model.get("forecast_unit").map_or(Some(1.0), Value::as_f64).filter(|&years| years > 0.0);
    terms.unit_years = Some(years.ok_or_else(|| Error::new("`forecast_unit` is no number of years"))?);
    plan.inputs.push(PlannedInput {
        path: path.into(),
        name: Some(name.into()),
        layout: InputLayout::Experiment(terms),
    });
    Ok(())
}
