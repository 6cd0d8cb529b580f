//! The findings in a few sentences. Each repeats the verdict of another view, and none has a rule of its own.

use itertools::Itertools;
use polars::prelude::{DataFrame, PolarsResult};

use super::significance::ttest;
use crate::engine::{Evaluation, Scope, Scores};
use crate::stats::Score;
use crate::study::Quantity;
use crate::support::Result;
use crate::support::text::counted;
use crate::views::framework::content::{Basis, Content, Descriptor, Needs};
use crate::views::framework::frame::Frame;
use crate::views::framework::guide::{self, Guide};
use crate::views::framework::standings::Standings;
use crate::views::framework::topic::Topic;
use crate::views::page::{Page, Phrase, Variants, Viewpoint, phrase};
use crate::views::verdicts::conclusion::listed;
use crate::views::verdicts::single_model;

pub const DESCRIPTOR: Descriptor = Descriptor {
    title: "Summary",
    topic: Topic::Overview,
    needs: Needs::Scores,
    guide: &GUIDE,
    variants: Variants::none,
    shows_a_pair: |_| false,
    has_slow_part: true,
    compute,
};

const GUIDE: Guide = Guide {
    reading: "Each sentence gives the verdict of another view: the scores, the Diebold-Mariano test, the confidence \
        set, the parts, the tests of bias and the CSEP tests. The best model is set against the runner-up.",
    terms: &[guide::SCORE, guide::SIGNIFICANT, guide::VERDICT_P, guide::CSEP_TESTS, guide::OVERLAP],
};

struct SummaryView {
    statements: Vec<Statement>,
}

struct Statement {
    /// Its name in the export.
    item: &'static str,
    words: Phrase,
}

fn compute(basis: &Basis) -> Result<Box<dyn Content>> {
    let standings = basis.standings()?;
    let scores = basis.scores()?;
    let best = standings.ranking[0];
    let of_counts = scores.evaluation().filter(|_| standings.quantity == Quantity::ExpectedCounts);
    let consistency =
        of_counts.map(|evaluation| evaluation.consistency(best, basis.csep_draws(evaluation))).transpose()?;
    let bias_tests = match (&consistency, scores.evaluation()) {
        (Some(consistency), _) => single_model::bias_sentence(&standings.models[best], &consistency.bias),
        (None, Some(evaluation)) => single_model::bias_sentence(&standings.models[best], &evaluation.bias(best)?),
        (None, None) => None,
    };
    let csep_tests =
        consistency.map(|own| single_model::csep_sentence(&standings.models[best], &own, bias_tests.is_some()));
    let sequence = standings.leading_pair().and_then(|pair| standings.dominant_sequence(pair));
    let candidates = [
        ("scope", Some(scope(&standings, scores.scope()))),
        ("best", Some(standings.verdict())),
        ("confidence-set", confidence_set(&standings, scores.scope())),
        ("ttest", of_counts.map_or(Ok(None), |evaluation| single_window(&standings, evaluation))?),
        ("parts", parts(&standings, scores)?),
        ("bias", bias_tests),
        ("consistency", csep_tests),
        ("sequence", sequence.map(|words| phrase![words])),
    ];
    let mut statements = Vec::new();
    for (item, words) in candidates {
        statements.extend(words.map(|words| Statement { item, words }));
    }
    Ok(Box::new(SummaryView { statements }))
}

impl Content for SummaryView {
    fn table(&self) -> PolarsResult<DataFrame> {
        let texts: Vec<String> = self.statements.iter().map(|statement| statement.words.to_string()).collect();
        Frame::new(0..texts.len())
            .text("item", |row| self.statements[row].item)
            .text("finding", |row| texts[row].as_str())
            .finish()
    }

    fn page(&self, _: &Viewpoint) -> Page {
        let remarks = self.statements.iter().map(|statement| statement.words.clone()).collect();
        Page { title: phrase!["Summary"], remarks, ..Page::default() }
    }
}

fn scope(standings: &Standings, scope: &Scope) -> Phrase {
    let first = standings.times[0].brief();
    let issued = match standings.times[1..].last() {
        Some(last) => format!("from {first} to {}", last.brief()),
        None => format!("on {first}"),
    };
    let filters = scope.selection.filters().join(", ");
    phrase![format!(
        "The forecasts of {}, issued {issued}, are judged by the {} score on {}{}.",
        counted(standings.models.len(), "model"),
        standings.score.title(),
        standings.describe_outcomes(),
        if filters.is_empty() { String::new() } else { format!("; {filters}") },
    )]
}

/// Where verdicts are withheld, the sentence before this one has said why.
fn confidence_set(standings: &Standings, scope: &Scope) -> Option<Phrase> {
    standings.leading_pair()?;
    if standings.scarcity().withholds_verdicts() || !standings.series.is_best(standings.ranking[0]) {
        return None;
    }
    let set = match scope.confidence_set(&standings.series) {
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

fn parts(standings: &Standings, scores: &Scores) -> Result<Option<Phrase>> {
    let Some(pair) = standings.leading_pair() else { return Ok(None) };
    let parts = scores.score_parts()?;
    if parts.total.is_tie(pair) || parts.each().is_empty() {
        return Ok(None);
    }
    if !standings.judges_places() && parts.magnitude.is_err() {
        return Ok(Some(phrase!["With one cell and no magnitudes, only the number of earthquakes is judged."]));
    }
    let is_the_chosen = standings.score == Score::Poisson || standings.quantity == Quantity::Likelihoods;
    let opening = if is_the_chosen { "Against " } else { "By the Poisson score and against " };
    let account = parts.account(standings, pair.reversed());
    let is_sure = parts.each().iter().any(|part| part.differs_significantly(pair, standings.level));
    let doubt =
        if is_sure || standings.scarcity().withholds_verdicts() { "" } else { ", but no part differs significantly" };
    let models = &standings.models;
    Ok(Some(phrase![opening, &models[pair.model], ", ", &models[pair.versus], format!(" {account}{doubt}.")]))
}
