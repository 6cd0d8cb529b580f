//! Telling whether the inputs have changed, without reading them.

use std::collections::BTreeMap;
use std::fs::{self, Metadata};
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use super::{InputLayout, matrix_folder, plan};
use crate::input::options::Reading;
use crate::input::text::file_name;
use crate::support::Error;

/// The size and time of every file that loading would read. Two are equal if nothing changed between them.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct InputStamps {
    files: BTreeMap<PathBuf, FileStamp>,
    /// Why the files could not all be listed.
    fault: Option<Error>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
struct FileStamp {
    size: u64,
    modified: Option<SystemTime>,
    /// It tells a file that was moved into place with the size and time of the old one.
    inode: u64,
}

impl InputStamps {
    pub fn take(reading: &Reading) -> Self {
        let mut paths: Vec<PathBuf> = reading.paths().into_iter().map(PathBuf::from).collect();
        paths.extend(reading.inputs.iter().flat_map(|input| settings_near(&input.path)));
        let planned = plan(reading);
        if let Ok(plan) = &planned {
            paths.extend(plan.reading.paths().into_iter().map(PathBuf::from));
            paths.extend(plan.reading.inputs.iter().flat_map(|input| settings_near(&input.path)));
            for input in &plan.inputs {
                paths.extend_from_slice(input.files());
                if let InputLayout::Matrices(_) = input.layout {
                    let lists = [matrix_folder::TIMES, matrix_folder::CELLS];
                    paths.extend(lists.into_iter().filter_map(|name| matrix_folder::list(&input.path, name)));
                }
            }
        }
        let mut files = BTreeMap::new();
        for path in paths {
            // A folder's own time also changes with files that are not read, such as exports.
            if let Some(found) = fs::metadata(&path).ok().filter(Metadata::is_file) {
                files
                    .insert(path, FileStamp { size: found.len(), modified: found.modified().ok(), inode: found.ino() });
            }
        }
        Self { files, fault: planned.err() }
    }
}

/// The study files and the settings of experiments in a folder, or beside an experiment's own file.
fn settings_near(input: &Path) -> Vec<PathBuf> {
    let folder = if file_name::ends_in(input, &["yml", "yaml"]) { input.with_file_name(".") } else { input.into() };
    let paths = fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path());
    paths.filter(|path| file_name::ends_in(path, &["toml", "yml", "yaml"])).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_would_be_read_counts_and_nothing_else() {
        let folder = tempfile::tempdir().unwrap();
        fs::create_dir(folder.path().join("deeper")).unwrap();
        fs::create_dir(folder.path().join("matrices")).unwrap();
        let reading = Reading::of([folder.path()]);
        for (name, content, counts) in [
            ("a.csv", "1", true),
            ("a.csv", "12", true),
            ("deeper/b.csv", "1", true),
            ("catalog.csv", "1", true),
            ("catalog.csv", "12", true),
            ("quakescore-map.csv", "1", false),
            ("job.log", "1", false),
            (".a.csv.part", "1", false),
            ("matrices/m.dat", "1", true),
            ("matrices/meta_rows_dates.csv", "1", true),
            ("matrices/meta_rows_dates.csv", "12", true),
            ("quakescore.toml", "broken", true),
        ] {
            let before = InputStamps::take(&reading);
            fs::write(folder.path().join(name), content).unwrap();
            assert_eq!(InputStamps::take(&reading) != before, counts, "{name}");
        }
    }
}
