//! How to read.

use std::ffi::OsStr;
use std::path::Path;

use polars::prelude::DataFrame;

use super::query::Query;
use crate::input::Reading;
use crate::support::settings::{Setting, Settings, ValueKind};
use crate::support::{Error, Result};

/// The command's options for reading, by the same names.
#[derive(Debug, Clone, Default)]
#[must_use]
pub struct OpenOptions(pub(crate) Reading);

impl OpenOptions {
    /// No options.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets any option for reading, such as `horizon` or `catalog`, in the manner of [`Query::option`].
    pub fn option(mut self, name: &str, value: impl AsRef<OsStr>) -> Result<Self> {
        Query::refuse_as_misplaced(name)?;
        self.set(name, value.as_ref())?;
        Ok(self)
    }

    /// Gives a table to an option that takes a file: `catalog`, `cells` or `times`.
    pub fn table(mut self, name: &str, table: DataFrame) -> Result<Self> {
        Query::refuse_as_misplaced(name)?;
        let option = Self::find(name)?.facts;
        if option.kind != ValueKind::File {
            return Err(Error::usage(format!("the option `{name}` takes no table")).remedy(option.help));
        }
        let path = self.0.tables.hold(option.name, table);
        self.option(name, path)
    }

    /// Names the files and folders to read.
    #[doc(hidden)]
    pub fn inputs(self, inputs: impl IntoIterator<Item = impl AsRef<Path>>) -> Self {
        let named = Reading::of(inputs.into_iter().map(|input| input.as_ref().to_owned()));
        Self(Reading { inputs: named.inputs, ..self.0 })
    }
}

impl Settings for OpenOptions {
    const OCCASION: &str = Reading::OCCASION;

    fn settings() -> Vec<Setting<Self>> {
        Reading::settings_within(|it: &mut Self| &mut it.0)
    }
}
