//! Surviving the panics of libraries that are handed a damaged file.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::SeqCst;

/// Calls of [`catching`] under way. Global because the panic may start on a library's own thread.
static CATCHING: AtomicUsize = AtomicUsize::new(0);

/// Runs `work`, and gives `None` if it panics.
pub fn catching<T>(work: impl FnOnce() -> T) -> Option<T> {
    CATCHING.fetch_add(1, SeqCst);
    let result = catch_unwind(AssertUnwindSafe(work));
    CATCHING.fetch_sub(1, SeqCst);
    result.ok()
}

/// Whether a panic at this moment would be caught, so that the hook should stay quiet.
pub fn is_expected() -> bool {
    CATCHING.load(SeqCst) > 0
}
