//! The settings in an experiment's YAML.

use std::path::{Path, PathBuf};

use serde_norway::Value;

use crate::input::text::settings_text;
use crate::support::{Error, Result};

pub struct ExperimentConfig {
    /// Paths in the settings start here.
    pub folder: PathBuf,
    yaml: Value,
}

impl ExperimentConfig {
    pub fn read(path: &Path) -> Result<Self> {
        Ok(Self { folder: path.parent().unwrap_or(Path::new("")).into(), yaml: read_yaml(path)? })
    }

    pub fn top(&self, key: &str) -> Option<&Value> {
        self.yaml.get(key)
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
}

pub fn read_yaml(path: &Path) -> Result<Value> {
    serde_norway::from_str(&settings_text(path)?).map_err(|fault| Error::new(format!("this is no valid YAML: {fault}")))
}

/// A scalar as it was written.
pub fn scalar_text(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Number(number) => number.to_string(),
        _ => String::new(),
    }
}
