//! The consistency bands of the reliability curves, and where each model's curve lies beside its band.

use crate::engine::{Evaluation, Profile, ReliabilityBands};
use crate::stats::{Interval, Undefined};
use crate::support::Result;
use crate::views::framework::content::Depth;
use crate::views::framework::standings::Standings;
use crate::views::page::{Phrase, phrase};

const NO_TEST: &str = "Sequences take right models outside too; the Bias pane has the tests.";

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum BandKind {
    Paper,
    ForOverlap,
}

pub enum ConsistencyBands {
    /// A quick answer does not wait for them.
    Pending,
    Undefined(Undefined),
    Ready(ReliabilityBands),
}

impl ConsistencyBands {
    pub fn new(evaluation: &Evaluation, depth: Depth) -> Result<Self> {
        if depth == Depth::Quick {
            return Ok(Self::Pending);
        }
        Ok(evaluation.bands()?.map_or_else(Self::Undefined, Self::Ready))
    }

    /// The band at each group of the model's histogram.
    pub fn of(&self, model: usize, kind: BandKind) -> Option<&[Interval]> {
        let Self::Ready(bands) = self else { return None };
        Some(match kind {
            BandKind::Paper => &bands.paper[model],
            BandKind::ForOverlap => &bands.for_overlap[model],
        })
    }

    /// The shares of the cases at which a model's curve lies below and above its band.
    pub fn summary(&self, standings: &Standings, model: usize, profile: &Profile) -> Phrase {
        let bands = match self {
            Self::Pending => return phrase!["Drawing the consistency bands."],
            Self::Undefined(why) => return phrase![format!("No consistency bands: {why}.")],
            Self::Ready(bands) => &bands.for_overlap[model],
        };
        let below = Position::Below.percent_of_cases(profile, bands);
        let above = Position::Above.percent_of_cases(profile, bands);
        phrase![
            &standings.models[model],
            format!(" lies below its band in {below:.0}% of cases and above it in {above:.0}%. {NO_TEST}")
        ]
    }
}

/// Where a mean outcome lies, beside its band.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Position {
    Below,
    Above,
    Within,
}

impl Position {
    pub fn of(mean_outcome: f64, band: Interval) -> Self {
        if mean_outcome < band.lower {
            Self::Below
        } else if mean_outcome > band.upper {
            Self::Above
        } else {
            Self::Within
        }
    }

    pub fn in_words(self) -> &'static str {
        match self {
            Self::Below => "below",
            Self::Above => "above",
            Self::Within => "within",
        }
    }

    /// The percentage of a model's cases of which this is said.
    fn percent_of_cases(self, profile: &Profile, bands: &[Interval]) -> f64 {
        let mut own = 0.0;
        let mut all = f64::MIN_POSITIVE;
        for (group, &band) in profile.histogram.iter().zip(bands) {
            if Self::of(profile.regression.fit(group.last), band) == self {
                own += group.cases;
            }
            all += group.cases;
        }
        100.0 * own / all
    }
}
