//! The settings in an experiment's YAML.

use std::path::{Path, PathBuf};

use itertools::Itertools;
use serde_norway::Value;

use crate::input::options::parse_number;
use crate::input::text::settings_text;
use crate::support::{Error, Result};

const TIME_KEYS: &str =
    "start_date end_date horizon intervals offset growth exp_class time_windows timewindows timeintervals timeoffset";
const REGION_KEYS: &str = "region path mag_min mag_max mag_bin magnitudes depth_min depth_max depths";
const TOP_KEYS: &str = "name path time_config region_config catalog models model_config order run_dir";
/// Keys for running an experiment, or for its report, which change no window, event or rate.
const RUNNING_KEYS: &str = "tests test_config default_test_kwargs postprocess report_hook seed run_mode stage_dir \
    logging timestamp force_rerun concurrent_tasks config_file original_config original_run_dir doi authors journal \
    manuscript_doi catalog_doi last_run floatcsep_version pycsep_version exp_time LICENSE";

pub struct ExperimentConfig {
    /// Paths in the settings start here.
    pub folder: PathBuf,
    yaml: Value,
}

impl ExperimentConfig {
    pub fn read(path: &Path) -> Result<Self> {
        let mut config = Self { folder: path.parent().unwrap_or(Path::new("")).into(), yaml: read_yaml(path)? };
        if let Some(start) = config.top("path").map(scalar_text) {
            config.folder.push(start);
        }
        Ok(config)
    }

    pub fn top(&self, key: &str) -> Option<&Value> {
        self.yaml.get(key).filter(|value| !value.is_null())
    }

    pub fn time_setting(&self, key: &str) -> Option<&Value> {
        self.setting("time_config", key)
    }

    pub fn region_setting(&self, key: &str) -> Option<&Value> {
        self.setting("region_config", key)
    }

    /// floatCSEP takes each setting from its section or from the top.
    fn setting(&self, section: &str, key: &str) -> Option<&Value> {
        self.top(key).or_else(|| self.top(section)?.get(key)).filter(|value| !value.is_null())
    }

    /// Names the keys that floatCSEP does not know either, since they are most likely misspelled.
    pub fn unknown_keys_warning(&self) -> Option<String> {
        let mut unknown = unknown_keys(&self.yaml, &[TOP_KEYS, RUNNING_KEYS, TIME_KEYS, REGION_KEYS]);
        for (section, known) in [("time_config", TIME_KEYS), ("region_config", REGION_KEYS)] {
            unknown.extend(self.top(section).map(|settings| unknown_keys(settings, &[known])).unwrap_or_default());
        }
        let listed = unknown.iter().map(|key| format!("`{key}`")).join(", ");
        (!unknown.is_empty()).then(|| format!("These keys of the experiment are unknown, and not used: {listed}."))
    }
}

pub fn unknown_keys(settings: &Value, known: &[&str]) -> Vec<String> {
    let keys = settings.as_mapping().into_iter().flat_map(|mapping| mapping.keys()).map(scalar_text);
    keys.filter(|key| !known.iter().flat_map(|list| list.split(' ')).contains(key.as_str())).collect()
}

pub fn read_yaml(path: &Path) -> Result<Value> {
    let mut yaml: Value = serde_norway::from_str(&settings_text(path)?).map_err(invalid)?;
    yaml.apply_merge().map_err(invalid)?;
    Ok(yaml)
}

fn invalid(fault: serde_norway::Error) -> Error {
    Error::new(format!("this is no valid YAML: {fault}"))
}

/// A scalar as it was written.
pub fn scalar_text(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Number(number) => number.to_string(),
        _ => String::new(),
    }
}

/// A setting that may be absent, but must not be of another kind than `parse` reads.
pub fn parsed<T>(value: Option<&Value>, key: &str, parse: fn(&str) -> Result<T, String>) -> Result<Option<T>> {
    let Some(value) = value.filter(|value| !value.is_null()) else { return Ok(None) };
    parse(&scalar_text(value)).map(Some).map_err(|fault| Error::new(fault).at(format_args!("`{key}`")))
}

pub fn number(value: Option<&Value>, key: &str) -> Result<Option<f64>> {
    parsed(value, key, parse_number)
}
