//! What goes with every result: what was compared, and what the reader must know to trust the numbers.

use itertools::Itertools;

use crate::engine::{Evaluation, Removal, Scores, Selection, TermScores};
use crate::stats::Score;
use crate::study::Quantity;
use crate::support::Result;
use crate::support::text::{counted, from_to, grouped};
use crate::views::page::number;

/// A floor that adds more than this share to a model's expected count gets a warning.
const MUCH: f64 = 0.1;

/// The study and the selection in one line.
pub fn describe(scores: &Scores) -> String {
    let scope = scores.scope();
    let times = scope.issue_times();
    let mut parts = vec![
        scope.study().title(),
        format!("{} score", scope.score().title()),
        from_to(times[0].brief(), times[times.len() - 1].brief()),
        scores.earthquakes().to_string(),
        counted(times.len(), "issue time"),
    ];
    parts.extend(scores.evaluation().map(|evaluation| counted(evaluation.units().len(), "cell")));
    parts.push(format!("reference {}", scope.models[scope.reference].name));
    parts.into_iter().chain(scope.selection.filters()).join(" · ")
}

pub fn cautions(scores: &Scores, removal: Option<Removal>) -> Result<Vec<String>> {
    let cautions = match scores {
        Scores::OfCases(evaluation) => vec![
            infinite_scores(evaluation)?,
            fill_values(evaluation),
            missing_times(evaluation),
            undeclared_probabilities(evaluation).or_else(|| assumed_distribution(evaluation)),
            fairness(evaluation),
            heavy_floor(evaluation)?,
        ],
        Scores::OfEarthquakes(terms) => {
            vec![unshared_earthquakes(terms), unused_terms(terms), chosen_earthquakes(terms)]
        }
    };
    Ok(cautions.into_iter().flatten().chain(removal.map(what_went)).collect())
}

fn unshared_earthquakes(terms: &TermScores) -> Option<String> {
    let earthquakes = counted(terms.unshared, "earthquake");
    (terms.unshared > 0).then(|| format!("{earthquakes} left out, for which a selected model has no log-likelihood."))
}

fn unused_terms(terms: &TermScores) -> Option<String> {
    let unused = terms.unused_terms().iter().join(" and ");
    (!unused.is_empty()).then(|| format!("The term for {unused} does not count, as not every selected model has one."))
}

/// To choose cases by their outcome is the forecaster's dilemma (Lerch et al. 2017).
fn chosen_earthquakes(terms: &TermScores) -> Option<String> {
    let selection = terms.scope.selection;
    (selection.bounds.is_some() || selection.from_magnitude.is_some()).then(|| {
        "Terms keep their integral over all places and sizes, so this filter favours a model that expects too much there."
            .into()
    })
}

fn undeclared_probabilities(evaluation: &Evaluation) -> Option<String> {
    let score = evaluation.score();
    let takes_chances_from_counts =
        matches!(score, Score::Brier | Score::Binary) && evaluation.study().quantity == Quantity::ExpectedCounts;
    (takes_chances_from_counts && evaluation.could_be_probabilities()).then(|| {
        format!(
            "The {} score assumes Poisson counts and applies 1 - exp(-x). If these are probabilities, give --probabilities.",
            score.title()
        )
    })
}

/// For the CSEP tests, which would count an earthquake once for each window that holds it.
pub fn only_disjoint_windows(evaluation: &Evaluation) -> Option<String> {
    let tested = grouped(evaluation.disjoint_count());
    let all = counted(evaluation.time_count(), "window");
    (evaluation.overlap() > 0).then(|| format!("Of the {all}, only the {tested} that do not overlap are tested."))
}

fn what_went(removal: Removal) -> String {
    let sequences = counted(removal.sequences, "sequence");
    let cases = removal.cases.map_or(String::new(), |cases| format!("{} and ", counted(cases, "case")));
    format!("Left out with {sequences}: {cases}{}.", removal.earthquakes)
}

fn infinite_scores(evaluation: &Evaluation) -> Result<Option<String>> {
    let impossible = evaluation.impossible_cases(evaluation.score())?;
    let mut of_grids = Vec::new();
    let mut of_catalogs = Vec::new();
    for (model, cases) in impossible.into_iter().enumerate().filter(|&(_, cases)| cases > 0) {
        let name = &evaluation.models[model].name;
        let unreached = evaluation.earthquakes_at_zero(model);
        if !evaluation.rests_on_catalogs(model) {
            of_grids.push(format!("{name} in {}", counted(cases, "case")));
        } else if unreached.count > 0 {
            of_catalogs.push(format!("no catalog of {name} reached {unreached}"));
        } else {
            of_catalogs.push(format!("no catalog of {name} had the observed count in {}", counted(cases, "case")));
        }
    }
    let mut sentences = Vec::new();
    if !of_grids.is_empty() {
        let remedy =
            if evaluation.study().quantity == Quantity::Probabilities { "Try --score brier" } else { "See --floor" };
        sentences.push(format!("inf: a zero forecast for what happened, by {}. {remedy}.", of_grids.join(", ")));
    }
    if !of_catalogs.is_empty() {
        sentences.push(format!("inf: {}. Use --score brier, rps or quadratic, with --fair.", of_catalogs.join("; ")));
    }
    Ok((!sentences.is_empty()).then(|| sentences.join(" ")))
}

fn fill_values(evaluation: &Evaluation) -> Option<String> {
    let models = evaluation.models.iter().enumerate();
    let found =
        models.filter_map(|(at, model)| Some(format!("{} of {}", evaluation.fill_value(at)?, model.name))).join(", ");
    (!found.is_empty()).then(|| format!("A forecast looks like a fill value, and is scored as a count: {found}."))
}

fn fairness(evaluation: &Evaluation) -> Option<String> {
    let score = evaluation.score();
    if !evaluation.selection.fair {
        return None;
    }
    let corrected = (0..evaluation.models.len()).filter(|&model| evaluation.has_catalogs(model));
    let names = corrected.map(|model| &evaluation.models[model].name).join(", ");
    Some(if names.is_empty() {
        "--fair changes nothing, as no selected model consists of synthetic catalogs.".into()
    } else if score.fair_formula().is_none() {
        format!("The {} score has no fair form; --fair corrects quadratic, brier and rps.", score.title())
    } else {
        format!("Fair scores: corrected for the number of catalogs of {names}.")
    })
}

/// A floor is meant to reach a few empty cases, and can change a whole forecast.
fn heavy_floor(evaluation: &Evaluation) -> Result<Option<String>> {
    let Some(floor) = evaluation.selection.floor else { return Ok(None) };
    let floored = evaluation.total_expected();
    let most_added = floor * (evaluation.study().grid.len() * evaluation.time_count()) as f64;
    if floored.iter().all(|&expected| expected > (1.0 + MUCH) * most_added / MUCH) {
        return Ok(None);
    }
    let selection = Selection { floor: None, ..evaluation.selection.clone() };
    let plain = evaluation.engine.evaluate(&selection, evaluation.cancel)?.total_expected();
    let mut changes = Vec::new();
    for (model, before, after) in itertools::izip!(&evaluation.models, plain, floored) {
        if after > (1.0 + MUCH) * before {
            let [before, after] = [before, after].map(|expected| number::significant(expected, 3));
            changes.push(format!("of {} from {before} to {after}", model.name));
        }
    }
    Ok((!changes.is_empty()).then(|| format!("The floor raises the expected count {}.", changes.join(", and "))))
}

fn missing_times(evaluation: &Evaluation) -> Option<String> {
    if evaluation.missing_times() == 0 {
        return None;
    }
    let times = counted(evaluation.missing_times(), "issue time");
    Some(format!("{times} left out, for which a selected model has no forecast."))
}

fn assumed_distribution(evaluation: &Evaluation) -> Option<String> {
    let score = evaluation.score();
    if !score.applied_to(evaluation.study().quantity).needs_distribution() {
        return None;
    }
    let models = &evaluation.models;
    let empirical = (0..models.len()).filter(|&model| evaluation.is_empirical(model));
    let names = empirical.map(|model| models[model].name.as_str()).collect_vec();
    Some(if names.is_empty() {
        format!("The {} score assumes Poisson counts around each forecast.", score.title())
    } else if names.len() == models.len() {
        "Scored by the distribution of the synthetic catalogs.".into()
    } else {
        format!("{} scored by synthetic catalogs; the others assume Poisson counts.", names.join(", "))
    })
}
