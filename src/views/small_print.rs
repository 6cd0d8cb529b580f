//! What goes with every result: what was compared, and what the reader must know to trust the numbers.

use itertools::Itertools;

use crate::engine::{Evaluation, Removal};
use crate::support::Result;
use crate::support::text::{counted, from_to, grouped};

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
        missing_times(evaluation),
        assumed_distribution(evaluation),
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
    let mut causes = Vec::new();
    for (model, cases) in evaluation.models.iter().zip(impossible) {
        if cases > 0 {
            causes.push(format!("{} in {}", model.name, counted(cases, "case")));
        }
    }
    if causes.is_empty() {
        return Ok(None);
    }
    Ok(Some(format!("inf: a zero forecast for what happened, by {}. See --floor.", causes.join(", "))))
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
