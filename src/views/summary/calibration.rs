//! What the summary says of the best model by itself.

use itertools::Itertools;

use crate::engine::{JudgedTest, Judgement};
use crate::stats::Undefined;
use crate::stats::csep::CsepTest;
use crate::support::Result;
use crate::support::text::counted;
use crate::views::band_verdicts::ConsistencyBands;
use crate::views::conclusion::in_a_row;
use crate::views::content::{Basis, Depth};
use crate::views::page::{Phrase, phrase};
use crate::views::standings::Standings;

pub fn csep_tests(standings: &Standings, basis: &Basis) -> Result<Phrase> {
    if basis.depth == Depth::Quick {
        return Ok(phrase!["Simulating the tests of calibration."]);
    }
    let best = standings.ranking[0];
    let consistency = basis.evaluation()?.consistency(basis.csep_draws()?)?;
    let mut tests = consistency.models[best].tests.clone();
    // With one cell, every model passes a test of place.
    tests.retain(|judged| standings.units > 1 || !matches!(judged.test, CsepTest::S | CsepTest::Bs));
    let mut clauses = Vec::new();
    for (verb, judgement) in [("passes", Judgement::Passes), ("fails", Judgement::Fails)] {
        let judged = tests.iter().filter(|judged| judged.judgement == Some(judgement)).collect_vec();
        if !judged.is_empty() {
            clauses.push(format!("{verb} {}", names(&judged)));
        }
    }
    if clauses.is_empty() {
        clauses.push("gets no verdict".into());
    }
    let windows = if consistency.windows < standings.times.len() {
        format!(" on {}", counted(consistency.windows, "separate window"))
    } else {
        String::new()
    };
    let verdicts = format!(" {}.{}", clauses.join(", but "), without_verdict(&tests));
    Ok(phrase![format!("In the CSEP tests{windows}, "), &standings.models[best], verdicts])
}

/// A sentence for each reason that leaves tests without a verdict.
fn without_verdict(tests: &[JudgedTest]) -> String {
    let mut sentences = String::new();
    for why in tests.iter().filter_map(reason).unique() {
        let judged = tests.iter().filter(|judged| reason(judged).as_ref() == Some(&why)).collect_vec();
        sentences += &format!(" There is no verdict on {}, as {why}.", names(&judged));
    }
    sentences
}

fn reason(judged: &JudgedTest) -> Option<String> {
    match (judged.result, judged.judgement) {
        (Err(Undefined::NoEvents), _) => Some("no tested window had an earthquake".into()),
        (Err(why), _) => Some(why.to_string()),
        (_, Some(Judgement::Withheld(doubt))) => Some(format!("its p is small, but {doubt}")),
        _ => None,
    }
}

/// Such as `N (number) and S (place)`.
fn names(tests: &[&JudgedTest]) -> String {
    in_a_row(tests.iter().map(|judged| format!("{} ({})", judged.test, judged.test.subject())).collect())
}

pub fn reliability(standings: &Standings, basis: &Basis) -> Result<Option<Phrase>> {
    if basis.depth == Depth::Quick {
        return Ok(None);
    }
    let evaluation = basis.evaluation()?;
    let best = standings.ranking[0];
    let bands = ConsistencyBands::new(evaluation, basis.depth)?;
    let opening = if matches!(bands, ConsistencyBands::Ready(_)) { "By its reliability curve, " } else { "" };
    Ok(Some(phrase![opening].and(bands.summary(standings, best, &evaluation.profiles()?[best]))))
}
