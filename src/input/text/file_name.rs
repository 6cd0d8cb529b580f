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
