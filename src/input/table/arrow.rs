//! Arrow IPC tables. An uncompressed file of numbers is mapped, and its forecasts are used where they lie.

use std::fs::File;
use std::io::BufReader;
use std::path::Path;
use std::sync::Arc;

use memmap2::Mmap;
use polars::prelude::{ArrayRef, ArrowSchema, PolarsResult, Series};
use polars_arrow::datatypes::PhysicalType;
use polars_arrow::io::ipc::read::{
    FileMetadata, StreamReader, StreamState, get_row_count_from_blocks, read_batch, read_file_dictionaries,
    read_file_metadata, read_stream_metadata,
};
use polars_arrow::mmap::mmap_unchecked;
use polars_arrow::record_batch::RecordBatch;
use polars_utils::bool::UnsafeBool;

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
    let (mut first_rows, mut rows) = (Vec::new(), 0_usize);
    for block in &footer.blocks {
        first_rows.push(rows);
        rows = rows.saturating_add(decoding(FORMAT, || get_row_count_from_blocks(&mut file, &[*block]))? as usize);
    }
    let dictionaries =
        decoding(FORMAT, || read_file_dictionaries(&mut file, &footer, &mut Vec::new(), UnsafeBool::default()))?;
    let mapping = (!context.reading.no_mmap).then(|| map(&file)).flatten();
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
    if footer.blocks.is_empty() || in_place(0).is_none() {
        table.expect_rows(rows)?;
    }
    table.read(FORMAT, Some(rows), first_rows.into_iter().enumerate().map(Ok), |(index, first_row)| {
        context.progress.advance(footer.blocks[index].body_length as u64);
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
    let mut file = BufReader::new(File::open(path)?);
    let head = decoding(FORMAT, || read_stream_metadata(&mut file))?;
    let schema = head.schema.clone();
    let entries = head.custom_schema_metadata.as_ref();
    let table = Typed::new(&schema, Metadata::find(|key| Some(entries?.get(key)?.as_str()))?, context)?;
    let (mut reader, mut rows) = (Some(StreamReader::new(file, head, None)), 0);
    let batches = std::iter::from_fn(|| {
        let mut source = reader.take()?;
        let next = decoding(FORMAT, || match source.next() {
            Some(Ok(StreamState::Some(batch))) => Ok(Some(batch)),
            Some(Ok(StreamState::Waiting)) => Err("its end mark is missing".into()),
            Some(Err(error)) => Err(error.to_string()),
            None => Ok(None),
        });
        Some(next.transpose()?.map(|batch| {
            reader = Some(source);
            rows += batch.height();
            (rows - batch.height(), batch)
        }))
    });
    table.read(FORMAT, None, batches, |(first_row, batch)| slab(batch.into_arrays(), &schema, &table, first_row))
}

fn map(file: &File) -> Option<Arc<Mmap>> {
    // SAFETY: the file must not change while it is open. Converted files are replaced by renaming, never rewritten.
    unsafe { Mmap::map(file) }.ok().map(Arc::new)
}

/// A batch's columns where they lie in the mapping, unless they are compressed or hold text.
fn view(footer: &FileMetadata, mapping: Arc<Mmap>, index: usize) -> Option<Vec<ArrayRef>> {
    let mut types = footer.schema.iter_values().map(|field| field.dtype().to_physical_type());
    types.all(|kind| matches!(kind, PhysicalType::Primitive(_))).then_some(())?;
    // SAFETY: what goes unchecked are offsets and UTF-8, and columns of numbers have neither.
    let batch = decoding(FORMAT, || unsafe { mmap_unchecked(footer, &Default::default(), mapping, index) });
    batch.ok().map(RecordBatch::into_arrays)
}

fn slab(arrays: Vec<ArrayRef>, schema: &ArrowSchema, table: &Typed, first_row: usize) -> Result<Slab> {
    let columns = schema.iter_values().zip(arrays).enumerate();
    let columns = columns.map(|(index, column)| table.roles.uses(index).then(|| Series::try_from(column)).transpose());
    Ok(Slab { columns: decoding(FORMAT, || columns.collect::<PolarsResult<_>>())?, first_row, mapped: false })
}
