//! Recognising a forecast file by its content, and handing it to its reader.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use super::context::ReadContext;
use super::gridded::csv::BinColumns;
use super::synthetic::SyntheticColumns;
use super::table::parquet::ParquetBytes;
use super::{catalog, gridded, matrices, synthetic, table};
use crate::input::contents::{FileContents, ForecastWindow};
use crate::input::options::Reading;
use crate::input::text::{Delimited, Text};
use crate::support::{Error, Result};

/// `window` is the one in the file's name.
pub fn read_file(path: &Path, window: Option<ForecastWindow>, context: &ReadContext) -> Result<Vec<FileContents>> {
    let window = window.map(|named| if named.end.is_some() { named } else { context.window_from(named.start) });
    // A table for one window needs no column of times.
    let named = window.map(|window| Reading { start: Some(window.start), end: window.end, ..context.reading.clone() });
    let dated = &ReadContext { reading: named.as_ref().unwrap_or(context.reading), ..*context };
    let contents = match &magic(path)?[..] {
        [b'P', b'A', b'R', b'1', ..] => table::parquet::read(&ParquetBytes::File(File::open(path)?), dated),
        [b'A', b'R', b'R', b'O', b'W', b'1', ..] => table::arrow::read_file(path, dated),
        [0xff, 0xff, 0xff, 0xff, ..] => table::arrow::read_stream(path, dated),
        [0x89, b'H', b'D', b'F', ..] => return gridded::hdf5::read(path, window, context),
        _ => {
            let text = Text::open(path, context.progress)?;
            match text.initial() {
                Some(b'{') => Err(catalog::misplaced()),
                Some(b'<') if catalog::is_quakeml(&text) => Err(catalog::misplaced()),
                Some(b'<') => gridded::xml::read(text, window, context),
                _ => read_delimited(path, Delimited::new(text)?, window, dated),
            }
        }
    };
    Ok(vec![contents?])
}

/// The first bytes of a file. A pipe gives none, since it can be read only once, and only as text.
fn magic(path: &Path) -> Result<Vec<u8>> {
    let mut magic = Vec::new();
    if path.is_file()
        && let Ok(file) = File::open(path)
    {
        file.take(8).read_to_end(&mut magic)?;
    }
    Ok(magic)
}

fn read_delimited(
    path: &Path,
    text: Delimited,
    window: Option<ForecastWindow>,
    context: &ReadContext,
) -> Result<FileContents> {
    if let Some(columns) = BinColumns::find(&text) {
        gridded::csv::read(text, &columns, window, context)
    } else if matrices::fits(&text, context) {
        matrices::read_alone(path, text, context)
    } else if gridded::ascii::fits(&text) {
        gridded::ascii::read(text, window, context)
    } else if let Some(columns) = SyntheticColumns::find(&text) {
        synthetic::read(text, &columns, window, context)
    } else if catalog::fits(&text) {
        Err(catalog::misplaced())
    } else if text.header().is_empty() {
        Err(Error::new(format!("no header was found, and no known format has these {} columns", text.dialect.columns))
            .remedy("a table needs a header such as time,lon,lat,observed,MODEL; a matrix needs --cells and --times"))
    } else {
        table::csv::read(text, context)
    }
}
