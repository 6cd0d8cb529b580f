//! What goes with every result: what was compared, and what the reader must know to trust the numbers.

use itertools::Itertools;

use crate::engine::{Evaluation, Removal, Selection};
use crate::support::Result;
use crate::support::text::{counted, from_to, grouped};
use crate::views::page::number;

/// A floor that adds more than this share to a model's expected count gets a warning.
const MUCH: f64 = 0.1;

/// The study and the selection in one line.
pub fn describe(evaluation: &Evaluation) -> String {
    let times = evaluation.issue_times();
    let parts = [
        evaluation.study().title(),
        format!("{} score", evaluation.selection.score.title()),
        from_to(times[0].brief(), times[times.len() - 1].brief()),
        evaluation.earthquakes().to_string(),
        counted(times.len(), "issue time"),
        counted(evaluation.units().len(), "cell"),
        format!("reference {}", evaluation.models[evaluation.reference].name),
    ];
    parts.into_iter().chain(evaluation.selection.filters()).join(" · ")
}

pub fn cautions(evaluation: &Evaluation, removal: Option<Removal>) -> Result<Vec<String>> {
    let cautions = [
        infinite_scores(evaluation)?,
        fill_values(evaluation),
        missing_times(evaluation),
        assumed_distribution(evaluation),
        fairness(evaluation),
        heavy_floor(evaluation)?,
        removal.map(what_went),
    ];
    Ok(cautions.into_iter().flatten().collect())
}

/// For the CSEP tests, which would count an earthquake once for each window that holds it.
pub fn only_disjoint_windows(evaluation: &Evaluation) -> Option<String> {
    let tested = grouped(evaluation.disjoint_count());
    let all = counted(evaluation.time_count(), "window");
    (evaluation.overlap() > 0)
        .then(|| format!("Windows overlap, so only {tested} of the {all} are tested: those that do not."))
}

fn what_went(removal: Removal) -> String {
    let sequences = counted(removal.sequences, "sequence");
    format!("Left out with {sequences}: {} and {}.", counted(removal.cases, "case"), removal.earthquakes)
}

fn infinite_scores(evaluation: &Evaluation) -> Result<Option<String>> {
    let impossible = evaluation.impossible_cases(evaluation.selection.score)?;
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
        sentences.push(format!("inf: a zero forecast for what happened, by {}. See --floor.", of_grids.join(", ")));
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
    let score = evaluation.selection.score;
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
    let score = evaluation.selection.score;
    if !score.needs_distribution() {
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
