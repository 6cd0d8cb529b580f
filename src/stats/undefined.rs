//! Why a statistic has no value.

/// Each message completes "undefined: ...".
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum Undefined {
    #[error("a score is infinite")]
    InfiniteScore,
    #[error("there are too few issue times for the lag")]
    TooFewTimes,
    #[error("the differences do not vary")]
    NoVariance,
    #[error("there is no earthquake in the selection")]
    NoEvents,
    #[error("it needs at least two earthquakes")]
    TooFewEvents,
    #[error("it needs whole counts, and some outcomes are fractions")]
    FractionalCounts,
}
