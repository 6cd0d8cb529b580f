//! An open study, and a computed view of it.

use std::path::PathBuf;
use std::sync::Arc;

use pyo3::prelude::*;
use quakescore::Comparison;
use quakescore::unstable::{self, Source};

use crate::arrays::Handover;
use crate::options::{Setting, find_view, open_options, options_of};
use crate::tables::{Imported, Table};
use crate::waiting::{exception, wait_for};

#[pyclass(frozen, module = "quakescore._native")]
pub struct Study(Arc<Comparison>);

impl From<Comparison> for Study {
    fn from(comparison: Comparison) -> Self {
        Self(Arc::new(comparison))
    }
}

#[pymethods]
impl Study {
    #[staticmethod]
    fn open(py: Python, inputs: Vec<PathBuf>, settings: Vec<Setting>) -> PyResult<Self> {
        wait_for(py, move |progress| Comparison::read(Source::Inputs, open_options(settings)?.inputs(inputs), progress))
            .map(Self::from)
    }

    #[staticmethod]
    fn from_frame(py: Python, table: Imported, settings: Vec<Setting>) -> PyResult<Self> {
        wait_for(py, |progress| {
            Comparison::read(Source::Frame(&table.into_frame()?), open_options(settings)?, progress)
        })
        .map(Self::from)
    }

    #[staticmethod]
    fn from_handovers(py: Python, mut handovers: Vec<Handover>, settings: Vec<Setting>) -> PyResult<Self> {
        let comparison = wait_for(py, move |progress| {
            let mut forecasts = Vec::new();
            for handover in &mut handovers {
                forecasts.extend(handover.held()?);
            }
            Comparison::read(Source::Held(&forecasts), open_options(settings)?, progress)
        });
        comparison.map(Self::from)
    }

    fn models(&self) -> Vec<&str> {
        self.0.models().collect()
    }

    fn notes(&self) -> Vec<String> {
        self.0.notes().to_vec()
    }

    fn warnings(&self) -> Vec<String> {
        self.0.warnings().to_vec()
    }

    fn to_frame(&self, py: Python) -> PyResult<Table> {
        let comparison = Arc::clone(&self.0);
        wait_for(py, move |_| comparison.to_frame().map(Table::from))
    }

    fn export(&self, py: Python, view: String, settings: Vec<Setting>) -> PyResult<Export> {
        let comparison = Arc::clone(&self.0);
        let view = find_view(&view)?;
        let export =
            wait_for(py, move |progress| comparison.export_unless(view, &options_of(settings)?, &progress.cancel));
        Ok(Export(Arc::new(export?)))
    }

    fn explore(&self, py: Python, settings: Vec<Setting>) -> PyResult<()> {
        let explore = || unstable::explore_as_guest(Arc::clone(&self.0), options_of(settings)?);
        let result = py.detach(|| unstable::run_here(explore));
        py.check_signals()?;
        result.map_err(exception)
    }
}

#[pyclass(frozen, module = "quakescore._native")]
pub struct Export(Arc<quakescore::Export>);

#[pymethods]
impl Export {
    fn table(&self, py: Python) -> PyResult<Table> {
        let export = Arc::clone(&self.0);
        wait_for(py, move |_| export.table().map(Table::from))
    }

    fn svg(&self, py: Python) -> PyResult<String> {
        let export = Arc::clone(&self.0);
        wait_for(py, move |_| export.svg())
    }

    fn notes(&self) -> Vec<String> {
        self.0.notes().to_vec()
    }
}
