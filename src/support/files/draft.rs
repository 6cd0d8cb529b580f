//! A file that is being written, under a hidden name beside the one that it will get.

use std::fs::{self, File, Permissions};
use std::io::{self, BufWriter, ErrorKind, Write};
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::support::{Error, Result};

/// Drafts being written. Global because a signal ends the process without running destructors.
static DRAFTS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// While the guard lives, a signal waits, and no draft can begin or be dropped.
pub fn drafts() -> MutexGuard<'static, Vec<PathBuf>> {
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

/// Dropping it removes the file, unless that has been renamed.
pub struct Draft {
    pub path: PathBuf,
}

impl Draft {
    /// Writes the content to the disk, with the mode of `target` if that exists.
    pub fn beside(target: &Path, write: impl FnOnce(&mut BufWriter<&File>) -> Result<()>) -> Result<Self> {
        let mode = fs::metadata(target).ok().map(|found| found.permissions());
        let mut known = drafts();
        let (file, path) = tempfile::Builder::new()
            .prefix(".quakescore-")
            .permissions(mode.clone().unwrap_or(Permissions::from_mode(0o666)))
            .tempfile_in(folder_of(target))
            .and_then(|draft| draft.keep().map_err(|failure| failure.error))
            // The error's own text names the draft, which means nothing to the user.
            .map_err(|error| Error::new(error.kind()))?;
        known.push(path.clone());
        drop(known);
        let draft = Self { path };
        if let Some(mode) = mode {
            // This undoes the umask. Where a file system has no modes, there is none to keep.
            let _ = file.set_permissions(mode);
        }
        fill(&file, write)?;
        // NFS reports a full quota only now.
        sync(&file)?;
        Ok(draft)
    }
}

impl Drop for Draft {
    fn drop(&mut self) {
        let _ = fs::remove_file(&self.path);
        drafts().retain(|other| *other != self.path);
    }
}

pub fn fill(file: &File, write: impl FnOnce(&mut BufWriter<&File>) -> Result<()>) -> Result<()> {
    let mut out = BufWriter::with_capacity(1 << 20, file);
    write(&mut out)?;
    Ok(out.flush()?)
}

/// Puts a file's new name on the disk. A folder that may be written but not read cannot be synced.
pub fn sync_name(path: &Path) -> io::Result<()> {
    File::open(folder_of(path)).map_or(Ok(()), |folder| sync(&folder))
}

fn sync(file: &File) -> io::Result<()> {
    match file.sync_all() {
        Err(error) if matches!(error.kind(), ErrorKind::InvalidInput | ErrorKind::Unsupported) => Ok(()),
        synced => synced,
    }
}

fn folder_of(path: &Path) -> PathBuf {
    Path::new(".").join(path.parent().unwrap_or(Path::new("")))
}
