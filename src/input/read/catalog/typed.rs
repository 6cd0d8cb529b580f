//! Catalogs in Parquet, Arrow and memory. Values are spelled out, so that they are read by the same rules as in text.

use std::path::Path;

use super::cut_table::{CutRow, CutTable};
use crate::input::contents::CatalogFormat;
use crate::input::options::Reading;
use crate::input::read::signature::Signature;
use crate::input::read::stored_table::StoredTable;
use crate::input::resources::ensure_room;
use crate::input::text::ColumnBatch;
use crate::support::{Error, Result};

/// What a field takes in memory once it is spelled out.
const FIELD_BYTES: u64 = 48;

/// `None` if the file is in neither format.
pub fn read(path: &Path, reading: &Reading) -> Result<Option<CutTable>> {
    if let Some(frame) = reading.tables.get(path) {
        let header = frame.get_column_names().into_iter().map(ToString::to_string).collect();
        let mut table = CutTable::new(CatalogFormat::InMemory, header, "row");
        let batch = ColumnBatch::of_frame(frame, &used_columns(&table, reading)?);
        add_rows(&mut table, &batch)?;
        return Ok(Some(table));
    }
    let signature = Signature::of(path)?;
    let Some(stored) = StoredTable::open(path, &signature)? else {
        if signature == Signature::Other {
            return Ok(None);
        }
        return Err(Error::new("a catalog cannot be read from HDF5 or NumPy's formats")
            .remedy("save it as a table in CSV or Parquet"));
    };
    let format = if signature == Signature::Parquet { CatalogFormat::Parquet } else { CatalogFormat::Arrow };
    let mut table = CutTable::new(format, stored.header(), "row");
    for batch in stored.batches(used_columns(&table, reading)?)? {
        add_rows(&mut table, &batch?)?;
    }
    Ok(Some(table))
}

fn used_columns(table: &CutTable, reading: &Reading) -> Result<Vec<bool>> {
    let columns = table.columns(reading)?;
    Ok((0..table.header.len()).map(|column| columns.uses(column)).collect())
}

fn add_rows(table: &mut CutTable, batch: &ColumnBatch) -> Result<()> {
    ensure_room((batch.rows as u64).saturating_mul(FIELD_BYTES * table.header.len() as u64))?;
    let spelled = batch.spelled(0..batch.rows)?;
    for row in 0..batch.rows {
        let fields = spelled.row(row).map(String::from).collect();
        table.rows.push(CutRow { number: table.rows.len() + 1, fields });
    }
    Ok(())
}
