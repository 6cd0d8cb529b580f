//! Which model is best, how surely, on which parts of the score, and whether that rests on one sequence.

use std::ops::Range;

use itertools::Itertools;

use super::pair::Finding;
use crate::engine::{ModelPair, NamedModel, PartSeries, ScoreParts};
use crate::stats::bias::Part;
use crate::stats::verdict::{Level, sequence};
use crate::study::Span;
use crate::support::text::counted;
use crate::views::framework::standings::Standings;
use crate::views::page::{InkedText, Phrase, number, phrase};

/// A sequence is taken to last this long, as it is when it is left out.
const SEQUENCE_DAYS: f64 = crate::engine::Sequence::DAYS;

const MOST_LISTED: usize = 6;

impl Standings {
    /// The best model against the runner-up.
    pub fn verdict(&self) -> Phrase {
        let Self { models, ranking, series, level, .. } = self;
        let scarcity = self.scarcity();
        let first = ranking[0];
        let Some(&second) = ranking.get(1) else {
            let score = number::short(series.means[first]);
            return phrase![&models[first], format!(" scores {score}. There is no other model to compare it with.")];
        };
        if series.means[first].is_infinite() {
            return phrase!["Every model scores inf."];
        }
        let pair = ModelPair { model: second, versus: first };
        if series.is_tie(pair) {
            let tied = (0..models.len()).filter(|&model| series.is_tie(ModelPair { model, versus: first }));
            let tied: Vec<&NamedModel> = tied.map(|model| &models[model]).collect();
            return listed(&tied).and(phrase![" share the best score."]);
        }
        let best = &models[first];
        let runner_up = &models[second];
        if scarcity.withholds_verdicts() && series.means[second].is_finite() {
            return phrase![best, format!(" scores best. No verdict: {}.", scarcity.reason())];
        }
        let test = match series.test(pair) {
            Ok(test) => test,
            Err(why) => return phrase![best, " scores best. No test against ", runner_up, format!(": {why}.")],
        };
        let finding = Finding::of(test, *level);
        let claim = match finding.reservation(runner_up) {
            Some(reservation) => phrase![" and leads ", runner_up, ", but "].and(reservation),
            None if finding.is_significant() => phrase![", significantly better than ", runner_up],
            None => phrase![", but not significantly better than ", runner_up],
        };
        let p = finding.p.map_or(String::new(), |_| format!(" ({})", finding.p_equals()));
        phrase![best, " scores best"].and(claim).and(phrase![p, "."])
    }

    /// A warning if one sequence carries most of the difference between two models.
    pub fn dominant_sequence(&self, pair: ModelPair) -> Option<String> {
        if self.series.is_tie(pair) {
            return None;
        }
        let found = sequence::dominant(&self.series.differences(pair).values, self.sequences())?;
        let share = if found.share < 0.995 { format!("{:.0}%", 100.0 * found.share) } else { "all".into() };
        Some(format!(
            "One sequence, the {SEQUENCE_DAYS} days from {}, carries {share} of the difference between {} and {}.",
            self.times[found.start].civil().date_naive(),
            self.name(pair.versus),
            self.name(pair.model),
        ))
    }

    /// One begins at each time with an earthquake.
    fn sequences(&self) -> impl Iterator<Item = Range<usize>> {
        let starts = (0..self.times.len()).filter(|&time| self.observed[time] > 0.0);
        starts.map(|start| {
            let end = self.times[start] + Span::from_days(SEQUENCE_DAYS);
            start..self.times.partition_point(|&time| time < end)
        })
    }
}

/// Such as `a, b and c`.
pub fn in_a_row(mut items: Vec<String>) -> String {
    let last = items.pop().unwrap_or_default();
    if items.is_empty() { last } else { format!("{} and {last}", items.join(", ")) }
}

/// The same for models, each in its ink. A long list ends with the number of the rest.
pub fn listed(models: &[&NamedModel]) -> Phrase {
    let mut names: Vec<InkedText> = models.iter().map(|&model| model.into()).collect();
    if names.len() > MOST_LISTED {
        names.truncate(MOST_LISTED - 1);
        names.push(counted(models.len() - names.len(), "other").into());
    }
    let last = names.pop().unwrap_or_default();
    if names.is_empty() { phrase![last] } else { Phrase::joined(names, ", ").and(phrase![" and ", last]) }
}

impl ScoreParts {
    /// Such as `wins significantly on place and trails on number`, of the pair's `model`.
    pub fn account(&self, standings: &Standings, pair: ModelPair) -> String {
        let parts =
            self.each().into_iter().filter(|own| standings.judges_places() || own.part != Part::Place).collect_vec();
        let mut clauses = Vec::new();
        for (verb, alike) in &parts.iter().chunk_by(|own| own.verb(pair, standings.level)) {
            clauses.push(format!(
                "{verb} {}",
                in_a_row(alike.map(|own| format!("on {}", standings.part_name(own.part))).collect())
            ));
        }
        if clauses.len() < parts.len() { clauses.join(", and ") } else { in_a_row(clauses) }
    }
}

impl PartSeries<'_> {
    pub fn differs_significantly(&self, pair: ModelPair, level: Level) -> bool {
        self.series.test(pair).is_ok_and(|test| test.is_significant(level))
    }

    fn verb(&self, pair: ModelPair, level: Level) -> &'static str {
        let is_ahead = self.series.means[pair.model] < self.series.means[pair.versus];
        match self.differs_significantly(pair, level) {
            _ if self.series.is_tie(pair) => "ties",
            true if is_ahead => "wins significantly",
            true => "loses significantly",
            false if is_ahead => "leads",
            false => "trails",
        }
    }
}
