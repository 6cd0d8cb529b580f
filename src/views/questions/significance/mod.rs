//! Is that significant?

pub mod autocorrelation;
pub mod confidence_set;
pub mod dm;
pub mod event_verdicts;
pub mod nullcheck;
pub mod ttest;
pub mod wtest;
