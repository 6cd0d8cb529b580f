//! The files of an OEF-Italy folder: a matrix for each model, and the lists of times and cells that they share.

use std::path::{Path, PathBuf};

use crate::input::text::{Text, file_name};
use crate::support::Progress;

pub const TIMES: &str = "meta_rows_dates.csv";
pub const CELLS: &str = "meta_columns_cells.csv";

/// The list of this name in a folder, compressed or not.
pub fn list(folder: &Path, name: &str) -> Option<PathBuf> {
    ["", ".gz", ".xz", ".zst"].iter().map(|packed| folder.join(format!("{name}{packed}"))).find(|path| path.is_file())
}

pub fn is_folder(folder: &Path) -> bool {
    list(folder, TIMES).or_else(|| list(folder, CELLS)).is_some()
}

pub fn is_list(path: &Path) -> bool {
    file_name::stem(path).starts_with("meta_")
}

pub fn is_matrix(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let is_output = file_name::ends_in(path, &["parquet", "arrow", "json", "xml"]);
    path.is_file() && !is_list(path) && !is_output && (name.contains(".dat") || !starts_with_word(path))
}

/// Exported views land beside the matrices, and they all begin with a header.
fn starts_with_word(path: &Path) -> bool {
    Text::open(path, &Progress::default())
        .is_ok_and(|text| text.initial().is_some_and(|first| first.is_ascii_alphabetic()))
}
