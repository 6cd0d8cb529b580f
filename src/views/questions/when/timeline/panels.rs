//! The charts that the timeline can show, and the words that go with each.

use clap::ValueEnum;

use crate::stats::bias::Part;
use crate::study::Quantity;
use crate::views::framework::standings::Standings;
use crate::views::page::{Phrase, phrase};

#[derive(Debug, Clone, Copy, ValueEnum)]
pub enum TimelineVariant {
    Main,
    All,
    Ig,
    Counts,
    Difference,
    Score,
    Igpe,
    Parts,
}

/// One chart of the timeline.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Panel {
    Gain,
    Counts,
    Difference,
    Score,
    GainPerEvent,
    NumberGain,
    PlaceGain,
    MagnitudeGain,
}

impl TimelineVariant {
    /// On a small screen, the last gives way first.
    pub fn panels(self) -> &'static [Panel] {
        match self {
            Self::Main => &[Panel::Gain, Panel::Counts],
            Self::All => &[Panel::Gain, Panel::Counts, Panel::Difference, Panel::Score, Panel::GainPerEvent],
            Self::Ig => &[Panel::Gain],
            Self::Counts => &[Panel::Counts],
            Self::Difference => &[Panel::Difference],
            Self::Score => &[Panel::Score],
            Self::Igpe => &[Panel::GainPerEvent],
            Self::Parts => &[Panel::NumberGain, Panel::PlaceGain, Panel::MagnitudeGain],
        }
    }
}

impl Panel {
    pub fn label(self, standings: &Standings) -> &'static str {
        match self {
            Self::Gain => "ref's IG",
            Self::Counts => "expected",
            Self::Difference => "difference",
            Self::Score => "score",
            Self::GainPerEvent => "ref's IGPE",
            Self::NumberGain if standings.quantity == Quantity::Likelihoods => "ref's IG on time",
            Self::NumberGain => "ref's IG on number",
            Self::PlaceGain => "ref's IG on place",
            Self::MagnitudeGain => "ref's IG on magnitude",
        }
    }

    pub fn caption(self, standings: &Standings) -> Phrase {
        match self {
            Self::Gain | Self::GainPerEvent | Self::NumberGain | Self::PlaceGain | Self::MagnitudeGain => {
                phrase!["Lower is better. A model loses to ", standings.reference_model(), " where its curve rises."]
            }
            Self::Counts => phrase!["A good model's line rises where the dots gather."],
            Self::Difference | Self::Score => phrase!["Lower is better."],
        }
    }

    pub fn title(self, standings: &Standings) -> Phrase {
        let reference = standings.reference_model();
        match self {
            Self::Gain => phrase!["Cumulative information gain of ", reference, " over each model"],
            Self::Counts => phrase!["Expected (lines) and observed (dots) earthquakes in each window"],
            Self::Difference => phrase!["Score of each window minus that of ", reference],
            Self::Score => phrase!["Score of each window"],
            Self::GainPerEvent => phrase!["Cumulative gain per earthquake of ", reference, " over each model"],
            Self::NumberGain => phrase!["Cumulative gain of ", reference, " on ", standings.part_name(Part::Number)],
            Self::PlaceGain => phrase!["Cumulative gain of ", reference, " on place"],
            Self::MagnitudeGain => phrase!["Cumulative gain of ", reference, " on magnitude"],
        }
    }
}
