//! Maps of score differences (the paper's Figure C1), of forecasts (Figure 2) and of earthquakes (Figure 1).

use std::sync::Arc;

use itertools::Itertools;
use polars::prelude::{DataFrame, PolarsResult};

use super::frame::Frame;
use super::page::{Figure, InkedText, Map, Page, Phrase, Ramp, TextTable, Track, Viewpoint, number, phrase};
use super::{Content, Standings};
use crate::engine::Evaluation;
use crate::study::{Cell, Extent, Grid};
use crate::support::Result;

pub const MODES: [&str; 5] = ["difference", "all-differences", "forecast", "all-forecasts", "observed"];

/// Places without positions are listed, the most decisive first.
const LISTED: usize = 1000;

pub struct Maps {
    standings: Arc<Standings>,
    units: Grid,
    observed: Arc<[f64]>,
    /// For each model and unit.
    expected: Vec<Arc<[f64]>>,
    differences: Vec<Arc<[f64]>>,
}

impl Maps {
    pub fn new(standings: Arc<Standings>, evaluation: &Evaluation) -> Result<Self> {
        let (sums, times) = (evaluation.cell_sums(standings.score)?, standings.times.len() as f64);
        let differences = |model: usize| {
            (0..standings.units).map(|unit| standings.excess(model, |m| sums[m].score[unit]) / times).collect()
        };
        Ok(Self {
            units: evaluation.units().clone(),
            observed: evaluation.observed_by_unit().into(),
            differences: standings.each().map(differences).collect(),
            expected: sums.into_iter().map(|sums| sums.expected.into()).collect(),
            standings,
        })
    }

    fn label(&self, unit: usize) -> Option<&str> {
        if let Grid::Labels(labels) = &self.units { Some(&labels[unit]) } else { None }
    }

    fn against(&self, model: usize) -> Phrase {
        phrase![&self.standings.models[model], " - ", &self.standings.models[self.standings.reference]]
    }

    fn read(&self, cells: &[Cell], unit: usize, model: usize) -> Phrase {
        let (standings, cell) = (&self.standings, &cells[unit]);
        let observed = number::count(self.observed[unit]);
        let expected = standings.values([model, standings.reference].into_iter().dedup(), |m| {
            number::significant(self.expected[m][unit], 3)
        });
        let [lon, lat] = [cell.lon, cell.lat].map(|degrees| (degrees * 1e4).round() / 1e4);
        phrase![format!(
            "{lon}, {lat}: diff {}; observed {observed}; expected ",
            number::signed(self.differences[model][unit], 4)
        )]
        .and(expected)
    }

    fn list(&self, viewpoint: &Viewpoint) -> Page {
        let (standings, model) = (&self.standings, self.standings.rival(viewpoint));
        let size = |unit: usize| self.differences[model][unit].abs();
        let order = (0..standings.units).k_smallest_by(LISTED, |&a, &b| size(b).total_cmp(&size(a)));
        let row = |unit: usize| -> Vec<InkedText> {
            let counts = [self.observed[unit], self.expected[model][unit], self.expected[standings.reference][unit]]
                .map(number::count);
            let texts =
                [self.label(unit).unwrap_or("everywhere").into(), number::signed(self.differences[model][unit], 4)];
            texts.into_iter().chain(counts).map(InkedText::from).collect()
        };
        let names = [model, standings.reference].map(|m| InkedText::from(&standings.models[m]));
        let sheet = TextTable::new(
            ["Place", "Diff", "Observed"].map(InkedText::from).into_iter().chain(names),
            order.map(row).collect(),
        );
        let rows = Track::new(viewpoint.row, 0, sheet.rows.len());
        Page {
            title: phrase!["Places: "].and(self.against(model)),
            caption: phrase!["The input has no positions to map. A positive difference favours the reference."],
            figure: Figure::TextTable(TextTable { row: Some(rows.at), ..sheet }),
            rows,
            ..Page::default()
        }
    }
}

impl Content for Maps {
    fn table(&self) -> PolarsResult<DataFrame> {
        let cell = |unit: usize| self.units.cells().map(|cells| cells[unit]);
        let frame = Frame::new(itertools::iproduct!(self.standings.each(), 0..self.standings.units))
            .number("lon", |(_, unit)| cell(unit).map(|cell| cell.lon))
            .number("lat", |(_, unit)| cell(unit).map(|cell| cell.lat))
            .text("model", |(m, _)| self.standings.name(m))
            .number("expected", |(m, unit)| self.expected[m][unit])
            .number("observed", |(_, unit)| self.observed[unit])
            .number("score_diff", |(m, unit)| self.differences[m][unit]);
        if let Grid::Labels(_) = self.units { frame.text("cell", |(_, unit)| self.label(unit)) } else { frame }.finish()
    }

    fn page(&self, viewpoint: &Viewpoint) -> Page {
        let Some(cells) = self.units.cells() else { return self.list(viewpoint) };
        let standings = &self.standings;
        // One model differs from nothing, so its forecast is shown.
        let mode = if standings.models.len() == 1 && viewpoint.mode < 2 { "forecast" } else { MODES[viewpoint.mode] };
        let is_difference = mode.contains("difference");
        let focus = if is_difference { standings.rival(viewpoint) } else { standings.focus(viewpoint) };
        let shown = match mode {
            "all-differences" => standings.rivals(),
            "all-forecasts" => standings.each().collect(),
            _ => vec![focus],
        };
        let layer = |model: usize| match mode {
            "observed" => (phrase!["observed"], &self.observed),
            _ if is_difference => (self.against(model), &self.differences[model]),
            _ => (phrase![&standings.models[model]], &self.expected[model]),
        };
        let values = shown.iter().flat_map(|&model| layer(model).1.iter().copied());
        let reference = &standings.models[standings.reference];
        let (ramp, caption) = match mode {
            "observed" => {
                (Ramp::counts(), phrase!["Earthquakes in each cell, counted once for each window that holds them."])
            }
            _ if is_difference => {
                (Ramp::diverging(values), phrase!["Above 0 (blue): ", reference, " is better. Below 0: worse."])
            }
            _ => {
                (Ramp::rising(values), phrase!["Earthquakes expected in each cell, summed over the selected windows."])
            }
        };

        let unit = match viewpoint.place {
            Some((lon, lat)) => cells.iter().position(|cell| cell.holds(lon, lat)),
            None => layer(focus).1.iter().map(|value| value.abs().max(0.0)).position_max_by(f64::total_cmp),
        };
        let cursor =
            viewpoint.place.or(unit.map(|unit| (cells[unit].lon, cells[unit].lat))).filter(|_| !viewpoint.compact);
        let (shared, extent): (Arc<[Cell]>, Extent) = (cells.into(), Extent::of(cells));
        let map = |&model: &usize| {
            let (title, values) = layer(model);
            let title = if shown.len() > 1 { title } else { phrase![] };
            let observed = if mode == "observed" { Arc::default() } else { self.observed.clone() };
            let (cells, values) = (shared.clone(), values.clone());
            Figure::Map(Box::new(Map { title, cells, extent, values, observed, ramp: ramp.clone(), cursor }))
        };
        Page {
            title: if shown.len() > 1 { phrase!["Maps"] } else { phrase!["Map: "].and(layer(focus).0) },
            caption,
            figure: Figure::Tiles(
                shown.iter().map(map).collect(),
                shown.iter().position(|&model| model == focus).unwrap_or(0),
            ),
            readout: vec![
                unit.map_or_else(|| phrase!["No cell under the cursor."], |unit| self.read(cells, unit, focus)),
            ],
            ..Page::default()
        }
    }
}
