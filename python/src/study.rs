//! An open study, and a computed view of it.

use std::path::PathBuf;
use std::sync::Arc;

use pyo3::prelude::*;
use quakescore::{Comparison, embedding};

use crate::arrays::Handover;
use crate::options::{Setting, open_options, query};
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
        wait_for(py, move |cancellation| embedding::open(&inputs, &open_options(settings)?, cancellation))
            .map(Self::from)
    }

    #[staticmethod]
    fn from_frame(py: Python, table: Imported, settings: Vec<Setting>) -> PyResult<Self> {
        wait_for(py, |cancellation| embedding::from_frame(&table.into_frame()?, &open_options(settings)?, cancellation))
            .map(Self::from)
    }

    #[staticmethod]
    fn from_handovers(py: Python, mut handovers: Vec<Handover>, settings: Vec<Setting>) -> PyResult<Self> {
        let comparison = wait_for(py, move |cancellation| {
            let mut forecasts = Vec::new();
            for handover in &mut handovers {
                forecasts.extend(handover.held()?);
            }
            embedding::from_held(&forecasts, &open_options(settings)?, cancellation)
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
        let export = wait_for(py, move |cancellation| {
            embedding::export(&comparison, embedding::find_view(&view)?, &query(settings)?, cancellation)
        });
        Ok(Export(Arc::new(export?)))
    }

    fn explore(&self, py: Python, settings: Vec<Setting>) -> PyResult<()> {
        let options =
            settings.iter().map(|setting| (setting.name.as_str(), setting.text.as_os_str())).collect::<Vec<_>>();
        let result = py.detach(|| embedding::explore(&self.0, options));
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
