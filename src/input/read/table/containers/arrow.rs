//! Arrow IPC tables. An uncompressed file of numbers is mapped, and its forecasts are used where they lie.

use std::fs::File;
use std::io::BufReader;
use std::path::Path;
use std::sync::Arc;

use memmap2::Mmap;
use polars::prelude::{ArrayRef, ArrowDataType, ArrowField, ArrowSchema, PolarsResult};
use polars_arrow::array::{Array, ListArray};
use polars_arrow::datatypes::PhysicalType;
use polars_arrow::io::ipc::read::{
    Dictionaries, FileMetadata, StreamReader, StreamState, read_batch, read_file_dictionaries, read_file_metadata,
    read_stream_metadata,
};
use polars_arrow::io::ipc::write::Block;
use polars_arrow::mmap::mmap_unchecked;
use polars_arrow::record_batch::RecordBatch;
use polars_utils::bool::UnsafeBool;

use super::arrow_message::{ArrowMessage, Verdict};
use super::stored_types;
use super::typed::TypedTable;
use super::typed_column::DecodedRows;
use crate::input::contents::{FileContents, TableContainer};
use crate::input::converted::Metadata;
use crate::input::read::context::ReadContext;
use crate::input::resources::decoding;
use crate::support::Result;

const FORMAT: TableContainer = TableContainer::Arrow;

pub fn read_file(path: &Path, context: &ReadContext) -> Result<FileContents> {
    let mut file = File::open(path)?;
    let footer = decoding(FORMAT, || read_file_metadata(&mut file))?;
    let entries = footer.custom_schema_metadata.as_deref();
    let table = TypedTable::new(&footer.schema, Metadata::find(|key| Some(entries?.get(key)?.as_str()))?, context)?;
    for block in footer.dictionaries.iter().flatten() {
        decoding(FORMAT, || indexed_message(&file, block))?;
    }
    let mut batches = Vec::new();
    let mut first_rows = Vec::new();
    let mut rows = 0_usize;
    for block in &footer.blocks {
        let batch = decoding(FORMAT, || indexed_message(&file, block))?;
        first_rows.push(rows);
        rows = rows.saturating_add(batch.rows);
        batches.push(batch);
    }
    let dictionaries =
        decoding(FORMAT, || read_file_dictionaries(&mut file, &footer, &mut Vec::new(), UnsafeBool::default()))?;
    let is_flat = footer.schema.iter_values().all(holds_numbers) && batches.iter().all(|batch| batch.is_flat);
    let mapping = if is_flat && !context.reading.no_mmap { map(&file) } else { None };
    if mapping.is_none() {
        table.expect_rows(rows)?;
    }
    let source = ArrowFile { path, file, footer: &footer, dictionaries, mapping };
    table.read(FORMAT, rows, (0..batches.len()).map(Ok), |index| {
        context.progress.advance(batches[index].end - batches[index].body_start);
        let first_row = first_rows[index];
        source.decoded(index, first_row, &table).map_err(|error| error.at(format_args!("from row {}", first_row + 1)))
    })
}

/// The message that a block of the footer points to.
pub fn indexed_message(file: &File, block: &Block) -> Verdict<ArrowMessage> {
    let message = ArrowMessage::at(file, block.offset as u64)?;
    let agrees = block.offset.checked_add(block.meta_data_length.into()) == Some(message.body_start as i64);
    if agrees { Ok(message) } else { Err("its index is wrong".into()) }
}

fn holds_numbers(field: &ArrowField) -> bool {
    let dtype = match field.dtype() {
        ArrowDataType::LargeList(item) => item.dtype(),
        plain => plain,
    };
    matches!(dtype.to_physical_type(), PhysicalType::Primitive(_))
}

struct ArrowFile<'a> {
    path: &'a Path,
    file: File,
    footer: &'a FileMetadata,
    dictionaries: Dictionaries,
    /// Present if the forecasts can be used where they lie.
    mapping: Option<Arc<Mmap>>,
}

impl ArrowFile<'_> {
    fn decoded(&self, index: usize, first_row: usize, table: &TypedTable) -> Result<DecodedRows> {
        let schema = &self.footer.schema;
        match self.in_place(index, table) {
            Some(arrays) => Ok(DecodedRows { mapped: true, ..decoded(arrays, schema, table, first_row)? }),
            None => decoded(decoding(FORMAT, || self.copied(index))?, schema, table, first_row),
        }
    }

    fn in_place(&self, index: usize, table: &TypedTable) -> Option<Vec<ArrayRef>> {
        let lasting = view(self.footer, Arc::clone(self.mapping.as_ref()?), index)?;
        // The other columns are seen through a mapping that ends with the batch, so their pages do not stay resident.
        let mut arrays = view(self.footer, map(&self.file)?, index)?;
        for (column, array) in lasting.into_iter().enumerate() {
            if table.holds_rates(column) {
                arrays[column] = array;
            }
        }
        Some(arrays)
    }

    fn copied(&self, index: usize) -> PolarsResult<Vec<ArrayRef>> {
        let mut file = File::open(self.path)?;
        let mut message = Vec::new();
        let mut data = Vec::new();
        let checked = UnsafeBool::default();
        read_batch(
            &mut file,
            &self.dictionaries,
            self.footer,
            None,
            None,
            index,
            false,
            &mut message,
            &mut data,
            checked,
        )
        .map(RecordBatch::into_arrays)
    }
}

/// The streaming variant, which has no footer.
pub fn read_stream(path: &Path, context: &ReadContext) -> Result<FileContents> {
    let rows = rows_in_stream(&File::open(path)?)?;
    let mut file = BufReader::new(File::open(path)?);
    let head = decoding(FORMAT, || read_stream_metadata(&mut file))?;
    let schema = head.schema.clone();
    let entries = head.custom_schema_metadata.as_ref();
    let table = TypedTable::new(&schema, Metadata::find(|key| Some(entries?.get(key)?.as_str()))?, context)?;
    table.expect_rows(rows)?;
    let batches = StreamBatches { reader: Some(StreamReader::new(file, head, None)), rows_read: 0 };
    table.read(FORMAT, rows, batches, |batch| decoded(batch.arrays, &schema, &table, batch.first_row))
}

/// Checks every message on the way.
pub fn rows_in_stream(file: &File) -> Result<usize> {
    const END_MARK: u64 = 8;
    let size = file.metadata()?.len();
    let mut offset = 0;
    let mut rows = 0_usize;
    while offset + END_MARK != size {
        let message = decoding(FORMAT, || ArrowMessage::at(file, offset))?;
        offset = message.end;
        rows = rows.saturating_add(message.rows);
    }
    Ok(rows)
}

struct StreamBatches {
    /// After an error the reader is not asked again.
    reader: Option<StreamReader<BufReader<File>>>,
    rows_read: usize,
}

struct StreamBatch {
    first_row: usize,
    arrays: Vec<ArrayRef>,
}

impl Iterator for StreamBatches {
    type Item = Result<StreamBatch>;

    fn next(&mut self) -> Option<Self::Item> {
        let mut reader = self.reader.take()?;
        match decoding(FORMAT, || reader.next().transpose()).transpose()? {
            Ok(StreamState::Some(batch)) => {
                let first_row = self.rows_read;
                self.rows_read += batch.height();
                self.reader = Some(reader);
                Some(Ok(StreamBatch { first_row, arrays: batch.into_arrays() }))
            }
            Ok(StreamState::Waiting) => Some(decoding(FORMAT, || Err("its end mark is missing"))),
            Err(error) => Some(Err(error)),
        }
    }
}

fn map(file: &File) -> Option<Arc<Mmap>> {
    // SAFETY: the file must not change while it is open. Converted files are replaced by renaming, never rewritten.
    unsafe { Mmap::map(file) }.ok().map(Arc::new)
}

/// The columns of a flat batch where they lie in the mapping, unless they are not aligned.
fn view(footer: &FileMetadata, mapping: Arc<Mmap>, index: usize) -> Option<Vec<ArrayRef>> {
    // SAFETY: unchecked are UTF-8, which numbers do not have, bitmaps, which a flat batch has whole, and the offsets of
    // lists, which are checked here before they are used.
    let batch = decoding(FORMAT, || unsafe { mmap_unchecked(footer, &Default::default(), mapping, index) });
    batch.ok().map(RecordBatch::into_arrays).filter(|arrays| arrays.iter().all(|array| has_sound_offsets(&**array)))
}

/// The last offset has been compared with the values already.
fn has_sound_offsets(array: &dyn Array) -> bool {
    let Some(lists) = array.as_any().downcast_ref::<ListArray<i64>>() else { return true };
    let offsets = lists.offsets().as_slice();
    offsets[0] >= 0 && offsets.is_sorted()
}

fn decoded(arrays: Vec<ArrayRef>, schema: &ArrowSchema, table: &TypedTable, first_row: usize) -> Result<DecodedRows> {
    let rows = arrays.first().map_or(0, |array| array.len());
    let columns = schema.iter_values().zip(arrays).enumerate();
    let columns = columns.map(|(index, (field, array))| {
        table.roles.uses(index).then(|| stored_types::series(field, vec![array])).transpose()
    });
    let mut decoded = DecodedRows::new(decoding(FORMAT, || columns.collect::<PolarsResult<_>>())?, rows, first_row);
    // A mapped column that is left out is never fetched from the disk.
    for column in table.idle_columns(FORMAT, &decoded)? {
        decoded.columns[column].take_if(|series| table.may_leave_out(column, series.has_nulls()));
    }
    Ok(decoded)
}
