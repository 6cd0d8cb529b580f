//! Parquet tables, a row group at a time.

use std::fs::File;
use std::io::{self, Cursor};
use std::ops::Range;
use std::os::unix::fs::FileExt;

use polars::io::parquet::read::_internal::to_deserializer;
use polars::prelude::{ArrowField, PolarsResult, Series, polars_ensure};
use polars_buffer::Buffer;
use polars_parquet::read::{ColumnChunkMetadata, PageReader, RowGroupMetadata, infer_schema, read_metadata};
use polars_parquet::write::CompressedPage;

use super::stored_types;
use super::typed::{Slab, TypedTable};
use crate::input::contents::{FileContents, MOST_BINS};
use crate::input::converted::Metadata;
use crate::input::read::context::ReadContext;
use crate::input::resources::{decoding, ensure_room};
use crate::support::Result;

const FORMAT: &str = "Parquet";

pub enum ParquetBytes {
    /// Read, not mapped, so that the compressed data never counts as the process's memory.
    File(File),
    Static(&'static [u8]),
}

impl ParquetBytes {
    fn range(&self, range: Range<u64>) -> io::Result<Buffer<u8>> {
        match self {
            Self::File(file) if range.end <= file.metadata()?.len() && range.start <= range.end => {
                let mut bytes = vec![0; (range.end - range.start) as usize];
                file.read_exact_at(&mut bytes, range.start).map(|()| bytes.into())
            }
            Self::File(_) => Err(io::ErrorKind::UnexpectedEof.into()),
            Self::Static(bytes) => {
                let found = bytes.get(range.start as usize..range.end as usize);
                found.map(Buffer::from_static).ok_or(io::ErrorKind::UnexpectedEof.into())
            }
        }
    }

    pub fn column(&self, group: &RowGroupMetadata, field: &ArrowField) -> PolarsResult<Series> {
        let chunks = group.columns_under_root_iter(&field.name).into_iter().flatten();
        let chunks: Vec<_> =
            chunks.map(|chunk| Ok((chunk, self.range(chunk.byte_range())?))).collect::<io::Result<_>>()?;
        for (chunk, bytes) in &chunks {
            let values = values_in(chunk, bytes)?;
            let is_plausible = if field.dtype().is_nested() {
                values <= group.num_rows().saturating_mul(MOST_BINS) && ensure_room(16 * values as u64).is_ok()
            } else {
                values == group.num_rows()
            };
            polars_ensure!(is_plausible, ComputeError: "`{}` has the wrong number of values", field.name);
        }
        let decoded = stored_types::field_to_decode(field, chunks.first().map(|(chunk, _)| chunk.physical_type()));
        let (arrays, _) = to_deserializer(chunks, decoded, None)?;
        stored_types::series(field, arrays)
    }
}

/// What a column's pages claim to hold. Polars would allocate that much, and a failed allocation does not unwind.
fn values_in(chunk: &ColumnChunkMetadata, bytes: &Buffer<u8>) -> PolarsResult<usize> {
    let mut pages = PageReader::new(Cursor::new(bytes.clone()), chunk, Vec::new(), usize::MAX);
    pages.read_dict()?;
    pages.try_fold(0_usize, |sum, page| match page? {
        CompressedPage::Data(page) => Ok(sum.saturating_add(page.num_values())),
        CompressedPage::Dict(_) => Ok(sum),
    })
}

struct NumberedGroup<'a> {
    group: &'a RowGroupMetadata,
    first_row: usize,
}

pub fn read(bytes: &ParquetBytes, context: &ReadContext) -> Result<FileContents> {
    let footer = decoding(FORMAT, || match bytes {
        ParquetBytes::File(file) => read_metadata(&mut &*file),
        ParquetBytes::Static(bytes) => read_metadata(&mut Cursor::new(bytes)),
    })?;
    let schema = decoding(FORMAT, || infer_schema(&footer))?;
    let entries = footer.key_value_metadata().iter().flatten();
    let metadata = Metadata::find(|key| entries.clone().find(|entry| entry.key == key)?.value.as_deref())?;
    let table = TypedTable::new(&schema, metadata, context)?;
    table.expect_rows(footer.num_rows)?;

    let mut rows: usize = 0;
    let groups = footer.row_groups.iter().filter(|group| group.num_rows() > 0).map(|group| {
        let first_row = rows;
        rows = rows.saturating_add(group.num_rows());
        Ok(NumberedGroup { group, first_row })
    });
    let contents = table.read(FORMAT, footer.num_rows, groups, |NumberedGroup { group, first_row }| {
        ensure_room((group.num_rows() as u64).saturating_mul(4 * schema.len() as u64))?;
        let used = schema.iter_values().enumerate().map(|(index, field)| table.roles.uses(index).then_some(field));
        let columns = decoding(FORMAT, || {
            context.progress.advance(group.compressed_size() as u64);
            used.map(|field| field.map(|field| bytes.column(group, field)).transpose()).collect()
        });
        let columns = columns.map_err(|error| error.at(format_args!("from row {}", first_row + 1)))?;
        Ok(Slab { columns, first_row, mapped: false })
    })?;
    decoding(FORMAT, || if rows == footer.num_rows { Ok(contents) } else { Err("rows are missing") })
}
