//! The binary formats, by their first bytes.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use crate::support::Result;

pub enum Signature {
    Parquet,
    ArrowFile,
    ArrowStream,
    Hdf5,
    Other,
}

impl Signature {
    /// A pipe is not looked at, since it can be read only once, and only as text.
    pub fn of(path: &Path) -> Result<Self> {
        let mut magic = Vec::new();
        if path.is_file()
            && let Ok(file) = File::open(path)
        {
            file.take(8).read_to_end(&mut magic)?;
        }
        Ok(match magic[..] {
            [b'P', b'A', b'R', b'1', ..] => Self::Parquet,
            [b'A', b'R', b'R', b'O', b'W', b'1', ..] => Self::ArrowFile,
            [0xff, 0xff, 0xff, 0xff, ..] => Self::ArrowStream,
            [0x89, b'H', b'D', b'F', ..] => Self::Hdf5,
            _ => Self::Other,
        })
    }
}
