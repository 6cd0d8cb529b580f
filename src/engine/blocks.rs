//! Blocks of successive issue times: the pieces in which work is shared out, cached and cancelled.

use std::ops::Range;
use std::sync::Arc;

use super::Cancel;
use super::memo::Memo;
use crate::support::Result;

/// Issue times in a block: one for each bit of a mask.
pub const BLOCK: usize = u64::BITS as usize;

/// The selected times among [`BLOCK`] successive ones.
#[derive(Debug, Clone, Copy)]
pub struct Block {
    number: usize,
    mask: u64,
    /// An end of the window cuts this block.
    is_cut: bool,
}

impl Block {
    /// The blocks of the `selected` times within `window`, in a study of `count` times.
    pub fn covering(selected: &[usize], window: Range<usize>, count: usize) -> Vec<Self> {
        let block = |times: &[usize]| {
            let number = times[0] / BLOCK;
            let is_cut = number * BLOCK < window.start || window.end < count.min((number + 1) * BLOCK);
            Self { number, mask: times.iter().fold(0, |mask, time| mask | 1 << (time % BLOCK)), is_cut }
        };
        selected.chunk_by(|a, b| a / BLOCK == b / BLOCK).map(block).collect()
    }

    pub fn all(count: usize) -> Vec<Self> {
        Self::covering(&Vec::from_iter(0..count), 0..count, count)
    }

    pub fn times(self) -> impl Iterator<Item = usize> {
        (0..BLOCK).filter(move |bit| self.mask >> bit & 1 == 1).map(move |bit| self.number * BLOCK + bit)
    }
}

/// A summary of each block, kept for the two masks that it was last asked with.
pub struct ByBlock<V> {
    whole: Vec<Memo<u64, V>>,
    /// The two ends of the last window, apart so that moving the window evicts nothing else.
    cut: Memo<(usize, u64), V>,
}

impl<V> ByBlock<V> {
    pub fn new(times: usize) -> Self {
        Self { whole: (0..times.div_ceil(BLOCK)).map(|_| Memo::new(2)).collect(), cut: Memo::new(2) }
    }

    pub fn keep(&self, block: Block, summary: V) {
        self.whole[block.number].insert(block.mask, summary);
    }

    pub fn get_or_make(&self, block: Block, cancel: &Cancel, make: impl FnOnce() -> V) -> Result<Arc<V>> {
        let make = || cancel.check().map(|()| make());
        if block.is_cut {
            self.cut.get_or_make(&(block.number, block.mask), make)
        } else {
            self.whole[block.number].get_or_make(&block.mask, make)
        }
    }
}
