//! What was read: inputs, models, grid, period, thresholds, and the fate of the catalog's events.

use itertools::Itertools;
use polars::prelude::{DataFrame, PolarsResult};

use super::Content;
use super::frame::Frame;
use super::page::{
    Axis, Chart, Figure, Ink, InkedText, Page, Scale, Shape, TextTable, Track, Viewpoint, number, phrase,
};
use crate::study::{Extent, Forecast, Grid, Model, Study, tidy};
use crate::support::text::{counted, grouped};

pub struct Info {
    facts: Vec<(&'static str, String)>,
    /// Counted earthquakes by fifths of a magnitude.
    magnitudes: Vec<(i64, usize)>,
}

impl Info {
    pub fn new(study: &Study) -> Self {
        let fifths = study.quakes.iter().flatten().map(|quake| tidy(quake.magnitude * 5.0).floor() as i64);
        Self { facts: facts(study), magnitudes: fifths.counts().into_iter().sorted().collect() }
    }

    fn magnitude_chart(&self) -> Chart {
        let bar = |&(fifth, count): &(i64, usize)| ([0.1, 0.9].map(|side| (fifth as f64 + side) / 5.0), count as f64);
        let bars = self.magnitudes.iter().map(bar).collect_vec();
        let mut chart = Chart::new(
            phrase!["Counted earthquakes by magnitude"],
            Axis::spanning("magnitude", Scale::Linear, bars.iter().flat_map(|bar| bar.0)).padded(0.03),
            Axis::spanning("earthquakes", Scale::Log, bars.iter().map(|bar| bar.1).chain([0.6])),
        );
        chart.draw(Ink::Accent, Shape::Bars(bars));
        chart
    }
}

/// Each item with its value.
pub fn facts(study: &Study) -> Vec<(&'static str, String)> {
    let (read, windows) = (&study.provenance, &study.windows);
    let mut facts = vec![("study", study.title())];
    facts.extend(read.warnings.iter().map(|warning| ("warning", warning.clone())));
    facts.extend(read.sources.iter().map(|(path, format)| ("input", format!("{path}: {format}"))));
    facts.extend(study.models.iter().map(|model| ("model", describe_model(model, study))));
    let (first, last) = (windows.starts[0].brief(), windows.starts[windows.len() - 1].brief());
    let horizon = windows.horizon().map_or("varies from window to window".into(), |horizon| horizon.to_string());
    let cases = study.outcomes.cases();
    let total = number::count(cases.iter().fold(0.0, |sum, case| sum + case.observed));
    facts.extend([
        ("grid", describe_grid(&study.grid)),
        ("period", format!("{}, {first} to {last}", counted(windows.len(), "issue time"))),
        ("horizon", format!("{horizon}{}", if windows.assumed { " (assumed; set it with --horizon)" } else { "" })),
        ("magnitudes", read.min_magnitude.map_or("not stated".into(), |least| format!("{least} and above"))),
        ("depths", read.max_depth.map_or("no limit stated".into(), |limit| format!("down to {limit} km"))),
        (
            "outcomes",
            format!("{total} in {} of {}", grouped(cases.len()), counted(windows.len() * study.grid.len(), "case")),
        ),
    ]);
    if let Some(events) = read.events {
        facts.extend([
            ("events counted", grouped(events.counted)),
            ("outside the region", grouped(events.outside_region)),
            ("outside the period", grouped(events.outside_period)),
            ("too small", grouped(events.below_magnitude)),
            ("too deep", grouped(events.too_deep)),
        ]);
    }
    facts.extend(read.notes.iter().map(|note| ("note", note.clone())));
    facts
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
    format!("{}: {coverage}, {kind}", model.name)
}

fn describe_grid(grid: &Grid) -> String {
    match grid {
        Grid::Single => "none: one time series".into(),
        Grid::Labels(labels) => format!("{} without positions", counted(labels.len(), "named place")),
        Grid::Cells(cells) => {
            let [width, height] =
                [cells[0].east - cells[0].west, cells[0].north - cells[0].south].map(|side| (side * 1e6).round() / 1e6);
            let size = if grid.is_regular() { format!("{width} x {height} degrees") } else { "several sizes".into() };
            format!("{} of {size}; {}", counted(cells.len(), "cell"), Extent::of(cells))
        }
    }
}

impl Content for Info {
    fn table(&self) -> PolarsResult<DataFrame> {
        Frame::new(&self.facts).text("item", |fact| fact.0).text("value", |fact| fact.1.as_str()).finish()
    }

    fn page(&self, viewpoint: &Viewpoint) -> Page {
        let row = |(item, value): &(&str, String)| {
            vec![
                InkedText::new(item, if *item == "warning" { Ink::Warning } else { Ink::Plain }),
                value.as_str().into(),
            ]
        };
        let rows = Track::new(viewpoint.row, 0, self.facts.len());
        let sheet = TextTable {
            text_columns: 2,
            row: Some(rows.at),
            ..TextTable::new(["Item", "Value"], self.facts.iter().map(row).collect())
        };
        let chart = (!self.magnitudes.is_empty()).then(|| self.magnitude_chart().into());
        Page {
            title: phrase!["Data"],
            caption: phrase!["What was read, before any filter. An event is left out for its first reason."],
            figure: Figure::Stack([Figure::TextTable(sheet)].into_iter().chain(chart).collect()),
            readout: vec![phrase![format!("{}: {}", self.facts[rows.at].0, self.facts[rows.at].1)]],
            rows,
            ..Page::default()
        }
    }
}
