//! CORP reliability curves with consistency bands (the paper's Figures 6 and 7).

use std::sync::Arc;

use clap::ValueEnum;
use itertools::Itertools;
use polars::prelude::{DataFrame, PolarsResult};

use super::bands::{BandKind, ConsistencyBands, Position};
use super::distribution::{BY_CASES, BY_EARTHQUAKES, bar_heights, pooled_shares};
use crate::engine::{Decomposition, Profile};
use crate::stats::Interval;
use crate::stats::isotonic::Group;
use crate::support::Result;
use crate::views::framework::content::{Basis, Content, Descriptor, Needs, undefined};
use crate::views::framework::frame::Frame;
use crate::views::framework::guide::{self, Guide};
use crate::views::framework::standings::Standings;
use crate::views::framework::topic::Topic;
use crate::views::page::{
    Axis, BandSection, Chart, ChartShape, Curve, CurveRole, Figure, Ink, Page, Phrase, Point, Scale, ShareKnot, Track,
    Variants, Viewpoint, number, phrase,
};
use crate::views::questions::why::decomposition::equation;

pub const DESCRIPTOR: Descriptor = Descriptor {
    title: "Reliability",
    topic: Topic::Calibration,
    needs: Needs::Forecasts,
    guide: &GUIDE,
    variants: Variants::of::<ReliabilityVariant>,
    shows_a_pair: |_| false,
    has_slow_part: true,
    compute,
};

const GUIDE: Guide = Guide {
    reading: "The curve is the mean outcome that followed each forecast. On the diagonal a model is calibrated, \
        below it the model forecasts too much, and above it too little. The bars on top show where its forecasts \
        lie, and each title splits its score into three terms.",
    terms: &[guide::BAND, guide::MCB, guide::DSC, guide::UNC, guide::CASE],
};

const CURSOR_STOPS: usize = 60;

/// The scale of both axes, and last the paper's figure, whose band takes no account of overlap.
#[derive(Debug, Clone, Copy, ValueEnum)]
enum ReliabilityVariant {
    Earthquakes,
    Cdf,
    Log,
    Linear,
    Paper,
}

impl ReliabilityVariant {
    fn band(self) -> BandKind {
        match self {
            Self::Earthquakes | Self::Cdf | Self::Log | Self::Linear => BandKind::ForOverlap,
            Self::Paper => BandKind::Paper,
        }
    }
}

struct ReliabilityView {
    standings: Arc<Standings>,
    profiles: Vec<Profile>,
    parts: Vec<Decomposition>,
    bands: ConsistencyBands,
    /// The distribution of all selected models' forecasts together.
    pooled: Arc<[ShareKnot]>,
    /// The same, mostly by their earthquakes.
    by_earthquakes: Arc<[ShareKnot]>,
}

#[derive(Clone, Copy)]
struct ForecastRow {
    model: usize,
    forecast: f64,
}

fn compute(basis: &Basis) -> Result<Box<dyn Content>> {
    let standings = basis.standings()?;
    let evaluation = basis.evaluation()?;
    let profiles = evaluation.profiles()?.to_vec();
    let bands = ConsistencyBands::new(evaluation, basis.depth)?;
    let parts = evaluation.decompositions()?;
    Ok(Box::new(ReliabilityView {
        standings,
        parts,
        bands,
        pooled: pooled_shares(&profiles, BY_CASES),
        by_earthquakes: pooled_shares(&profiles, BY_EARTHQUAKES),
        profiles,
    }))
}

impl Content for ReliabilityView {
    fn table(&self) -> PolarsResult<DataFrame> {
        let mut rows = Vec::new();
        for (model, profile) in self.profiles.iter().enumerate() {
            let block_ends = profile.regression.blocks().iter().flat_map(|block| [block.first, block.last]);
            let group_ends = profile.histogram.iter().map(|group| group.last);
            rows.extend(block_ends.merge(group_ends).dedup().map(|forecast| ForecastRow { model, forecast }));
        }
        Frame::new(rows)
            .text("model", |row| self.standings.name(row.model))
            .number("forecast", |row| row.forecast)
            .number("recalibrated", |row| self.profiles[row.model].regression.fit(row.forecast))
            .number("lower", |row| Some(self.band_at(row.model, row.forecast, BandKind::Paper)?.lower))
            .number("upper", |row| Some(self.band_at(row.model, row.forecast, BandKind::Paper)?.upper))
            .number("lower_overlap", |row| Some(self.band_at(row.model, row.forecast, BandKind::ForOverlap)?.lower))
            .number("upper_overlap", |row| Some(self.band_at(row.model, row.forecast, BandKind::ForOverlap)?.upper))
            .finish()
    }

    fn caveats(&self) -> Vec<String> {
        match self.bands {
            ConsistencyBands::Undefined(why) => undefined("The band", [why]),
            ConsistencyBands::Ready(_) if self.standings.has_overlap() => {
                vec![
                    "Windows overlap, so the paper's band (lower, upper) is too narrow. The other allows for overlap."
                        .into(),
                ]
            }
            ConsistencyBands::Pending | ConsistencyBands::Ready(_) => Vec::new(),
        }
    }

    fn page(&self, viewpoint: &Viewpoint) -> Page {
        let variant: ReliabilityVariant = viewpoint.variant.get();
        let focus = self.standings.focus(viewpoint);
        if viewpoint.compact {
            return self.compact_page(focus, variant);
        }
        let mut tiles = self.standings.each().map(|model| self.tile(model, variant)).collect_vec();
        let stops = self.stops(focus, &tiles[focus].x);
        let columns = Track::new(viewpoint.column, stops.len() * 3 / 4, stops.len());
        tiles[focus].cursor = Some(stops[columns.at]);
        Page {
            title: phrase!["Reliability"],
            caption: phrase![match variant.band() {
                BandKind::ForOverlap =>
                    "On the diagonal is calibrated; below it, too high. Band: 90%, without sequences.",
                BandKind::Paper => "With the paper's band, which ignores overlap. The words go by our band.",
            }],
            figure: Figure::Tiles { tiles: tiles.into_iter().map(Figure::from).collect(), front: focus },
            readout: vec![self.read(focus, stops[columns.at])],
            remarks: vec![self.bands.summary(&self.standings, focus, &self.profiles[focus])],
            columns,
            ..Page::default()
        }
    }
}

impl ReliabilityView {
    /// The model in front alone, since even a calibrated curve looks wrong without its band.
    fn compact_page(&self, model: usize, variant: ReliabilityVariant) -> Page {
        let mut chart = Chart { title: phrase![], ..self.tile(model, variant) };
        chart.layers.retain(|layer| !matches!(layer.shape, ChartShape::Histogram(_)));
        let caption = match self.bands {
            ConsistencyBands::Pending => "Drawing the band.",
            ConsistencyBands::Undefined(_) => "On the diagonal is calibrated; below it, too high.",
            ConsistencyBands::Ready(_) => "A calibrated curve keeps to the band.",
        };
        let title = phrase!["Reliability of ", &self.standings.models[model]];
        Page { title, caption: phrase![caption], figure: chart.into(), ..Page::default() }
    }

    /// The band at a forecast that was in the data.
    fn band_at(&self, model: usize, forecast: f64, kind: BandKind) -> Option<Interval> {
        let group = self.profiles[model].histogram.partition_point(|group| group.last < forecast);
        self.bands.of(model, kind)?.get(group).copied()
    }

    fn axis(&self, label: &str, variant: ReliabilityVariant) -> Axis {
        let forecasts = self.pooled.iter().map(|knot| knot.value);
        let fits = self.profiles.iter().flat_map(|profile| profile.regression.blocks()).map(Group::mean);
        let values = forecasts.clone().chain(fits);
        let largest = values.clone().fold(0.0, f64::max);
        match variant {
            ReliabilityVariant::Earthquakes => {
                Axis::spanning(label, Scale::Shares(self.by_earthquakes.clone()), forecasts)
            }
            ReliabilityVariant::Cdf | ReliabilityVariant::Paper => {
                Axis::spanning(label, Scale::Shares(self.pooled.clone()), forecasts)
            }
            ReliabilityVariant::Log => {
                let positive = values.filter(|&value| value > 0.0);
                Axis::spanning(label, Scale::Log, positive.map(|value| value.max(largest * 1e-12)))
            }
            ReliabilityVariant::Linear => Axis::spanning(label, Scale::Linear, [0.0, largest]),
        }
    }

    fn empty_chart(&self, title: Phrase, variant: ReliabilityVariant) -> Chart {
        let label = match variant {
            ReliabilityVariant::Earthquakes => "forecast, spaced by earthquakes",
            ReliabilityVariant::Cdf | ReliabilityVariant::Paper => "forecast, spaced by rank",
            ReliabilityVariant::Log | ReliabilityVariant::Linear => "forecast",
        };
        Chart::new(title, self.axis(label, variant), self.axis("mean outcome", variant))
    }

    fn curve(&self, model: usize) -> Vec<Point> {
        let mut curve = Vec::new();
        for block in self.profiles[model].regression.blocks() {
            curve.push(Point::new(block.first, block.mean()));
            curve.push(Point::new(block.last, block.mean()));
        }
        curve
    }

    fn tile(&self, model: usize, variant: ReliabilityVariant) -> Chart {
        let title = phrase![self.standings.label(model), format!(": {}", equation(self.parts[model]))];
        let histogram = &self.profiles[model].histogram;
        let mut chart = self.empty_chart(title, variant);
        chart.draw(Ink::Faint, ChartShape::Histogram(bar_heights(histogram, &chart.x)));
        if let Some(bands) = self.bands.of(model, variant.band()) {
            let mut sections = Vec::new();
            for (group, band) in histogram.iter().zip(bands) {
                sections.push(BandSection { x: group.middle(), lower: band.lower, upper: band.upper });
            }
            chart.draw(self.standings.ink(model), ChartShape::Band(sections));
        }
        draw_diagonal(&mut chart);
        let curve = Curve { label: self.standings.label(model), role: CurveRole::Front, points: self.curve(model) };
        chart.draw(self.standings.ink(model), ChartShape::Curve(curve));
        chart
    }

    /// Forecasts of the model at about even steps along the axis.
    fn stops(&self, model: usize, axis: &Axis) -> Vec<f64> {
        let forecasts = self.profiles[model].histogram.iter().map(|group| group.last);
        forecasts.dedup_by(|a, b| (axis.position(*b) - axis.position(*a)) * (CURSOR_STOPS as f64) < 1.0).collect()
    }

    fn read(&self, model: usize, forecast: f64) -> Phrase {
        let fit = self.profiles[model].regression.fit(forecast);
        let judgement = match self.band_at(model, forecast, BandKind::ForOverlap) {
            Some(band) => format!(", {} the band of {}", Position::of(fit, band).in_words(), band.in_words(2)),
            None => String::new(),
        };
        let forecast = number::significant(forecast, 3);
        phrase![format!("Forecast {forecast}, mean outcome {}{judgement}.", number::significant(fit, 3))]
    }
}

fn draw_diagonal(chart: &mut Chart) {
    let diagonal = vec![Point::new(chart.x.low, chart.x.low), Point::new(chart.x.high, chart.x.high)];
    chart.draw(Ink::Plain, ChartShape::Guide(diagonal));
}
