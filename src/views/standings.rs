//! What all views of one selection share: who is compared on what, who leads, and what to beware of.

use itertools::Itertools;

use super::page::{Ink, InkedText, Phrase, Viewpoint, number, phrase};
use crate::engine::{Contender, Evaluation};
use crate::stats::diebold_mariano::DmTest;
use crate::stats::{Score, Undefined, vector};
use crate::study::Time;
use crate::support::Result;
use crate::support::text::counted;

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
        let scores: Vec<f64> = daily.iter().map(|daily| vector::mean(daily)).collect();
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

    pub(super) fn ink(&self, model: usize) -> Ink {
        Ink::Model(self.models[model].id)
    }

    pub(super) fn each(&self) -> std::ops::Range<usize> {
        0..self.models.len()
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

    /// The models from back to front.
    pub(super) fn drawing_order(&self, front: usize) -> impl Iterator<Item = usize> {
        self.ranking.iter().rev().copied().filter(move |&model| model != front).chain([front])
    }

    /// A model's value minus the reference's. The reference differs from itself by 0, even at infinity.
    pub(super) fn excess(&self, model: usize, value: impl Fn(usize) -> f64) -> f64 {
        if model == self.reference { 0.0 } else { value(model) - value(self.reference) }
    }

    pub(super) fn total_observed(&self) -> f64 {
        vector::sum(&self.observed)
    }

    /// An information gain for each earthquake, if there was one.
    pub(super) fn per_event(&self, gain: f64) -> f64 {
        Some(self.total_observed()).filter(|&events| events > 0.0).map_or(f64::NAN, |events| gain / events)
    }

    pub(super) fn test(&self, j: usize, k: usize) -> Result<DmTest, Undefined> {
        DmTest::new(&vector::difference(&self.daily[j], &self.daily[k]), self.lag)
    }

    /// Each model's name and value, for a read-out.
    pub(super) fn values(&self, order: impl IntoIterator<Item = usize>, shown: impl Fn(usize) -> String) -> Phrase {
        let piece = |model: usize| InkedText::new(format!("{} {}", self.name(model), shown(model)), self.ink(model));
        Phrase::joined(order.into_iter().map(piece), ", ")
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
        let best = &self.models[self.ranking[0]];
        let Some(&second) = self.ranking.get(1) else {
            return phrase![
                best,
                format!(" scores {}. There is no other model to compare it with.", number::short(self.scores[0]))
            ];
        };
        let runner_up = &self.models[second];
        let hint = if self.has_few_times() { "; few times, a rough guide" } else { "" };
        match self.test(second, self.ranking[0]).map(DmTest::p) {
            _ if self.scores[self.ranking[0]].is_infinite() => phrase!["Every model scores inf."],
            _ if self.scores[second] == self.scores[self.ranking[0]] => {
                phrase![best, " and ", runner_up, " share the best score."]
            }
            Ok(p) => {
                let link = if p < LEVEL {
                    " scores best, significantly better than "
                } else {
                    " scores best, but not significantly better than "
                };
                phrase![best, link, runner_up, format!(" ({}{hint}).", number::p_equals(p))]
            }
            Err(why) => phrase![best, " scores best. No test against ", runner_up, format!(": {why}.")],
        }
    }
}

/// Positions by rising value, with undefined values last.
pub fn rank(values: &[f64]) -> Vec<usize> {
    let key = |at: usize| if values[at].is_nan() { f64::NAN } else { values[at] + 0.0 };
    (0..values.len()).sorted_by(|&a, &b| key(a).total_cmp(&key(b))).collect()
}

fn describe(evaluation: &Evaluation) -> String {
    let times = evaluation.issue_times();
    let parts = [
        evaluation.study().title(),
        format!("{} score", evaluation.selection.score.title()),
        format!("{} to {}", times[0].brief(), times[times.len() - 1].brief()),
        counted(times.len(), "issue time"),
        counted(evaluation.units().len(), "cell"),
        format!("reference {}", evaluation.models[evaluation.reference].name),
    ];
    parts.into_iter().chain(evaluation.selection.filters()).join(" · ")
}

fn cautions(evaluation: &Evaluation) -> Result<Vec<String>> {
    let (score, models) = (evaluation.selection.score, &evaluation.models);
    let mut cautions = Vec::new();
    let impossible = evaluation.impossible_cases(score)?;
    let causes = models.iter().zip(impossible).filter(|&(_, cases)| cases > 0);
    let causes = causes.map(|(model, cases)| format!("{} in {}", model.name, counted(cases, "case"))).join(", ");
    if !causes.is_empty() {
        cautions.push(format!("inf: a zero forecast for what happened, by {causes}. See --floor."));
    }
    if evaluation.missing_times() > 0 {
        let times = counted(evaluation.missing_times(), "issue time");
        cautions.push(format!("{times} left out, for which a selected model has no forecast."));
    }
    if score.needs_distribution() {
        let own = (0..models.len())
            .filter(|&model| evaluation.is_empirical(model))
            .map(|model| &models[model].name)
            .collect_vec();
        cautions.push(match own.len() {
            0 => format!("The {} score assumes Poisson counts around each forecast.", score.title()),
            all if all == models.len() => "Scored by the distribution of the synthetic catalogs.".into(),
            _ => format!("{} scored by synthetic catalogs; the others assume Poisson counts.", own.iter().join(", ")),
        });
    }
    Ok(cautions)
}
