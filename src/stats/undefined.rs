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
    #[error("the models differ only by rounding")]
    OnlyRounding,
    #[error("there are too few separate windows to estimate a variance, and --variance gives none")]
    TooFewWindows,
    #[error("a model has no magnitude bins")]
    NoMagnitudes,
    #[error("the outcomes have no magnitudes")]
    NoObservedMagnitudes,
    #[error("the magnitude bins begin at different magnitudes")]
    DifferentBins,
    #[error("a model's file has no such term")]
    NoTerm,
    #[error("a model has no synthetic catalogs")]
    NoCatalogs,
    #[error("synthetic catalogs leave nearly all magnitude bins empty")]
    SparseCatalogs,
    #[error("no synthetic catalog reached any of the earthquakes")]
    Unreached,
    #[error("fewer than ten separate windows had earthquakes")]
    TooFewWindowsWithEarthquakes,
    #[error("the residuals are the same in every window")]
    ConstantResiduals,
    #[error("the map is uniform, so that no place can speak against it")]
    UniformMap,
    #[error("no outcome could have failed it")]
    CannotFail,
}
