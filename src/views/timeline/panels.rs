//! The charts of the timeline, and which of them each variant shows.

use clap::ValueEnum;

use crate::views::page::{Phrase, phrase};
use crate::views::standings::Standings;

#[derive(Debug, Clone, Copy, ValueEnum)]
pub enum TimelineVariant {
    Main,
    All,
    Ig,
    Counts,
    Difference,
    Score,
    Igpe,
}

/// One chart of the timeline.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Panel {
    Gain,
    Counts,
    Difference,
    Score,
    GainPerEvent,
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
        }
    }

    /// The panel whose values the cursor reads out.
    pub fn read_panel(self) -> Panel {
        if let Self::All = self { Panel::Difference } else { self.panels()[0] }
    }
}

impl Panel {
    pub fn label(self) -> &'static str {
        match self {
            Self::Gain => "IG",
            Self::Counts => "expected",
            Self::Difference => "difference",
            Self::Score => "score",
            Self::GainPerEvent => "IGPE",
        }
    }

    pub fn caption(self, standings: &Standings) -> Phrase {
        match self {
            Self::Gain | Self::GainPerEvent => {
                phrase![
                    "Lower is better. A model loses to ",
                    standings.reference_model(),
                    " where its gain curve rises."
                ]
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
            Self::GainPerEvent => phrase!["Cumulative information gain per earthquake"],
        }
    }
}
