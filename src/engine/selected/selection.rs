//! Everything that decides a result. `options` says what each field means.

use chrono::Weekday;
use clap::ValueEnum;

use super::derivation::Derivation;
use super::filters::{Aggregation, Bounds, CaseFilter, Sequence};
use crate::stats::Score;
use crate::stats::csep::CsepTest;
use crate::stats::verdict::Level;
use crate::study::{Quantity, Study, Time};
use crate::support::text::counted;
use crate::support::{Error, Result};

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Selection {
    /// Empty for all.
    pub models: Vec<String>,
    pub reference: Option<String>,
    pub from: Option<Time>,
    pub to: Option<Time>,
    pub weekday: Option<Weekday>,
    pub disjoint: bool,
    pub bounds: Option<Bounds>,
    pub from_magnitude: Option<f64>,
    pub aggregation: Aggregation,
    pub left_out: Vec<Sequence>,
    /// With none, the one that is natural for the study.
    pub score: Option<Score>,
    pub derived: Vec<Derivation>,
    pub floor: Option<f64>,
    pub fair: bool,
    pub level: Option<Level>,
    /// Empty for those that each model has the data for.
    pub tests: Vec<CsepTest>,
    pub variance: Option<f64>,
    pub lag: Option<usize>,
    /// Empty for the default thresholds.
    pub thetas: Vec<f64>,
    pub resamples: Option<u32>,
    pub seed: u64,
    pub mix: Mix,
    pub rolling: Option<u32>,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub enum Mix {
    #[default]
    Time,
    Cell,
}

impl Selection {
    /// The same selection with no time window.
    pub fn over_all_times(&self) -> Self {
        Self { from: None, to: None, ..self.clone() }
    }

    pub fn with_nothing_left_out(&self) -> Self {
        Self { left_out: Vec::new(), ..self.clone() }
    }

    /// Drops the time window, and all that [`Self::filters`] names.
    pub fn clear_filters(&mut self) {
        self.from = None;
        self.to = None;
        self.weekday = None;
        self.disjoint = false;
        self.bounds = None;
        self.from_magnitude = None;
        self.aggregation = Aggregation::None;
        self.left_out.clear();
        self.floor = None;
    }

    /// The first issue time whose forecasts matter, if earlier ones do not. An ensemble learns from all of the past.
    pub fn first_time_needed(&self) -> Option<Time> {
        let learns = self.derived.iter().any(Derivation::learns_weights);
        self.from.filter(|_| !learns)
    }

    /// The names of the models whose forecasts matter, or none if those of all do.
    pub fn models_needed(&self) -> Vec<String> {
        if self.models.is_empty() {
            return Vec::new();
        }
        let parents = self.derived.iter().flat_map(|derived| &derived.parents);
        self.models.iter().chain(parents).cloned().collect()
    }

    pub fn score_for(&self, study: &Study) -> Score {
        self.score.unwrap_or(Score::natural_for(study.quantity))
    }

    /// Refuses an option that has no meaning for what the study's models give.
    pub(super) fn check_for(&self, study: &Study) -> Result<()> {
        self.score_for(study).checked().map_err(Error::usage)?;
        let sums_cells = self.aggregation != Aggregation::None;
        let options = [
            ("--aggregate", sums_cells),
            ("--derive", !self.derived.is_empty()),
            ("--floor", self.floor.is_some()),
            ("--fair", self.fair),
            ("--score", self.score_for(study) != Score::Log),
        ];
        let fault = match (study.quantity, options.iter().find(|(_, is_given)| *is_given)) {
            (Quantity::Probabilities, _) if sums_cells => {
                "--aggregate needs expected counts: the chance for a square does not follow from those of its cells"
                    .into()
            }
            (Quantity::Likelihoods, Some((option, _))) => {
                format!("{option} needs the forecasts themselves, and this study has only their log-likelihoods")
            }
            _ => return Ok(()),
        };
        Err(Error::usage(fault))
    }

    pub fn level(&self) -> Level {
        self.level.unwrap_or_default()
    }

    pub fn resamples_or(&self, default: usize) -> usize {
        self.resamples.map_or(default, |resamples| resamples as usize)
    }

    pub(in crate::engine) fn cases(&self) -> CaseFilter {
        CaseFilter {
            bounds: self.bounds,
            aggregation: self.aggregation,
            left_out: self.left_out.clone(),
            from_magnitude: self.from_magnitude,
        }
    }

    /// In words, the filters other than models and window.
    pub fn filters(&self) -> impl Iterator<Item = String> {
        let filters = [
            self.weekday.map(|day| format!("issued on {day}")),
            self.disjoint.then(|| "no overlapping windows".into()),
            self.bounds.map(|bounds| format!("box {bounds}")),
            self.from_magnitude.map(|magnitude| format!("M{magnitude}+")),
            match self.aggregation {
                Aggregation::None => None,
                Aggregation::Squares(side) => Some(format!("summed over {side} x {side} cells")),
                Aggregation::All => Some("summed over the region".into()),
            },
            (!self.left_out.is_empty()).then(|| format!("{} left out", counted(self.left_out.len(), "sequence"))),
            self.floor.map(|floor| format!("floor {floor:e}")),
        ];
        filters.into_iter().flatten()
    }
}
