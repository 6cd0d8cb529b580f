//! The expected against the observed frequency-magnitude distribution.

use std::sync::Arc;

use clap::ValueEnum;
use itertools::Itertools;
use polars::prelude::{DataFrame, PolarsResult};

use crate::engine::{MagnitudeCounts, Occurrence};
use crate::stats::Undefined;
use crate::support::Result;
use crate::support::text::counted;
use crate::views::figures::curves::compare_curves;
use crate::views::framework::content::{Basis, Content, Descriptor, Needs, warnings};
use crate::views::framework::frame::{Frame, ModelRow};
use crate::views::framework::guide::{self, Guide};
use crate::views::framework::standings::Standings;
use crate::views::framework::topic::Topic;
use crate::views::page::{
    Axis, Chart, ChartShape, Figure, Ink, Page, Phrase, Point, Scale, Track, Variants, Viewpoint, number, phrase,
};

pub const DESCRIPTOR: Descriptor = Descriptor {
    title: "Magnitudes",
    topic: Topic::Calibration,
    needs: Needs::Counts,
    guide: &GUIDE,
    variants: Variants::of::<MagnitudesVariant>,
    shows_a_pair: |_| true,
    has_slow_part: false,
    compute,
};

const GUIDE: Guide = Guide {
    reading: "The lines are the expected numbers of earthquakes by magnitude, and the dots the observed ones. A line \
        that runs parallel to the dots has the right b-value and the wrong total. The largest magnitudes rest on \
        very few earthquakes.",
    terms: &[guide::OVERLAP],
};

/// The axis ends this far below the smallest observed count, since bins for magnitude 9 expect next to nothing.
const LEAST_SHOWN: f64 = 0.01;

#[derive(Debug, Clone, Copy, ValueEnum)]
enum MagnitudesVariant {
    Cumulative,
    ByBin,
}

impl MagnitudesVariant {
    fn shown(self, counts: &[f64]) -> Vec<f64> {
        match self {
            Self::Cumulative => (0..counts.len()).map(|bin| counts[bin..].iter().sum()).collect(),
            Self::ByBin => counts.to_vec(),
        }
    }

    fn label(self) -> &'static str {
        match self {
            Self::Cumulative => "earthquakes at least this large",
            Self::ByBin => "in each bin",
        }
    }
}

struct MagnitudesView {
    standings: Arc<Standings>,
    /// For each model.
    counts: Vec<Result<MagnitudeCounts, Undefined>>,
    /// Where windows overlap, each earthquake once.
    earthquakes: Option<Vec<Occurrence>>,
}

fn compute(basis: &Basis) -> Result<Box<dyn Content>> {
    let standings = basis.standings()?;
    let evaluation = basis.evaluation()?;
    let earthquakes = (standings.has_overlap() && basis.study.quakes.is_some()).then(|| evaluation.occurrences());
    Ok(Box::new(MagnitudesView { standings, counts: evaluation.magnitude_counts()?, earthquakes }))
}

impl Content for MagnitudesView {
    fn table(&self) -> PolarsResult<DataFrame> {
        let mut rows = Vec::new();
        for model in self.standings.each() {
            rows.extend(ModelRow::all(model..model + 1, self.of(model).map_or(0, |counts| counts.bins.len())));
        }
        Frame::new(rows)
            .text("model", |row| self.standings.name(row.model))
            .number("magnitude", |row| Some(self.of(row.model)?.bins.edges()[row.at]))
            .number("expected", |row| Some(self.of(row.model)?.expected[row.at]))
            .number("observed", |row| Some(self.of(row.model)?.observed.as_ref()?[row.at]))
            .finish()
    }

    fn caveats(&self) -> Vec<String> {
        let mut caveats = Vec::new();
        let without = self.standings.each().filter(|&model| self.of(model).is_none());
        let names = without.map(|model| self.standings.name(model)).join(", ");
        if !names.is_empty() {
            caveats.push(format!("These models have no magnitude bins: {names}."));
        }
        if self.counts.iter().flatten().any(|counts| counts.observed.is_none()) {
            caveats.push("The outcomes have no magnitudes that fit the bins; --catalog gives them.".into());
        }
        caveats
    }

    fn page(&self, viewpoint: &Viewpoint) -> Page {
        let standings = &self.standings;
        let variant: MagnitudesVariant = viewpoint.variant.get();
        let page = Page {
            title: phrase![format!("Magnitudes of {}", standings.describe_outcomes())],
            caption: phrase!["Expected (lines) and observed (dots), over all windows. Closer is better."],
            remarks: warnings(self.caveats()),
            ..Page::default()
        };
        let focus = standings.rival(viewpoint);
        let Some(front) = self.of(focus).or_else(|| self.counts.iter().flatten().next()) else { return page };
        let columns = Track::new(viewpoint.column, 0, front.bins.len());
        let figure = self.figure(front, columns.at, viewpoint);
        Page { figure, readout: vec![self.read(front, columns.at, variant, focus)], columns, ..page }
    }
}

impl MagnitudesView {
    fn of(&self, model: usize) -> Option<&MagnitudeCounts> {
        self.counts[model].as_ref().ok()
    }

    fn figure(&self, front: &MagnitudeCounts, cursor: usize, viewpoint: &Viewpoint) -> Figure {
        let variant: MagnitudesVariant = viewpoint.variant.get();
        let observed = points(front, front.observed.as_deref().unwrap_or_default(), variant, f64::MIN_POSITIVE);
        let peak = self.counts.iter().flatten().flat_map(|counts| &counts.expected).copied().fold(0.0, f64::max);
        let least = LEAST_SHOWN * peak.min(1.0);
        let mut curves = Vec::new();
        for model in self.standings.each() {
            curves.push(self.of(model).map_or(Vec::new(), |counts| points(counts, &counts.expected, variant, least)));
        }
        let all = curves.iter().flatten().chain(&observed);
        let mut chart = Chart::new(
            phrase![],
            Axis::spanning("magnitude", Scale::Linear, all.clone().map(|point| point.x)).padded(0.02),
            Axis::spanning(variant.label(), Scale::Log, all.map(|point| point.y)),
        );
        chart.draw(Ink::Plain, ChartShape::Dots(observed));
        chart.cursor = Some(front.bins.edges()[cursor]);
        compare_curves(chart, &self.standings, viewpoint, |model| curves[model].clone())
    }

    fn read(&self, front: &MagnitudeCounts, bin: usize, variant: MagnitudesVariant, focus: usize) -> Phrase {
        let magnitude = front.bins.edges()[bin];
        let observed = front.observed.as_ref().map_or(f64::NAN, |counts| variant.shown(counts)[bin]);
        let models =
            self.standings.reading_order(focus).filter(|&model| self.expected_at(model, magnitude, variant).is_some());
        let expected = self.standings.values(models, |model| {
            number::significant(self.expected_at(model, magnitude, variant).unwrap_or(f64::NAN), 3)
        });
        let earthquakes = match self.earthquakes_by_bin(front) {
            Some(counts) => format!("{}. ", counted(variant.shown(&counts)[bin] as usize, "earthquake")),
            None => String::new(),
        };
        let sums = if self.standings.has_overlap() { "Over overlapping windows: " } else { "" };
        let observed = number::count(observed);
        phrase![format!("M{magnitude}: {earthquakes}{sums}observed {observed}; expected ")].and(expected)
    }

    fn earthquakes_by_bin(&self, counts: &MagnitudeCounts) -> Option<Vec<f64>> {
        let mut by_bin = vec![0.0; counts.bins.len()];
        for earthquake in self.earthquakes.as_ref()? {
            if let Some(bin) = counts.bins.holding(earthquake.magnitude?) {
                by_bin[bin] += 1.0;
            }
        }
        Some(by_bin)
    }

    fn expected_at(&self, model: usize, magnitude: f64, variant: MagnitudesVariant) -> Option<f64> {
        let counts = self.of(model)?;
        Some(variant.shown(&counts.expected)[counts.bins.starting_at(magnitude)?])
    }
}

fn points(counts: &MagnitudeCounts, values: &[f64], variant: MagnitudesVariant, least: f64) -> Vec<Point> {
    let points = counts.bins.edges().iter().zip(variant.shown(values)).map(|(&x, y)| Point::new(x, y));
    points.filter(|point| point.y >= least).collect()
}
