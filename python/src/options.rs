//! Options by name, and what the command knows of each.

use std::ffi::OsString;

use clap::ValueEnum;
use pyo3::prelude::*;
use quakescore::unstable::{Arity, ExplorerOptions, OptionFacts, Settings, ValueKind};
use quakescore::{OpenOptions, Query, View};

use crate::tables::Imported;
use crate::waiting::{UsageError, refusal};

/// A value as on the command line, or a table in place of a file.
#[derive(FromPyObject)]
pub struct Setting {
    name: String,
    text: OsString,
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

pub fn options_of<T: Settings>(settings: Vec<Setting>) -> quakescore::Result<T> {
    let mut options = T::default();
    for Setting { name, text, .. } in settings {
        options.set(&name, &text)?;
    }
    Ok(options)
}

#[pyclass(frozen, get_all, module = "quakescore._native")]
pub struct OptionDescription {
    name: &'static str,
    is_switch: bool,
    is_repeated: bool,
    takes_file: bool,
    takes_date: bool,
    value_name: &'static str,
    help: String,
}

impl From<OptionFacts> for OptionDescription {
    fn from(facts: OptionFacts) -> Self {
        Self {
            name: facts.name,
            is_switch: facts.arity == Arity::Switch,
            is_repeated: facts.arity == Arity::Repeated,
            takes_file: facts.kind == ValueKind::File,
            takes_date: facts.kind == ValueKind::Date,
            value_name: facts.value_name,
            help: facts.help,
        }
    }
}

/// What a set of options is for.
#[pyclass(frozen, from_py_object, module = "quakescore._native")]
#[derive(Clone, Copy)]
pub enum Purpose {
    Reading,
    Querying,
    Exploring,
}

#[pyfunction]
pub fn list_options(purpose: Purpose) -> Vec<OptionDescription> {
    match purpose {
        Purpose::Reading => descriptions::<OpenOptions>(),
        Purpose::Querying => descriptions::<Query>(),
        Purpose::Exploring => descriptions::<ExplorerOptions>(),
    }
}

#[pyfunction]
pub fn find_option(purpose: Purpose, name: &str) -> PyResult<OptionDescription> {
    match purpose {
        Purpose::Reading => description::<OpenOptions>(name),
        Purpose::Querying => description::<Query>(name),
        Purpose::Exploring => description::<ExplorerOptions>(name),
    }
    .map_err(refusal)
}

fn descriptions<T: Settings>() -> Vec<OptionDescription> {
    T::settings().into_iter().map(|setting| setting.facts.into()).collect()
}

fn description<T: Settings>(name: &str) -> quakescore::Result<OptionDescription> {
    let found = T::find(name);
    if found.is_err() {
        OpenOptions::refuse_as_misplaced(name)?;
        Query::refuse_as_misplaced(name)?;
        ExplorerOptions::refuse_as_misplaced(name)?;
    }
    Ok(found?.facts.into())
}

#[pyfunction]
pub fn view_names() -> Vec<String> {
    View::value_variants().iter().map(View::to_string).collect()
}

/// The view of this name, in which `_` may stand for `-`.
pub fn find_view(name: &str) -> PyResult<View> {
    View::from_str(&name.replace('_', "-"), true).map_err(|_| {
        UsageError::new_err(format!("there is no view `{name}`\n  help: the views are {}", view_names().join(", ")))
    })
}
