//! A floatCSEP experiment whose forecasts are finished: `config.yml`, and the files that it names.

mod config;
mod models;
mod schedule;

use std::path::{Path, PathBuf};

use serde_norway::Value;

use self::config::ExperimentConfig;
use crate::input::contents::ListedPoints;
use crate::input::find::plan::Plan;
use crate::input::geometry::NamedRegion;
use crate::input::text::file_name;
use crate::support::{Error, Result};

/// The experiment's settings, if the path is those or their folder.
pub fn config_of(path: &Path) -> Option<PathBuf> {
    let candidates = [path.to_owned(), path.join("config.yml"), path.join("config.yaml")];
    candidates.into_iter().find(|path| path.is_file() && file_name::ends_in(path, &["yml", "yaml"]))
}

pub fn add(path: &Path, plan: &mut Plan) -> Result<()> {
    let config = ExperimentConfig::read(path)?;
    let windows = schedule::windows(&config, &mut plan.remarks)?;
    adopt_region(&config, plan);
    if plan.reading.catalog.is_none() {
        plan.reading.catalog = Some(catalog_path(&config)?);
    }
    if let Some(name) = config.top("name").and_then(Value::as_str) {
        name.clone_into(&mut plan.name);
    }
    models::add(&config, &windows.into(), plan)
}

/// Takes the limits and the cells from the experiment, where no option gives them.
fn adopt_region(config: &ExperimentConfig, plan: &mut Plan) {
    let reading = &mut plan.reading;
    let lowest = config.region_setting("mag_min").or_else(|| config.region_setting("magnitudes")?.get(0));
    reading.min_mag = reading.min_mag.or(lowest.and_then(Value::as_f64));
    reading.max_depth = reading.max_depth.or(config.region_setting("depth_max").and_then(Value::as_f64));
    if reading.cells.is_some() {
        return;
    }
    let Some(region) = config.region_setting("region").and_then(Value::as_str) else { return };
    let list = config.folder.join(region);
    if list.is_file() {
        reading.cells = Some(list);
        plan.points = ListedPoints::SouthWestCorners;
    } else if NamedRegion::find(Path::new(region)).is_some() {
        reading.cells = Some(region.into());
    } else {
        plan.remarks.notes.push(format!(
            "The region `{region}` is no file and no known name, so the forecasts' own cells are used; --cells gives others."
        ));
    }
}

fn catalog_path(config: &ExperimentConfig) -> Result<PathBuf> {
    let catalog = config.top("catalog").and_then(Value::as_str).unwrap_or("catalog.json");
    // floatCSEP saves what a query returned in the folder of its results.
    let candidates = [config.folder.join(catalog), config.folder.join("results/catalog.json")];
    candidates.into_iter().find(|path| path.is_file()).ok_or_else(|| {
        Error::new(format!("the catalog `{catalog}` is no file")).remedy("download the events and give --catalog")
    })
}
