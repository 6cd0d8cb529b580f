//! Work on chunks of times, and a cache of its results.

use std::sync::Arc;

use rayon::prelude::*;

use super::memo::Memo;
use crate::engine::selected::{CHUNK_TIMES, TimeChunk};
use crate::kernels::vector;
use crate::support::{Cancel, Result};

/// Works through all chunks of a study of `times` times, in parallel.
pub fn each_chunk<V: Send>(times: usize, cancel: &Cancel, work: impl Fn(TimeChunk) -> V + Sync) -> Result<Vec<V>> {
    TimeChunk::all(times).into_par_iter().map(|chunk| cancel.check().map(|()| work(chunk))).collect()
}

/// Gives each thread one share of the chunks, for work that is costly to begin. It may stop early when cancelled.
pub fn by_thread<V: Send>(
    chunks: &[TimeChunk],
    cancel: &Cancel,
    work: impl Fn(&[TimeChunk]) -> V + Sync,
) -> Result<Vec<V>> {
    let shares = chunks.par_chunks(chunks.len().div_ceil(rayon::current_num_threads())).map(&work).collect();
    cancel.check().map(|()| shares)
}

/// A summary of each chunk, kept for the last two sets of its times that were selected.
pub struct ByChunk<V> {
    whole: Vec<Memo<u64, V>>,
    /// The chunks at the two ends of the last period. They are kept apart, so that moving it evicts nothing else.
    cut: Memo<TimeChunk, V>,
}

impl<V: Send + Sync> ByChunk<V> {
    pub fn new(times: usize) -> Self {
        Self { whole: (0..times.div_ceil(CHUNK_TIMES)).map(|_| Memo::new(2)).collect(), cut: Memo::new(2) }
    }

    pub fn keep(&self, chunk: TimeChunk, summary: V) {
        self.whole[chunk.number].insert(chunk.mask, summary);
    }

    pub fn get(&self, chunk: TimeChunk) -> Option<Arc<V>> {
        if chunk.is_cut { self.cut.get(&chunk) } else { self.whole[chunk.number].get(&chunk.mask) }
    }

    /// The summary of each of the chunks. Those that are not kept are made, in parallel.
    pub fn summaries(
        &self,
        chunks: &[TimeChunk],
        cancel: &Cancel,
        make: impl Fn(TimeChunk) -> V + Sync,
    ) -> Result<Vec<Arc<V>>> {
        chunks.par_iter().map(|&chunk| self.get_or_make(chunk, || cancel.check().map(|()| make(chunk)))).collect()
    }

    fn get_or_make(&self, chunk: TimeChunk, make: impl FnOnce() -> Result<V>) -> Result<Arc<V>> {
        if chunk.is_cut {
            self.cut.get_or_make(&chunk, make)
        } else {
            self.whole[chunk.number].get_or_make(&chunk.mask, make)
        }
    }
}

/// Adds up the chunks' sums for each of `units` units.
///
/// Chunks are added in order and never subtracted, so tiny rates survive and caching changes no bit.
pub fn add_up(chunks: &[Arc<Vec<f64>>], units: usize) -> Vec<f64> {
    let mut sums = vec![0.0; units];
    for chunk in chunks {
        vector::add_scaled(chunk, 1.0, &mut sums);
    }
    sums
}
