//! Work on threads of our own, so that the host's thread is free to notice Ctrl-C, and no panic reaches it.

use std::panic::{self, AssertUnwindSafe};
use std::sync::mpsc::{self, Receiver};
use std::sync::{Arc, Mutex, MutexGuard, Once, PoisonError};
use std::time::Duration;
use std::{mem, process, thread};

use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::cli;
use crate::engine::Cancel;
use crate::support::{Error, Progress, Result, panics};

/// Why a job has no result.
#[derive(Debug)]
pub enum Failure {
    /// The data or the options are at fault.
    Refused(Error),
    /// The program is, with this message.
    Panicked(String),
}

/// What the work looks at to learn that nobody waits for it.
#[derive(Default)]
pub struct Cancellation {
    pub(super) cancel: Cancel,
    pub(super) progress: Progress,
}

/// Work under way. Dropping it cancels the work.
pub struct Job<T> {
    result: Receiver<Result<T, Failure>>,
    cancellation: Arc<Cancellation>,
}

impl<T: Send + 'static> Job<T> {
    /// Starts the work.
    pub fn start(work: impl FnOnce(&Cancellation) -> Result<T> + Send + 'static) -> Result<Self> {
        let pool = workers().pool()?;
        let (sender, result) = mpsc::channel();
        let cancellation = Arc::new(Cancellation::default());
        let watched = Arc::clone(&cancellation);
        thread::Builder::new().spawn(move || {
            let _ = sender.send(guarded(|| pool.install(|| work(&watched))));
        })?;
        Ok(Self { result, cancellation })
    }

    /// The result, if it comes within this time.
    pub fn wait(&mut self, patience: Duration) -> Option<Result<T, Failure>> {
        self.result.recv_timeout(patience).ok()
    }
}

impl<T> Drop for Job<T> {
    fn drop(&mut self) {
        self.cancellation.cancel.cancel();
        self.cancellation.progress.cancel();
    }
}

/// The message and place of the latest panic that nothing expected, on whichever thread.
static LATEST_PANIC: Mutex<Option<String>> = Mutex::new(None);

pub(super) fn take_latest_panic() -> Option<String> {
    LATEST_PANIC.lock().unwrap_or_else(PoisonError::into_inner).take()
}

/// Runs the work, and turns a panic into a failure.
pub(super) fn guarded<T>(work: impl FnOnce() -> Result<T>) -> Result<T, Failure> {
    static HOOK: Once = Once::new();
    // An extension module has its own copy of the standard library, so the hook is not the host's.
    // Tests share theirs with the harness.
    if !cfg!(test) {
        HOOK.call_once(|| panic::set_hook(Box::new(record_panic)));
    }
    match panic::catch_unwind(AssertUnwindSafe(work)) {
        Ok(result) => result.map_err(Failure::Refused),
        Err(_) => Err(Failure::Panicked(take_latest_panic().unwrap_or_else(|| "panicked".into()))),
    }
}

fn record_panic(panic: &panic::PanicHookInfo) {
    if !panics::is_expected() {
        *LATEST_PANIC.lock().unwrap_or_else(PoisonError::into_inner) = Some(panic.to_string());
        crate::tui::interrupt();
    }
}

/// Rayon's global pool cannot be resized, and a process that forks, as `multiprocessing` does, loses its threads.
struct Workers {
    threads: Option<usize>,
    pool: Option<Arc<ThreadPool>>,
    /// The process in which the pool's threads run.
    owner: u32,
}

static WORKERS: Mutex<Workers> = Mutex::new(Workers { threads: None, pool: None, owner: 0 });

fn workers() -> MutexGuard<'static, Workers> {
    let mut workers = WORKERS.lock().unwrap_or_else(PoisonError::into_inner);
    if mem::replace(&mut workers.owner, process::id()) != process::id() {
        // Dropping it would wake threads that are not here, under locks that they may have held.
        mem::forget(workers.pool.take());
    }
    workers
}

impl Workers {
    fn pool(&mut self) -> Result<Arc<ThreadPool>> {
        if let Some(pool) = &self.pool {
            return Ok(Arc::clone(pool));
        }
        let pool = self.builder().build().map_err(Error::new)?;
        Ok(Arc::clone(self.pool.insert(Arc::new(pool))))
    }

    fn builder(&self) -> ThreadPoolBuilder {
        let threads = self.threads.unwrap_or_else(cli::usual_threads);
        ThreadPoolBuilder::new().num_threads(threads).thread_name(|number| format!("quakescore-{number}"))
    }
}

/// Sets how many threads later jobs share. `None` is the command's default.
pub fn set_threads(threads: Option<usize>) {
    let mut workers = workers();
    workers.threads = threads;
    workers.pool = None;
}

/// The explorer computes in the global pool, which takes its size when it is first used.
pub(super) fn size_global_pool() {
    let _sized_before = workers().builder().build_global();
}

#[cfg(test)]
mod tests {
    use rayon::prelude::*;

    use super::*;

    const LONG: Duration = Duration::from_secs(60);

    #[test]
    fn a_panic_in_the_pool_fails_its_job_and_no_other() {
        let mut broken = Job::start(|_| Ok((0..4).into_par_iter().map(|divisor| 12 / divisor).sum::<i32>())).unwrap();
        assert!(matches!(broken.wait(LONG), Some(Err(Failure::Panicked(_)))));
        let mut sound = Job::start(|_| Ok((1..5).into_par_iter().map(|divisor| 12 / divisor).sum::<i32>())).unwrap();
        assert_eq!(sound.wait(LONG).unwrap().unwrap(), 12 + 6 + 4 + 3);
    }

    #[test]
    fn dropping_a_job_cancels_reading_and_computing() {
        let (sender, ended) = mpsc::channel();
        drop(Job::start(move |cancellation| {
            while cancellation.progress.check().is_ok() || cancellation.cancel.check().is_ok() {
                thread::yield_now();
            }
            sender.send(()).map_err(Error::new)
        }));
        assert_eq!(ended.recv_timeout(LONG), Ok(()));
    }
}
