//! What all views of one selection share: who is compared on what, how they rank, and what to beware of.

use itertools::Itertools;

use super::small_print::{cautions, describe};
use crate::engine::{EarthquakeCount, ModelPair, NamedModel, Removal, ScoreSeries, Scores};
use crate::kernels::vector;
use crate::stats::Score;
use crate::stats::bias::Part;
use crate::stats::verdict::Level;
use crate::study::{Quantity, Span, Time};
use crate::support::Result;
use crate::support::text::{counted, printable};
use crate::views::page::{Ink, InkedText, Phrase, Viewpoint, number, phrase};

/// Lists over models follow the order of `models`.
pub struct Standings {
    pub models: Vec<NamedModel>,
    pub reference: usize,
    pub score: Score,
    pub quantity: Quantity,
    pub times: Vec<Time>,
    pub units: usize,
    pub lag: usize,
    pub level: Level,
    /// The common length of the windows, if they have one.
    pub horizon: Option<Span>,
    pub earthquakes: EarthquakeCount,
    /// What went with the sequences that are left out, if there are any.
    pub removal: Option<Removal>,
    /// The outcomes of each time.
    pub observed: Vec<f64>,
    /// Under the selected score.
    pub series: ScoreSeries,
    /// The models, best first.
    pub ranking: Vec<usize>,
    /// The study and the selection in one line, for under a picture.
    pub description: String,
    /// What the reader must know to trust the numbers.
    pub cautions: Vec<String>,
}

impl Standings {
    pub fn new(scores: &Scores) -> Result<Self> {
        let scope = scores.scope();
        let series = scores.series()?;
        let ranking = rank(&series.means);
        let removal = scores.removal()?;
        Ok(Self {
            models: scope.models.clone(),
            reference: scope.reference,
            score: scope.score(),
            quantity: scope.study().quantity,
            times: scope.issue_times(),
            units: scores.units().len(),
            lag: scope.lag(),
            level: scope.selection.level(),
            earthquakes: scores.earthquakes(),
            observed: scope.observed(),
            description: describe(scores),
            cautions: cautions(scores, removal)?,
            horizon: scope.study().windows.horizon(),
            removal,
            series,
            ranking,
        })
    }

    pub fn name(&self, model: usize) -> &str {
        &self.models[model].name
    }

    /// For text that does not become an [`InkedText`] at once.
    pub fn printable_name(&self, model: usize) -> String {
        printable(self.name(model)).into_owned()
    }

    /// A model's marker and name.
    pub fn label(&self, model: usize) -> InkedText {
        InkedText::label(&self.models[model])
    }

    pub fn reference_model(&self) -> &NamedModel {
        &self.models[self.reference]
    }

    /// The name of a model's difference from the reference.
    pub fn minus_reference(&self, model: usize) -> Phrase {
        phrase![&self.models[model], " - ", self.reference_model()]
    }

    pub fn ink(&self, model: usize) -> Ink {
        Ink::Model(self.models[model].id)
    }

    pub fn each(&self) -> std::ops::Range<usize> {
        0..self.models.len()
    }

    pub fn pairs(&self) -> impl Iterator<Item = ModelPair> {
        ModelPair::all(self.models.len())
    }

    pub fn against_reference(&self, model: usize) -> ModelPair {
        ModelPair { model, versus: self.reference }
    }

    /// The models but the reference; the reference itself if it is alone.
    pub fn rivals(&self) -> Vec<usize> {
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
    pub fn excess(&self, model: usize, value: impl Fn(usize) -> f64) -> f64 {
        if model == self.reference { 0.0 } else { value(model) - value(self.reference) }
    }

    pub fn excesses(&self, value: impl Fn(usize) -> f64) -> Vec<f64> {
        self.each().map(|model| self.excess(model, &value)).collect()
    }

    pub fn total_observed(&self) -> f64 {
        vector::sum(&self.observed)
    }

    /// An information gain for each earthquake, if there was one.
    pub fn per_event(&self, gain: f64) -> f64 {
        let events = self.total_observed();
        if events > 0.0 { gain / events } else { f64::NAN }
    }

    /// The runner-up against the best, if there are two models.
    pub fn leading_pair(&self) -> Option<ModelPair> {
        Some(ModelPair { model: *self.ranking.get(1)?, versus: self.ranking[0] })
    }

    /// Point-process models have a term for time where forecasts have one for number.
    pub fn part_name(&self, part: Part) -> &'static str {
        if part == Part::Number && self.quantity == Quantity::Likelihoods { "time" } else { part.name() }
    }

    /// Whether the models are judged on where the earthquakes were. A single cell has no place to speak of.
    pub fn judges_places(&self) -> bool {
        self.units > 1 || self.quantity == Quantity::Likelihoods
    }

    /// Whether an earthquake can count in several of the selected windows.
    pub fn has_overlap(&self) -> bool {
        self.series.evidence.overlap > 0
    }

    /// The earthquakes, and beside them the sum of the outcomes if overlapping windows make that larger.
    pub fn describe_outcomes(&self) -> String {
        let observed = self.total_observed();
        if self.quantity == Quantity::Probabilities {
            format!("{} with an earthquake", counted(observed as usize, "case"))
        } else if observed.fract() != 0.0 {
            format!("{} observed", number::count(observed))
        } else if observed == self.earthquakes.count as f64 {
            self.earthquakes.to_string()
        } else {
            beside_their_sum(self.earthquakes, observed)
        }
    }

    /// Some models' names, each in its ink.
    pub fn names(&self, order: impl IntoIterator<Item = usize>) -> Phrase {
        Phrase::joined(order.into_iter().map(|model| InkedText::from(&self.models[model])), ", ")
    }

    /// The model in front and the reference come first, since the values of many models do not all fit.
    pub fn reading_order(&self, front: usize) -> impl Iterator<Item = usize> {
        [front, self.reference].into_iter().chain(self.each()).unique()
    }

    /// Each model's name and value, for a read-out.
    pub fn values(&self, order: impl IntoIterator<Item = usize>, shown: impl Fn(usize) -> String) -> Phrase {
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

/// The earthquakes first, and beside them the sum of the outcomes.
pub fn beside_their_sum(earthquakes: EarthquakeCount, observed: f64) -> String {
    format!("{earthquakes} ({} over overlapping windows)", number::count(observed))
}
