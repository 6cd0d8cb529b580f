//! The consistency bands of the reliability curves, and what they say of each model.

use super::content::Depth;
use super::page::{Phrase, phrase};
use super::standings::Standings;
use crate::engine::{Evaluation, Profile, ReliabilityBands};
use crate::stats::{Interval, Undefined};
use crate::support::Result;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum BandKind {
    Paper,
    /// The one that verdicts go by.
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
        let too_high = Calibration::TooHigh.percent_of_cases(profile, bands);
        let too_low = Calibration::TooLow.percent_of_cases(profile, bands);
        phrase![
            &standings.models[model],
            format!(" is too high in {too_high:.0}% of cases and too low in {too_low:.0}%; chance gives 10% in all.")
        ]
    }
}

/// What a mean outcome says of the forecast.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Calibration {
    TooHigh,
    TooLow,
    Consistent,
}

impl Calibration {
    pub fn of(mean_outcome: f64, band: Interval) -> Self {
        if mean_outcome < band.lower {
            Self::TooHigh
        } else if mean_outcome > band.upper {
            Self::TooLow
        } else {
            Self::Consistent
        }
    }

    pub fn in_words(self) -> &'static str {
        match self {
            Self::TooHigh => "too high",
            Self::TooLow => "too low",
            Self::Consistent => "consistent",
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
