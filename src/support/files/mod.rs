//! Writing files whole or not at all. A write that reports success is on the disk.

mod batch;
mod draft;

use std::fs::{self, File};
use std::io::{BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

pub use self::batch::FileBatch;
pub use self::draft::discard_drafts;
use self::draft::{Draft, fill, sync_name};
use super::{Error, Result};

/// Writes `path` atomically, replacing what is there and keeping its mode.
pub fn replace(path: &Path, write: impl FnOnce(&mut BufWriter<&File>) -> Result<()>) -> Result<()> {
    write_over(path, write).map_err(|error| failed_write(error, path))
}

fn write_over(path: &Path, write: impl FnOnce(&mut BufWriter<&File>) -> Result<()>) -> Result<()> {
    // Renaming over a device or a named pipe would destroy it.
    if fs::metadata(path).is_ok_and(|found| !found.is_file()) {
        return fill(&File::create(path)?, write);
    }
    let target = link_target(path);
    let draft = Draft::beside(&target, write)?;
    fs::rename(&draft.path, &target)?;
    Ok(sync_name(&target)?)
}

/// A link stays, and the file behind it is replaced.
fn link_target(path: &Path) -> PathBuf {
    fs::canonicalize(path).unwrap_or_else(|_| path.to_owned())
}

/// Writes `stem.extension` in the working folder atomically; if that name is taken, `stem-2.extension`, and so on.
pub fn create_new(stem: &str, extension: &str, bytes: &[u8]) -> Result<PathBuf> {
    let wanted = PathBuf::from(format!("{stem}.{extension}"));
    let draft = Draft::beside(&wanted, |out| Ok(out.write_all(bytes)?));
    draft.and_then(|draft| publish_as_new(&draft, stem, extension)).map_err(|error| failed_write(error, &wanted))
}

fn publish_as_new(draft: &Draft, stem: &str, extension: &str) -> Result<PathBuf> {
    let mut unnamed = TempPath::try_from_path(&draft.path)?;
    let mut path = PathBuf::from(format!("{stem}.{extension}"));
    let mut copy = 1;
    while let Err(failure) = unnamed.persist_noclobber(&path) {
        if failure.error.kind() != ErrorKind::AlreadyExists {
            return Err(failure.error.into());
        }
        unnamed = failure.path;
        copy += 1;
        path = format!("{stem}-{copy}.{extension}").into();
    }
    sync_name(&path)?;
    Ok(path)
}

fn failed_write(error: Error, path: &Path) -> Error {
    error
        .at(format_args!("cannot write {}", path.display()))
        .remedy("check that the folder exists, is writable and has room")
}
