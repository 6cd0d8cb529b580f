//! What all views of one selection share: who is compared on what, who leads, and what to beware of.

use itertools::Itertools;

use super::conclusion::{Chronicle, conclude};
use super::finding::{Finding, Scarcity};
use super::overlap::beside_their_sum;
use super::page::{Ink, InkedText, Phrase, Viewpoint, number, phrase};
use super::small_print::{cautions, describe};
use crate::engine::{Contender, EarthquakeCount, Evaluation, ModelPair, Removal, ScoreSeries};
use crate::stats::verdict::Level;
use crate::stats::{Score, vector};
use crate::study::Time;
use crate::support::Result;
use crate::support::text::printable;

/// Lists over models follow the order of `models`.
pub struct Standings {
    pub models: Vec<Contender>,
    pub reference: usize,
    pub score: Score,
    pub times: Vec<Time>,
    pub units: usize,
    pub lag: usize,
    pub(super) level: Level,
    pub(super) scarcity: Scarcity,
    pub earthquakes: EarthquakeCount,
    /// What went with the sequences that are left out, if there are any.
    pub(super) removal: Option<Removal>,
    /// The outcomes of each time.
    pub(super) observed: Vec<f64>,
    /// Under the selected score.
    pub(super) series: ScoreSeries,
    /// The models, best first.
    pub(super) ranking: Vec<usize>,
    /// The study and the selection in one line, for under a picture.
    pub description: String,
    /// What the reader must know to trust the numbers.
    pub cautions: Vec<String>,
    /// Which model is best, and whether that is significant.
    pub verdict: Phrase,
}

impl Standings {
    pub(super) fn new(evaluation: &Evaluation) -> Result<Self> {
        let selection = evaluation.selection;
        let series = evaluation.series(selection.score)?;
        let ranking = rank(&series.means);
        let removal = evaluation.removal()?;
        let scarcity = Scarcity {
            windows: evaluation.time_count(),
            windows_with_earthquakes: series.evidence.windows_with_earthquakes,
            horizon: evaluation.study().windows.horizon(),
        };
        Ok(Self {
            models: evaluation.models.clone(),
            reference: evaluation.reference,
            score: selection.score,
            times: evaluation.issue_times(),
            units: evaluation.units().len(),
            lag: evaluation.lag(),
            level: selection.level(),
            earthquakes: evaluation.earthquakes(),
            observed: evaluation.observed(),
            description: describe(evaluation),
            cautions: cautions(evaluation, removal)?,
            verdict: conclude(&evaluation.models, &ranking, &series, selection.level(), &scarcity),
            scarcity,
            removal,
            series,
            ranking,
        })
    }

    pub(super) fn name(&self, model: usize) -> &str {
        &self.models[model].name
    }

    /// For text that does not become an [`InkedText`] at once.
    pub(super) fn printable_name(&self, model: usize) -> String {
        printable(self.name(model)).into_owned()
    }

    /// A model's marker and name.
    pub(super) fn label(&self, model: usize) -> InkedText {
        InkedText::label(&self.models[model])
    }

    pub(super) fn reference_model(&self) -> &Contender {
        &self.models[self.reference]
    }

    /// The name of a model's difference from the reference.
    pub(super) fn minus_reference(&self, model: usize) -> Phrase {
        phrase![&self.models[model], " - ", self.reference_model()]
    }

    pub(super) fn ink(&self, model: usize) -> Ink {
        Ink::Model(self.models[model].id)
    }

    pub(super) fn each(&self) -> std::ops::Range<usize> {
        0..self.models.len()
    }

    pub(super) fn pairs(&self) -> impl Iterator<Item = ModelPair> {
        ModelPair::all(self.models.len())
    }

    pub(super) fn against_reference(&self, model: usize) -> ModelPair {
        ModelPair { model, versus: self.reference }
    }

    /// The models but the reference; the reference itself if it is alone.
    pub(super) fn rivals(&self) -> Vec<usize> {
        self.each().filter(|&model| model != self.reference || self.models.len() == 1).collect()
    }

    /// The model in front: the user's choice, or else the best.
    pub fn focus(&self, viewpoint: &Viewpoint) -> usize {
        self.models.iter().position(|model| Some(model.id) == viewpoint.focus).unwrap_or(self.ranking[0])
    }

    /// The model to set against the reference: the one in front, or else the best of the others.
    pub fn rival(&self, viewpoint: &Viewpoint) -> usize {
        let mut candidates = [self.focus(viewpoint)].into_iter().chain(self.ranking.iter().copied());
        candidates.find(|&model| model != self.reference).unwrap_or(self.reference)
    }

    /// A model's value minus the reference's. The reference differs from itself by 0, even at infinity.
    pub(super) fn excess(&self, model: usize, value: impl Fn(usize) -> f64) -> f64 {
        if model == self.reference { 0.0 } else { value(model) - value(self.reference) }
    }

    pub(super) fn excesses(&self, value: impl Fn(usize) -> f64) -> Vec<f64> {
        self.each().map(|model| self.excess(model, &value)).collect()
    }

    pub(super) fn total_observed(&self) -> f64 {
        vector::sum(&self.observed)
    }

    /// An information gain for each earthquake, if there was one.
    pub(super) fn per_event(&self, gain: f64) -> f64 {
        let events = self.total_observed();
        if events > 0.0 { gain / events } else { f64::NAN }
    }

    /// The runner-up against the best, if there are two models.
    pub(super) fn leading_pair(&self) -> Option<ModelPair> {
        Some(ModelPair { model: *self.ranking.get(1)?, versus: self.ranking[0] })
    }

    /// A warning if one sequence carries most of a pair's difference.
    pub(super) fn dominant_sequence(&self, pair: ModelPair) -> Option<String> {
        Chronicle { times: &self.times, observed: &self.observed }.dominant_sequence(&self.models, &self.series, pair)
    }

    /// Why a pair's lead is not called significant although it passes the tests, if that is so.
    pub(super) fn reservation(&self, pair: ModelPair) -> Option<String> {
        let pair = if self.series.means[pair.model] > self.series.means[pair.versus] { pair } else { pair.reversed() };
        let finding = Finding::of(self.series.test(pair).ok()?, self.level);
        let loser = &self.models[pair.model];
        finding.reservation(loser)?;
        Some(finding.sentence(&self.models[pair.versus], loser, &self.scarcity).to_string())
    }

    /// Whether an earthquake can count in several of the selected windows.
    pub(super) fn has_overlap(&self) -> bool {
        self.series.evidence.overlap > 0
    }

    /// The earthquakes, and beside them the sum of the outcomes if overlapping windows make that larger.
    pub(super) fn describe_outcomes(&self) -> String {
        let observed = self.total_observed();
        if observed.fract() != 0.0 {
            format!("{} observed", number::count(observed))
        } else if observed == self.earthquakes.count as f64 {
            self.earthquakes.to_string()
        } else {
            beside_their_sum(self.earthquakes, observed)
        }
    }

    /// Some models' names, each in its ink.
    pub(super) fn names(&self, order: impl IntoIterator<Item = usize>) -> Phrase {
        Phrase::joined(order.into_iter().map(|model| InkedText::from(&self.models[model])), ", ")
    }

    /// The model in front and the reference come first, since the values of many models do not all fit.
    pub(super) fn reading_order(&self, front: usize) -> impl Iterator<Item = usize> {
        [front, self.reference].into_iter().chain(self.each()).unique()
    }

    /// Each model's name and value, for a read-out.
    pub(super) fn values(&self, order: impl IntoIterator<Item = usize>, shown: impl Fn(usize) -> String) -> Phrase {
        let mut texts = Vec::new();
        for model in order {
            texts.push(InkedText::new(format!("{} {}", self.name(model), shown(model)), self.ink(model)));
        }
        Phrase::joined(texts, ", ")
    }
}

/// Positions by rising value, with undefined values last.
pub fn rank(values: &[f64]) -> Vec<usize> {
    (0..values.len()).sorted_by(|&a, &b| unsigned_ties(values[a]).total_cmp(&unsigned_ties(values[b]))).collect()
}

/// Drops the sign of zero and of NaN, which `total_cmp` would sort by.
fn unsigned_ties(value: f64) -> f64 {
    if value.is_nan() { f64::NAN } else { value + 0.0 }
}
