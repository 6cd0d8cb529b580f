//! A floatCSEP experiment whose forecasts are finished: `config.yml`, and the files that it names.

mod config;
mod models;
mod region;
mod schedule;
mod step;
mod window_files;

use std::path::{Path, PathBuf};

use serde_norway::Value;

use self::config::{ExperimentConfig, scalar_text};
use self::schedule::Schedule;
use crate::input::contents::{Remark, Remarks};
use crate::input::find::plan::Plan;
use crate::input::text::file_name;
use crate::support::{Error, Result};

/// The experiment's settings, if the path is those or their folder.
pub fn config_of(path: &Path) -> Option<PathBuf> {
    let candidates = [path.to_owned(), path.join("config.yml"), path.join("config.yaml")];
    candidates.into_iter().find(|path| path.is_file() && file_name::ends_in(path, &["yml", "yaml"]))
}

pub fn add(path: &Path, plan: &mut Plan) -> Result<()> {
    let config = ExperimentConfig::read(path)?;
    plan.remarks.extend(config.unknown_keys_warning().map(Remark::Warning));
    let schedule = Schedule::of(&config, &mut plan.remarks)?;
    region::adopt(&config, plan)?;
    if plan.reading.catalog.is_none() {
        plan.reading.catalog = Some(catalog_path(&config, &mut plan.remarks)?);
    }
    if let Some(name) = config.top("name").and_then(Value::as_str) {
        name.clone_into(&mut plan.name);
    }
    models::add(&config, &schedule, plan)
}

fn catalog_path(config: &ExperimentConfig, remarks: &mut Remarks) -> Result<PathBuf> {
    let catalog = config.top("catalog").map_or("catalog.json".into(), scalar_text);
    let named = config.folder.join(&catalog);
    if named.is_file() {
        return Ok(named);
    }
    // floatCSEP saves what a query returned, and keeps a copy of the catalog among its results.
    let is_query = named.extension().is_none();
    let saved_name = if is_query { "catalog.json".as_ref() } else { named.file_name().unwrap_or_default() };
    let results = config.folder.join(config.top("run_dir").map_or("results".into(), scalar_text));
    let saved =
        [&config.folder, &results].map(|folder| folder.join(saved_name)).into_iter().find(|path| path.is_file());
    let saved = saved.ok_or_else(|| {
        Error::new(format!("the catalog `{catalog}` is no file")).remedy("download the events and give --catalog")
    })?;
    remarks.push(Remark::Note(format!("The catalog `{catalog}` is no file, so {} is read.", saved.display())));
    Ok(saved)
}
