//! A stream of text in chunks of whole lines, which threads can parse side by side.

use std::io::Read;
use std::mem;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use memchr::{memchr, memchr_iter, memrchr_iter};

use super::stream::{ByteSource, LONGEST_LINE, Text, damaged};
use crate::support::{Error, Result};

const CHUNK: usize = 1 << 20;

/// Whole lines, and the number of the first.
#[derive(Default)]
pub struct Chunk {
    pub bytes: Vec<u8>,
    pub line: usize,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum LastLine {
    Whole,
    /// It lacks its line break, as it would in a file that was cut off.
    Unterminated,
}

impl LastLine {
    pub fn of(bytes: &[u8]) -> Self {
        if bytes.last().is_some_and(|last| !last.is_ascii_whitespace()) { Self::Unterminated } else { Self::Whole }
    }
}

pub struct Chunks<'a> {
    /// `None` once the text has ended or failed.
    reader: Option<ByteSource<'a>>,
    carried: Vec<u8>,
    line: usize,
    returns_end_lines: bool,
    has_legacy_bytes: Arc<AtomicBool>,
    /// Known once the text has ended.
    pub last_line: LastLine,
}

impl<'a> Chunks<'a> {
    pub fn new(text: Text<'a>) -> Self {
        let returns_end_lines = text.start.contains(&b'\r') && !text.start.contains(&b'\n');
        Self {
            reader: Some(text.reader),
            carried: Vec::new(),
            line: 1,
            returns_end_lines,
            has_legacy_bytes: text.has_legacy_bytes,
            last_line: LastLine::Whole,
        }
    }

    /// The next whole lines. The reader is put back if more may follow.
    fn fill(&mut self, mut reader: ByteSource<'a>) -> Result<Vec<u8>> {
        let mut bytes = mem::take(&mut self.carried);
        loop {
            let old = bytes.len();
            bytes.reserve(CHUNK);
            let read = reader.by_ref().take(CHUNK as u64).read_to_end(&mut bytes);
            let count = read.map_err(|error| self.after(&bytes, damaged(error)))?;
            if self.returns_end_lines {
                for byte in bytes[old..].iter_mut().filter(|byte| **byte == b'\r') {
                    *byte = b'\n';
                }
            }
            if count < CHUNK {
                self.last_line = LastLine::of(&bytes);
                return Ok(bytes);
            }
            if memchr(b'\n', &bytes[old..]).is_some() {
                self.carried = bytes.split_off(last_record_end(&bytes));
                self.reader = Some(reader);
                return Ok(bytes);
            }
            if bytes.len() > LONGEST_LINE {
                let error = Error::new(format!("the line is longer than {} MiB", LONGEST_LINE >> 20));
                return Err(self.after(&bytes, error));
            }
        }
    }

    /// Places an error on the line where these bytes end.
    fn after(&self, bytes: &[u8], error: Error) -> Error {
        error.at(format_args!("line {}", self.line + lines_in(bytes)))
    }
}

impl Iterator for Chunks<'_> {
    type Item = Result<Chunk>;

    fn next(&mut self) -> Option<Self::Item> {
        let reader = self.reader.take()?;
        Some(self.fill(reader).map(|bytes| {
            if !bytes.is_ascii() && str::from_utf8(&bytes).is_err() {
                self.has_legacy_bytes.store(true, Ordering::Relaxed);
            }
            let line = self.line;
            self.line += lines_in(&bytes);
            Chunk { bytes, line }
        }))
    }
}

pub fn lines_in(bytes: &[u8]) -> usize {
    memchr_iter(b'\n', bytes).count()
}

fn quotes_in(bytes: &[u8]) -> usize {
    memchr_iter(b'"', bytes).count()
}

/// Just after the last line break outside quotes; a stray quote leaves none nearby, and then any will do.
fn last_record_end(bytes: &[u8]) -> usize {
    let all = quotes_in(bytes);
    let outside = line_ends_from_last(bytes).take(32).find(|&end| (all - quotes_in(&bytes[end..])).is_multiple_of(2));
    outside.or_else(|| line_ends_from_last(bytes).next()).unwrap_or(0)
}

fn line_ends_from_last(bytes: &[u8]) -> impl Iterator<Item = usize> {
    memrchr_iter(b'\n', bytes).map(|at| at + 1)
}
