//! Tables cross by the Arrow C stream interface, so the two sides may have different versions of Polars.

use std::ffi::CStr;
use std::ptr;

use polars_arrow::array::{Array, StructArray, new_empty_array};
use polars_arrow::ffi::{ArrowArrayStream, ArrowArrayStreamReader, export_iterator};
use pyo3::prelude::*;
use pyo3::types::PyCapsule;
use quakescore::polars::prelude::{
    ArrowDataType, ArrowField, CompatLevel, DataFrame, IntoColumn, PolarsResult, polars_bail,
};
use quakescore::unstable::series_of;

use crate::waiting::refusal;

const CAPSULE_NAME: &CStr = c"arrow_array_stream";

/// The columns of a Python table, which still lie in its memory.
pub struct Imported {
    columns: Vec<ImportedColumn>,
}

struct ImportedColumn {
    field: ArrowField,
    chunks: Vec<Box<dyn Array>>,
}

impl FromPyObject<'_, '_> for Imported {
    type Error = PyErr;

    fn extract(table: Borrowed<PyAny>) -> PyResult<Self> {
        let capsule = table.call_method0("__arrow_c_stream__")?.cast_into::<PyCapsule>()?;
        let pointer = capsule.pointer_checked(Some(CAPSULE_NAME))?.cast::<ArrowArrayStream>();
        // SAFETY: a capsule of this name holds a stream, which its consumer takes by leaving a released one.
        let stream = unsafe { ptr::replace(pointer.as_ptr(), ArrowArrayStream::empty()) };
        Self::read(stream).map_err(|error| refusal(error.into()))
    }
}

impl Imported {
    fn read(stream: ArrowArrayStream) -> PolarsResult<Self> {
        // SAFETY: the stream's producer keeps to the interface.
        let mut reader = unsafe { ArrowArrayStreamReader::try_new(Box::new(stream))? };
        let ArrowDataType::Struct(fields) = reader.field().dtype() else {
            polars_bail!(ComputeError: "this is one column, not a table");
        };
        let mut columns = Vec::new();
        for field in fields {
            columns.push(ImportedColumn { field: field.clone(), chunks: Vec::new() });
        }
        // SAFETY: as above.
        while let Some(batch) = unsafe { reader.next() } {
            let batch = batch?;
            let Some(batch) = batch.as_any().downcast_ref::<StructArray>() else {
                polars_bail!(ComputeError: "a batch of the table has no columns");
            };
            for (column, chunk) in columns.iter_mut().zip(batch.values()) {
                column.chunks.push(chunk.clone());
            }
        }
        Ok(Self { columns })
    }

    /// Text may have to be copied, so this is for a worker.
    pub fn into_frame(self) -> PolarsResult<DataFrame> {
        let mut columns = Vec::new();
        for ImportedColumn { field, mut chunks } in self.columns {
            if chunks.is_empty() {
                chunks.push(new_empty_array(field.dtype().clone()));
            }
            columns.push(series_of(&field, chunks)?.into_column());
        }
        DataFrame::new(columns.first().map_or(0, |column| column.len()), columns)
    }
}

/// A table on its way to Python.
#[pyclass(frozen, module = "quakescore._native")]
pub struct Table {
    fields: Vec<ArrowField>,
    batches: Vec<Box<dyn Array>>,
}

impl From<DataFrame> for Table {
    fn from(mut frame: DataFrame) -> Self {
        let level = CompatLevel::newest();
        let fields: Vec<ArrowField> = frame.columns().iter().map(|column| column.field().to_arrow(level)).collect();
        let mut batches = Vec::new();
        frame.align_chunks();
        for batch in frame.iter_chunks(level, false) {
            let dtype = ArrowDataType::Struct(fields.clone());
            batches.push(StructArray::new(dtype, batch.height(), batch.into_arrays(), None).boxed());
        }
        Self { fields, batches }
    }
}

#[pymethods]
impl Table {
    /// The interface lets a producer pass over the schema that is asked for.
    #[pyo3(signature = (requested_schema = None))]
    fn __arrow_c_stream__<'py>(
        &self,
        py: Python<'py>,
        requested_schema: Option<Bound<PyAny>>,
    ) -> PyResult<Bound<'py, PyCapsule>> {
        drop(requested_schema);
        let field = ArrowField::new("".into(), ArrowDataType::Struct(self.fields.clone()), false);
        let stream = export_iterator(Box::new(self.batches.clone().into_iter().map(Ok)), field);
        PyCapsule::new_with_value(py, stream, CAPSULE_NAME)
    }
}
