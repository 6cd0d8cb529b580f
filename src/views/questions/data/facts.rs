//! What was read, in words: inputs, models, grid, period, thresholds, and the fate of the catalog's events.

use itertools::Itertools;

use crate::engine::EarthquakeCount;
use crate::study::{EventTally, Extent, Forecast, Grid, Model, Provenance, RecognisedInput, Study};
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
    facts.extend([
        Fact::new("grid", describe_grid(&study.grid)),
        Fact::new("period", describe_period(study)),
        Fact::new("horizon", describe_horizon(study)),
        Fact::new("magnitudes", read.min_magnitude.map_or("not stated".into(), |least| format!("{least} and above"))),
        Fact::new("depths", describe_depths(read)),
        Fact::new("outcomes", describe_outcomes(study)),
    ]);
    if let Some(events) = read.events {
        facts.extend(tally_facts(events, read));
    }
    for note in &read.notes {
        facts.push(Fact::new("note", note.clone()));
    }
    facts
}

fn tally_facts(events: EventTally, read: &Provenance) -> Vec<Fact> {
    let mut facts = vec![
        Fact::new("events counted", grouped(events.counted)),
        Fact::new("outside the region", grouped(events.outside_region)),
        Fact::new("outside the period", grouped(events.outside_period)),
        Fact::new("too small", grouped(events.below_magnitude)),
        Fact::new(if read.min_depth.is_some() { "outside the depths" } else { "too deep" }, grouped(events.too_deep)),
    ];
    let rarer = [
        ("too large", events.too_large),
        ("not earthquakes", events.not_earthquakes),
        ("incomplete", events.incomplete),
    ];
    for (item, count) in rarer {
        if count > 0 {
            facts.push(Fact::new(item, grouped(count)));
        }
    }
    facts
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
    let issued = (0..starts.len()).filter(|&time| model.forecast.row(time).is_some()).collect_vec();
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
    let kind = match model.forecast {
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
