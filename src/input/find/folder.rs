//! The forecasts in a folder and below it.

use std::fs;
use std::path::{Path, PathBuf};

use itertools::Itertools;

use super::partitions::{self, PartitionKey};
use super::plan::{InputLayout, Plan, PlannedInput};
use super::{matrix_folder, strays};
use crate::input::contents::Remark;
use crate::input::text::file_name;
use crate::support::{Error, Result};

/// Enough for `models/etas/forecasts/2016/11`, and an end to links that loop.
const DEEPEST_FOLDER: usize = 6;

/// Adds the forecasts in a folder and below it, and adopts a catalog and a list of cells that lie there.
pub fn add(folder: &Path, name: Option<&str>, plan: &mut Plan) -> Result<()> {
    let before = plan.inputs.len();
    let mut passed_over = Vec::new();
    descend(folder, name, 0, plan, &mut passed_over)?;
    if plan.inputs.len() == before {
        let error = Error::new("the folder holds no forecasts").in_file(folder);
        return Err(error.remedy("a file that looks like a log or a script is read only if it is named as an input"));
    }
    if !passed_over.is_empty() {
        let names = strays::listed(&passed_over);
        plan.remarks.push(Remark::Note(format!("Passed over in {}, as no forecasts: {names}.", folder.display())));
    }
    Ok(())
}

fn descend(
    folder: &Path,
    name: Option<&str>,
    depth: usize,
    plan: &mut Plan,
    passed_over: &mut Vec<PathBuf>,
) -> Result<()> {
    check_depth(folder, depth)?;
    let mut paths = listing(folder).map_err(|error| error.in_file(folder))?;
    let reading = &mut plan.reading;
    let options = [&reading.catalog, &reading.cells, &reading.times];
    let taken = options.into_iter().flatten().filter_map(|path| path.canonicalize().ok()).collect_vec();
    paths.retain(|path| !path.canonicalize().is_ok_and(|path| taken.contains(&path)));
    let parts = take_parts(&mut paths, depth, passed_over)?;
    if !parts.is_empty() {
        let layout = InputLayout::Parts(parts);
        plan.inputs.push(PlannedInput { path: folder.into(), name: name.map(String::from), layout });
    }
    passed_over.extend(paths.extract_if(.., |path| !path.is_dir() && strays::is_stray(path)));
    let catalogs = adopt(&mut reading.catalog, &mut paths, &["catalog", "catalogue"], "--catalog");
    let cell_lists = adopt(&mut reading.cells, &mut paths, &["cells"], "--cells");
    for note in [catalogs, cell_lists] {
        plan.remarks.extend(note.map_err(|error| error.in_file(folder))?.map(Remark::Note));
    }
    if matrix_folder::is_folder(folder) {
        add_matrices(folder, name, paths, plan);
        return Ok(());
    }
    for path in paths {
        if path.is_dir() {
            descend(&path, name, depth + 1, plan, passed_over)?;
        } else {
            plan.inputs.push(PlannedInput { path, name: name.map(String::from), layout: InputLayout::File });
        }
    }
    Ok(())
}

/// Takes the parts of a Parquet table out of a folder's `paths`, and with them the files that its writer keeps there.
fn take_parts(paths: &mut Vec<PathBuf>, depth: usize, passed_over: &mut Vec<PathBuf>) -> Result<Vec<PathBuf>> {
    let mut parts = Vec::new();
    let mut others = Vec::new();
    for path in paths.drain(..) {
        if path.is_file() && partitions::is_named_as_part(&path) && partitions::is_parquet(&path) {
            parts.push(path);
        } else if path.is_dir()
            && PartitionKey::of(&path).is_some()
            && let Some(found) = parts_below(&path, depth + 1, passed_over)?
        {
            parts.extend(found);
        } else {
            others.push(path);
        }
    }
    others.retain(|path| parts.is_empty() || !partitions::is_bookkeeping(path));
    *paths = others;
    Ok(parts)
}

/// The Parquet files below a key's folder, unless it also holds forecasts of another format.
fn parts_below(folder: &Path, depth: usize, passed_over: &mut Vec<PathBuf>) -> Result<Option<Vec<PathBuf>>> {
    let mut files = Vec::new();
    collect_files(folder, depth, &mut files)?;
    files.retain(|file| !file.ancestors().take_while(|&path| path != folder).any(partitions::is_bookkeeping));
    let others = files.extract_if(.., |file| strays::is_special(file) || !partitions::is_parquet(file)).collect_vec();
    if !others.iter().all(|file| strays::is_stray(file)) {
        return Ok(None);
    }
    passed_over.extend(others);
    Ok(Some(files))
}

/// Every file in a folder and below it that is not hidden.
pub fn files_below(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    collect_files(folder, 0, &mut files)?;
    Ok(files)
}

fn collect_files(folder: &Path, depth: usize, files: &mut Vec<PathBuf>) -> Result<()> {
    check_depth(folder, depth)?;
    for path in listing(folder).map_err(|error| error.in_file(folder))? {
        if path.is_dir() {
            collect_files(&path, depth + 1, files)?;
        } else {
            files.push(path);
        }
    }
    Ok(())
}

fn check_depth(folder: &Path, depth: usize) -> Result<()> {
    if depth > DEEPEST_FOLDER {
        return Err(Error::new(format!("folders are nested more than {DEEPEST_FOLDER} deep")).in_file(folder));
    }
    Ok(())
}

fn add_matrices(folder: &Path, name: Option<&str>, mut paths: Vec<PathBuf>, plan: &mut Plan) {
    let matrices = paths.extract_if(.., |path| matrix_folder::is_matrix(path)).collect_vec();
    let unread = paths.iter().filter(|path| !matrix_folder::is_list(path)).map(|path| path.display()).join(", ");
    if !unread.is_empty() {
        plan.remarks.push(Remark::Note(format!("Not taken for matrices: {unread}.")));
    }
    if !matrices.is_empty() {
        let layout = InputLayout::Matrices(matrices);
        plan.inputs.push(PlannedInput { path: folder.into(), name: name.map(String::from), layout });
    }
}

/// A folder's files and subfolders, by name.
fn listing(folder: &Path) -> Result<Vec<PathBuf>> {
    partitions::refuse_versioned_table(folder)?;
    let paths: Vec<PathBuf> = fs::read_dir(folder)?.map_ok(|entry| entry.path()).try_collect()?;
    Ok(paths.into_iter().filter(|path| !strays::is_unseen(path)).sorted().collect())
}

/// Takes the files with one of these stems out of `paths`, and sets the option to it if it is not set.
///
/// Returns a note if the option is set to another file.
fn adopt(option: &mut Option<PathBuf>, paths: &mut Vec<PathBuf>, stems: &[&str], flag: &str) -> Result<Option<String>> {
    let found = paths
        .extract_if(.., |path| path.is_file() && stems.contains(&file_name::stem(path).to_lowercase().as_str()))
        .collect_vec();
    match (&option, &found[..]) {
        (None, [only]) => *option = Some(only.clone()),
        (None, [first, second, ..]) => {
            let fault = format!("there is both {} and {}", first.display(), second.display());
            return Err(Error::new(fault).remedy(format!("choose one with {flag}")));
        }
        (Some(used), [other, ..]) => {
            return Ok(Some(format!("{} serves as {flag}, so {} is not read.", used.display(), other.display())));
        }
        (_, []) => {}
    }
    Ok(None)
}
