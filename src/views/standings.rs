//! What all views of one selection share: who is compared on what, who leads, and what to beware of.

use itertools::Itertools;

use super::model_pair::ModelPair;
use super::page::{Ink, InkedText, Phrase, Viewpoint, number, phrase};
use super::small_print::{cautions, describe};
use crate::engine::{Contender, Evaluation};
use crate::stats::diebold_mariano::DmTest;
use crate::stats::{Score, Undefined, vector};
use crate::study::Time;
use crate::support::Result;
use crate::support::text::printable;

/// A one-sided p value below this is called significant. It is the paper's two-sided level of 0.10.
pub const LEVEL: f64 = 0.05;

/// With fewer independent times than this, the normal distribution is a poor guide.
const FEW_TIMES: usize = 30;

/// Lists over models follow the order of `models`.
pub struct Standings {
    pub models: Vec<Contender>,
    pub reference: usize,
    pub score: Score,
    pub times: Vec<Time>,
    pub units: usize,
    pub lag: usize,
    pub(super) overlap: usize,
    /// The outcomes of each time.
    pub(super) observed: Vec<f64>,
    /// Each model's score at each time.
    pub(super) daily: Vec<Vec<f64>>,
    pub(super) scores: Vec<f64>,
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
        let daily = evaluation.daily(evaluation.selection.score)?;
        let scores = means(&daily);
        let mut standings = Self {
            models: evaluation.models.clone(),
            reference: evaluation.reference,
            score: evaluation.selection.score,
            times: evaluation.issue_times(),
            units: evaluation.units().len(),
            lag: evaluation.lag(),
            overlap: evaluation.overlap(),
            observed: evaluation.observed(),
            ranking: rank(&scores),
            daily,
            scores,
            description: describe(evaluation),
            cautions: cautions(evaluation)?,
            verdict: Phrase::default(),
        };
        standings.verdict = standings.conclude();
        Ok(standings)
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

    pub(super) fn daily_differences(&self, pair: ModelPair) -> Vec<f64> {
        vector::difference(&self.daily[pair.model], &self.daily[pair.versus])
    }

    pub(super) fn test(&self, pair: ModelPair) -> Result<DmTest, Undefined> {
        DmTest::new(&self.daily_differences(pair), self.lag)
    }

    /// Some models' names, each in its ink.
    pub(super) fn names(&self, order: impl IntoIterator<Item = usize>) -> Phrase {
        Phrase::joined(order.into_iter().map(|model| InkedText::from(&self.models[model])), ", ")
    }

    /// Each model's name and value, for a read-out.
    pub(super) fn values(&self, order: impl IntoIterator<Item = usize>, shown: impl Fn(usize) -> String) -> Phrase {
        let mut texts = Vec::new();
        for model in order {
            texts.push(InkedText::new(format!("{} {}", self.name(model), shown(model)), self.ink(model)));
        }
        Phrase::joined(texts, ", ")
    }

    pub(super) fn has_few_times(&self) -> bool {
        self.times.len() / self.lag.saturating_add(1) < FEW_TIMES
    }

    /// For the panes of tests that take each earthquake for independent evidence.
    pub(super) fn overlap_remark(&self) -> Option<Phrase> {
        let text = format!(
            "Windows overlap, so one earthquake counts up to {} times. The key o, or --disjoint, keeps only windows that do not.",
            self.overlap + 1
        );
        (self.overlap > 0).then(|| phrase![InkedText::new(text, Ink::Warning)])
    }

    fn conclude(&self) -> Phrase {
        let first = self.ranking[0];
        let best = &self.models[first];
        let Some(&second) = self.ranking.get(1) else {
            let score = number::short(self.scores[first]);
            return phrase![best, format!(" scores {score}. There is no other model to compare it with.")];
        };
        let runner_up = &self.models[second];
        if self.scores[first].is_infinite() {
            return phrase!["Every model scores inf."];
        }
        if self.scores[second] == self.scores[first] {
            return phrase![best, " and ", runner_up, " share the best score."];
        }
        let p = match self.test(ModelPair { model: second, versus: first }) {
            Ok(test) => test.p(),
            Err(why) => return phrase![best, " scores best. No test against ", runner_up, format!(": {why}.")],
        };
        let link = if p < LEVEL {
            " scores best, significantly better than "
        } else {
            " scores best, but not significantly better than "
        };
        let hint = if self.has_few_times() { "; few times, a rough guide" } else { "" };
        phrase![best, link, runner_up, format!(" ({}{hint}).", number::p_equals(p))]
    }
}

/// Each model's mean over the times.
pub fn means(daily: &[Vec<f64>]) -> Vec<f64> {
    daily.iter().map(|series| vector::mean(series)).collect()
}

/// Positions by rising value, with undefined values last.
pub fn rank(values: &[f64]) -> Vec<usize> {
    (0..values.len()).sorted_by(|&a, &b| unsigned_ties(values[a]).total_cmp(&unsigned_ties(values[b]))).collect()
}

/// Drops the sign of zero and of NaN, which `total_cmp` would sort by.
fn unsigned_ties(value: f64) -> f64 {
    if value.is_nan() { f64::NAN } else { value + 0.0 }
}
