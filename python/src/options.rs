//! Options by name, and what the command knows of each.

use std::ffi::OsString;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use quakescore::embedding::{Arity, OptionFacts, Purpose};
use quakescore::{OpenOptions, Query};

use crate::tables::Imported;
use crate::waiting::refusal;

/// A value as on the command line, or a table in place of a file.
#[derive(FromPyObject)]
pub struct Setting {
    pub name: String,
    pub text: OsString,
    table: Option<Imported>,
}

pub fn open_options(settings: Vec<Setting>) -> quakescore::Result<OpenOptions> {
    let mut options = OpenOptions::new();
    for Setting { name, text, table } in settings {
        options = match table {
            Some(table) => options.table(&name, table.into_frame()?)?,
            None => options.option(&name, text)?,
        };
    }
    Ok(options)
}

pub fn query(settings: Vec<Setting>) -> quakescore::Result<Query> {
    settings.into_iter().try_fold(Query::new(), |query, setting| query.option(&setting.name, setting.text))
}

#[pyclass(frozen, get_all, module = "quakescore._native")]
pub struct OptionDescription {
    name: String,
    is_switch: bool,
    is_repeated: bool,
    takes_file: bool,
    value_name: String,
    help: String,
}

impl From<OptionFacts> for OptionDescription {
    fn from(facts: OptionFacts) -> Self {
        Self {
            is_switch: facts.arity == Arity::Switch,
            is_repeated: facts.arity == Arity::Repeated,
            takes_file: facts.takes_file(),
            name: facts.name,
            value_name: facts.value_name,
            help: facts.help,
        }
    }
}

#[pyfunction]
pub fn list_options(purpose: &str) -> PyResult<Vec<OptionDescription>> {
    Ok(purpose_called(purpose)?.options().into_iter().map(Into::into).collect())
}

#[pyfunction]
pub fn find_option(purpose: &str, name: &str) -> PyResult<OptionDescription> {
    purpose_called(purpose)?.find(name).map(Into::into).map_err(refusal)
}

fn purpose_called(name: &str) -> PyResult<Purpose> {
    match name {
        "reading" => Ok(Purpose::Reading),
        "querying" => Ok(Purpose::Querying),
        "exploring" => Ok(Purpose::Exploring),
        _ => Err(PyValueError::new_err(format!("no options are for {name}"))),
    }
}
