//! What holds for the whole process: thread pools, panics and signals.

use std::ffi::c_int;
use std::sync::mpsc;
use std::time::Duration;
use std::{env, thread};

use signal_hook::consts::{SIGBUS, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2, SIGXCPU, SIGXFSZ};
use signal_hook::iterator::Signals;

use super::console;
use crate::support::threads::{POLITE_THREADS, available_threads, usual_threads};
use crate::support::{Error, Result, files, panics};
use crate::tui::terminal;

/// Must run before any other thread exists.
pub fn set_up(threads: Option<usize>) -> Result<()> {
    size_thread_pools(threads)?;
    handle_panics().map_err(Error::new)?;
    handle_signals()
}

fn size_thread_pools(threads: Option<usize>) -> Result<()> {
    let threads = threads.unwrap_or_else(usual_threads);
    // Threads far beyond the CPUs only spin, and can use up the address space while they start.
    let threads = threads.min(available_threads().max(POLITE_THREADS));
    for pool in ["POLARS_MAX_THREADS", "POLARS_ASYNC_THREAD_COUNT"] {
        // Polars starts its pools late, and panics if it cannot. So it gets no more threads than can run.
        // SAFETY: there is no other thread yet.
        unsafe { env::set_var(pool, threads.min(available_threads()).to_string()) };
    }
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).thread_name(|number| format!("compute-{number}"));
    pool.build_global().map_err(too_many_threads)
}

fn too_many_threads(cause: impl std::fmt::Display) -> Error {
    Error::new(format!("the system does not allow this many threads ({cause})"))
        .remedy("give --threads a smaller number")
}

fn handle_panics() -> color_eyre::Result<()> {
    let (panic_hook, error_hook) = color_eyre::config::HookBuilder::default().into_hooks();
    error_hook.install()?;
    std::panic::set_hook(Box::new(move |panic| {
        if !panics::is_expected() {
            let _no_more_drafts = clean_up();
            console::write(format_args!("{}\n", panic_hook.panic_report(panic)));
            // Also from a worker, whose result the explorer would wait for without end.
            std::process::exit(101);
        }
    }));
    Ok(())
}

fn handle_signals() -> Result<()> {
    // SAFETY: both actions are valid for their signals, and neither runs any code.
    unsafe {
        // A write beyond `ulimit -f` then fails like any other.
        libc::signal(SIGXFSZ, libc::SIG_IGN);
        // The runtime's handler, which would be called first, ends the process on any fault but a stack overflow.
        libc::signal(SIGBUS, libc::SIG_DFL);
    }
    let fatal = [SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2, SIGXCPU, SIGBUS];
    let mut signals = Signals::new(fatal.into_iter().filter(|&signal| !is_ignored(signal)))?;
    // SAFETY: the action only calls `pause`, which is safe in a handler. It runs after the one that wakes `signals`.
    unsafe { signal_hook::low_level::register(SIGBUS, halt_thread) }?;
    let watcher = thread::Builder::new().spawn(move || {
        if let Some(signal) = signals.forever().next() {
            end_on(signal);
        }
    });
    watcher.map(drop).map_err(too_many_threads)
}

/// A thread that has read a page which is gone cannot go on.
fn halt_thread() {
    loop {
        // SAFETY: `pause` has no preconditions.
        unsafe { libc::pause() };
    }
}

fn end_on(signal: c_int) {
    let _no_more_drafts = clean_up();
    if signal == SIGBUS {
        let error = Error::new("a mapped file was overwritten or became unreadable while it was open")
            .remedy("open it again; replace such a file with `mv` and not `cp`, or give --no-mmap");
        console::say("error", error);
        signal_hook::low_level::exit(1);
    }
    let _ = signal_hook::low_level::emulate_default_handler(signal);
}

fn clean_up() -> impl Sized {
    // On a stalled link the write never returns, and the process must end all the same.
    let (done, wait) = mpsc::channel::<()>();
    thread::spawn(move || {
        terminal::restore();
        drop(done);
    });
    let _ = wait.recv_timeout(Duration::from_millis(300));
    files::discard_drafts()
}

/// A handler would undo what `nohup` has set.
fn is_ignored(signal: c_int) -> bool {
    // SAFETY: with no new action, this only writes the present one into a valid struct.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &mut action) == 0 && action.sa_sigaction == libc::SIG_IGN
    }
}
