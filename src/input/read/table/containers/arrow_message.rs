//! Holds the lengths in an Arrow message against its file.
//!
//! Polars allocates what a message claims, and a failed allocation ends the process rather than unwinding.

use std::error::Error;
use std::fs::File;
use std::os::unix::fs::FileExt;

use polars_arrow::io::ipc::format::ipc::planus::ReadAsRoot;
use polars_arrow::io::ipc::format::ipc::{MessageHeaderRef, MessageRef, RecordBatchRef};

use crate::input::resources::ensure_room;
use crate::support::Result;

pub type Verdict<T> = Result<T, Box<dyn Error>>;

pub struct ArrowMessage {
    /// Zero unless it is a batch of rows.
    pub rows: usize,
    pub body_start: u64,
    pub end: u64,
    /// It is uncompressed, and laid out as columns of numbers and of their lists are, with whole bitmaps.
    pub is_flat: bool,
}

impl ArrowMessage {
    pub fn at(file: &File, offset: u64) -> Verdict<Self> {
        let size = file.metadata()?.len();
        // Files from before Arrow 0.15 have no marker before the length.
        let start = if word_at(file, offset)? == u32::MAX { offset + 8 } else { offset + 4 };
        let body_start = size.min(start + u64::from(word_at(file, start - 4)?));
        let mut bytes = vec![0; (body_start - start) as usize];
        file.read_exact_at(&mut bytes, start)?;
        let message = MessageRef::read_as_root(&bytes)?;
        let end = body_start + u64::try_from(message.body_length()?)?;
        if end > size {
            return Err("a batch runs past the end of the file".into());
        }
        let mut found = Self { rows: 0, body_start, end, is_flat: false };
        match message.header()? {
            Some(MessageHeaderRef::RecordBatch(batch)) => {
                found.check(file, batch)?;
                found.rows = batch.length()?.try_into()?;
                found.is_flat = is_flat(batch)?;
            }
            Some(MessageHeaderRef::DictionaryBatch(dictionary)) => {
                found.check(file, dictionary.data()?.ok_or("a dictionary is empty")?)?;
            }
            _ => {}
        }
        Ok(found)
    }

    fn check(&self, file: &File, batch: RecordBatchRef) -> Verdict<()> {
        let mut unpacked = 0_u64;
        for buffer in batch.buffers()?.into_iter().flatten() {
            let start = self.body_start + u64::try_from(buffer.offset())?;
            let length = u64::try_from(buffer.length())?;
            if start.saturating_add(length) > self.end {
                return Err("a column runs past the end of its batch".into());
            }
            if batch.compression()?.is_some() && length > 0 {
                let mut claim = [0; 8];
                file.read_exact_at(&mut claim, start)?;
                // -1 marks a buffer that was left uncompressed.
                unpacked = unpacked.saturating_add(i64::from_le_bytes(claim).try_into().unwrap_or(0));
            }
        }
        for column in batch.nodes()?.into_iter().flatten() {
            unpacked = unpacked.max(u64::try_from(column.length())? / 8);
        }
        let buffers = batch.buffers()?.map_or(0, |buffers| buffers.len() as i64);
        if batch.variadic_buffer_counts()?.into_iter().flatten().any(|count| !(0..=buffers).contains(&count)) {
            return Err("a column of text claims more buffers than there are".into());
        }
        Ok(ensure_room(unpacked)?)
    }
}

fn is_flat(batch: RecordBatchRef) -> Verdict<bool> {
    let bitmaps = batch.buffers()?.into_iter().flatten().step_by(2);
    let mut columns = batch.nodes()?.into_iter().flatten().zip(bitmaps);
    let are_whole = columns.all(|(column, bitmap)| column.null_count() == 0 || bitmap.length() * 8 >= column.length());
    Ok(are_whole && batch.compression()?.is_none())
}

fn word_at(file: &File, offset: u64) -> Verdict<u32> {
    let mut bytes = [0; 4];
    file.read_exact_at(&mut bytes, offset)?;
    Ok(u32::from_le_bytes(bytes))
}
