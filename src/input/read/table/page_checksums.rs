//! The checksums that the pages of a Parquet file may carry. Polars neither checks nor writes them.

use polars::prelude::{PolarsResult, polars_ensure, polars_err};
use polars_parquet_format::PageHeader;
use polars_parquet_format::thrift::protocol::TCompactInputProtocol;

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
