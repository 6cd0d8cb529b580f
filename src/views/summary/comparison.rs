//! What the summary says of the best model against the others.

use itertools::Itertools;

use crate::engine::Evaluation;
use crate::stats::Score;
use crate::support::Result;
use crate::support::text::counted;
use crate::views::conclusion::listed;
use crate::views::page::{Phrase, phrase};
use crate::views::standings::Standings;
use crate::views::ttest;

pub fn scope(standings: &Standings, evaluation: &Evaluation) -> Phrase {
    let first = standings.times[0].brief();
    let issued = match standings.times[1..].last() {
        Some(last) => format!("from {first} to {}", last.brief()),
        None => format!("on {first}"),
    };
    let filters = evaluation.selection.filters().join(", ");
    phrase![format!(
        "The forecasts of {}, issued {issued}, are judged by the {} score on {}{}.",
        counted(standings.models.len(), "model"),
        standings.score.title(),
        standings.describe_outcomes(),
        if filters.is_empty() { String::new() } else { format!("; {filters}") },
    )]
}

/// Where verdicts are withheld, the sentence before this one has said why.
pub fn confidence_set(standings: &Standings, evaluation: &Evaluation) -> Option<Phrase> {
    standings.leading_pair()?;
    if standings.scarcity.withholds_verdicts() || !standings.series.is_best(standings.ranking[0]) {
        return None;
    }
    let set = match evaluation.confidence_set(&standings.series) {
        Ok(set) => set,
        Err(why) => return Some(phrase![format!("There is no confidence set, as {why}.")]),
    };
    let members = standings.ranking.iter().filter(|&&model| set[model].is_included);
    let members = members.map(|&model| &standings.models[model]).collect_vec();
    let opening = phrase![format!("With {} confidence, ", standings.level.confidence())];
    Some(opening.and(match members.len() {
        1 => phrase!["only ", members[0], " could be the best."],
        all if all == standings.models.len() => phrase!["no model can be ruled out as the best."],
        _ => phrase!["the best is one of "].and(listed(&members)).and(phrase!["."]),
    }))
}

/// A single window has no Diebold-Mariano test, and the T-test is all there is.
pub fn single_window(standings: &Standings, evaluation: &Evaluation) -> Result<Option<Phrase>> {
    match standings.leading_pair() {
        Some(pair) if standings.times.len() == 1 && !standings.series.is_tie(pair) => {
            ttest::verdict_with_caveat(standings, evaluation, pair).map(Some)
        }
        _ => Ok(None),
    }
}

pub fn parts(standings: &Standings, evaluation: &Evaluation) -> Result<Option<Phrase>> {
    let Some(pair) = standings.leading_pair() else { return Ok(None) };
    let parts = evaluation.score_parts()?;
    if parts.total.is_tie(pair) {
        return Ok(None);
    }
    if standings.units == 1 && parts.magnitude.is_err() {
        return Ok(Some(phrase!["With one cell and no magnitudes, only the number of earthquakes is judged."]));
    }
    let opening = if standings.score == Score::Poisson { "Against " } else { "By the Poisson score and against " };
    let account = parts.account(standings, pair.reversed());
    let is_sure = parts.each().iter().any(|part| part.differs_significantly(pair, standings.level));
    let doubt =
        if is_sure || standings.scarcity.withholds_verdicts() { "" } else { ", but no part differs significantly" };
    let models = &standings.models;
    Ok(Some(phrase![opening, &models[pair.model], ", ", &models[pair.versus], format!(" {account}{doubt}.")]))
}
