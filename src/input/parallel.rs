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
    let queue = Mutex::new((0, BTreeMap::new(), take));
    items.enumerate().par_bridge().try_for_each(|(index, item)| {
        let result = item.and_then(&work);
        let (next, waiting, take) = &mut *lock(&queue);
        waiting.insert(index, result);
        while let Some(result) = waiting.remove(next) {
            take(result?)?;
            *next += 1;
        }
        Ok(())
    })
}

/// Advances the jobs in turn until `step` has said of each that nothing remains.
///
/// Jobs that cannot be split then end together: five on two threads take two and a half rounds, not three.
pub fn in_turns<J: Send>(jobs: &mut [J], step: impl Fn(&mut J) -> Result<bool> + Sync) -> Result<()> {
    let queue = Mutex::new(jobs.iter_mut().collect::<VecDeque<_>>());
    let next = || lock(&queue).pop_front();
    (0..rayon::current_num_threads()).into_par_iter().try_for_each(|_| {
        while let Some(job) = next() {
            if step(job).inspect_err(|_| lock(&queue).clear())? {
                lock(&queue).push_back(job);
            }
        }
        Ok(())
    })
}
