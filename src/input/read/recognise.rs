//! Recognising a forecast file by its content, and handing it to its reader.

use std::fs::File;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::Ordering;

use super::catalog::CatalogColumns;
use super::context::ReadContext;
use super::gridded::ascii::AsciiColumns;
use super::gridded::csv::BinColumns;
use super::likelihoods::{self, LikelihoodColumns};
use super::signature::Signature;
use super::synthetic::{self, SyntheticColumns};
use super::table::containers::parquet::{self, ParquetBytes};
use super::table::containers::{arrow, csv};
use super::{arrays, catalog, gridded, matrices};
use crate::input::contents::{FileContents, ForecastWindow, Remark};
use crate::input::options::Reading;
use crate::input::text::{Delimited, Text};
use crate::support::text::counted;
use crate::support::{Error, Result};

/// `window` is the one in the file's name.
pub fn read_file(path: &Path, window: Option<ForecastWindow>, context: &ReadContext) -> Result<Vec<FileContents>> {
    let window = window.map(|named| if named.end.is_some() { named } else { context.window_from(named.start) });
    // A table for one window needs no column of times.
    let named = window.map(|window| Reading { start: Some(window.start), end: window.end, ..context.reading.clone() });
    let dated = &ReadContext { reading: named.as_ref().unwrap_or(context.reading), ..*context };
    let signature = Signature::of(path)?;
    if let Some(contents) = likelihoods::read_stored(path, &signature, context)? {
        return Ok(vec![contents]);
    }
    if let Some(text) = synthetic::stored_as_text(path, &signature, context.reading)? {
        return Ok(vec![read_delimited(path, Delimited::new(text)?, window, dated)?]);
    }
    let contents = match signature {
        Signature::Parquet => parquet::read(&ParquetBytes::File(File::open(path)?), dated),
        Signature::ArrowFile => arrow::read_file(path, dated),
        Signature::ArrowStream => arrow::read_stream(path, dated),
        Signature::Hdf5 => return gridded::hdf5::read(path, window, context),
        Signature::NumpyArray => arrays::npy::read(path, window, context),
        Signature::NumpyArchive => arrays::archive::read(path, window, context),
        Signature::Other => {
            let text = Text::open(path, context.progress)?;
            match text.initial() {
                Some(b'{') => Err(catalog::misplaced()),
                Some(b'<') if catalog::is_quakeml(&text) => Err(catalog::misplaced()),
                Some(b'<') => gridded::xml::read(text, window, context),
                _ => read_lines(path, text, window, dated),
            }
        }
    };
    Ok(vec![contents?])
}

/// Reads delimited text, and says so if its code page had to be assumed.
fn read_lines(path: &Path, text: Text, window: Option<ForecastWindow>, context: &ReadContext) -> Result<FileContents> {
    let has_legacy_bytes = Arc::clone(&text.has_legacy_bytes);
    let mut contents = read_delimited(path, Delimited::new(text)?, window, context)?;
    if has_legacy_bytes.load(Ordering::Relaxed) {
        let note = "Text that is not UTF-8 is taken to be Windows-1252; if names look wrong, save the file as UTF-8.";
        contents.remarks.push(Remark::Note(note.into()));
    }
    Ok(contents)
}

fn read_delimited(
    path: &Path,
    text: Delimited,
    window: Option<ForecastWindow>,
    context: &ReadContext,
) -> Result<FileContents> {
    if let Some(columns) = LikelihoodColumns::find(text.header(), context.reading) {
        likelihoods::read(text, &columns, context)
    } else if let Some(columns) = BinColumns::find(&text) {
        gridded::csv::read(text, &columns, window, context)
    } else if matrices::fits(&text, context) {
        matrices::read_alone(path, text, context)
    } else if let Some(columns) = AsciiColumns::find(&text) {
        gridded::ascii::read(text, &columns, window, context)
    } else if let Some(columns) = SyntheticColumns::find(&text, context.reading) {
        synthetic::read(text, &columns, window, context)
    } else if arrays::is_rate_list(&text, context) {
        arrays::read_rate_list(text, window, context)
    } else if catalog::fits(&text) {
        CatalogColumns::find(&text, &context.reading.simulated_columns)?;
        Err(catalog::misplaced())
    } else if text.header().is_empty() {
        let columns = counted(text.dialect.columns, "column");
        Err(Error::new(format!("no header was found, and no known format has {columns}")).remedy(
            "a table needs a header such as time,lon,lat,observed,MODEL; a list of rates needs --cells, \
             and a matrix also --times",
        ))
    } else {
        csv::read(text, context)
    }
}
