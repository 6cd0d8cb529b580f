//! Work for a host such as Python. It runs on threads of our own, so that the host's thread is free to notice
//! Ctrl-C, and no panic reaches it.

use std::panic::{self, AssertUnwindSafe};
use std::sync::mpsc::{self, Receiver};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;
use std::{mem, process, thread};

use rayon::{ThreadPool, ThreadPoolBuilder};

use super::error::{Error, Result};
use super::panics;
use super::progress::Progress;
use super::threads::usual_threads;

/// Why a job has no result.
#[derive(Debug)]
pub enum Failure {
    /// The data or the options are at fault.
    Refused(Error),
    /// The program is, with this message.
    Panicked(String),
}

/// Work under way. Dropping it cancels the work.
pub struct Job<T> {
    result: Receiver<Result<T, Failure>>,
    progress: Arc<Progress>,
}

impl<T: Send + 'static> Job<T> {
    /// Starts the work.
    pub fn start(work: impl FnOnce(&Progress) -> Result<T> + Send + 'static) -> Result<Self> {
        let pool = workers().pool()?;
        let (sender, result) = mpsc::channel();
        let progress = Arc::new(Progress::default());
        let watched = Arc::clone(&progress);
        thread::Builder::new().spawn(move || {
            let _ = sender.send(guarded(|| pool.install(|| work(&watched))));
        })?;
        Ok(Self { result, progress })
    }

    /// The result, if it comes within this time.
    pub fn wait(&mut self, patience: Duration) -> Option<Result<T, Failure>> {
        self.result.recv_timeout(patience).ok()
    }
}

impl<T> Drop for Job<T> {
    fn drop(&mut self) {
        self.progress.cancel.cancel();
    }
}

/// The message and place of the latest panic that nothing expected, on whichever thread.
static LATEST_PANIC: Mutex<Option<String>> = Mutex::new(None);

fn take_latest_panic() -> Option<String> {
    LATEST_PANIC.lock().unwrap_or_else(PoisonError::into_inner).take()
}

/// Keeps panics for the failures of jobs, and does not print them. `on_panic` can end what would wait in vain.
///
/// An extension module has its own copy of the standard library, so the hook is not the host's.
pub fn record_panics(on_panic: fn()) {
    panic::set_hook(Box::new(move |panic| {
        if !panics::is_expected() {
            *LATEST_PANIC.lock().unwrap_or_else(PoisonError::into_inner) = Some(panic.to_string());
            on_panic();
        }
    }));
}

/// Runs the work, and turns a panic into a failure.
fn guarded<T>(work: impl FnOnce() -> Result<T>) -> Result<T, Failure> {
    match panic::catch_unwind(AssertUnwindSafe(work)) {
        Ok(result) => result.map_err(Failure::Refused),
        Err(_) => Err(Failure::Panicked(take_latest_panic().unwrap_or_else(|| "panicked".into()))),
    }
}

/// Runs work that needs the host's own thread, and that computes in the global pool. A panic on any thread fails it.
pub fn run_here(work: impl FnOnce() -> Result<()>) -> Result<(), Failure> {
    // That pool takes its size when it is first used.
    let _sized_before = workers().builder().build_global();
    take_latest_panic();
    guarded(work)?;
    take_latest_panic().map_or(Ok(()), |message| Err(Failure::Panicked(message)))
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
        let threads = self.threads.unwrap_or_else(usual_threads);
        ThreadPoolBuilder::new().num_threads(threads).thread_name(|number| format!("quakescore-{number}"))
    }
}

/// Sets how many threads later jobs share. `None` is the command's default.
pub fn set_threads(threads: Option<usize>) {
    let mut workers = workers();
    workers.threads = threads;
    workers.pool = None;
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
    fn dropping_a_job_cancels_its_work() {
        let (sender, ended) = mpsc::channel();
        drop(Job::start(move |progress| {
            while progress.cancel.check().is_ok() {
                thread::yield_now();
            }
            sender.send(()).map_err(Error::new)
        }));
        assert_eq!(ended.recv_timeout(LONG), Ok(()));
    }
}
