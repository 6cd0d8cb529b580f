//! Several files that replace their old versions together or not at all.

use std::fs;
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use super::draft::{Draft, drafts, sync_name};
use super::{failed_write, link_target};
use crate::support::{Error, Result};

/// Nothing changes before [`FileBatch::publish`].
#[derive(Default)]
pub struct FileBatch {
    changes: Vec<FileChange>,
}

struct FileChange {
    target: PathBuf,
    /// `None` if the target is to be removed.
    content: Option<Draft>,
    /// Where the old file waits until all new ones are in place.
    shelf: Draft,
}

impl FileBatch {
    pub fn write(&mut self, path: &Path, bytes: &[u8]) -> Result<()> {
        let target = link_target(path);
        let content = Draft::beside(&target, |out| Ok(out.write_all(bytes)?));
        content.and_then(|content| self.add(target, Some(content))).map_err(|error| failed_write(error, path))
    }

    /// Removes a file of an earlier batch that this one has no new version of.
    pub fn remove(&mut self, path: &Path) -> Result<()> {
        if path.is_file() { self.add(path.into(), None).map_err(|error| failed_write(error, path)) } else { Ok(()) }
    }

    fn add(&mut self, target: PathBuf, content: Option<Draft>) -> Result<()> {
        if target.exists() && !target.is_file() {
            return Err(Error::new("something that is no plain file has this name"));
        }
        let shelf = Draft::beside(&target, |_| Ok(()))?;
        self.changes.push(FileChange { target, content, shelf });
        Ok(())
    }

    pub fn publish(self) -> Result<()> {
        let _signals_wait = drafts();
        let mut renames = Renames::default();
        for change in &self.changes {
            if let Err(error) = renames.apply(change) {
                renames.undo();
                return Err(failed_write(error.into(), &change.target));
            }
        }
        let Some(last) = self.changes.last() else { return Ok(()) };
        sync_name(&last.target).map_err(|error| failed_write(error.into(), &last.target))
    }
}

#[derive(Default)]
struct Renames<'a> {
    done: Vec<Rename<'a>>,
}

struct Rename<'a> {
    from: &'a Path,
    to: &'a Path,
}

impl<'a> Renames<'a> {
    fn apply(&mut self, change: &'a FileChange) -> io::Result<()> {
        match self.rename(&change.target, &change.shelf.path) {
            Err(error) if error.kind() != ErrorKind::NotFound => return Err(error),
            _ => {}
        }
        change.content.as_ref().map_or(Ok(()), |content| self.rename(&content.path, &change.target))
    }

    fn rename(&mut self, from: &'a Path, to: &'a Path) -> io::Result<()> {
        fs::rename(from, to)?;
        self.done.push(Rename { from, to });
        Ok(())
    }

    fn undo(self) {
        for Rename { from, to } in self.done.into_iter().rev() {
            let _ = fs::rename(to, from);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_rename_that_fails_takes_back_those_before_it() {
        let folder = tempfile::tempdir().unwrap();
        let [old, new, stale, last] = ["old", "new", "stale", "last"].map(|name| folder.path().join(name));
        fs::write(&old, "before").unwrap();
        fs::write(&stale, "before").unwrap();
        let mut batch = FileBatch::default();
        batch.remove(&stale).unwrap();
        for path in [&old, &new, &last] {
            batch.write(path, b"after").unwrap();
        }
        fs::create_dir(&last).unwrap();
        assert!(batch.publish().is_err());
        assert_eq!([old, stale].map(|path| fs::read_to_string(path).unwrap()), ["before"; 2]);
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 3);
    }
}
