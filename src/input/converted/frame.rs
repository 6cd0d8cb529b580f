//! A study as a `DataFrame`, with the columns of a converted file.

use polars::prelude::{DataFrame, IntoColumn, Series};

use super::describe;
use super::wide_table::WideTable;
use crate::input::contents::StudyExtras;
use crate::input::resources::ensure_room;
use crate::study::Study;
use crate::support::Result;

pub fn to_frame(study: &Study) -> Result<DataFrame> {
    let extras = StudyExtras::default();
    let metadata = describe::metadata(study, &extras);
    let table = WideTable::new(study, &metadata, &extras);
    let schema = table.schema();
    let rows = study.windows.len() * study.grid.len();
    ensure_room((rows * schema.len() * size_of::<f64>()) as u64)?;
    let mut columns = Vec::new();
    for (field, array) in schema.iter_values().zip(table.arrays(0..study.windows.len())) {
        columns.push(Series::from_arrow(field.name.clone(), array)?.into_column());
    }
    Ok(DataFrame::new(rows, columns)?)
}
