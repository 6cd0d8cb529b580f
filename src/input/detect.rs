//! Recognising each file by its content, and handing it to its reader.

use std::fs::{self, File};
use std::io::Read;
use std::path::Path;

use super::context::Context;
use super::parallel::in_order;
use super::part::{Part, Window, gather};
use super::plan::{Entry, Kind, Plan};
use super::table::parquet::Bytes;
use super::text::{Delimited, Text};
use super::{catalog, file_name, gridded, matrices, simulated, table};
use crate::support::{Error, Result};

pub fn read_all(plan: &Plan, context: &Context) -> Result<Vec<Part>> {
    let sizes = plan.entries.iter().flat_map(Entry::files).filter_map(|path| fs::metadata(path).ok());
    context.progress.begin("Reading", sizes.map(|found| found.len()).sum());
    let mut parts = Vec::new();
    in_order(
        plan.entries.iter().map(Ok),
        |entry| read_entry(entry, context),
        |more| {
            more.into_iter().for_each(|part| gather(&mut parts, part));
            Ok(())
        },
    )?;
    Ok(parts)
}

fn read_entry(entry: &Entry, context: &Context) -> Result<Vec<Part>> {
    let path = &entry.path;
    let (model, window) = file_name::model_and_window(&file_name::stem(path));
    let in_file = |error: Error| error.in_file(path);
    let mut parts = match &entry.kind {
        Kind::Matrices(files) => vec![matrices::read_folder(path, files, context)?],
        Kind::File => read_file(path, window, context).map_err(in_file)?,
        Kind::Experiment(terms) => {
            terms.read(window, context, |window, context| read_file(path, window, context)).map_err(in_file)?
        }
    };
    // A file that is named by its date alone belongs to the model that its folder is named after.
    let folder = || Some(std::path::absolute(path).ok()?.parent()?.file_name()?.to_string_lossy().into_owned());
    let model = Some(model).filter(|model| !model.is_empty()).or_else(folder).unwrap_or_else(|| "model".into());
    parts.iter_mut().for_each(|part| part.label(path, entry.name.as_deref(), &model));
    Ok(parts)
}

/// `window` is the one in the file's name.
fn read_file(path: &Path, window: Option<Window>, context: &Context) -> Result<Vec<Part>> {
    let window = window.map(|named| if named.end.is_some() { named } else { context.window_from(named.start) });
    let mut magic = Vec::new();
    // A pipe can be read only once, and only as text.
    if let Some(Ok(file)) = path.is_file().then(|| File::open(path)) {
        file.take(8).read_to_end(&mut magic)?;
    }
    // A table for one window needs no column of times.
    let named =
        window.map(|window| super::Reading { start: Some(window.start), end: window.end, ..context.reading.clone() });
    let dated = &Context { reading: named.as_ref().unwrap_or(context.reading), ..*context };
    let part = match &magic[..] {
        [b'P', b'A', b'R', b'1', ..] => table::parquet::read(&Bytes::File(File::open(path)?), dated),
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
    Ok(vec![part?])
}

fn read_delimited(path: &Path, text: Delimited, window: Option<Window>, context: &Context) -> Result<Part> {
    if let Some(columns) = gridded::csv::Columns::find(&text) {
        gridded::csv::read(text, &columns, window, context)
    } else if matrices::fits(&text, context) {
        matrices::read_alone(path, text, context)
    } else if gridded::ascii::fits(&text) {
        gridded::ascii::read(text, window, context)
    } else if let Some(columns) = simulated::Columns::find(&text) {
        simulated::read(text, &columns, window, context)
    } else if catalog::fits(&text) {
        Err(catalog::misplaced())
    } else if text.header().is_empty() {
        Err(Error::new(format!("no header was found, and no known format has these {} columns", text.dialect.columns))
            .remedy("a table needs a header such as time,lon,lat,observed,MODEL; a matrix needs --cells and --times"))
    } else {
        table::csv::read(text, context)
    }
}
