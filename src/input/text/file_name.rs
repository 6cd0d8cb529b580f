//! The stem and the ending of a file's name.

use std::path::Path;

/// The name without compression and extension.
pub fn stem(path: &Path) -> String {
    let name = path.file_name().unwrap_or(path.as_os_str()).to_string_lossy();
    let plain = [".gz", ".xz", ".zst"].iter().find_map(|packed| name.strip_suffix(packed)).unwrap_or(&name);
    match plain.rsplit_once('.') {
        Some((stem, ending)) if !stem.is_empty() && is_extension(ending) => stem.into(),
        _ => plain.into(),
    }
}

fn is_extension(ending: &str) -> bool {
    ending.starts_with(char::is_alphabetic) || ending.is_empty()
}

/// Whether the extension is one of these, in any letter case.
pub fn ends_in(path: &Path, endings: &[&str]) -> bool {
    path.extension().is_some_and(|found| endings.iter().any(|ending| found.eq_ignore_ascii_case(ending)))
}

/// The name of the folder that a file lies in, for a model whose files have no name of their own.
pub fn of_folder(file: &Path) -> String {
    let folder = std::path::absolute(file).ok().and_then(|path| Some(path.parent()?.file_name()?.to_owned()));
    folder.map_or("model".into(), |name| name.to_string_lossy().into_owned())
}

/// A stem without an ending like `_C0_C999`, which says that the file has only those catalogs of its window.
pub fn without_catalog_range(stem: &str) -> &str {
    let is_bound = |word: &str| word.strip_prefix('C').is_some_and(|id| id.parse::<u32>().is_ok());
    match stem.rsplitn(3, '_').collect::<Vec<_>>()[..] {
        [last, first, rest] if is_bound(first) && is_bound(last) => rest,
        _ => stem,
    }
}
