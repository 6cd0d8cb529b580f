//! From the inputs that the user names to the files that are read.

mod experiment;
mod folder;
pub mod matrix_folder;
mod partitions;
mod plan;
pub mod stamps;
mod strays;

use std::fs;
use std::path::Path;

pub use self::partitions::PartitionKey;
pub use self::plan::{ExperimentTerms, InputLayout, ListedCorners, Plan, PlannedInput};
pub use self::strays::EXPORT_KEY;
use crate::input::contents::Remark;
use crate::input::options::{Reading, study_file};
use crate::input::text::file_name;
use crate::support::{Error, Result};

pub fn plan(reading: &Reading) -> Result<Plan> {
    let first = reading.inputs.first().ok_or_else(|| Error::usage("no input is given"))?;
    let mut plan = Plan::bare(&study_name(&first.path), study_file::expand(reading)?);
    plan.remarks.extend(study_file::conflicts(reading)?.into_iter().map(Remark::Warning));
    for input in plan.reading.inputs.clone() {
        let path = &input.path;
        let found = fs::metadata(path)
            .map_err(|error| Error::new(format!("cannot open it: {}", error.kind())).in_file(path))?;
        match experiment::config_of(path) {
            Some(config) => {
                experiment::add(&config, &mut plan).map_err(|error| error.in_file(&config))?;
                let renaming =
                    input.name.map(|name| format!("`{name}=` changes nothing: an experiment names its models."));
                plan.remarks.extend(renaming.map(Remark::Warning));
            }
            None if found.is_dir() => folder::add(path, input.name.as_deref(), &mut plan)?,
            None => plan.inputs.push(PlannedInput { path: input.path, name: input.name, layout: InputLayout::File }),
        }
    }
    Ok(plan)
}

/// Whether loading would read this file, be it named, in a folder or listed in a study file.
pub fn would_read(reading: &Reading, file: &Path) -> bool {
    let Ok(target) = file.canonicalize() else { return false };
    if is_named_in(reading, &target) {
        return true;
    }
    let Ok(plan) = plan(reading) else { return false };
    is_named_in(&plan.reading, &target) || plan.inputs.iter().any(|input| belongs_to(input, &target))
}

fn is_named_in(reading: &Reading, target: &Path) -> bool {
    reading.paths().into_iter().any(|path| leads_to(path, target))
}

fn belongs_to(input: &PlannedInput, target: &Path) -> bool {
    let is_its_list = matrix_folder::is_list(target) && target.parent() == input.path.canonicalize().ok().as_deref();
    is_its_list || input.files().iter().any(|path| leads_to(path, target))
}

fn leads_to(path: &Path, target: &Path) -> bool {
    path.canonicalize().is_ok_and(|path| path == target)
}

fn study_name(path: &Path) -> String {
    let full = path.canonicalize().unwrap_or_else(|_| path.into());
    match file_name::stem(path) {
        _ if full.is_dir() => folder_name(&full),
        stem if stem == "-" => "stdin".into(),
        stem if stem == "quakescore" || stem == "config" => full.parent().map_or(stem, folder_name),
        stem => stem,
    }
}

fn folder_name(folder: &Path) -> String {
    folder.file_name().unwrap_or_default().to_string_lossy().into_owned()
}
