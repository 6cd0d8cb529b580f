//! How the study on the screen stands to its files.

use crate::support::Error;

/// Whether the inputs are read again whenever they change.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Follow {
    On,
    Off,
}

#[derive(Debug)]
pub enum Freshness {
    AsLastRead,
    Reading,
    /// The last attempt failed, so the study is an older one.
    Unreadable(Error),
}
