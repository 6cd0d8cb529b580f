//! The list of views. Each has a variant here, and a file with its [`Descriptor`].

use std::fmt::{self, Display};

use clap::ValueEnum;

use super::framework::content::Descriptor;
use super::framework::guide::Guide;
use super::framework::topic::Topic;
use super::page::{Variants, Viewpoint};
use crate::study::Study;
use crate::support::Error;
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
            Self::Scores => &super::questions::best::scores::DESCRIPTOR,
            Self::Dm => &super::questions::significance::dm::DESCRIPTOR,
            Self::Murphy => &super::questions::best::murphy::DESCRIPTOR,
            Self::Reliability => &super::questions::calibration::reliability::DESCRIPTOR,
            Self::Map => &super::questions::map::DESCRIPTOR,
            Self::Timeline => &super::questions::when::timeline::DESCRIPTOR,
            Self::Events => &super::questions::why::events::DESCRIPTOR,
            Self::Ranking => &super::questions::when::ranking::DESCRIPTOR,
            Self::Decomposition => &super::questions::why::decomposition::DESCRIPTOR,
            Self::ConfidenceSet => &super::questions::significance::confidence_set::DESCRIPTOR,
            Self::Ttest => &super::questions::significance::ttest::DESCRIPTOR,
            Self::Autocorrelation => &super::questions::significance::autocorrelation::DESCRIPTOR,
            Self::Nullcheck => &super::questions::significance::nullcheck::DESCRIPTOR,
            Self::Consistency => &super::questions::calibration::consistency::DESCRIPTOR,
            Self::Wtest => &super::questions::significance::wtest::DESCRIPTOR,
            Self::Info => &super::questions::data::info::DESCRIPTOR,
            Self::Parts => &super::questions::why::parts::DESCRIPTOR,
            Self::Windows => &super::questions::calibration::windows::DESCRIPTOR,
            Self::Magnitudes => &super::questions::calibration::magnitudes::DESCRIPTOR,
            Self::Alarms => &super::questions::best::alarms::DESCRIPTOR,
            Self::Weights => &super::questions::when::weights::DESCRIPTOR,
            Self::Bias => &super::questions::calibration::bias::DESCRIPTOR,
            Self::Summary => &super::questions::summary::DESCRIPTOR,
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

    /// Why it cannot be made of what a study's models give, if it cannot.
    pub(crate) fn refusal(self, study: &Study) -> Option<Error> {
        self.descriptor().needs.unmet_by(study.quantity)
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

impl Topic {
    /// The main one comes first.
    pub fn views(self) -> impl Iterator<Item = View> {
        View::all().iter().copied().filter(move |view| view.topic() == self)
    }
}
