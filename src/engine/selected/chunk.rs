//! Chunks of successive issue times: the pieces in which work is shared out, cached and cancelled.

use std::ops::Range;

/// Issue times in a chunk: one for each bit of a mask.
pub const CHUNK_TIMES: usize = u64::BITS as usize;

/// The selected times among [`CHUNK_TIMES`] successive ones.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct TimeChunk {
    pub number: usize,
    /// A set bit for each selected time.
    pub mask: u64,
    /// Whether the selected period begins or ends inside this chunk.
    pub is_cut: bool,
}

impl TimeChunk {
    /// The chunks of the `selected` times within `period`, in a study of `count` times.
    pub fn covering(selected: &[usize], period: Range<usize>, count: usize) -> Vec<Self> {
        let mut chunks = Vec::new();
        for times in selected.chunk_by(|a, b| a / CHUNK_TIMES == b / CHUNK_TIMES) {
            let number = times[0] / CHUNK_TIMES;
            let start = number * CHUNK_TIMES;
            let end = count.min(start + CHUNK_TIMES);
            let mask = times.iter().fold(0, |mask, time| mask | 1 << (time - start));
            chunks.push(Self { number, mask, is_cut: start < period.start || period.end < end });
        }
        chunks
    }

    pub fn all(count: usize) -> Vec<Self> {
        Self::covering(&Vec::from_iter(0..count), 0..count, count)
    }

    pub fn times(self) -> impl Iterator<Item = usize> {
        (0..CHUNK_TIMES).filter(move |bit| self.mask >> bit & 1 == 1).map(move |bit| self.number * CHUNK_TIMES + bit)
    }
}
