//! A floatCSEP experiment whose forecasts are finished: `config.yml`, and the files that it names.

mod schedule;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use chrono::Datelike;
use serde_norway::Value;

use super::context::Context;
use super::lists::Points;
use super::part::{Issue, Part, Rates, Window, checked_count};
use super::plan::{Entry, Kind, Plan};
use super::{Reading, file_name, study_file};
use crate::study::Time;
use crate::support::{Error, Result};

/// How the experiment uses one model's files.
#[derive(Clone)]
pub struct Terms {
    windows: Arc<[Window]>,
    /// For a time-independent forecast, the years that its rates are for.
    unit_years: Option<f64>,
    simulations: Option<u32>,
}

/// The experiment's settings, if the path is those or their folder.
pub fn config_of(path: &Path) -> Option<PathBuf> {
    let is_yaml = |path: &PathBuf| path.is_file() && file_name::ends_in(path, &["yml", "yaml"]);
    [path.to_owned(), path.join("config.yml"), path.join("config.yaml")].into_iter().find(is_yaml)
}

pub fn add(path: &Path, plan: &mut Plan) -> Result<()> {
    let (config, folder) = (yaml(path)?, path.parent().unwrap_or(Path::new("")));
    // floatCSEP takes each setting from its section or from the top.
    let setting = |section: &str, key: &str| {
        config.get(key).or_else(|| config.get(section)?.get(key)).filter(|value| !value.is_null())
    };
    let windows: Arc<[Window]> = schedule::windows(&|key| setting("time_config", key), &mut plan.remarks)?.into();

    let reading = &mut plan.reading;
    let lowest_listed = || setting("region_config", "magnitudes")?.get(0);
    reading.min_mag =
        reading.min_mag.or(setting("region_config", "mag_min").or_else(lowest_listed).and_then(Value::as_f64));
    reading.max_depth = reading.max_depth.or(setting("region_config", "depth_max").and_then(Value::as_f64));
    if let (None, Some(region)) = (&reading.cells, setting("region_config", "region").and_then(Value::as_str)) {
        if folder.join(region).is_file() {
            (reading.cells, plan.points) = (Some(folder.join(region)), Points::SouthWestCorners);
        } else {
            plan.remarks.notes.push(format!(
                "The region `{region}` is no file, so the forecasts' own cells are used; --cells gives others."
            ));
        }
    }
    if reading.catalog.is_none() {
        let catalog = config.get("catalog").and_then(Value::as_str).unwrap_or("catalog.json");
        // floatCSEP saves what a query returned in the folder of its results.
        let saved = [folder.join(catalog), folder.join("results/catalog.json")].into_iter().find(|path| path.is_file());
        let lacking = || {
            Error::new(format!("the catalog `{catalog}` is no file")).remedy("download the events and give --catalog")
        };
        reading.catalog = Some(saved.ok_or_else(lacking)?);
    }
    if let Some(name) = config.get("name").and_then(Value::as_str) {
        name.clone_into(&mut plan.name);
    }

    let (models, folder) = match config.get("models").or_else(|| config.get("model_config")) {
        Some(Value::String(list)) => {
            let list = folder.join(list);
            (yaml(&list).map_err(|error| error.in_file(&list))?, list.with_file_name(""))
        }
        other => (other.cloned().unwrap_or_default(), folder.to_owned()),
    };
    let listed: Vec<_> = models.as_sequence().map_or(vec![&models], |list| list.iter().collect());
    let before = plan.entries.len();
    for (name, model) in listed.into_iter().filter_map(Value::as_mapping).flatten() {
        let name = schedule::text(name);
        add_model(&name, model, &folder, &windows, plan).map_err(|error| error.at(format_args!("model `{name}`")))?;
    }
    if plan.entries.len() == before { Err(Error::new("the experiment lists no models")) } else { Ok(()) }
}

fn yaml(path: &Path) -> Result<Value> {
    serde_norway::from_str(&study_file::settings_text(path)?)
        .map_err(|fault| Error::new(format!("this is no valid YAML: {fault}")))
}

fn add_model(name: &str, model: &Value, folder: &Path, windows: &Arc<[Window]>, plan: &mut Plan) -> Result<()> {
    if let Some(flavours) = model.get("flavours").and_then(Value::as_mapping) {
        let folder = folder.join(model.get("path").and_then(Value::as_str).unwrap_or_default());
        return flavours.iter().try_for_each(|(flavour, file)| {
            let name = format!("{name}@{}", schedule::text(flavour));
            add_files(&name, model, &folder.join(schedule::text(file)), windows, plan)
        });
    }
    let path = model.as_str().or_else(|| model.get("path")?.as_str()).ok_or_else(|| Error::new("it has no `path`"))?;
    add_files(name, model, &folder.join(path), windows, plan)
}

fn add_files(name: &str, model: &Value, path: &Path, windows: &Arc<[Window]>, plan: &mut Plan) -> Result<()> {
    let simulations = model.get("n_sims").or_else(|| model.get("func_kwargs")?.get("n_sims")).and_then(Value::as_u64);
    let simulations = simulations.and_then(|count| u32::try_from(count).ok()).filter(|&count| count > 0);
    let terms = Terms { windows: Arc::clone(windows), unit_years: None, simulations };
    if path.is_dir() {
        let finished = Some(path.join("forecasts")).filter(|inner| inner.is_dir()).unwrap_or_else(|| path.to_owned());
        return plan.add_folder(&finished, Some(name), &Kind::Experiment(terms));
    }
    if !path.exists() {
        return Err(
            Error::new(format!("{} does not exist", path.display())).remedy("run the experiment in floatCSEP first")
        );
    }
    let unit_years = Some(
        model
            .get("forecast_unit")
            .map_or(Some(1.0), Value::as_f64)
            .filter(|&years| years > 0.0)
            .ok_or_else(|| Error::new("`forecast_unit` is no number of years"))?,
    );
    plan.entries.push(Entry {
        path: path.into(),
        name: Some(name.into()),
        kind: Kind::Experiment(Terms { unit_years, ..terms }),
    });
    Ok(())
}

impl Terms {
    /// Reads a file with `read`, and fits it to the experiment's windows. `named` is the window in its name.
    pub fn read(
        &self,
        named: Option<Window>,
        context: &Context,
        read: impl FnOnce(Option<Window>, &Context) -> Result<Vec<Part>>,
    ) -> Result<Vec<Part>> {
        let reading =
            Reading { simulations: context.reading.simulations.or(self.simulations), ..context.reading.clone() };
        let context = &Context { reading: &reading, ..*context };
        let Some(unit_years) = self.unit_years else {
            let day = |time: Time| time.civil().date_naive();
            let is_named = |window: &&Window| {
                named.is_some_and(|named| {
                    day(named.start) == day(window.start)
                        && named.end.is_none_or(|end| Some(day(end)) == window.end.map(day))
                })
            };
            return self.windows.iter().find(is_named).map_or(Ok(Vec::new()), |&window| read(Some(window), context));
        };
        let mut parts = read(self.windows.first().copied(), context)?;
        for part in &mut parts {
            for model in &mut part.models {
                let [Some(Issue { rates, simulations: None })] = &model.issues[..] else {
                    return Err(Error::new("a model that is one file must be one gridded forecast"));
                };
                let rates = rates.clone().into_f64();
                let scaled = |window: &Window| {
                    let factor =
                        (decimal_year(window.end.unwrap_or(window.start)) - decimal_year(window.start)) / unit_years;
                    let scaled = rates.iter().map(|rate| checked_count(rate * factor)).collect::<Result<_>>()?;
                    Ok(Some(Rates::F64(context.store.keep(scaled)?).into()))
                };
                model.issues = self.windows.iter().map(scaled).collect::<Result<_>>()?;
            }
            part.windows = self.windows.to_vec();
            part.remarks.notes.push("Time-independent forecasts are scaled to each window's length in years.".into());
        }
        Ok(parts)
    }
}

fn decimal_year(time: Time) -> f64 {
    let date = time.civil().date_naive();
    let days = f64::from(date.ordinal0()) + (time - Time::from(date)).days();
    f64::from(date.year()) + days / if date.leap_year() { 366.0 } else { 365.0 }
}
