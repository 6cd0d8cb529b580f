//! CORP reliability curves with consistency bands (the paper's Figures 6 and 7).

use std::sync::Arc;

use itertools::Itertools;
use polars::prelude::{DataFrame, PolarsResult};

use super::decomposition::equation;
use super::frame::Frame;
use super::page::{Axis, Chart, Figure, Ink, InkedText, Page, Phrase, Scale, Shape, Track, Viewpoint, number, phrase};
use super::{Content, Depth, Standings};
use crate::engine::{Decomposition, Evaluation, Profile};
use crate::stats::Undefined;
use crate::stats::isotonic::Group;
use crate::support::Result;

pub const MODES: [&str; 3] = ["cdf", "log", "linear"];

const HISTOGRAM_BARS: usize = 20;
const CURSOR_STOPS: usize = 60;

pub struct Reliability {
    standings: Arc<Standings>,
    profiles: Vec<Profile>,
    parts: Vec<Decomposition>,
    /// For each model and each group of its histogram; `None` until they have been drawn.
    bands: Option<Result<Vec<Vec<[f64; 2]>>, Undefined>>,
    /// The distribution of all selected models' forecasts together.
    pooled: Arc<[(f64, f64)]>,
}

impl Reliability {
    pub fn new(standings: Arc<Standings>, evaluation: &Evaluation, depth: Depth) -> Result<Self> {
        let profiles = evaluation.profiles()?.to_vec();
        let bands = (depth == Depth::Full).then(|| evaluation.bands()).transpose()?;
        Ok(Self { standings, parts: evaluation.decompositions()?, bands, pooled: pooled_shares(&profiles), profiles })
    }

    fn bands(&self, model: usize) -> Option<&[[f64; 2]]> {
        Some(&self.bands.as_ref()?.as_ref().ok()?[model])
    }

    /// The band at a forecast that was in the data.
    fn band(&self, model: usize, x: f64) -> Option<[f64; 2]> {
        self.bands(model)?.get(self.profiles[model].histogram.partition_point(|group| group.last < x)).copied()
    }

    fn axis(&self, label: &str, mode: usize) -> Axis {
        let forecasts = self.pooled.iter().map(|point| point.0);
        let fits = self.profiles.iter().flat_map(|profile| profile.regression.blocks()).map(Group::mean);
        let largest = forecasts.clone().chain(fits.clone()).fold(0.0, f64::max);
        match MODES[mode] {
            "cdf" => Axis::spanning(label, Scale::Shares(self.pooled.clone()), forecasts),
            "log" => Axis::spanning(
                label,
                Scale::Log,
                forecasts.chain(fits).map(|x| if x > 0.0 { x.max(largest * 1e-12) } else { x }),
            ),
            _ => Axis::spanning(label, Scale::Linear, [0.0, largest]),
        }
    }

    fn empty_chart(&self, title: Phrase, mode: usize) -> Chart {
        let label = if MODES[mode] == "cdf" { "forecast, spaced by rank" } else { "forecast" };
        Chart::new(title, self.axis(label, mode), self.axis("mean outcome", mode))
    }

    fn draw_curves(&self, chart: &mut Chart, models: impl Iterator<Item = usize>) {
        chart.draw(Ink::Plain, Shape::Guide([chart.x.low, chart.x.high].map(|end| (end, end)).to_vec()));
        for model in models {
            let blocks = self.profiles[model].regression.blocks();
            let points = blocks.iter().flat_map(|block| [(block.first, block.mean()), (block.last, block.mean())]);
            chart.draw(self.standings.ink(model), Shape::Line(points.collect()));
        }
    }

    fn tile(&self, model: usize, mode: usize) -> Chart {
        let title =
            phrase![InkedText::label(&self.standings.models[model]), format!(": {}", equation(self.parts[model]))];
        let (mut chart, histogram) = (self.empty_chart(title, mode), &self.profiles[model].histogram);
        chart.draw(Ink::Faint, Shape::Histogram(bar_heights(histogram, &chart.x)));
        if let Some(bands) = self.bands(model) {
            let outline = histogram.iter().zip(bands).map(|(group, &band)| (group.middle(), band));
            chart.draw(self.standings.ink(model), Shape::Band(outline.collect()));
        }
        self.draw_curves(&mut chart, [model].into_iter());
        chart
    }

    /// Forecasts of the model at about even steps along the axis.
    fn stops(&self, model: usize, axis: &Axis) -> Vec<f64> {
        let forecasts = self.profiles[model].histogram.iter().map(|group| group.last);
        forecasts.dedup_by(|a, b| (axis.position(*b) - axis.position(*a)) * (CURSOR_STOPS as f64) < 1.0).collect()
    }

    fn read(&self, model: usize, x: f64) -> Phrase {
        let fit = self.profiles[model].regression.fit(x);
        let judgement = self.band(model, x).map_or(String::new(), |[lower, upper]| {
            let word = match fit {
                _ if fit < lower => "too high",
                _ if fit > upper => "too low",
                _ => "consistent",
            };
            format!("; band {} to {}: {word}", number::significant(lower, 2), number::significant(upper, 2))
        });
        let [x, fit] = [x, fit].map(|value| number::significant(value, 3));
        phrase![format!("Forecast {x}, mean outcome {fit}{judgement}.")]
    }

    /// The shares of the cases at which the curve lies below and above the band.
    fn summary(&self, model: usize) -> Phrase {
        let (profile, name) = (&self.profiles[model], &self.standings.models[model]);
        let bands = match &self.bands {
            None => return phrase!["Drawing the consistency bands."],
            Some(Err(why)) => return phrase![format!("No consistency bands: {why}.")],
            Some(Ok(bands)) => &bands[model],
        };
        let (mut below, mut above, mut all) = (0.0, 0.0, f64::MIN_POSITIVE);
        for (group, [lower, upper]) in profile.histogram.iter().zip(bands) {
            let fit = profile.regression.fit(group.last);
            below += group.cases * f64::from(fit < *lower);
            above += group.cases * f64::from(fit > *upper);
            all += group.cases;
        }
        let [below, above] = [below, above].map(|cases| 100.0 * cases / all);
        phrase![name, format!(" is too high in {below:.0}% of cases and too low in {above:.0}%, judged by the band.")]
    }
}

fn pooled_shares(profiles: &[Profile]) -> Arc<[(f64, f64)]> {
    let groups = || profiles.iter().flat_map(|profile| &profile.histogram);
    let total: f64 = groups().map(|group| group.cases).sum();
    let masses = groups().map(|group| (group.middle(), group.cases));
    let ends = groups().flat_map(|group| [group.first, group.last]).minmax().into_option().into_iter();
    let masses = masses
        .chain(ends.flat_map(|(least, greatest)| [(least, 0.0), (greatest, 0.0)]))
        .sorted_by(|a, b| a.0.total_cmp(&b.0));
    let distinct = masses.coalesce(|a, b| if a.0 == b.0 { Ok((a.0, a.1 + b.1)) } else { Err((a, b)) });
    // Tied forecasts stand in the middle of their share.
    let shares = distinct.scan(0.0, |below, (x, cases)| {
        *below += cases;
        Some((x, (*below - cases / 2.0) / total))
    });
    shares.collect()
}

/// Each group's cases are spread evenly over its stretch of the axis.
fn bar_heights(histogram: &[Group], axis: &Axis) -> Vec<f64> {
    let mut bars = [0.0; HISTOGRAM_BARS];
    for group in histogram {
        let [from, to] = [group.first, group.last].map(|x| axis.position(x) * (HISTOGRAM_BARS as f64 - 1e-9));
        for (bar, cases) in bars.iter_mut().enumerate().take(to as usize + 1).skip(from as usize) {
            let overlap = to.min(bar as f64 + 1.0) - from.max(bar as f64);
            *cases += group.cases * if to > from { overlap / (to - from) } else { 1.0 };
        }
    }
    let tallest = bars.iter().copied().fold(1.0, f64::max);
    bars.iter().map(|cases| cases / tallest).collect()
}

impl Content for Reliability {
    fn table(&self) -> PolarsResult<DataFrame> {
        let points = |model: usize| {
            let Profile { regression, histogram } = &self.profiles[model];
            let ends = regression.blocks().iter().flat_map(|block| [block.first, block.last]);
            ends.merge(histogram.iter().map(|group| group.last)).dedup().map(move |x| (model, x))
        };
        Frame::new(self.standings.each().flat_map(points))
            .text("model", |(m, _)| self.standings.name(m))
            .number("forecast", |(_, x)| x)
            .number("recalibrated", |(m, x)| self.profiles[m].regression.fit(x))
            .number("lower", |(m, x)| self.band(m, x).map(|band| band[0]))
            .number("upper", |(m, x)| self.band(m, x).map(|band| band[1]))
            .finish()
    }

    fn caveats(&self) -> Vec<String> {
        super::undefined("The band", self.bands.iter().filter_map(|bands| bands.as_ref().err().copied()))
    }

    fn page(&self, viewpoint: &Viewpoint) -> Page {
        let (standings, focus) = (&self.standings, self.standings.focus(viewpoint));
        let title = phrase!["Reliability"];
        if viewpoint.compact {
            let mut chart = self.empty_chart(phrase![], viewpoint.mode);
            self.draw_curves(&mut chart, standings.drawing_order(focus));
            let caption = phrase!["On the diagonal is calibrated; below it, too high."];
            return Page { title, caption, figure: chart.into(), ..Page::default() };
        }
        let mut tiles: Vec<Chart> = standings.each().map(|model| self.tile(model, viewpoint.mode)).collect();
        let stops = self.stops(focus, &tiles[focus].x);
        let columns = Track::new(viewpoint.column, stops.len() * 3 / 4, stops.len());
        tiles[focus].cursor = Some(stops[columns.at]);
        Page {
            title,
            caption: phrase!["On the diagonal is calibrated; below it, too high. With a 90% band for chance."],
            figure: Figure::Tiles(tiles.into_iter().map(Figure::from).collect(), focus),
            readout: vec![self.read(focus, stops[columns.at])],
            remarks: vec![self.summary(focus)],
            columns,
            ..Page::default()
        }
    }
}
