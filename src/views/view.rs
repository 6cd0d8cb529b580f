//! The list of views, and what each offers.

use std::fmt::{self, Display};

use clap::ValueEnum;

use super::page::Viewpoint;

/// One way to look at a comparison. It prints as its name on the command line.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, ValueEnum)]
#[non_exhaustive]
pub enum View {
    /// Which model is best
    Scores,
    /// Whether differences are significant (Diebold-Mariano)
    Dm,
    /// Whether the ranking holds for every decision threshold
    Murphy,
    /// Whether each model is calibrated
    Reliability,
    /// Where a model wins and loses
    Map,
    /// When a model wins and loses
    Timeline,
    /// Which earthquakes decide the ranking
    Events,
    /// The best model in a rolling window
    Ranking,
    /// Miscalibration against discrimination
    Decomposition,
    /// Which models could be the best
    ConfidenceSet,
    /// The CSEP T-test beside Diebold-Mariano
    Ttest,
    /// Whether the lag of the test is long enough
    Autocorrelation,
    /// How often each test rejects when no model is better
    Nullcheck,
    /// The CSEP N, S, CL and L tests
    Consistency,
    /// The CSEP W-test
    Wtest,
    /// What was read
    Info,
}

impl View {
    /// The five that the overview shows.
    pub(crate) const MAIN: [Self; 5] = [Self::Scores, Self::Dm, Self::Murphy, Self::Reliability, Self::Map];

    pub(crate) fn all() -> &'static [Self] {
        Self::value_variants()
    }

    pub(crate) fn title(self) -> &'static str {
        match self {
            Self::Scores => "Scores",
            Self::Dm => "DM",
            Self::Murphy => "Murphy",
            Self::Reliability => "Reliability",
            Self::Map => "Map",
            Self::Timeline => "Timeline",
            Self::Events => "Events",
            Self::Ranking => "Ranking",
            Self::Decomposition => "MCB-DSC",
            Self::ConfidenceSet => "Confidence set",
            Self::Ttest => "T-test",
            Self::Autocorrelation => "Autocorrelation",
            Self::Nullcheck => "Null experiment",
            Self::Consistency => "Consistency",
            Self::Wtest => "W-test",
            Self::Info => "Data",
        }
    }

    /// The question that the view answers.
    pub(crate) fn purpose(self) -> String {
        self.to_possible_value().and_then(|value| value.get_help().map(ToString::to_string)).unwrap_or_default()
    }

    /// Whether the model in front is set against the reference, and so cannot be the reference.
    pub(crate) fn shows_a_pair(self, viewpoint: &Viewpoint) -> bool {
        match self {
            Self::Map => self.modes()[viewpoint.mode].contains("difference"),
            other => matches!(other, Self::Timeline | Self::Events | Self::Autocorrelation),
        }
    }

    /// The ways to draw the same result; the first is the default.
    pub(crate) fn modes(self) -> &'static [&'static str] {
        match self {
            Self::Dm => &super::dm::MODES,
            Self::Murphy => &super::murphy::MODES,
            Self::Reliability => &super::reliability::MODES,
            Self::Map => &super::map::MODES,
            Self::Timeline => &super::timeline::MODES,
            Self::Events => &super::events::MODES,
            Self::Decomposition => &super::decomposition::MODES,
            _ => &[],
        }
    }
}

impl Display for View {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.to_possible_value().map_or(Ok(()), |value| f.write_str(value.get_name()))
    }
}
