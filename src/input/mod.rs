//! Files to a [`Study`], and a study to a converted file.
//!
//! `plan` lists the files that the inputs stand for, `detect` hands each to the reader of its format, every
//! reader yields a `Part`, and `assemble` joins the parts and counts the catalog.

mod assemble;
mod catalog;
mod context;
mod converted;
mod detect;
mod experiment;
mod file_name;
mod geometry;
mod gridded;
mod lists;
mod matrices;
mod parallel;
mod part;
mod plan;
mod reading;
mod shard;
mod simulated;
mod store;
mod study_file;
mod table;
#[cfg(test)]
mod tests;
mod text;

use std::path::Path;

use polars::prelude::DataFrame;
pub use reading::Reading;
pub use shard::Shard;

use self::assemble::{Extras, Need};
use self::context::Context;
use self::part::Part;
use self::plan::Plan;
use self::store::Store;
use self::table::parquet::Bytes;
use crate::study::{Span, Study};
use crate::support::{Progress, Result};

/// Reads the inputs as one study.
pub fn load(reading: &Reading, progress: &Progress) -> Result<Study> {
    let plan = Plan::of(reading)?;
    let (study, _) =
        build(&plan, &Store::default(), Need::Outcomes, progress, |context| detect::read_all(&plan, context))?;
    Ok(study)
}

/// Whether loading would read this file, be it named, in a folder or listed in a study file.
pub fn would_read(reading: &Reading, file: &Path) -> bool {
    let Ok(target) = file.canonicalize() else { return false };
    let is_target = |path: &Path| path.canonicalize().is_ok_and(|path| path == target);
    let is_part_of = |entry: &plan::Entry| {
        let is_its_list = matrices::is_list(&target) && target.parent() == entry.path.canonicalize().ok().as_deref();
        is_its_list || entry.files().iter().any(|path| is_target(path))
    };
    let in_plan = |plan: Plan| plan.reading.paths().into_iter().any(is_target) || plan.entries.iter().any(is_part_of);
    reading.paths().into_iter().any(is_target) || Plan::of(reading).is_ok_and(in_plan)
}

/// Reads a Parquet file that is part of the program.
pub fn from_bytes(name: &str, parquet: &'static [u8], reading: &Reading, progress: &Progress) -> Result<Study> {
    progress.begin("Reading", parquet.len() as u64);
    from_table(name, reading, progress, |context| table::parquet::read(&Bytes::Static(parquet), context))
}

/// Reads a wide or long table. Without a `horizon`, the spacing of its times stands in.
pub fn from_frame(name: &str, frame: &DataFrame, horizon: Option<Span>) -> Result<Study> {
    let reading = Reading { horizon, ..Reading::default() };
    from_table(name, &reading, &Progress::default(), |context| table::frame::read(frame, context))
}

/// Writes a converted file: Parquet or Arrow, by the path's extension.
pub fn write(study: &Study, path: &Path, progress: &Progress) -> Result<()> {
    converted::write(study, &Extras::default(), path, progress)
}

/// Reads the inputs and writes them as a converted file. Forecasts pass through the disk, so they may exceed memory.
pub fn convert(reading: &Reading, shard: &Shard, path: &Path, progress: &Progress) -> Result<()> {
    converted::Container::of(path)?;
    let plan = Plan::of(reading)?;
    let store = Store::spilling_into(&std::path::absolute(path)?.with_file_name(""));
    let (mut study, mut extras) =
        build(&plan, &store, Need::Forecasts, progress, |context| detect::read_all(&plan, context))?;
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
    read: impl FnOnce(&Context) -> Result<Part>,
) -> Result<Study> {
    let plan = Plan::bare(name, reading.clone());
    let (study, _) = build(&plan, &Store::default(), Need::Outcomes, progress, |context| {
        let mut part = read(context)?;
        part.label(Path::new(name), None, name);
        Ok(vec![part])
    })?;
    Ok(Study { name: name.into(), ..study })
}

fn build(
    plan: &Plan,
    store: &Store,
    need: Need,
    progress: &Progress,
    read: impl FnOnce(&Context) -> Result<Vec<Part>>,
) -> Result<(Study, Extras)> {
    let reading = &plan.reading;
    reading.check()?;
    let cells = reading.cells.as_deref().map(|path| lists::cells(path, plan.points, reading)).transpose()?;
    let times = reading.times.as_deref().map(|path| lists::times(path, reading)).transpose()?;
    // Before the forecasts, so that a fault in the catalog does not show only after minutes.
    let catalog = reading.catalog.as_deref().map(|path| catalog::read(path, reading)).transpose()?;
    let context = Context { reading, progress, store, cells: cells.as_ref(), times: times.as_deref() };
    assemble::study(plan, read(&context)?, catalog, need, &context)
}
