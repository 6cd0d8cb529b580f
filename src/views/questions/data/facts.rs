//! What was read, in words: inputs, models, grid, period, thresholds, and the fate of the catalog's events.

use itertools::Itertools;

use crate::engine::EarthquakeCount;
use crate::study::{
    EventTally, Extent, Forecast, Grid, Model, ModelTally, Provenance, Quantity, RecognisedInput, Study, Term,
};
use crate::support::text::{counted, from_to, grouped};
use crate::views::framework::standings::beside_their_sum;
use crate::views::page::number;

pub struct Fact {
    pub item: &'static str,
    pub value: String,
    pub kind: FactKind,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum FactKind {
    Warning,
    Model,
    Other,
}

impl Fact {
    fn new(item: &'static str, value: String) -> Self {
        Self { item, value, kind: FactKind::Other }
    }
}

pub fn facts(study: &Study) -> Vec<Fact> {
    let read = &study.provenance;
    let mut facts = vec![Fact::new("study", study.title())];
    for warning in &read.warnings {
        facts.push(Fact { item: "warning", value: warning.clone(), kind: FactKind::Warning });
    }
    for RecognisedInput { path, format } in &read.sources {
        facts.push(Fact::new("input", format!("{path}: {format}")));
    }
    for model in &study.models {
        facts.push(Fact { item: "model", value: describe_model(model, study), kind: FactKind::Model });
    }
    facts.extend(match study.quantity {
        Quantity::Likelihoods => facts_of_earthquakes(study),
        Quantity::ExpectedCounts | Quantity::Probabilities => facts_of_cases(study),
    });
    facts.extend(read.notes.iter().map(|note| Fact::new("note", note.clone())));
    facts
}

fn facts_of_earthquakes(study: &Study) -> Vec<Fact> {
    let map =
        if study.grid.cells().is_some() { describe_grid(&study.grid) } else { "none: no file has positions".into() };
    vec![
        Fact::new("earthquakes", grouped(study.quakes.as_ref().map_or(0, Vec::len))),
        Fact::new("period", describe_period(study)),
        Fact::new("horizon", describe_horizon(study)),
        Fact::new("map", map),
    ]
}

fn facts_of_cases(study: &Study) -> Vec<Fact> {
    let read = &study.provenance;
    let mut facts = Vec::from([
        Fact::new("grid", describe_grid(&study.grid)),
        Fact::new("period", describe_period(study)),
        Fact::new("horizon", describe_horizon(study)),
        Fact::new("magnitudes", read.min_magnitude.map_or("not stated".into(), |least| format!("{least} and above"))),
        Fact::new("depths", describe_depths(read)),
        Fact::new("outcomes", describe_outcomes(study)),
    ]);
    if let Some(events) = read.events {
        facts.push(Fact::new("events counted", grouped(events.counted)));
        let reasons = reasons(events, study).filter(|reason| reason.is_usual || reason.events > 0);
        facts.extend(reasons.map(|reason| Fact::new(reason.name, grouped(reason.events))));
    }
    facts.extend(read.simulated_events.iter().map(|tally| Fact::new("simulated events", describe_tally(tally, study))));
    facts
}

/// Why some events were left out.
struct Reason {
    name: &'static str,
    events: usize,
    /// It is listed for a catalog even if no event has it.
    is_usual: bool,
}

fn reasons(tally: EventTally, study: &Study) -> impl Iterator<Item = Reason> {
    let usual = |name, events| Reason { name, events, is_usual: true };
    let rare = |name, events| Reason { name, events, is_usual: false };
    // A converted file does not tell the events between its windows from those before and after.
    let is_mixed = study.windows.has_gaps() && tally.between_windows == 0 && tally.outside_period > 0;
    let outside_period = if is_mixed { "in no window" } else { "outside the period" };
    let outside_depths = if study.provenance.min_depth.is_some() { "outside the depths" } else { "too deep" };
    [
        usual("outside the region", tally.outside_region),
        usual(outside_period, tally.outside_period - tally.between_windows),
        rare("between windows", tally.between_windows),
        usual("too small", tally.below_magnitude),
        usual(outside_depths, tally.too_deep),
        rare("too large", tally.too_large),
        rare("not earthquakes", tally.not_earthquakes),
        rare("listed again", tally.repeated),
        rare("incomplete", tally.incomplete),
    ]
    .into_iter()
}

fn describe_tally(ModelTally { model, events }: &ModelTally, study: &Study) -> String {
    let left_out = reasons(*events, study).filter(|reason| reason.events > 0);
    let left_out = left_out.map(|reason| format!(", {} {}", grouped(reason.events), reason.name)).join("");
    format!("{model}: {} of {} counted{left_out}", grouped(events.counted), grouped(events.total()))
}

fn describe_depths(read: &Provenance) -> String {
    match (read.min_depth, read.max_depth) {
        (Some(top), Some(bottom)) => format!("{top} to {bottom} km"),
        (Some(top), None) => format!("{top} km and deeper"),
        (None, Some(bottom)) => format!("down to {bottom} km"),
        (None, None) => "no limit stated".into(),
    }
}

fn describe_period(study: &Study) -> String {
    let starts = &study.windows.starts;
    format!("{}, {}", counted(starts.len(), "issue time"), from_to(starts[0].brief(), starts[starts.len() - 1].brief()))
}

fn describe_horizon(study: &Study) -> String {
    let horizon = study.windows.horizon().map_or("varies from window to window".into(), |horizon| horizon.to_string());
    if study.windows.assumed { format!("{horizon} (assumed; set it with --horizon)") } else { horizon }
}

fn describe_outcomes(study: &Study) -> String {
    let positive = study.outcomes.cases();
    let total = positive.iter().fold(0.0, |sum, case| sum + case.observed);
    let windows = &study.windows;
    let overlaps = windows.ends.iter().zip(&windows.starts[1..]).any(|(end, next)| end > next);
    let outcomes = match &study.quakes {
        _ if !overlaps => number::count(total),
        Some(quakes) => beside_their_sum(EarthquakeCount { count: quakes.len(), is_exact: true }, total),
        None => beside_their_sum(EarthquakeCount::in_all_windows(total, windows), total),
    };
    format!("{outcomes} in {} of {}", grouped(positive.len()), counted(windows.len() * study.grid.len(), "case"))
}

fn describe_model(model: &Model, study: &Study) -> String {
    let starts = &study.windows.starts;
    let issued = (0..starts.len()).filter(|&time| model.forecast.covers(time)).collect_vec();
    let coverage = match (issued.first(), issued.last()) {
        _ if issued.len() == starts.len() => "every issue time".into(),
        (Some(&first), Some(&last)) => {
            format!(
                "{} of {} times, {} to {}",
                grouped(issued.len()),
                grouped(starts.len()),
                starts[first].brief(),
                starts[last].brief()
            )
        }
        _ => "no forecast".into(),
    };
    let kind = match &model.forecast {
        Forecast::Likelihoods(own) => {
            let terms = Term::ALL.into_iter().filter(|&term| own.term(term).is_some()).join(", ");
            return format!(
                "{}: {coverage}, log-likelihoods ({terms}) of {}",
                model.name,
                counted(own.scored, "earthquake")
            );
        }
        _ if study.quantity == Quantity::Probabilities => "probabilities",
        _ if model.simulations.is_some() => "synthetic catalogs",
        Forecast::F32(_) => "32-bit",
        Forecast::F64(_) => "64-bit",
    };
    let bins = model.magnitudes.as_ref().map_or("no magnitude bins".into(), ToString::to_string);
    format!("{}: {coverage}, {kind}, {bins}", model.name)
}

fn describe_grid(grid: &Grid) -> String {
    match grid {
        Grid::Single => "none: one time series".into(),
        Grid::Labels(labels) => format!("{} without positions", counted(labels.len(), "named place")),
        Grid::Cells(cells) => {
            let width = ((cells[0].east - cells[0].west) * 1e6).round() / 1e6;
            let height = ((cells[0].north - cells[0].south) * 1e6).round() / 1e6;
            let size = if grid.is_regular() { format!("{width} x {height} degrees") } else { "several sizes".into() };
            format!("{} of {size}; {}", counted(cells.len(), "cell"), Extent::of(cells))
        }
    }
}
