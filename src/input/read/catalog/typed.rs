//! Catalogs in Parquet, Arrow and memory. Values are spelled out, so that they are read by the same rules as in text.

use std::fs::File;
use std::io::BufReader;
use std::path::Path;

use polars::prelude::{ArrayRef, ArrowSchema, CompatLevel, DataFrame, PolarsResult, SchemaExt, Series};
use polars_arrow::io::ipc::read::{FileReader, StreamReader, StreamState, read_file_metadata, read_stream_metadata};
use polars_parquet::read::{infer_schema, read_metadata};

use super::columns::CatalogColumns;
use super::cut_table::{CutRow, CutTable};
use crate::input::contents::CatalogFormat;
use crate::input::options::Reading;
use crate::input::read::signature::Signature;
use crate::input::read::table::containers::parquet::ParquetBytes;
use crate::input::read::table::containers::{arrow, stored_types};
use crate::input::resources::{decoding, ensure_room};
use crate::input::text::spelled;
use crate::support::{Error, Result};

/// What a field takes in memory once it is spelled out.
const FIELD_BYTES: u64 = 48;

/// `None` if the file is in neither format.
pub fn read(path: &Path, reading: &Reading) -> Result<Option<CutTable>> {
    if let Some(frame) = reading.tables.get(path) {
        return held(frame, reading).map(Some);
    }
    let table = match Signature::of(path)? {
        Signature::Parquet => parquet(File::open(path)?, reading)?,
        Signature::ArrowFile => arrow_file(File::open(path)?, reading)?,
        Signature::ArrowStream => arrow_stream(File::open(path)?, reading)?,
        Signature::Hdf5 | Signature::NumpyArray | Signature::NumpyArchive => {
            return Err(Error::new("a catalog cannot be read from HDF5 or NumPy's formats")
                .remedy("save it as a table in CSV or Parquet"));
        }
        Signature::Other => return Ok(None),
    };
    Ok(Some(table))
}

fn held(frame: &DataFrame, reading: &Reading) -> Result<CutTable> {
    let mut speller =
        RowSpeller::new(CatalogFormat::InMemory, &frame.schema().to_arrow(CompatLevel::newest()), reading)?;
    speller.add_rows(frame.height())?;
    for (index, column) in frame.columns().iter().enumerate() {
        if speller.columns.uses(index) {
            speller.fill(index, column.as_materialized_series())?;
        }
    }
    Ok(speller.table)
}

fn parquet(mut file: File, reading: &Reading) -> Result<CutTable> {
    let footer = decoding("Parquet", || read_metadata(&mut file))?;
    let schema = decoding("Parquet", || infer_schema(&footer))?;
    let mut speller = RowSpeller::new(CatalogFormat::Parquet, &schema, reading)?;
    let bytes = ParquetBytes::File(file);
    for group in footer.row_groups.iter().filter(|group| group.num_rows() > 0) {
        speller.add_rows(group.num_rows())?;
        for (index, field) in schema.iter_values().enumerate() {
            if speller.columns.uses(index) {
                decoding("Parquet", || speller.fill(index, &bytes.column(group, field)?))?;
            }
        }
    }
    Ok(speller.table)
}

fn arrow_file(mut file: File, reading: &Reading) -> Result<CutTable> {
    let footer = decoding("Arrow", || read_file_metadata(&mut file))?;
    for block in footer.dictionaries.iter().flatten().chain(&footer.blocks) {
        decoding("Arrow", || arrow::indexed_message(&file, block))?;
    }
    let schema = footer.schema.clone();
    let mut speller = RowSpeller::new(CatalogFormat::Arrow, &schema, reading)?;
    let mut batches = FileReader::new(file, footer, None, None);
    while let Some(batch) = decoding("Arrow", || batches.next().transpose())? {
        speller.add_batch(&schema, batch.into_arrays())?;
    }
    Ok(speller.table)
}

fn arrow_stream(file: File, reading: &Reading) -> Result<CutTable> {
    arrow::rows_in_stream(&file)?;
    let mut file = BufReader::new(file);
    let head = decoding("Arrow", || read_stream_metadata(&mut file))?;
    let schema = head.schema.clone();
    let mut speller = RowSpeller::new(CatalogFormat::Arrow, &schema, reading)?;
    let mut batches = StreamReader::new(file, head, None);
    while let Some(StreamState::Some(batch)) = decoding("Arrow", || batches.next().transpose())? {
        speller.add_batch(&schema, batch.into_arrays())?;
    }
    Ok(speller.table)
}

/// Fills a table's rows a batch at a time, and each batch a column at a time.
struct RowSpeller {
    table: CutTable,
    columns: CatalogColumns,
    batch_start: usize,
}

impl RowSpeller {
    fn new(format: CatalogFormat, schema: &ArrowSchema, reading: &Reading) -> Result<Self> {
        let table = CutTable::new(format, schema.iter_names().map(ToString::to_string).collect(), "row");
        Ok(Self { columns: table.columns(reading)?, table, batch_start: 0 })
    }

    fn add_rows(&mut self, count: usize) -> Result<()> {
        let width = self.table.header.len();
        ensure_room((count as u64).saturating_mul(FIELD_BYTES * width as u64))?;
        self.batch_start = self.table.rows.len();
        let numbers = (self.batch_start + 1..).take(count);
        self.table.rows.extend(numbers.map(|number| CutRow { number, fields: vec![String::new(); width] }));
        Ok(())
    }

    fn add_batch(&mut self, schema: &ArrowSchema, arrays: Vec<ArrayRef>) -> Result<()> {
        self.add_rows(arrays.first().map_or(0, |array| array.len()))?;
        for (index, (field, array)) in schema.iter_values().zip(arrays).enumerate() {
            if self.columns.uses(index) {
                decoding("Arrow", || self.fill(index, &stored_types::series(field, vec![array])?))?;
            }
        }
        Ok(())
    }

    fn fill(&mut self, column: usize, series: &Series) -> PolarsResult<()> {
        for (row, text) in self.table.rows[self.batch_start..].iter_mut().zip(spelled(series)?) {
            row.fields[column] = text.unwrap_or_default();
        }
        Ok(())
    }
}
