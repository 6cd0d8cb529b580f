//! The forecasts in a folder and below it.

use std::fs;
use std::path::{Path, PathBuf};

use itertools::Itertools;

use super::matrix_folder;
use super::plan::{InputLayout, Plan, PlannedInput};
use crate::input::options::Reading;
use crate::input::text::file_name;
use crate::support::{Error, Result};

/// Enough for `models/etas/forecasts/2016/11`, and an end to links that loop.
const DEEPEST_FOLDER: usize = 6;

/// Endings of what lies beside forecasts without being one.
const NOT_DATA: [&str; 24] = [
    "md", "rst", "tex", "pdf", "png", "jpg", "jpeg", "svg", "html", "py", "pyc", "ipynb", "r", "m", "sh", "log", "out",
    "err", "toml", "yml", "yaml", "cfg", "bak", "tmp",
];

/// Adds the forecasts in a folder and below it, and adopts a catalog and a list of cells that lie there.
pub fn add(folder: &Path, name: Option<&str>, layout: &InputLayout, plan: &mut Plan) -> Result<()> {
    let before = plan.inputs.len();
    descend(folder, name, layout, 0, plan)?;
    if plan.inputs.len() == before {
        return Err(Error::new("the folder holds no forecasts").in_file(folder));
    }
    Ok(())
}

fn descend(folder: &Path, name: Option<&str>, layout: &InputLayout, depth: usize, plan: &mut Plan) -> Result<()> {
    if depth > DEEPEST_FOLDER {
        return Err(Error::new(format!("folders are nested more than {DEEPEST_FOLDER} deep")).in_file(folder));
    }
    let paths = forecast_paths(folder, &mut plan.reading).map_err(|error| error.in_file(folder))?;
    if matrix_folder::is_folder(folder) {
        add_matrices(folder, name, paths, plan);
        return Ok(());
    }
    for path in paths {
        if path.is_dir() {
            descend(&path, name, layout, depth + 1, plan)?;
        } else {
            plan.inputs.push(PlannedInput { path, name: name.map(String::from), layout: layout.clone() });
        }
    }
    Ok(())
}

/// A folder's listing, without the files that an option names or adopts.
fn forecast_paths(folder: &Path, reading: &mut Reading) -> Result<Vec<PathBuf>> {
    let mut paths = listing(folder)?;
    adopt(&mut reading.catalog, &mut paths, &["catalog", "catalogue"], "--catalog")?;
    adopt(&mut reading.cells, &mut paths, &["cells"], "--cells")?;
    let options = [&reading.catalog, &reading.cells, &reading.times];
    let taken = options.into_iter().flatten().filter_map(|path| path.canonicalize().ok()).collect_vec();
    paths.retain(|path| !path.canonicalize().is_ok_and(|path| taken.contains(&path)));
    Ok(paths)
}

fn add_matrices(folder: &Path, name: Option<&str>, mut paths: Vec<PathBuf>, plan: &mut Plan) {
    let matrices = paths.extract_if(.., |path| matrix_folder::is_matrix(path)).collect_vec();
    let unread = paths.iter().filter(|path| !matrix_folder::is_list(path)).map(|path| path.display()).join(", ");
    if !unread.is_empty() {
        plan.remarks.notes.push(format!("Not taken for matrices: {unread}."));
    }
    if !matrices.is_empty() {
        let layout = InputLayout::Matrices(matrices);
        plan.inputs.push(PlannedInput { path: folder.into(), name: name.map(String::from), layout });
    }
}

/// A folder's data files and subfolders, by name.
fn listing(folder: &Path) -> Result<Vec<PathBuf>> {
    let paths: Vec<PathBuf> = fs::read_dir(folder)?.map_ok(|entry| entry.path()).try_collect()?;
    Ok(paths.into_iter().filter(|path| is_data(path)).sorted().collect())
}

fn is_data(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    // The explorer saves its exports into the working folder, which is often the study's.
    let is_aside =
        [".", "__", "quakescore-", "readme", "license", "licence"].iter().any(|start| name.starts_with(start));
    let is_other = file_name::ends_in(path, &NOT_DATA) || name.ends_with('~');
    !is_aside && (path.is_dir() || !is_other)
}

/// Takes the files with one of these stems out of `paths`, and sets the option to it if it is not set.
fn adopt(option: &mut Option<PathBuf>, paths: &mut Vec<PathBuf>, stems: &[&str], flag: &str) -> Result<()> {
    let found = paths
        .extract_if(.., |path| path.is_file() && stems.contains(&file_name::stem(path).to_lowercase().as_str()))
        .collect_vec();
    match (&option, &found[..]) {
        (None, [only]) => *option = Some(only.clone()),
        (None, [first, second, ..]) => {
            let fault = format!("there is both {} and {}", first.display(), second.display());
            return Err(Error::new(fault).remedy(format!("choose one with {flag}")));
        }
        _ => {}
    }
    Ok(())
}
