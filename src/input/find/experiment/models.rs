//! The forecast files of an experiment's models.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use itertools::Itertools;
use serde_norway::Value;

use super::config::{ExperimentConfig, number, parsed, read_yaml, scalar_text, unknown_keys};
use super::region;
use super::schedule::Schedule;
use super::window_files::{self, FileNaming, WindowFile};
use crate::input::contents::Remark;
use crate::input::find::plan::{ExperimentTerms, InputLayout, Plan, PlannedInput};
use crate::support::{Error, Result};

const MODEL_KEYS: &str = "path flavours forecast_unit n_sims func_kwargs prefix fmt";
/// Keys for fetching and running a model, and those for what its files show by themselves.
const RUNNING_KEYS: &str = "class forecast_type func build force_build force_stage args_file input_cat zenodo_id \
    giturl repo_hash authors doi store_db lazy_load forecasts";

/// A model, or one flavour of it.
#[derive(Clone)]
struct ListedModel<'a> {
    name: String,
    path: PathBuf,
    settings: &'a Value,
}

pub fn add(config: &ExperimentConfig, schedule: &Schedule, plan: &mut Plan) -> Result<()> {
    let (list, folder) = match config.top("models").or_else(|| config.top("model_config")) {
        Some(Value::String(file)) => {
            let file = config.folder.join(file);
            (read_yaml(&file).map_err(|error| error.in_file(&file))?, file.with_file_name(""))
        }
        list => (list.cloned().unwrap_or_default(), config.folder.clone()),
    };
    let mut models = listed(&list, &folder)?;
    if let Some(order) = config.top("order") {
        models = ordered(&models, order).ok_or_else(|| {
            Error::new("`order` is no list of the models' positions").remedy("number the models from 0")
        })?;
    }
    if models.is_empty() {
        return Err(Error::new("the experiment lists no models"));
    }
    let lowest_magnitude = region::lowest_magnitude(config)?;
    for model in &models {
        add_model(model, schedule, lowest_magnitude, plan)
            .map_err(|error| error.at(format_args!("model `{}`", model.name)))?;
    }
    Ok(())
}

fn listed<'a>(list: &'a Value, folder: &Path) -> Result<Vec<ListedModel<'a>>> {
    let mut models = Vec::new();
    let entries = list.as_sequence().map_or(std::slice::from_ref(list), Vec::as_slice);
    for entry in entries.iter().filter(|entry| !entry.is_null()) {
        let entry = entry
            .as_mapping()
            .ok_or_else(|| Error::new(format!("the model `{}` has no `path`", scalar_text(entry))))?;
        for (name, settings) in entry {
            let name = scalar_text(name);
            let path = settings.as_str().or_else(|| settings.get("path")?.as_str());
            if let Some(flavours) = settings.get("flavours").and_then(Value::as_mapping) {
                for (flavour, file) in flavours {
                    let path = folder.join(path.unwrap_or_default()).join(scalar_text(file));
                    models.push(ListedModel { name: format!("{name}@{}", scalar_text(flavour)), path, settings });
                }
            } else {
                let path = path.ok_or_else(|| Error::new(format!("the model `{name}` has no `path`")))?;
                models.push(ListedModel { name, path: folder.join(path), settings });
            }
        }
    }
    Ok(models)
}

fn ordered<'a>(models: &[ListedModel<'a>], order: &Value) -> Option<Vec<ListedModel<'a>>> {
    order.as_sequence()?.iter().map(|position| models.get(usize::try_from(position.as_u64()?).ok()?).cloned()).collect()
}

fn add_model(model: &ListedModel, schedule: &Schedule, lowest_magnitude: Option<f64>, plan: &mut Plan) -> Result<()> {
    let ListedModel { name, path, settings } = model;
    let unknown = unknown_keys(settings, &[MODEL_KEYS, RUNNING_KEYS]).iter().map(|key| format!("`{key}`")).join(", ");
    if !unknown.is_empty() {
        plan.remarks.push(Remark::Warning(format!("These keys of `{name}` are unknown, and not used: {unknown}.")));
    }
    if !path.exists() {
        let fault = format!("{} does not exist", path.display());
        return Err(Error::new(fault).remedy("run the experiment in floatCSEP first"));
    }
    let simulations = settings.get("n_sims").or_else(|| settings.get("func_kwargs")?.get("n_sims"));
    let simulations = parsed(simulations, "n_sims", parse_simulations)?;
    if path.is_dir() {
        for WindowFile { path, window } in files_of(model, schedule, plan)? {
            let terms = ExperimentTerms { windows: [window].into(), unit_years: None, simulations, lowest_magnitude };
            plan.inputs.push(PlannedInput { path, name: Some(name.clone()), layout: InputLayout::Experiment(terms) });
        }
        return Ok(());
    }
    let years = number(settings.get("forecast_unit"), "forecast_unit")?.unwrap_or(1.0);
    if !(years > 0.0 && years.is_finite()) {
        return Err(Error::new("`forecast_unit` is no number of years"));
    }
    let terms = ExperimentTerms {
        windows: Arc::clone(&schedule.windows),
        unit_years: Some(years),
        simulations,
        lowest_magnitude,
    };
    plan.inputs.push(PlannedInput {
        path: path.clone(),
        name: Some(name.clone()),
        layout: InputLayout::Experiment(terms),
    });
    Ok(())
}

fn files_of(model: &ListedModel, schedule: &Schedule, plan: &mut Plan) -> Result<Vec<WindowFile>> {
    let ListedModel { name, path, settings } = model;
    if settings.get("forecast_unit").is_some() {
        let warning = format!("`forecast_unit` of `{name}` is not used: each of its files is for one window.");
        plan.remarks.push(Remark::Warning(warning));
    }
    let naming = FileNaming {
        model: name,
        prefix: settings.get("prefix").map_or(name.clone(), scalar_text),
        ending: settings.get("fmt").map_or("csv".into(), scalar_text).trim_start_matches('.').into(),
    };
    let inner = path.join("forecasts");
    window_files::find(if inner.is_dir() { &inner } else { path }, &naming, schedule, &mut plan.remarks)
}

fn parse_simulations(text: &str) -> Result<u32, String> {
    text.parse().ok().filter(|&count| count > 0).ok_or_else(|| "this is no number of simulations".into())
}
