//! The binary formats, by their first bytes.

use std::fs::File;
use std::io::{Read, Seek};
use std::iter;
use std::os::unix::fs::FileExt;
use std::path::Path;

use crate::support::Result;

const HDF5: &[u8; 8] = b"\x89HDF\r\n\x1a\n";
/// Enough for the name of the first member of a zip archive.
const GLIMPSE: u64 = 512;

#[derive(PartialEq, Eq)]
pub enum Signature {
    Parquet,
    ArrowFile,
    ArrowStream,
    Hdf5,
    NumpyArray,
    NumpyArchive,
    Other,
}

impl Signature {
    /// A pipe is not looked at, since it can be read only once, and only as text.
    pub fn of(path: &Path) -> Result<Self> {
        let Some(file) = path.is_file().then(|| File::open(path).ok()).flatten() else { return Ok(Self::Other) };
        let mut start = Vec::new();
        (&file).take(GLIMPSE).read_to_end(&mut start)?;
        // On some systems, each opening of standard input shares its position.
        (&file).rewind()?;
        Ok(match start[..] {
            [b'P', b'A', b'R', b'1', ..] => Self::Parquet,
            [b'A', b'R', b'R', b'O', b'W', b'1', ..] => Self::ArrowFile,
            [0xff, 0xff, 0xff, 0xff, ..] => Self::ArrowStream,
            [0x89, b'H', b'D', b'F', ..] => Self::Hdf5,
            [0x93, b'N', b'U', b'M', b'P', b'Y', ..] => Self::NumpyArray,
            [b'P', b'K', 3, 4, ..] if first_member(&start).is_some_and(|name| name.ends_with(b".npy")) => {
                Self::NumpyArchive
            }
            // A MAT file of version 7.3 is HDF5 behind a user block too.
            _ if !start.starts_with(b"MATLAB ") && has_user_block(&file) => Self::Hdf5,
            _ => Self::Other,
        })
    }
}

fn first_member(zip: &[u8]) -> Option<&[u8]> {
    let length = u16::from_le_bytes([*zip.get(26)?, *zip.get(27)?]);
    zip.get(30..30 + usize::from(length))
}

/// HDF5 may start after 512 bytes of anything, or after that times a power of two.
fn has_user_block(file: &File) -> bool {
    let offsets = iter::successors(Some(512_u64), |offset| Some(2 * offset)).take(12);
    offsets.map_while(|offset| magic_at(file, offset)).any(|magic| magic == *HDF5)
}

fn magic_at(file: &File, offset: u64) -> Option<[u8; 8]> {
    let mut magic = [0; 8];
    file.read_exact_at(&mut magic, offset).ok().map(|()| magic)
}
