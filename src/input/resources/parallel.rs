//! Work spread over rayon's threads, with results that do not depend on their number.

use std::collections::{BTreeMap, VecDeque};
use std::sync::{Mutex, MutexGuard, PoisonError};

use rayon::prelude::*;

use crate::support::Result;

pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Runs `work` on the items in parallel and hands the results to `take` in the items' order.
///
/// The error is that of the first item that fails. `take` runs under a lock, which holds the workers
/// back when it is the slower side; it must not wait on rayon itself.
pub fn in_order<I: Send, O: Send>(
    items: impl Iterator<Item = Result<I>> + Send,
    work: impl Fn(I) -> Result<O> + Sync,
    take: impl FnMut(O) -> Result<()> + Send,
) -> Result<()> {
    let queue = Mutex::new(ResultQueue { next: 0, waiting: BTreeMap::new(), take });
    items.enumerate().par_bridge().try_for_each(|(index, item)| {
        let result = item.and_then(&work);
        lock(&queue).deliver(index, result)
    })
}

/// Results that wait for those of earlier items.
struct ResultQueue<O, F> {
    next: usize,
    waiting: BTreeMap<usize, Result<O>>,
    take: F,
}

impl<O, F: FnMut(O) -> Result<()>> ResultQueue<O, F> {
    fn deliver(&mut self, index: usize, result: Result<O>) -> Result<()> {
        self.waiting.insert(index, result);
        while let Some(result) = self.waiting.remove(&self.next) {
            (self.take)(result?)?;
            self.next += 1;
        }
        Ok(())
    }
}

/// How a job stands after its turn.
pub enum Turn {
    Unfinished,
    Finished,
}

/// Advances the jobs in turn until each is finished.
///
/// Jobs that cannot be split then end together: five on two threads take two and a half rounds, not three.
pub fn in_turns<J: Send>(jobs: &mut [J], advance: impl Fn(&mut J) -> Result<Turn> + Sync) -> Result<()> {
    let queue = Mutex::new(jobs.iter_mut().collect::<VecDeque<_>>());
    (0..rayon::current_num_threads()).into_par_iter().try_for_each(|_| {
        while let Some(job) = next_job(&queue) {
            match advance(job) {
                Ok(Turn::Unfinished) => lock(&queue).push_back(job),
                Ok(Turn::Finished) => {}
                Err(error) => {
                    lock(&queue).clear();
                    return Err(error);
                }
            }
        }
        Ok(())
    })
}

/// A function of its own, so that the lock is released before the job runs.
fn next_job<J>(queue: &Mutex<VecDeque<J>>) -> Option<J> {
    lock(queue).pop_front()
}
