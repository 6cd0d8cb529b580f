//! Files to a [`Study`], and a study to a converted file.
//!
//! A file passes through four steps, and each step imports only those before it:
//!
//! 1. `options` holds what the user asks for, on the command line or in a study file.
//! 2. `find` turns the inputs, which may be folders and experiments, into a plan of files.
//! 3. `read` recognises each file by its content, and the reader of that format returns a `FileContents`.
//! 4. `assemble` joins the contents of all files into a study, and counts the catalog.
//!
//! `memory` takes the place of steps 2 and 3 for arrays that a program hands over.
//!
//! `converted` writes a study as one table, and restores what the metadata of such a table knows. Beneath all of
//! these lie `contents` (the plain types that the steps hand on), `counting` (which events count), `geometry`,
//! `text` and `resources`.

mod assemble;
mod contents;
mod converted;
mod counting;
mod find;
mod geometry;
mod memory;
mod options;
mod read;
mod resources;
#[cfg(test)]
mod tests;
mod text;

use std::path::Path;

pub use converted::{Shard, to_frame};
pub use find::stamps::InputStamps;
pub use find::{EXPORT_KEY, would_read};
pub use memory::{ArrayAxis, HeldForecast, HeldValues, HeldWindow, Numbers};
pub use options::{Reading, Wanted};
use polars::prelude::DataFrame;
pub use read::table::containers::stored_types::series as series_of;
pub use resources::ensure_room;

use self::assemble::{AssembledStudy, Requirement};
use self::contents::{FileContents, StudyExtras};
use self::converted::Container;
use self::find::Plan;
use self::options::study_file;
use self::read::table::containers::parquet::{self, ParquetBytes};
use self::read::table::containers::typed;
use self::read::{ReadContext, catalog, lists};
use self::resources::Store;
use crate::study::Study;
use crate::support::{Progress, Result};

/// Reads the inputs as one study, in which the forecasts that are not wanted may be missing.
pub fn load(reading: &Reading, wanted: &Wanted, progress: &Progress) -> Result<Study> {
    let plan = find::plan(reading)?;
    let store = Store::default();
    let assembled = build(&plan, &store, Requirement::Outcomes, progress, |context| read::all(&plan, wanted, context))?;
    Ok(assembled.study)
}

/// Reads a Parquet file that is part of the program.
pub fn from_bytes(name: &str, parquet: &'static [u8], reading: &Reading, progress: &Progress) -> Result<Study> {
    progress.begin("Reading", parquet.len() as u64);
    from_table(name, reading, progress, |context| parquet::read(&ParquetBytes::Static(parquet), context))
}

/// Reads a wide or long table.
pub fn from_frame_with(name: &str, frame: &DataFrame, reading: &Reading, progress: &Progress) -> Result<Study> {
    from_table(name, reading, progress, |context| {
        read::likelihoods::read_frame(frame, context)?.map_or_else(|| typed::read_frame(frame, context), Ok)
    })
}

/// Without a `horizon`, the spacing of the table's times stands in.
#[cfg(test)]
pub fn from_frame(name: &str, frame: &DataFrame, horizon: Option<crate::study::Span>) -> Result<Study> {
    from_frame_with(name, frame, &Reading { horizon, ..Reading::default() }, &Progress::default())
}

/// Reads arrays and synthetic catalogs that are in memory.
pub fn from_held(name: &str, forecasts: &[HeldForecast], reading: &Reading, progress: &Progress) -> Result<Study> {
    let plan = Plan::bare(name, memory::with_lowest_edge(reading, forecasts));
    let mut assembled =
        build(&plan, &Store::default(), Requirement::Outcomes, progress, |context| memory::read(forecasts, context))?;
    memory::use_own_bins(&mut assembled.study, forecasts);
    Ok(assembled.study)
}

/// Writes a converted file: Parquet or Arrow, by the path's extension.
pub fn write(study: &Study, path: &Path, progress: &Progress) -> Result<()> {
    converted::write(study, &StudyExtras::default(), path, progress)
}

/// Reads the inputs and writes them as a converted file. Forecasts pass through the disk, so they may exceed memory.
pub fn convert(reading: &Reading, shard: &Shard, path: &Path, progress: &Progress) -> Result<()> {
    Container::of(path)?;
    let plan = find::plan(reading)?;
    let store = Store::spilling_into(&std::path::absolute(path)?.with_file_name(""));
    let AssembledStudy { mut study, mut extras } =
        build(&plan, &store, Requirement::Forecasts, progress, |context| read::all(&plan, &shard.wanted(), context))?;
    shard.cut(&mut study, &mut extras)?;
    converted::write(&study, &extras, path, progress)
}

/// Records the inputs and options in a study file, with paths relative to it.
pub fn write_study_file(reading: &Reading, path: &Path) -> Result<()> {
    study_file::write(study_file::expand(reading)?, path)
}

fn from_table(
    name: &str,
    reading: &Reading,
    progress: &Progress,
    read_table: impl FnOnce(&ReadContext) -> Result<FileContents>,
) -> Result<Study> {
    let plan = Plan::bare(name, reading.clone());
    let assembled = build(&plan, &Store::default(), Requirement::Outcomes, progress, |context| {
        let mut contents = read_table(context)?;
        contents.label(Path::new(name), None, name);
        Ok(vec![contents])
    })?;
    Ok(Study { name: name.into(), ..assembled.study })
}

fn build(
    plan: &Plan,
    store: &Store,
    requirement: Requirement,
    progress: &Progress,
    read_forecasts: impl FnOnce(&ReadContext) -> Result<Vec<FileContents>>,
) -> Result<AssembledStudy> {
    let reading = &plan.reading;
    reading.check()?;
    let cells = reading.cells.as_deref().map(|path| lists::cells(path, plan.points, reading)).transpose()?;
    let cells = cells.or(plan.corners.as_ref().map(lists::cells_at).transpose()?);
    let times = reading.times.as_deref().map(|path| lists::times(path, reading)).transpose()?;
    // Before the forecasts, so that a fault in the catalog does not show only after minutes.
    let catalog = reading.catalog.as_deref().map(|path| catalog::read(path, reading)).transpose()?;
    let context = ReadContext {
        reading,
        wanted: &Wanted::default(),
        progress,
        store,
        cells: cells.as_ref(),
        times: times.as_ref().map(|listed| &listed.times[..]),
        experiment_magnitude: None,
        magnitude_ceiling: plan.magnitude_ceiling,
        numbered_start: None,
    };
    let mut files = read_forecasts(&context)?;
    if let Some((first, listed)) = files.first_mut().zip(times.as_ref()) {
        first.remarks.extend(listed.remarks.clone());
    }
    assemble::study(plan, files, catalog, requirement, &context)
}
