//! One reader for each format. Those of forecasts return a `FileContents`, and those of catalogs a `Catalog`.
//!
//! `recognise` chooses the reader of a forecast by the file's content.

mod arrays;
pub mod catalog;
mod context;
mod dated_files;
mod dated_name;
mod experiment;
pub mod file_template;
pub mod gridded;
pub mod likelihoods;
pub mod lists;
mod matrices;
mod numbered_files;
mod periods;
mod place_columns;
mod recognise;
mod signature;
mod stored_table;
pub mod synthetic;
pub mod table;

use std::fs;

pub use context::ReadContext;
use itertools::Itertools;

use self::dated_files::NamedInput;
use self::dated_name::DatedName;
use self::table::containers::parquet;
use super::contents::{FileContents, ForecastFormat, ForecastWindow, gather};
use super::find::{InputLayout, Plan, PlannedInput};
use super::options::Wanted;
use super::resources::in_order;
use super::text::file_name;
use crate::support::Result;

/// Reads the forecasts of a plan, in its order.
pub fn all(plan: &Plan, wanted: &Wanted, context: &ReadContext) -> Result<Vec<FileContents>> {
    let context = &ReadContext { wanted, ..*context };
    let sizes = plan.inputs.iter().flat_map(PlannedInput::files).filter_map(|path| fs::metadata(path).ok());
    context.progress.begin("Reading", sizes.map(|found| found.len()).sum());
    let start_wins = is_one_named_start(plan);
    let mut inputs = plan.inputs.iter().map(|input| named(input, start_wins)).collect_vec();
    numbered_files::assign(&mut inputs, context.times.unwrap_or_default());
    let settled = dated_files::settle(&inputs, context, |input| read_input(input, context))?;
    gathered(inputs.iter().zip(settled), |(input, settled)| settled.map_or_else(|| read_input(input, context), Ok))
}

/// Reads the inputs side by side, and keeps their order.
pub fn gathered<I: Send>(
    inputs: impl Iterator<Item = I> + Send,
    read: impl Fn(I) -> Result<Vec<FileContents>> + Sync,
) -> Result<Vec<FileContents>> {
    let mut files = Vec::new();
    in_order(inputs.map(Ok), read, |more| {
        for contents in more {
            gather(&mut files, contents);
        }
        Ok(())
    })?;
    Ok(files)
}

/// Whether all files are named after one start and no end, so that `--start` can only be meant for them.
fn is_one_named_start(plan: &Plan) -> bool {
    let named = plan.inputs.iter().map(|input| DatedName::of(&file_name::stem(&input.path)).window).all_equal_value();
    plan.reading.start.is_some() && matches!(named, Ok(Some(ForecastWindow { end: None, .. })))
}

fn named(input: &PlannedInput, start_wins: bool) -> NamedInput<'_> {
    let DatedName { model, window } = DatedName::of(&file_name::stem(&input.path));
    // A file that is named by its date alone belongs to the model that its folder is named after.
    let model = if model.is_empty() { file_name::of_folder(&input.path) } else { model };
    let window = match &input.layout {
        InputLayout::File => window.filter(|_| !start_wins),
        InputLayout::Experiment(terms) if terms.unit_years.is_none() => terms.windows.first().copied(),
        InputLayout::Experiment(_) | InputLayout::Matrices(_) | InputLayout::Parts(_) => None,
    };
    NamedInput { input, model, window, numbered: None }
}

fn read_input(named: &NamedInput, context: &ReadContext) -> Result<Vec<FileContents>> {
    context.progress.cancel.check()?;
    let NamedInput { input, model, window, numbered } = named;
    let path = &input.path;
    let wanted = &match &input.name {
        Some(given) => context.wanted.within(Some(given)),
        None => context.wanted.clone().in_file_named(model),
    };
    let context = &ReadContext { wanted, numbered_start: numbered.as_ref().map(|file| file.start), ..*context };
    let mut files = match &input.layout {
        InputLayout::Matrices(matrices) => vec![matrices::read_folder(path, matrices, context)?],
        InputLayout::Parts(parts) => parquet::read_parts(path, parts, context).map_err(|error| error.in_file(path))?,
        InputLayout::File => recognise::read_file(path, *window, context).map_err(|error| error.in_file(path))?,
        InputLayout::Experiment(terms) => {
            experiment::read(path, terms, context).map_err(|error| error.in_file(path))?
        }
    };
    // The groups of an HDF5 file are contents of their own, and `NAME=` must not make one model of them.
    let has_groups = files.len() > 1 && files.iter().all(|contents| contents.format == ForecastFormat::FloatCsepHdf5);
    for contents in &mut files {
        let given = input
            .name
            .as_ref()
            .map(|given| if has_groups { format!("{given}_{}", contents.models[0].name) } else { given.clone() });
        // With `--times`, any other format is one model's forecast for all of them.
        let series = numbered.as_ref().filter(|_| contents.format == ForecastFormat::SyntheticCatalogs);
        contents.label(path, given.as_deref(), series.map_or(model, |series| &series.model));
    }
    Ok(files)
}
