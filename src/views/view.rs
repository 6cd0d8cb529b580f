//! The list of views. Each has a variant here, and a file with its [`Descriptor`].

use std::fmt::{self, Display};

use clap::ValueEnum;

use super::content::Descriptor;
use super::guide::Guide;
use super::page::{Variants, Viewpoint};
use super::topic::Topic;
use crate::support::settings::choice_name;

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
    /// Whether each model passes the CSEP tests
    Consistency,
    /// The CSEP W-test
    Wtest,
    /// What was read
    Info,
    /// Whether a model wins on number, on place or on magnitude
    Parts,
    /// Whether each window by itself passes the CSEP tests
    Windows,
    /// Whether the sizes of the earthquakes are as expected
    Magnitudes,
    /// How well each model serves as an alarm (Molchan, ROC)
    Alarms,
    /// How an ensemble weights its members over time
    Weights,
    /// The findings in a few sentences
    Summary,
    /// Whether the number, places and magnitudes are as forecast, window by window
    Bias,
}

impl View {
    pub(crate) fn all() -> &'static [Self] {
        Self::value_variants()
    }

    pub(super) fn descriptor(self) -> &'static Descriptor {
        match self {
            Self::Scores => &super::scores::DESCRIPTOR,
            Self::Dm => &super::dm::DESCRIPTOR,
            Self::Murphy => &super::murphy::DESCRIPTOR,
            Self::Reliability => &super::reliability::DESCRIPTOR,
            Self::Map => &super::map::DESCRIPTOR,
            Self::Timeline => &super::timeline::DESCRIPTOR,
            Self::Events => &super::events::DESCRIPTOR,
            Self::Ranking => &super::ranking::DESCRIPTOR,
            Self::Decomposition => &super::decomposition::DESCRIPTOR,
            Self::ConfidenceSet => &super::confidence_set::DESCRIPTOR,
            Self::Ttest => &super::ttest::DESCRIPTOR,
            Self::Autocorrelation => &super::autocorrelation::DESCRIPTOR,
            Self::Nullcheck => &super::nullcheck::DESCRIPTOR,
            Self::Consistency => &super::consistency::DESCRIPTOR,
            Self::Wtest => &super::wtest::DESCRIPTOR,
            Self::Info => &super::info::DESCRIPTOR,
            Self::Parts => &super::parts::DESCRIPTOR,
            Self::Windows => &super::windows::DESCRIPTOR,
            Self::Magnitudes => &super::magnitudes::DESCRIPTOR,
            Self::Alarms => &super::alarms::DESCRIPTOR,
            Self::Weights => &super::weights::DESCRIPTOR,
            Self::Bias => &super::bias::DESCRIPTOR,
            Self::Summary => &super::summary::DESCRIPTOR,
        }
    }

    pub(crate) fn title(self) -> &'static str {
        self.descriptor().title
    }

    pub(crate) fn topic(self) -> Topic {
        self.descriptor().topic
    }

    pub(crate) fn guide(self) -> &'static Guide {
        self.descriptor().guide
    }

    /// What the view shows: the comment on its variant, which is also its line in `--help`.
    pub(crate) fn purpose(self) -> String {
        self.to_possible_value().and_then(|value| value.get_help().map(ToString::to_string)).unwrap_or_default()
    }

    /// Whether the model in front is set against the reference, and so cannot be the reference.
    pub(crate) fn shows_a_pair(self, viewpoint: &Viewpoint) -> bool {
        (self.descriptor().shows_a_pair)(viewpoint)
    }

    pub(crate) fn variants(self) -> Variants {
        (self.descriptor().variants)()
    }

    /// Whether a quick answer leaves out something that a full one fills in.
    pub(crate) fn has_slow_part(self) -> bool {
        self.descriptor().has_slow_part
    }
}

impl Display for View {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&choice_name(self))
    }
}
