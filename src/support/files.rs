//! Writing files whole or not at all.

use std::fs::{self, File, Permissions};
use std::io::{BufWriter, ErrorKind, Write};
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use tempfile::NamedTempFile;

use super::{Error, Result};

/// Drafts being written. Global because a signal ends the process without running destructors.
static DRAFTS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

fn drafts() -> MutexGuard<'static, Vec<PathBuf>> {
    DRAFTS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Removes unfinished files. No new one can begin while the returned guard lives.
pub fn discard_drafts() -> impl Sized {
    let drafts = drafts();
    for path in drafts.iter() {
        let _ = fs::remove_file(path);
    }
    drafts
}

/// Writes `path` atomically, replacing what is there.
pub fn replace(path: &Path, write: impl FnOnce(&mut BufWriter<&File>) -> Result<()>) -> Result<()> {
    write_over(path, write).map_err(|error| failed_write(error, path))
}

fn write_over(path: &Path, write: impl FnOnce(&mut BufWriter<&File>) -> Result<()>) -> Result<()> {
    // Renaming over a device or a named pipe would destroy it.
    if fs::metadata(path).is_ok_and(|found| !found.is_file()) {
        return fill(&File::create(path)?, write);
    }
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let folder = target.parent().unwrap_or(Path::new(""));
    with_draft(folder, write, |draft| {
        draft.persist(&target).map_err(|failure| failure.error)?;
        Ok(())
    })
}

/// Writes `stem.extension` in the working folder atomically; if that name is taken, `stem-2.extension`, and so on.
pub fn create_new(stem: &str, extension: &str, bytes: &[u8]) -> Result<PathBuf> {
    let written =
        with_draft(Path::new(""), |out| Ok(out.write_all(bytes)?), |draft| publish_as_new(draft, stem, extension));
    written.map_err(|error| failed_write(error, Path::new(&format!("{stem}.{extension}"))))
}

fn publish_as_new(mut draft: NamedTempFile, stem: &str, extension: &str) -> Result<PathBuf> {
    let mut path = PathBuf::from(format!("{stem}.{extension}"));
    let mut copy = 1;
    loop {
        match draft.persist_noclobber(&path) {
            Ok(_) => return Ok(path),
            Err(taken) if taken.error.kind() == ErrorKind::AlreadyExists => draft = taken.file,
            Err(other) => return Err(other.error.into()),
        }
        copy += 1;
        path = format!("{stem}-{copy}.{extension}").into();
    }
}

fn with_draft<T>(
    folder: &Path,
    write: impl FnOnce(&mut BufWriter<&File>) -> Result<()>,
    publish: impl FnOnce(NamedTempFile) -> Result<T>,
) -> Result<T> {
    let mut known = drafts();
    let draft = tempfile::Builder::new()
        .prefix(".quakescore-")
        .permissions(Permissions::from_mode(0o666))
        .tempfile_in(Path::new(".").join(folder))
        // The error's own text names the draft, which means nothing to the user.
        .map_err(|error| Error::new(error.kind()))?;
    let path = draft.path().to_owned();
    known.push(path.clone());
    drop(known);
    let result = fill(draft.as_file(), write).and_then(|()| publish(draft));
    drafts().retain(|other| *other != path);
    result
}

fn fill(file: &File, write: impl FnOnce(&mut BufWriter<&File>) -> Result<()>) -> Result<()> {
    let mut out = BufWriter::with_capacity(1 << 20, file);
    write(&mut out)?;
    Ok(out.flush()?)
}

fn failed_write(error: Error, path: &Path) -> Error {
    error
        .at(format_args!("cannot write {}", path.display()))
        .remedy("check that the folder exists, is writable and has room")
}
