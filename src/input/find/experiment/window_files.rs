//! The files of a model that has one for each window, named `PREFIX_START_END.FMT`.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use itertools::Itertools;

use super::schedule::{Growth, Schedule};
use crate::input::contents::{ForecastWindow, Remark, Remarks};
use crate::input::find::{folder, strays};
use crate::input::text::file_name;
use crate::support::{Error, Result};

/// How a model's settings say that its files are named.
pub struct FileNaming<'a> {
    pub model: &'a str,
    pub prefix: String,
    pub ending: String,
}

pub struct WindowFile {
    pub path: PathBuf,
    pub window: ForecastWindow,
}

pub fn find(folder: &Path, naming: &FileNaming, schedule: &Schedule, remarks: &mut Remarks) -> Result<Vec<WindowFile>> {
    let mut by_name = HashMap::new();
    for window in schedule.windows.iter() {
        let start = window.start.civil().date_naive();
        by_name.insert(start.to_string(), *window);
        by_name.extend(window.end.map(|end| (format!("{start}_{}", end.civil().date_naive()), *window)));
    }
    let mut files = Vec::new();
    let mut unread = Vec::new();
    for path in folder::files_below(folder)? {
        let stem = window_stem(&path);
        let words = stem.split('_').collect_vec();
        let dates = words.iter().rev().take_while(|word| is_date(word)).take(2).count();
        match by_name.get(&words[words.len() - dates..].join("_")) {
            Some(&window) if !strays::is_stray(&path) => files.push(WindowFile { path, window }),
            _ => unread.push(path),
        }
    }
    // Files with another prefix or ending serve only where there are none with floatCSEP's.
    let prefix = format!("{}_", naming.prefix);
    keep_if_any(&mut files, &mut unread, |path| window_stem(path).strip_prefix(&prefix).is_some_and(is_dates));
    keep_if_any(&mut files, &mut unread, |path| file_name::ends_in(path, &[&naming.ending]));
    if files.is_empty() {
        return Err(Error::new("no file is for one of the experiment's windows")
            .in_file(folder)
            .remedy("run the experiment in floatCSEP first"));
    }
    if !unread.is_empty() {
        let model = naming.model;
        let names = strays::listed(&unread);
        match schedule.growth {
            Growth::Incremental => {
                remarks.push(Remark::Note(format!("Not among the experiment's forecasts of `{model}`: {names}.")))
            }
            Growth::Cumulative => remarks.push(Remark::Warning(format!(
                "A study cannot hold forecasts that start together, so `{model}` has only its first window. \
                 Open these files one at a time: {names}."
            ))),
        }
    }
    Ok(files)
}

fn window_stem(path: &Path) -> String {
    file_name::without_catalog_range(&file_name::stem(path)).into()
}

fn is_date(word: &str) -> bool {
    word.parse::<chrono::NaiveDate>().is_ok()
}

fn is_dates(words: &str) -> bool {
    words.split('_').all(is_date)
}

fn keep_if_any(files: &mut Vec<WindowFile>, unread: &mut Vec<PathBuf>, fits: impl Fn(&Path) -> bool) {
    if files.iter().any(|file| fits(&file.path)) {
        unread.extend(files.extract_if(.., |file| !fits(&file.path)).map(|file| file.path));
    }
}
