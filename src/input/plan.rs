//! From the inputs that the user names to the files that are read.

use std::fs;
use std::path::{Path, PathBuf};

use itertools::Itertools;

use super::experiment::{self, Terms};
use super::lists::Points;
use super::part::Remarks;
use super::{Reading, file_name, matrices, study_file};
use crate::support::{Error, Result};

/// Enough for `models/etas/forecasts/2016/11`, and an end to links that loop.
const DEEPEST_FOLDER: usize = 6;
/// Endings of what lies beside forecasts without being one.
const NOT_DATA: [&str; 24] = [
    "md", "rst", "tex", "pdf", "png", "jpg", "jpeg", "svg", "html", "py", "pyc", "ipynb", "r", "m", "sh", "log", "out",
    "err", "toml", "yml", "yaml", "cfg", "bak", "tmp",
];

pub struct Plan {
    /// The study's name, unless a converted file brings its own.
    pub name: String,
    /// The user's options, with what study files, experiments and folders add.
    pub reading: Reading,
    pub points: Points,
    pub entries: Vec<Entry>,
    pub remarks: Remarks,
}

pub struct Entry {
    pub path: PathBuf,
    /// The model's name, if the user gave one.
    pub name: Option<String>,
    pub kind: Kind,
}

#[derive(Clone)]
pub enum Kind {
    File,
    /// A matrix folder, with its matrices.
    Matrices(Vec<PathBuf>),
    Experiment(Terms),
}

impl Entry {
    pub fn files(&self) -> &[PathBuf] {
        match &self.kind {
            Kind::Matrices(files) => files,
            Kind::File | Kind::Experiment(_) => std::slice::from_ref(&self.path),
        }
    }
}

impl Plan {
    pub fn bare(name: &str, reading: Reading) -> Self {
        Self { name: name.into(), reading, points: Points::Centres, entries: Vec::new(), remarks: Remarks::default() }
    }

    pub fn of(reading: &Reading) -> Result<Self> {
        let first = reading.inputs.first().ok_or_else(|| Error::usage("no input is given"))?;
        let mut plan = Self::bare(&study_name(&first.path), study_file::expand(reading)?);
        for input in plan.reading.inputs.clone() {
            let path = &input.path;
            let found = fs::metadata(path)
                .map_err(|error| Error::new(format!("cannot open it: {}", error.kind())).in_file(path))?;
            match experiment::config_of(path) {
                Some(config) => experiment::add(&config, &mut plan).map_err(|error| error.in_file(&config))?,
                None if found.is_dir() => plan.add_folder(path, input.name.as_deref(), &Kind::File)?,
                None => plan.entries.push(Entry { path: input.path, name: input.name, kind: Kind::File }),
            }
        }
        Ok(plan)
    }

    /// Adds the forecasts in a folder and below it, and adopts a catalog and a list of cells that lie there.
    pub fn add_folder(&mut self, folder: &Path, name: Option<&str>, kind: &Kind) -> Result<()> {
        let before = self.entries.len();
        self.descend(folder, name, kind, 0)?;
        if self.entries.len() == before {
            return Err(Error::new("the folder holds no forecasts").in_file(folder));
        }
        Ok(())
    }

    fn descend(&mut self, folder: &Path, name: Option<&str>, kind: &Kind, depth: usize) -> Result<()> {
        let placed = |error: Error| error.in_file(folder);
        if depth > DEEPEST_FOLDER {
            return Err(placed(Error::new(format!("folders are nested more than {DEEPEST_FOLDER} deep"))));
        }
        let mut paths = listing(folder).map_err(placed)?;
        adopt(&mut self.reading.catalog, &mut paths, &["catalog", "catalogue"], "--catalog").map_err(placed)?;
        adopt(&mut self.reading.cells, &mut paths, &["cells"], "--cells").map_err(placed)?;
        let options = [&self.reading.catalog, &self.reading.cells, &self.reading.times];
        let taken = options.into_iter().flatten().filter_map(|path| path.canonicalize().ok()).collect_vec();
        paths.retain(|path| !path.canonicalize().is_ok_and(|path| taken.contains(&path)));

        let entry = |path: &Path, kind| Entry { path: path.into(), name: name.map(String::from), kind };
        if matrices::is_folder(folder) {
            let (files, others): (Vec<_>, Vec<_>) = paths.into_iter().partition(|path| matrices::is_matrix(path));
            let unread = others.iter().filter(|path| !matrices::is_list(path)).map(|path| path.display()).join(", ");
            self.remarks.notes.extend((!unread.is_empty()).then(|| format!("Not taken for matrices: {unread}.")));
            self.entries.extend((!files.is_empty()).then(|| entry(folder, Kind::Matrices(files))));
            return Ok(());
        }
        for path in paths {
            if path.is_dir() {
                self.descend(&path, name, kind, depth + 1)?;
            } else {
                self.entries.push(entry(&path, kind.clone()));
            }
        }
        Ok(())
    }
}

/// A folder's data files and subfolders, by name.
fn listing(folder: &Path) -> Result<Vec<PathBuf>> {
    let is_data = |path: &PathBuf| {
        let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
        // The explorer saves its exports into the working folder, which is often the study's.
        let is_aside =
            [".", "__", "quakescore-", "readme", "license", "licence"].iter().any(|start| name.starts_with(start));
        let is_other = file_name::ends_in(path, &NOT_DATA) || name.ends_with('~');
        !is_aside && (path.is_dir() || !is_other)
    };
    let paths: Vec<PathBuf> = fs::read_dir(folder)?.map_ok(|entry| entry.path()).try_collect()?;
    Ok(paths.into_iter().filter(is_data).sorted().collect())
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

fn study_name(path: &Path) -> String {
    let full = path.canonicalize().unwrap_or_else(|_| path.into());
    let folder = |path: &Path| path.file_name().unwrap_or_default().to_string_lossy().into_owned();
    match file_name::stem(path) {
        _ if full.is_dir() => folder(&full),
        stem if stem == "quakescore" || stem == "config" => full.parent().map_or(stem, folder),
        stem => stem,
    }
}
