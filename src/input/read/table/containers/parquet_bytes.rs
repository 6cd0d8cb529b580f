//! The bytes of a Parquet file, and the columns that they decode to.

use std::fs::File;
use std::io::{self, Cursor};
use std::ops::Range;
use std::os::unix::fs::FileExt;

use polars::io::parquet::read::_internal::to_deserializer;
use polars::prelude::{ArrowField, PolarsResult, Series, polars_ensure, polars_err};
use polars_buffer::Buffer;
use polars_parquet::read::{ColumnChunkMetadata, FileMetadata, PageReader, RowGroupMetadata, read_metadata};
use polars_parquet::write::CompressedPage;
use polars_parquet_format::PageHeader;
use polars_parquet_format::thrift::protocol::TCompactInputProtocol;

use super::stored_types;
use crate::input::contents::MOST_BINS;
use crate::input::resources::ensure_room;

pub enum ParquetBytes {
    /// Read, not mapped, so that the compressed data never counts as the process's memory.
    File(File),
    Static(&'static [u8]),
}

impl ParquetBytes {
    pub fn footer(&self) -> PolarsResult<FileMetadata> {
        match self {
            Self::File(file) => read_metadata(&mut &*file),
            Self::Static(bytes) => read_metadata(&mut Cursor::new(bytes)),
        }
    }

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
            verify(bytes, &field.name)?;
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

/// What a page's header may ask the decoder to allocate, beyond the length of its column.
const HEADER_ROOM: usize = 1 << 16;

/// Checks the pages of one column in one row group.
pub fn verify(mut pages: &[u8], column: &str) -> PolarsResult<()> {
    // What cannot be read as a page is left to the decoder, which knows where the pages end.
    while let Some(header) = take_header(&mut pages) {
        let length = usize::try_from(header.compressed_page_size).ok();
        let (page, rest) = length
            .and_then(|length| pages.split_at_checked(length))
            .ok_or_else(|| polars_err!(ComputeError: "a page of `{column}` has the wrong length"))?;
        let fits = header.crc.is_none_or(|stated| stated.cast_unsigned() == crc32fast::hash(page));
        polars_ensure!(fits, ComputeError: "a page of `{column}` does not match its checksum");
        pages = rest;
    }
    Ok(())
}

fn take_header(pages: &mut &[u8]) -> Option<PageHeader> {
    let most_bytes = pages.len() + HEADER_ROOM;
    PageHeader::read_from_in_protocol(&mut TCompactInputProtocol::new(pages, most_bytes)).ok()
}
