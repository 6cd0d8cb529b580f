//! Stopping work whose result nobody waits for.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use super::error::{Error, Result};

/// Clones share one flag. The passes over the forecasts look at it for each chunk of times.
#[derive(Debug, Clone, Default)]
pub struct Cancel {
    flag: Arc<AtomicBool>,
    /// How many more looks find the flag unset. It lets a test cancel at an exact point of the work.
    #[cfg(test)]
    looks_left: Option<Arc<std::sync::atomic::AtomicIsize>>,
}

impl Cancel {
    #[cfg(test)]
    pub(crate) fn after_looks(looks: usize) -> Self {
        Self { flag: Arc::default(), looks_left: Some(Arc::new((looks as isize).into())) }
    }

    pub(crate) fn cancel(&self) {
        self.flag.store(true, Relaxed);
    }

    pub(crate) fn is_cancelled(&self) -> bool {
        #[cfg(test)]
        if self.looks_left.as_ref().is_some_and(|left| left.fetch_sub(1, Relaxed) <= 0) {
            self.cancel();
        }
        self.flag.load(Relaxed)
    }

    pub(crate) fn check(&self) -> Result<()> {
        if self.is_cancelled() { Err(Error::cancelled()) } else { Ok(()) }
    }
}
