//! Where rows of forecasts are kept: in memory while that lasts, or on disk on their way to a converted file.

use std::fs::File;
use std::os::unix::fs::FileExt;
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use bytemuck::Pod;
use memmap2::Mmap;
use polars_buffer::Buffer;

use super::memory::{MEMORY_STEP, ensure_room};
use super::parallel::lock;
use crate::support::Result;

/// A conversion holds this many bytes of rows in memory before it turns to the disk.
const HELD: u64 = 128 << 20;
const SEGMENT: usize = 256 << 20;
/// A waiting room holds this many bytes in memory, and as many in each of its files.
const WAITING: usize = 8 << 20;

#[derive(Default)]
pub struct Store {
    taken: AtomicU64,
    spill: Option<Spill>,
    segment: Mutex<Option<SpillFile>>,
}

struct Spill {
    folder: PathBuf,
    /// So many bytes stay in memory.
    held: u64,
    segment_size: usize,
}

/// A nameless file, so that nothing is left behind however the process ends.
struct SpillFile {
    file: File,
    mapped: Buffer<u8>,
    used: usize,
}

impl Store {
    pub fn spilling_into(folder: &Path) -> Self {
        Self { spill: Some(Spill { folder: folder.to_owned(), held: HELD, segment_size: SEGMENT }), ..Self::default() }
    }

    /// A store on disk for rows that are read once more and then dropped. Its files are small, so they go with them.
    pub fn waiting_room(&self) -> Self {
        let folder = self.spill.as_ref().map_or_else(std::env::temp_dir, |spill| spill.folder.clone());
        Self { spill: Some(Spill { folder, held: WAITING as u64, segment_size: WAITING }), ..Self::default() }
    }

    /// Refuses at once rows that could never be kept.
    pub fn expect_rows(&self, bytes: u64) -> Result<()> {
        if self.spill.is_some() { Ok(()) } else { ensure_room(bytes) }
    }

    /// Accounts for memory that is about to be taken, and refuses before the system would end the process.
    pub fn take(&self, bytes: usize) -> Result<()> {
        let bytes = bytes as u64;
        let before = self.taken.fetch_add(bytes, Relaxed);
        if before / MEMORY_STEP == (before + bytes) / MEMORY_STEP {
            return Ok(());
        }
        ensure_room(bytes + 2 * MEMORY_STEP)
    }

    pub fn keep<T: Pod>(&self, row: Vec<T>) -> Result<Buffer<T>> {
        let bytes: &[u8] = bytemuck::cast_slice(&row);
        if let Some(spill) = &self.spill
            && self.taken.load(Relaxed) > spill.held
            // Where files cannot be mapped, memory has to do.
            && let Ok(Ok(spilled)) = self.write_out(spill, bytes).map(Buffer::try_transmute)
        {
            return Ok(spilled);
        }
        self.take(bytes.len())?;
        Ok(row.into())
    }

    fn write_out(&self, spill: &Spill, bytes: &[u8]) -> Result<Buffer<u8>> {
        let mut current = lock(&self.segment);
        let segment = match current.take().filter(|segment| segment.used + bytes.len() <= segment.mapped.len()) {
            Some(segment) => segment,
            None => {
                let file = tempfile::tempfile_in(&spill.folder)?;
                file.set_len(spill.segment_size.max(bytes.len()) as u64)?;
                // SAFETY: nobody else can open the file, and no range is written once it has been handed out.
                SpillFile { mapped: Buffer::from_owner(unsafe { Mmap::map(&file)? }), file, used: 0 }
            }
        };
        let segment = current.insert(segment);
        let start = segment.used;
        segment.file.write_all_at(bytes, start as u64)?;
        segment.used = (start + bytes.len()).next_multiple_of(size_of::<f64>());
        Ok(segment.mapped.clone().sliced(start..start + bytes.len()))
    }
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    #[test]
    fn spilled_rows_read_back_and_leave_no_file() {
        let folder = tempfile::tempdir().unwrap();
        let store = Store { taken: (HELD + 1).into(), ..Store::spilling_into(folder.path()) };
        let odd = store.keep(vec![1.5_f32, 2.5, 3.5]).unwrap();
        let double = store.keep(vec![1e-60, 7.0]).unwrap();
        assert_eq!((&*odd, &*double), (&[1.5, 2.5, 3.5][..], &[1e-60, 7.0][..]));
        assert_eq!(store.taken.load(Relaxed), HELD + 1);
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 0);
    }

    #[test]
    #[cfg(target_os = "linux")]
    fn a_petabyte_is_refused_with_the_way_out() {
        assert!(Store::default().expect_rows(1 << 50).unwrap_err().to_string().contains(".arrow"));
    }
}
