//! How to read.

use std::ffi::OsStr;
use std::path::Path;

use polars::prelude::DataFrame;

use super::named_options::{NamedOptions, Purpose};
use crate::input::{HeldTables, Reading};
use crate::support::{Error, Result};

/// The command's options for reading, by the same names.
#[derive(Debug, Clone)]
#[must_use]
pub struct OpenOptions {
    options: NamedOptions,
    tables: HeldTables,
}

impl Default for OpenOptions {
    fn default() -> Self {
        Self { options: NamedOptions::new(Purpose::Reading), tables: HeldTables::default() }
    }
}

impl OpenOptions {
    /// No options.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets any option for reading, such as `horizon` or `catalog`, in the manner of [`crate::Query::option`].
    pub fn option(mut self, name: &str, value: impl AsRef<OsStr>) -> Result<Self> {
        self.options.set(name, value.as_ref())?;
        Ok(self)
    }

    /// Gives a table to an option that takes a file: `catalog`, `cells` or `times`.
    pub fn table(mut self, name: &str, table: DataFrame) -> Result<Self> {
        let option = Purpose::Reading.find(name)?;
        if !option.takes_file() {
            return Err(Error::usage(format!("the option `{name}` takes no table")).remedy(option.help));
        }
        let path = self.tables.hold(&option.name, table);
        self.option(name, path)
    }

    pub(crate) fn reading(&self, inputs: impl IntoIterator<Item = impl AsRef<Path>>) -> Result<Reading> {
        let named = Reading::of(inputs.into_iter().map(|input| input.as_ref().to_owned()));
        Ok(Reading { inputs: named.inputs, ..self.without_inputs()? })
    }

    pub(crate) fn without_inputs(&self) -> Result<Reading> {
        Ok(Reading { tables: self.tables.clone(), ..self.options.parse()? })
    }
}
