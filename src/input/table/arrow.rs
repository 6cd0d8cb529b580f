//! Arrow IPC tables. An uncompressed file of numbers is mapped, and its forecasts are used where they lie.

use std::error::Error;
use std::fs::File;
use std::io::BufReader;
use std::path::Path;
use std::sync::Arc;

use memmap2::Mmap;
use polars::prelude::{ArrayRef, ArrowField, ArrowSchema, PolarsResult, Series};
use polars_arrow::datatypes::PhysicalType;
use polars_arrow::io::ipc::read::{
    FileMetadata, StreamReader, StreamState, read_batch, read_file_dictionaries, read_file_metadata,
    read_stream_metadata,
};
use polars_arrow::io::ipc::write::Block;
use polars_arrow::mmap::mmap_unchecked;
use polars_arrow::record_batch::RecordBatch;
use polars_utils::bool::UnsafeBool;

use super::arrow_message::Message;
use super::decoding;
use super::frame::{Slab, Typed};
use crate::input::context::Context;
use crate::input::converted::Metadata;
use crate::input::part::Part;
use crate::support::Result;

const FORMAT: &str = "Arrow";

pub fn read_file(path: &Path, context: &Context) -> Result<Part> {
    let mut file = File::open(path)?;
    let footer = decoding(FORMAT, || read_file_metadata(&mut file))?;
    let entries = footer.custom_schema_metadata.as_deref();
    let table = Typed::new(&footer.schema, Metadata::find(|key| Some(entries?.get(key)?.as_str()))?, context)?;
    let survey = |block: &Block| {
        decoding(FORMAT, || {
            let message = Message::at(&file, block.offset as u64)?;
            let agrees = block.offset.checked_add(block.meta_data_length.into()) == Some(message.body_start as i64);
            if agrees { Ok(message) } else { Err(Box::<dyn Error>::from("its index is wrong")) }
        })
    };
    footer.dictionaries.iter().flatten().try_for_each(|block| survey(block).map(drop))?;
    let batches: Vec<Message> = footer.blocks.iter().map(survey).collect::<Result<_>>()?;
    let (mut first_rows, mut rows) = (Vec::new(), 0_usize);
    for batch in &batches {
        first_rows.push(rows);
        rows = rows.saturating_add(batch.rows);
    }
    let dictionaries =
        decoding(FORMAT, || read_file_dictionaries(&mut file, &footer, &mut Vec::new(), UnsafeBool::default()))?;
    let holds_numbers = |field: &ArrowField| matches!(field.dtype().to_physical_type(), PhysicalType::Primitive(_));
    let is_flat = footer.schema.iter_values().all(holds_numbers) && batches.iter().all(|batch| batch.is_flat);
    let mapping = (is_flat && !context.reading.no_mmap).then(|| map(&file)).flatten();
    let in_place = |index| {
        let lasting = view(&footer, Arc::clone(mapping.as_ref()?), index)?;
        // The other columns are seen through a mapping that ends with the batch, so their pages do not stay resident.
        let passing = view(&footer, map(&file)?, index)?;
        let both = lasting.into_iter().zip(passing).enumerate();
        Some(
            both.map(
                |(column, (lasting, passing))| if table.roles.forecasts.contains(&column) { lasting } else { passing },
            )
            .collect(),
        )
    };
    let copied = |index| {
        let (mut file, mut message, mut data, checked) =
            (File::open(path)?, Vec::new(), Vec::new(), UnsafeBool::default());
        let batch =
            read_batch(&mut file, &dictionaries, &footer, None, None, index, false, &mut message, &mut data, checked);
        batch.map(RecordBatch::into_arrays)
    };
    if mapping.is_none() {
        table.expect_rows(rows)?;
    }
    table.read(FORMAT, rows, first_rows.into_iter().enumerate().map(Ok), |(index, first_row)| {
        context.progress.advance(batches[index].end - batches[index].body_start);
        let slab = match in_place(index) {
            Some(arrays) => slab(arrays, &footer.schema, &table, first_row).map(|slab| Slab { mapped: true, ..slab }),
            None => {
                decoding(FORMAT, || copied(index)).and_then(|arrays| slab(arrays, &footer.schema, &table, first_row))
            }
        };
        slab.map_err(|error| error.at(format_args!("from row {}", first_row + 1)))
    })
}

/// The streaming variant, which has no footer.
pub fn read_stream(path: &Path, context: &Context) -> Result<Part> {
    const END_MARK: u64 = 8;
    let (file, mut offset, mut rows) = (File::open(path)?, 0, 0_usize);
    let size = file.metadata()?.len();
    while offset + END_MARK != size {
        let message = decoding(FORMAT, || Message::at(&file, offset))?;
        (offset, rows) = (message.end, rows.saturating_add(message.rows));
    }
    let mut file = BufReader::new(File::open(path)?);
    let head = decoding(FORMAT, || read_stream_metadata(&mut file))?;
    let schema = head.schema.clone();
    let entries = head.custom_schema_metadata.as_ref();
    let table = Typed::new(&schema, Metadata::find(|key| Some(entries?.get(key)?.as_str()))?, context)?;
    table.expect_rows(rows)?;
    let (mut reader, mut read) = (Some(StreamReader::new(file, head, None)), 0);
    let batches = std::iter::from_fn(|| {
        // After an error the reader is not asked again.
        let mut source = reader.take()?;
        let next = decoding(FORMAT, || source.next().transpose()).transpose()?;
        Some(next.and_then(|state| {
            let StreamState::Some(batch) = state else { return decoding(FORMAT, || Err("its end mark is missing")) };
            reader = Some(source);
            read += batch.height();
            Ok((read - batch.height(), batch.into_arrays()))
        }))
    });
    table.read(FORMAT, rows, batches, |(first_row, arrays)| slab(arrays, &schema, &table, first_row))
}

fn map(file: &File) -> Option<Arc<Mmap>> {
    // SAFETY: the file must not change while it is open. Converted files are replaced by renaming, never rewritten.
    unsafe { Mmap::map(file) }.ok().map(Arc::new)
}

/// The columns of a flat batch where they lie in the mapping, unless they are not aligned.
fn view(footer: &FileMetadata, mapping: Arc<Mmap>, index: usize) -> Option<Vec<ArrayRef>> {
    // SAFETY: unchecked are offsets and UTF-8, which numbers do not have, and bitmaps, which a flat batch has whole.
    let batch = decoding(FORMAT, || unsafe { mmap_unchecked(footer, &Default::default(), mapping, index) });
    batch.ok().map(RecordBatch::into_arrays)
}

fn slab(arrays: Vec<ArrayRef>, schema: &ArrowSchema, table: &Typed, first_row: usize) -> Result<Slab> {
    let columns = schema.iter_values().zip(arrays).enumerate();
    let columns = columns.map(|(index, column)| table.roles.uses(index).then(|| Series::try_from(column)).transpose());
    Ok(Slab { columns: decoding(FORMAT, || columns.collect::<PolarsResult<_>>())?, first_row, mapped: false })
}
