//! A file as a stream of plain text, and that stream in chunks of whole lines.

use std::fs::{self, File};
use std::io::{self, BufReader, Cursor, Read};
use std::mem;
use std::path::{Path, PathBuf};

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;
use memchr::{memchr, memchr_iter, memrchr_iter};

use crate::support::{Error, Progress, Result};

/// Room for a matrix row of two million cells.
pub const LONGEST_LINE: usize = 64 << 20;
const CHUNK: usize = 1 << 20;
const GLIMPSE: u64 = 4096;
/// What a file of numbers shrinks by at the very most, for estimates of its length.
const BEST_COMPRESSION: u64 = 1000;

type Reader<'a> = Box<dyn Read + Send + 'a>;

/// Text in UTF-8 or a one-byte encoding, without compression or byte-order mark.
pub struct Text<'a> {
    pub path: PathBuf,
    /// The first few thousand bytes, which `reader` yields too.
    pub start: Vec<u8>,
    pub reader: Reader<'a>,
    /// An upper estimate of the length; unknown for a pipe.
    pub most_bytes: Option<u64>,
}

impl<'a> Text<'a> {
    pub fn open(path: &Path, progress: &'a Progress) -> Result<Self> {
        let size = fs::metadata(path).ok().filter(fs::Metadata::is_file).map(|found| found.len());
        let file = File::open(path).map_err(|error| Error::new(format!("cannot open it: {}", error.kind())))?;
        let (magic, raw) = glimpse(Box::new(Metered { file, progress }))?;
        let raw = BufReader::with_capacity(1 << 16, raw);
        let (plain, growth): (Reader, _) = match magic[..] {
            [0x1f, 0x8b, ..] => (Box::new(flate2::bufread::MultiGzDecoder::new(raw)), BEST_COMPRESSION),
            [0xfd, b'7', b'z', b'X', b'Z', ..] => {
                (Box::new(liblzma::bufread::XzDecoder::new_multi_decoder(raw)), BEST_COMPRESSION)
            }
            [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => {
                (Box::new(zstd::Decoder::with_buffer(raw)?), BEST_COMPRESSION)
            }
            _ => (Box::new(raw), 1),
        };
        let (start, plain) = glimpse(plain)?;
        let mut decoder = DecodeReaderBytesBuilder::new();
        decoder.encoding(unmarked_utf16(&start)).utf8_passthru(true).strip_bom(true);
        let (start, reader) = glimpse(Box::new(decoder.build(plain)))?;
        refuse_binary(&start)?;
        Ok(Self { path: path.to_owned(), start, reader, most_bytes: size.map(|size| size.saturating_mul(growth)) })
    }

    /// The first character that is not blank.
    pub fn initial(&self) -> Option<u8> {
        self.start.trim_ascii_start().first().copied()
    }

    pub fn chunks(self) -> Chunks<'a> {
        let returns_end_lines = self.start.contains(&b'\r') && !self.start.contains(&b'\n');
        Chunks { reader: Some(self.reader), carried: Vec::new(), line: 1, returns_end_lines, unterminated: false }
    }
}

fn glimpse(mut reader: Reader) -> Result<(Vec<u8>, Reader)> {
    let mut start = Vec::new();
    reader.by_ref().take(GLIMPSE).read_to_end(&mut start).map_err(damaged)?;
    Ok((start.clone(), Box::new(Cursor::new(start).chain(reader))))
}

fn unmarked_utf16(start: &[u8]) -> Option<&'static Encoding> {
    match start {
        [1..=127, 0, 1..=127, 0, ..] => Some(UTF_16LE),
        [0, 1..=127, 0, 1..=127, ..] => Some(UTF_16BE),
        _ => None,
    }
}

fn refuse_binary(start: &[u8]) -> Result<()> {
    let (what, remedy) = match start {
        [b'P', b'K', 3, 4, ..] | [0xd0, 0xcf, 0x11, 0xe0, ..] => {
            ("an archive or a workbook", "unpack it, or save the sheet as CSV")
        }
        [b'B', b'Z', b'h', b'1'..=b'9', ..] => ("compressed with bzip2", "unpack it, or use gzip, xz or zstd"),
        _ if start.contains(&0) => (
            "neither text in UTF-8, UTF-16 or Windows-1252 nor a binary format that fits here",
            "save text as UTF-8; give Parquet, Arrow and HDF5 forecasts as plain files, not compressed or piped",
        ),
        _ => return Ok(()),
    };
    Err(Error::new(format!("the file is {what}")).remedy(remedy))
}

fn damaged(error: io::Error) -> Error {
    Error::new(format!("the file is cut short or damaged ({error})")).remedy("copy or download it again")
}

struct Metered<'a> {
    file: File,
    progress: &'a Progress,
}

impl Read for Metered<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.file.read(buffer).inspect(|&count| self.progress.advance(count as u64))
    }
}

/// Whole lines, and the number of the first.
#[derive(Default)]
pub struct Chunk {
    pub bytes: Vec<u8>,
    pub line: usize,
}

pub struct Chunks<'a> {
    reader: Option<Reader<'a>>,
    carried: Vec<u8>,
    line: usize,
    returns_end_lines: bool,
    /// The text has ended in the middle of a line.
    pub unterminated: bool,
}

impl Chunks<'_> {
    fn fill(&mut self, mut reader: impl Read) -> Result<(Vec<u8>, bool)> {
        let mut bytes = mem::take(&mut self.carried);
        loop {
            let old = bytes.len();
            bytes.reserve(CHUNK);
            let read = reader.by_ref().take(CHUNK as u64).read_to_end(&mut bytes);
            let place = |bytes: &[u8]| format!("line {}", self.line + lines_in(bytes));
            let count = read.map_err(|error| damaged(error).at(place(&bytes)))?;
            if self.returns_end_lines {
                bytes[old..].iter_mut().filter(|byte| **byte == b'\r').for_each(|byte| *byte = b'\n');
            }
            if count < CHUNK {
                self.unterminated = bytes.last().is_some_and(|last| !last.is_ascii_whitespace());
                return Ok((bytes, false));
            }
            if memchr(b'\n', &bytes[old..]).is_some() {
                self.carried = bytes.split_off(last_record_end(&bytes));
                return Ok((bytes, true));
            }
            if bytes.len() > LONGEST_LINE {
                return Err(Error::new(format!("the line is longer than {} MiB", LONGEST_LINE >> 20)).at(place(&bytes)));
            }
        }
    }
}

impl Iterator for Chunks<'_> {
    type Item = Result<Chunk>;

    fn next(&mut self) -> Option<Self::Item> {
        let mut reader = self.reader.take()?;
        Some(self.fill(&mut reader).map(|(bytes, more)| {
            self.reader = more.then_some(reader);
            let line = self.line;
            self.line += lines_in(&bytes);
            Chunk { bytes, line }
        }))
    }
}

pub fn lines_in(bytes: &[u8]) -> usize {
    memchr_iter(b'\n', bytes).count()
}

/// Just after the last line break outside quotes; a stray quote leaves none nearby, and then any will do.
fn last_record_end(bytes: &[u8]) -> usize {
    let quotes = |bytes: &[u8]| memchr_iter(b'"', bytes).count();
    let ends = || memrchr_iter(b'\n', bytes).map(|at| at + 1);
    let all = quotes(bytes);
    let outside = ends().take(32).find(|&end| (all - quotes(&bytes[end..])).is_multiple_of(2));
    outside.or_else(|| ends().next()).unwrap_or(0)
}
