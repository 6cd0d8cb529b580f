//! Which model is best, how surely, and whether that rests on one sequence.

use std::ops::Range;

use super::finding::{Finding, Scarcity};
use super::page::{InkedText, Phrase, number, phrase};
use crate::engine::{Contender, ModelPair, ScoreSeries};
use crate::stats::verdict::{Level, sequence};
use crate::study::{Span, Time};
use crate::support::text::counted;

/// A sequence is taken to last this long, as it is when it is left out.
const SEQUENCE_DAYS: f64 = crate::engine::Sequence::DAYS;

const MOST_LISTED: usize = 6;

/// The best model against the runner-up. `ranking` has the models, best first.
pub fn conclude(
    models: &[Contender],
    ranking: &[usize],
    series: &ScoreSeries,
    level: Level,
    scarcity: &Scarcity,
) -> Phrase {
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
        let tied: Vec<&Contender> = tied.map(|model| &models[model]).collect();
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
    let finding = Finding::of(test, level);
    let claim = match finding.reservation(runner_up) {
        Some(reservation) => phrase![" and leads ", runner_up, ", but "].and(reservation),
        None if finding.is_significant() => phrase![", significantly better than ", runner_up],
        None => phrase![", but not significantly better than ", runner_up],
    };
    let p = finding.p.map_or(String::new(), |_| format!(" ({})", finding.p_equals()));
    phrase![best, " scores best"].and(claim).and(phrase![p, "."])
}

/// Such as `a, b and c`.
pub fn in_a_row(mut items: Vec<String>) -> String {
    let last = items.pop().unwrap_or_default();
    if items.is_empty() { last } else { format!("{} and {last}", items.join(", ")) }
}

/// The same for models, each in its ink. A long list ends with the number of the rest.
pub fn listed(models: &[&Contender]) -> Phrase {
    let mut names: Vec<InkedText> = models.iter().map(|&model| model.into()).collect();
    if names.len() > MOST_LISTED {
        names.truncate(MOST_LISTED - 1);
        names.push(counted(models.len() - names.len(), "other").into());
    }
    let last = names.pop().unwrap_or_default();
    if names.is_empty() { phrase![last] } else { Phrase::joined(names, ", ").and(phrase![" and ", last]) }
}

/// The times of the selection, with what happened in them.
pub struct Chronicle<'a> {
    pub times: &'a [Time],
    pub observed: &'a [f64],
}

impl Chronicle<'_> {
    /// A warning if one sequence carries most of the difference between two models.
    pub fn dominant_sequence(&self, models: &[Contender], series: &ScoreSeries, pair: ModelPair) -> Option<String> {
        if series.is_tie(pair) {
            return None;
        }
        let found = sequence::dominant(&series.differences(pair).values, self.sequences())?;
        let share = if found.share < 0.995 { format!("{:.0}%", 100.0 * found.share) } else { "all".into() };
        Some(format!(
            "One sequence, the {SEQUENCE_DAYS} days from {}, carries {share} of the difference between {} and {}.",
            self.times[found.start].civil().date_naive(),
            models[pair.versus].name,
            models[pair.model].name,
        ))
    }

    /// One begins at each time with an earthquake.
    fn sequences(&self) -> impl Iterator<Item = Range<usize>> {
        let starts = (0..self.times.len()).filter(|&time| self.observed[time] > 0.0);
        starts.map(|time| time..self.end_of_sequence(time))
    }

    fn end_of_sequence(&self, start: usize) -> usize {
        let end = self.times[start] + Span::from_days(SEQUENCE_DAYS);
        self.times.partition_point(|&time| time < end)
    }
}
