//! Maps of score differences (the paper's Figure C1), of forecasts (Figure 2) and of earthquakes (Figure 1).

pub mod atlas;
pub mod quake_marks;

use std::sync::Arc;

use clap::ValueEnum;
use itertools::Itertools;
use polars::prelude::{DataFrame, PolarsResult};

use self::quake_marks::quake_marks;
use crate::engine::{EarthquakeCount, PlaceSums, Scores};
use crate::kernels::vector;
use crate::study::{Grid, Quantity};
use crate::support::Result;
use crate::support::text::counted;
use crate::views::framework::content::{Basis, Content, Descriptor, Needs, warnings};
use crate::views::framework::frame::{Frame, ModelRow};
use crate::views::framework::guide::{self, Guide};
use crate::views::framework::standings::Standings;
use crate::views::framework::topic::Topic;
use crate::views::page::{InkedText, Page, QuakeMarks, TextTable, Track, Variants, Viewpoint, number, phrase};

pub const DESCRIPTOR: Descriptor = Descriptor {
    title: "Map",
    topic: Topic::Where,
    needs: Needs::Scores,
    guide: &GUIDE,
    variants: Variants::of::<MapVariant>,
    shows_a_pair,
    has_slow_part: false,
    compute,
};

const GUIDE: Guide = Guide {
    reading: "Each cell shows one model's mean score minus the reference's. It is red where the model is better, and \
        blue where the reference is. Cells near zero are faint, and those that decide are solid. Marks show the \
        earthquakes, with the large ones apart.",
    terms: &[guide::SCORE, guide::REFERENCE, guide::OVERLAP],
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
    /// In each unit.
    earthquakes: Vec<EarthquakeCount>,
    quakes: QuakeMarks,
    /// For each model and unit. Log-likelihoods leave the first empty.
    expected: Vec<Arc<[f64]>>,
    differences: Vec<Arc<[f64]>>,
}

fn compute(basis: &Basis) -> Result<Box<dyn Content>> {
    let standings = basis.standings()?;
    let scores = basis.scores()?;
    let (sums, largest_quakes) = rayon::join(|| scores.place_sums(), || scores.largest_quakes());
    let PlaceSums { observed, scores: by_model, expected } = sums?;
    let times = standings.times.len() as f64;
    let mut differences = Vec::new();
    for model in standings.each() {
        let by_unit = (0..standings.units).map(|unit| standings.excess(model, |m| by_model[m][unit]) / times);
        differences.push(by_unit.collect());
    }
    Ok(Box::new(MapView {
        earthquakes: earthquakes_by_unit(scores, &observed),
        units: scores.units().clone(),
        quakes: quake_marks(scores, largest_quakes, &observed),
        observed: observed.into(),
        expected: expected.into_iter().flatten().map(Arc::from).collect(),
        differences,
        standings,
    }))
}

fn earthquakes_by_unit(scores: &Scores, observed: &[f64]) -> Vec<EarthquakeCount> {
    let scope = scores.scope();
    let counts_each_once = scope.overlap() == 0 && scope.study().quantity != Quantity::Probabilities;
    let Some(evaluation) = scores.evaluation().filter(|_| !counts_each_once && scope.study().quakes.is_some()) else {
        return observed.iter().map(|&observed| EarthquakeCount::estimated(observed, scope.coverage())).collect();
    };
    let mut counts = vec![EarthquakeCount { count: 0, is_exact: true }; observed.len()];
    for earthquake in evaluation.occurrences() {
        counts[earthquake.unit].count += 1;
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
            .number("expected", |row| Some(self.expected.get(row.model)?[row.at]))
            .number("observed", |row| self.observed[row.at])
            .number("score_diff", |row| self.differences[row.model][row.at]);
        if let Grid::Labels(labels) = &self.units {
            frame = frame.text("cell", |row| labels[row.at].as_str());
        }
        frame.finish()
    }

    fn caveats(&self) -> Vec<String> {
        let unplaced = self.standings.total_observed() - vector::sum(&self.observed);
        let is_partial = self.standings.quantity == Quantity::Likelihoods && unplaced > 0.0;
        Vec::from_iter(
            is_partial
                .then(|| format!("The map lacks {} without a position.", counted(unplaced as usize, "earthquake"))),
        )
    }

    fn page(&self, viewpoint: &Viewpoint) -> Page {
        match self.units.cells() {
            Some(cells) => Page { remarks: warnings(self.caveats()), ..self.page_of_maps(cells, viewpoint) },
            None => self.page_of_places(viewpoint),
        }
    }
}

/// The most decisive come first.
const LISTED: usize = 1000;

impl MapView {
    pub(super) fn page_of_places(&self, viewpoint: &Viewpoint) -> Page {
        let standings = &self.standings;
        let model = standings.rival(viewpoint);
        let differences = &self.differences[model];
        let listed =
            (0..standings.units).k_smallest_by(LISTED, |&a, &b| differences[b].abs().total_cmp(&differences[a].abs()));
        let header = phrase!["Place", "Diff", "Observed", &standings.models[model], standings.reference_model()];
        let table = TextTable::new(header, listed.map(|unit| self.place_row(unit, model)).collect());
        let rows = Track::new(viewpoint.row, 0, table.rows.len());
        Page {
            title: phrase!["Places: "].and(standings.minus_reference(model)),
            caption: phrase!["The input has no positions to map. A positive difference favours the reference."],
            figure: table.with_cursor_in(rows.at).into(),
            rows,
            ..Page::default()
        }
    }

    fn place_row(&self, unit: usize, model: usize) -> Vec<InkedText> {
        let name = if let Grid::Labels(labels) = &self.units { &labels[unit] } else { "everywhere" };
        let expected =
            |model: usize| self.expected.get(model).map_or(number::UNDEFINED.into(), |own| number::count(own[unit]));
        vec![
            name.into(),
            number::signed(self.differences[model][unit], 4).into(),
            number::count(self.observed[unit]).into(),
            expected(model).into(),
            expected(self.standings.reference).into(),
        ]
    }
}
