//! Maps of score differences (the paper's Figure C1), of forecasts (Figure 2) and of earthquakes (Figure 1).

mod places;

use std::sync::Arc;

use clap::ValueEnum;
use itertools::Itertools;
use polars::prelude::{DataFrame, PolarsResult};

use super::content::{Basis, Content, Descriptor};
use super::frame::{Frame, ModelRow};
use super::guide;
use super::overlap::separate_earthquakes;
use super::page::{Figure, Map, Page, Phrase, QuakeMarks, Ramp, Variants, Viewpoint, number, phrase};
use super::quake_marks::{only_large, quake_marks};
use super::standings::Standings;
use super::topic::Topic;
use crate::engine::Occurrence;
use crate::study::{Cell, Extent, Grid, LonLat};
use crate::support::Result;
use crate::support::text::counted;

pub const DESCRIPTOR: Descriptor = Descriptor {
    title: "Map",
    topic: Topic::Where,
    guide: &guide::MAP,
    variants: Variants::of::<MapVariant>,
    shows_a_pair,
    has_slow_part: false,
    compute,
};

#[derive(Debug, Clone, Copy, ValueEnum)]
enum MapVariant {
    Difference,
    AllDifferences,
    Forecast,
    AllForecasts,
    Observed,
}

/// What colours the cells.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum MapQuantity {
    Difference,
    Forecast,
    Observed,
}

impl MapVariant {
    fn quantity(self) -> MapQuantity {
        match self {
            Self::Difference | Self::AllDifferences => MapQuantity::Difference,
            Self::Forecast | Self::AllForecasts => MapQuantity::Forecast,
            Self::Observed => MapQuantity::Observed,
        }
    }
}

fn shows_a_pair(viewpoint: &Viewpoint) -> bool {
    viewpoint.variant.get::<MapVariant>().quantity() == MapQuantity::Difference
}

struct MapView {
    standings: Arc<Standings>,
    units: Grid,
    observed: Arc<[f64]>,
    /// In each unit, where windows overlap and a catalog tells them.
    earthquakes: Option<Vec<usize>>,
    quakes: QuakeMarks,
    /// For each model and unit.
    expected: Vec<Arc<[f64]>>,
    differences: Vec<Arc<[f64]>>,
}

fn compute(basis: &Basis) -> Result<Box<dyn Content>> {
    let standings = basis.standings()?;
    let evaluation = basis.evaluation()?;
    let sums = evaluation.cell_sums(standings.score)?;
    let times = standings.times.len() as f64;
    let mut differences = Vec::new();
    for model in standings.each() {
        let by_unit = (0..standings.units).map(|unit| standings.excess(model, |m| sums[m].score[unit]) / times);
        differences.push(by_unit.collect());
    }
    let observed = evaluation.observed_by_unit();
    let earthquakes = separate_earthquakes(&standings, evaluation);
    Ok(Box::new(MapView {
        earthquakes: earthquakes.map(|earthquakes| count_by_unit(&earthquakes, standings.units)),
        units: evaluation.units().clone(),
        quakes: quake_marks(evaluation, &observed),
        observed: observed.into(),
        expected: sums.into_iter().map(|sums| sums.expected.into()).collect(),
        differences,
        standings,
    }))
}

fn count_by_unit(earthquakes: &[Occurrence], units: usize) -> Vec<usize> {
    let mut counts = vec![0; units];
    for earthquake in earthquakes {
        counts[earthquake.unit] += 1;
    }
    counts
}

impl Content for MapView {
    fn table(&self) -> PolarsResult<DataFrame> {
        let cells = self.units.cells();
        let mut frame = Frame::new(ModelRow::all(self.standings.each(), self.standings.units))
            .number("lon", |row| cells.map(|cells| cells[row.at].lon))
            .number("lat", |row| cells.map(|cells| cells[row.at].lat))
            .text("model", |row| self.standings.name(row.model))
            .number("expected", |row| self.expected[row.model][row.at])
            .number("observed", |row| self.observed[row.at])
            .number("score_diff", |row| self.differences[row.model][row.at]);
        if let Grid::Labels(labels) = &self.units {
            frame = frame.text("cell", |row| labels[row.at].as_str());
        }
        frame.finish()
    }

    fn page(&self, viewpoint: &Viewpoint) -> Page {
        match self.units.cells() {
            Some(cells) => self.page_of_maps(cells, viewpoint),
            None => self.page_of_places(viewpoint),
        }
    }
}

/// Which maps a page holds.
struct Atlas {
    quantity: MapQuantity,
    /// There is a map for each.
    models: Vec<usize>,
    front: usize,
}

impl MapView {
    fn page_of_maps(&self, cells: &[Cell], viewpoint: &Viewpoint) -> Page {
        let atlas = self.atlas(viewpoint);
        let unit = match viewpoint.place {
            Some(place) => cells.iter().position(|cell| cell.holds(place.lon, place.lat)),
            None => furthest_from_zero(self.values(atlas.quantity, atlas.front)),
        };
        let place = viewpoint.place.or(unit.map(|unit| cells[unit].centre()));
        let cursor = if viewpoint.compact { None } else { place };
        let readout = match unit {
            Some(unit) => self.read(&cells[unit], unit, atlas.front),
            None => self.read_nothing(),
        };
        Page {
            title: self.title(&atlas),
            caption: self.caption(atlas.quantity),
            figure: self.maps(&atlas, cells, cursor),
            readout,
            ..Page::default()
        }
    }

    fn atlas(&self, viewpoint: &Viewpoint) -> Atlas {
        let standings = &self.standings;
        let mut variant: MapVariant = viewpoint.variant.get();
        // One model differs from nothing, so its forecast is shown.
        if standings.models.len() == 1 && variant.quantity() == MapQuantity::Difference {
            variant = MapVariant::Forecast;
        }
        let front = match variant.quantity() {
            MapQuantity::Difference => standings.rival(viewpoint),
            MapQuantity::Forecast | MapQuantity::Observed => standings.focus(viewpoint),
        };
        let models = match variant {
            MapVariant::AllDifferences => standings.rivals(),
            MapVariant::AllForecasts => standings.each().collect(),
            MapVariant::Difference | MapVariant::Forecast | MapVariant::Observed => vec![front],
        };
        Atlas { quantity: variant.quantity(), models, front }
    }

    fn values(&self, quantity: MapQuantity, model: usize) -> &Arc<[f64]> {
        match quantity {
            MapQuantity::Difference => &self.differences[model],
            MapQuantity::Forecast => &self.expected[model],
            MapQuantity::Observed => &self.observed,
        }
    }

    fn name(&self, quantity: MapQuantity, model: usize) -> Phrase {
        match quantity {
            MapQuantity::Difference => self.standings.minus_reference(model),
            MapQuantity::Forecast => phrase![&self.standings.models[model]],
            MapQuantity::Observed => phrase!["observed"],
        }
    }

    fn title(&self, atlas: &Atlas) -> Phrase {
        if atlas.models.len() > 1 {
            phrase!["Maps"]
        } else {
            phrase!["Map: "].and(self.name(atlas.quantity, atlas.front))
        }
    }

    fn caption(&self, quantity: MapQuantity) -> Phrase {
        match quantity {
            MapQuantity::Difference => {
                phrase!["Above 0 (blue): ", self.standings.reference_model(), " is better. Below 0 (red): worse."]
            }
            MapQuantity::Forecast => phrase!["Earthquakes expected in each cell, summed over the selected windows."],
            MapQuantity::Observed => phrase!["Earthquakes in each cell, counted once for each window that holds them."],
        }
    }

    /// One ramp for all the maps, so that their colours can be compared.
    fn ramp(&self, atlas: &Atlas) -> Ramp {
        let values = atlas.models.iter().flat_map(|&model| self.values(atlas.quantity, model).iter().copied());
        match atlas.quantity {
            MapQuantity::Difference => Ramp::diverging(values),
            MapQuantity::Forecast => Ramp::rising(values),
            MapQuantity::Observed => Ramp::counts(),
        }
    }

    fn maps(&self, atlas: &Atlas, cells: &[Cell], cursor: Option<LonLat>) -> Figure {
        let extent = Extent::of(cells);
        let cells: Arc<[Cell]> = cells.into();
        let ramp = self.ramp(atlas);
        let quakes =
            if atlas.quantity == MapQuantity::Observed { only_large(&self.quakes) } else { self.quakes.clone() };
        let mut tiles = Vec::new();
        for &model in &atlas.models {
            tiles.push(Figure::Map(Box::new(Map {
                title: if atlas.models.len() > 1 { self.name(atlas.quantity, model) } else { phrase![] },
                cells: cells.clone(),
                extent,
                values: self.values(atlas.quantity, model).clone(),
                quakes: quakes.clone(),
                ramp: ramp.clone(),
                cursor,
            })));
        }
        Figure::Tiles { tiles, front: atlas.models.iter().position(|&model| model == atlas.front).unwrap_or(0) }
    }

    fn read(&self, cell: &Cell, unit: usize, model: usize) -> Vec<Phrase> {
        let lon = (cell.lon * 1e4).round() / 1e4;
        let lat = (cell.lat * 1e4).round() / 1e4;
        let difference = number::signed(self.differences[model][unit], 4);
        let observed = number::count(self.observed[unit]);
        let models = [model, self.standings.reference].into_iter().dedup();
        let expected = self.standings.values(models, |m| number::significant(self.expected[m][unit], 3));
        let place = format!("{lon}, {lat}: diff {difference}");
        let sums = phrase![format!("observed {observed}; expected ")].and(expected);
        if !self.standings.has_overlap() {
            return vec![phrase![place, "; "].and(sums)];
        }
        let earthquakes = self.earthquakes.as_ref().map(|counts| format!("; {}", counted(counts[unit], "earthquake")));
        vec![phrase![place, earthquakes.unwrap_or_default()], phrase!["Over overlapping windows: "].and(sums)]
    }

    /// With as many lines as a cell's read-out, so that the map keeps its size.
    fn read_nothing(&self) -> Vec<Phrase> {
        let mut lines = vec![phrase!["No cell under the cursor."]];
        lines.extend(self.standings.has_overlap().then(|| phrase![" "]));
        lines
    }
}

fn furthest_from_zero(values: &[f64]) -> Option<usize> {
    values.iter().copied().map(number::size).position_max_by(f64::total_cmp)
}
