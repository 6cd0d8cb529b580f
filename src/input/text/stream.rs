//! A file as a stream of plain text.

use std::fs::{self, File};
use std::io::{self, BufReader, Cursor, Read};
use std::os::fd::AsFd;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;
use polars::prelude::DataFrame;

use super::fields::decode;
use super::foreign;
use super::frame_text::FrameText;
use crate::input::resources::ensure_room;
use crate::support::{Error, Progress, Result};

/// Room for a matrix row of two million cells.
pub const LONGEST_LINE: usize = 64 << 20;
pub const STANDARD_INPUT: &str = "/dev/stdin";
const GLIMPSE: u64 = 4096;
/// What a file of numbers shrinks by at the very most, for estimates of its length.
const BEST_COMPRESSION: u64 = 1000;
const LARGEST_SETTINGS: u64 = 16 << 20;

pub type ByteSource<'a> = Box<dyn Read + Send + 'a>;

/// Text in UTF-8 or a one-byte encoding, without compression or byte-order mark.
pub struct Text<'a> {
    pub path: PathBuf,
    /// The first few thousand bytes, which `reader` yields too.
    pub start: Vec<u8>,
    pub reader: ByteSource<'a>,
    /// An upper estimate of the length; unknown for a pipe.
    pub most_bytes: Option<u64>,
    /// Set once lines have been read that are not UTF-8.
    pub has_legacy_bytes: Arc<AtomicBool>,
}

impl<'a> Text<'a> {
    pub fn open(path: &Path, progress: &'a Progress) -> Result<Self> {
        if path.is_dir() {
            return Err(Error::new("this is a folder, and only forecasts are read from folders")
                .remedy("join its parts into one file, and give that"));
        }
        let size = fs::metadata(path).ok().filter(fs::Metadata::is_file).map(|found| found.len());
        let file = open_file(path).map_err(|error| Error::new(format!("cannot open it: {}", error.kind())))?;
        let raw = glimpse(Box::new(Metered { file, progress }))?;
        let compression = Compression::of(&raw.start);
        let plain = glimpse(compression.unpack(raw.reader)?)?;
        let mut decoder = DecodeReaderBytesBuilder::new();
        decoder.encoding(unmarked_utf16(&plain.start)).utf8_passthru(true).strip_bom(true);
        let Glimpsed { start, reader } = glimpse(Box::new(decoder.build(plain.reader)))?;
        foreign::refuse(&start)?;
        let growth = if compression == Compression::None { 1 } else { BEST_COMPRESSION };
        let most_bytes = size.map(|size| size.saturating_mul(growth));
        Ok(Self { path: path.to_owned(), start, reader, most_bytes, has_legacy_bytes: Arc::default() })
    }

    /// All of the text, for formats that are not read in chunks.
    pub fn into_string(mut self) -> Result<String> {
        let mut bytes = Vec::new();
        while self.reader.by_ref().take(LONGEST_LINE as u64).read_to_end(&mut bytes).map_err(damaged)? > 0 {
            ensure_room(2 * bytes.len() as u64)?;
        }
        let text = String::from_utf8(bytes).unwrap_or_else(|other| String::from_utf8_lossy(other.as_bytes()).into());
        Ok(if text.contains('\n') { text } else { text.replace('\r', "\n") })
    }

    /// A table in memory, as CSV.
    pub fn of_frame(path: &Path, frame: &DataFrame) -> Result<Self> {
        Self::of_reader(path, Box::new(FrameText::of_frame(frame)?))
    }

    /// Text in UTF-8 that stands for the file at `path`.
    pub fn of_reader(path: &Path, reader: ByteSource<'a>) -> Result<Self> {
        let Glimpsed { start, reader } = glimpse(reader)?;
        Ok(Self { path: path.to_owned(), start, reader, most_bytes: None, has_legacy_bytes: Arc::default() })
    }

    /// The first character that is not blank.
    pub fn initial(&self) -> Option<u8> {
        self.start.trim_ascii_start().first().copied()
    }
}

/// Standard input may be a socket, which cannot be opened by its path.
fn open_file(path: &Path) -> io::Result<File> {
    if path.as_os_str() == STANDARD_INPUT && !path.is_file() {
        return Ok(io::stdin().as_fd().try_clone_to_owned()?.into());
    }
    File::open(path)
}

/// The whole text of a file of settings.
pub fn settings_text(path: &Path) -> Result<String> {
    let mut bytes = Vec::new();
    Text::open(path, &Progress::default())?.reader.take(LARGEST_SETTINGS + 1).read_to_end(&mut bytes)?;
    if bytes.len() as u64 > LARGEST_SETTINGS {
        return Err(Error::new(format!("settings cannot be longer than {} MiB", LARGEST_SETTINGS >> 20)));
    }
    Ok(String::from_utf8(bytes).unwrap_or_else(|other| decode(other.as_bytes()).into()))
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Compression {
    None,
    Gzip,
    Xz,
    Zstd,
}

impl Compression {
    fn of(magic: &[u8]) -> Self {
        match magic {
            [0x1f, 0x8b, ..] => Self::Gzip,
            [0xfd, b'7', b'z', b'X', b'Z', ..] => Self::Xz,
            [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => Self::Zstd,
            _ => Self::None,
        }
    }

    fn unpack(self, raw: ByteSource) -> Result<ByteSource> {
        let raw = BufReader::with_capacity(1 << 16, raw);
        Ok(match self {
            Self::None => Box::new(raw),
            Self::Gzip => Box::new(flate2::bufread::MultiGzDecoder::new(raw)),
            Self::Xz => Box::new(liblzma::bufread::XzDecoder::new_multi_decoder(raw)),
            Self::Zstd => Box::new(zstd::Decoder::with_buffer(raw)?),
        })
    }
}

/// The first bytes of a stream, and a reader that still yields them.
struct Glimpsed<'a> {
    start: Vec<u8>,
    reader: ByteSource<'a>,
}

fn glimpse(mut reader: ByteSource) -> Result<Glimpsed> {
    let mut start = Vec::new();
    reader.by_ref().take(GLIMPSE).read_to_end(&mut start).map_err(damaged)?;
    Ok(Glimpsed { start: start.clone(), reader: Box::new(Cursor::new(start).chain(reader)) })
}

fn unmarked_utf16(start: &[u8]) -> Option<&'static Encoding> {
    match start {
        [1..=127, 0, 1..=127, 0, ..] => Some(UTF_16LE),
        [0, 1..=127, 0, 1..=127, ..] => Some(UTF_16BE),
        _ => None,
    }
}

pub fn damaged(error: io::Error) -> Error {
    Error::new(format!("the file is cut short or damaged ({error})")).remedy("copy or download it again")
}

struct Metered<'a> {
    file: File,
    progress: &'a Progress,
}

impl Read for Metered<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.progress.cancel.check().map_err(io::Error::other)?;
        self.file.read(buffer).inspect(|&count| self.progress.advance(count as u64))
    }
}
