//! A Polars `DataFrame` as a table.

use polars::prelude::{CompatLevel, DataFrame, SchemaExt};

use super::slab::Slab;
use super::typed::TypedTable;
use crate::input::contents::FileContents;
use crate::input::contents::TableContainer;
use crate::input::read::context::ReadContext;
use crate::support::Result;

const FRAME_ROWS: usize = 1 << 18;

pub fn read(frame: &DataFrame, context: &ReadContext) -> Result<FileContents> {
    let table = TypedTable::new(&frame.schema().to_arrow(CompatLevel::newest()), None, context)?;
    let first_rows = (0..frame.height()).step_by(FRAME_ROWS).map(Ok);
    table.read(TableContainer::Polars, frame.height(), first_rows, |first_row| Ok(slab(frame, first_row)))
}

fn slab(frame: &DataFrame, first_row: usize) -> Slab {
    let rows = frame.slice(first_row as i64, FRAME_ROWS);
    let columns = rows.columns().iter().map(|column| Some(column.as_materialized_series().clone())).collect();
    Slab::new(columns, rows.height(), first_row)
}
