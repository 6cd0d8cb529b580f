//! CSEP's tests of each window by itself: over time, and whether their quantiles are uniform.

use std::sync::Arc;

use clap::ValueEnum;
use itertools::Itertools;
use polars::prelude::{DataFrame, PolarsResult};

use super::content::{Basis, Content, Descriptor, undefined, warnings};
use super::frame::Frame;
use super::guide;
use super::page::{
    Axis, BandSection, Chart, ChartShape, Curve, CurveRole, Figure, Ink, Page, Phrase, Point, Scale, Strip,
    StripSegment, Target, Track, Variants, Viewpoint, number, phrase, time_coordinate,
};
use super::standings::Standings;
use super::topic::Topic;
use crate::engine::WindowTests;
use crate::stats::Undefined;
use crate::stats::csep::{CsepTest, Distribution, Quantiles, TestResult, uniformity};
use crate::support::Result;
use crate::support::text::counted;

pub const DESCRIPTOR: Descriptor = Descriptor {
    title: "Windows",
    topic: Topic::Calibration,
    guide: &guide::WINDOWS,
    variants: Variants::of::<WindowsVariant>,
    shows_a_pair: |_| false,
    has_slow_part: true,
    compute,
};

/// The steps at which a curve of the quantiles is drawn and judged.
const CURVE_STEPS: usize = 50;

const CURSOR_STOPS: usize = 150;

#[derive(Debug, Clone, Copy, ValueEnum)]
enum WindowsVariant {
    All,
    Uniformity,
}

struct WindowsView {
    standings: Arc<Standings>,
    windows: WindowTests,
    /// Those that any model has.
    tests: Vec<CsepTest>,
}

#[derive(Clone, Copy)]
struct WindowRow {
    model: usize,
    test: CsepTest,
    time: usize,
    result: Result<TestResult, Undefined>,
}

fn compute(basis: &Basis) -> Result<Box<dyn Content>> {
    let windows = basis.evaluation()?.window_tests(basis.csep_draws()?)?;
    let tests = windows.models.iter().flatten().map(|series| series.test).unique().collect();
    Ok(Box::new(WindowsView { standings: basis.standings()?, windows, tests }))
}

impl Content for WindowsView {
    fn table(&self) -> PolarsResult<DataFrame> {
        Frame::new(self.rows())
            .time("time", |row| self.standings.times[row.time])
            .text("model", |row| self.standings.name(row.model))
            .text("test", |row| row.test.name())
            .number("statistic", |row| Some(row.result.ok()?.statistic))
            .number("quantile", |row| Some(row.result.ok()?.quantiles?.at_most))
            .number("quantile_upper", |row| Some(row.result.ok()?.quantiles?.at_least))
            .text("distribution", |row| Some(row.result.ok()?.distribution.name()))
            .finish()
    }

    fn caveats(&self) -> Vec<String> {
        let mut caveats = undefined("A window's test", self.rows().filter_map(|row| row.result.err()).dedup());
        caveats.extend(self.warnings());
        caveats
    }

    fn page(&self, viewpoint: &Viewpoint) -> Page {
        let standings = &self.standings;
        let model = standings.focus(viewpoint);
        let rows = Track::new(viewpoint.row, 0, self.tests.len());
        let test = self.tests[rows.at];
        let stops = self.stops(model, test);
        let columns = Track::new(viewpoint.column, stops.len() / 2, stops.len());
        let time = stops[columns.at];
        let over_time = Chart { cursor: Some(time_coordinate(standings.times[time])), ..self.over_time(model, test) };
        let uniformity = self.uniformity_chart(model, test).into();
        let figure = match viewpoint.variant.get() {
            WindowsVariant::All => Figure::Tiles { tiles: vec![over_time.into(), uniformity], front: 0 },
            WindowsVariant::Uniformity => uniformity,
        };
        let mut remarks = vec![self.summary(model, test)];
        if self.windows.models[model].iter().any(|series| series.test != test && series.results.is_none()) {
            remarks.push(phrase!["Simulating the other tests, whose rows are still empty."]);
        }
        remarks.extend(warnings(self.warnings()));
        let page = Page {
            title: phrase![format!("{test}-test of each window: "), &standings.models[model]],
            caption: phrase!["Unless earthquakes cluster, a right model's quantiles spread evenly."],
            figure,
            readout: vec![self.read(model, test, time)],
            remarks,
            columns,
            rows,
            target: Some(Target::Time(standings.times[time])),
        };
        standings.without_chart_of_one_time(page)
    }
}

impl WindowsView {
    fn rows(&self) -> impl Iterator<Item = WindowRow> {
        self.windows.models.iter().enumerate().flat_map(|(model, own)| {
            own.iter().flat_map(move |series| {
                let results = series.results.iter().flatten().enumerate();
                results.map(move |(time, &result)| WindowRow { model, test: series.test, time, result })
            })
        })
    }

    /// Empty while they are being simulated, and for a test that the model does not get.
    fn results(&self, model: usize, test: CsepTest) -> &[Result<TestResult, Undefined>] {
        let series = self.windows.models[model].iter().find(|series| series.test == test);
        series.and_then(|series| series.results.as_deref()).unwrap_or_default()
    }

    /// Of the windows that do not overlap.
    fn separate_results(&self, model: usize, test: CsepTest) -> Vec<TestResult> {
        let results = self.results(model, test);
        self.windows.disjoint.iter().filter_map(|&time| results.get(time)?.ok()).collect()
    }

    fn warnings(&self) -> Vec<String> {
        let firsts =
            self.windows.models.iter().flatten().filter_map(|series| series.results.as_ref()?.iter().flatten().next());
        let is_poisson = firsts.map(|result| result.distribution).contains(&Distribution::Poisson);
        Vec::from_iter(
            is_poisson.then(|| "Poisson counts are assumed, so clustering alone can bend the curve.".to_owned()),
        )
    }

    /// The least likely window of each stretch, so that the cursor finds the failures.
    fn stops(&self, model: usize, test: CsepTest) -> Vec<usize> {
        let results = self.results(model, test);
        let times = (0..self.standings.times.len()).collect_vec();
        let p_values = times
            .iter()
            .map(|&time| results.get(time).and_then(|result| result.ok()?.p()).unwrap_or(2.0))
            .collect_vec();
        let stretches = times.chunks(times.len().div_ceil(CURSOR_STOPS));
        stretches
            .filter_map(|stretch| stretch.iter().copied().min_by(|&a, &b| p_values[a].total_cmp(&p_values[b])))
            .collect()
    }

    fn over_time(&self, model: usize, test: CsepTest) -> Chart {
        let times = &self.standings.times;
        let mut chart = Chart::new(
            phrase!["Quantile of each window; on top, where each test fails"],
            Axis::of_times(times),
            Axis::spanning("quantile", Scale::Linear, [0.0, 1.0]),
        );
        let mut dots = Vec::new();
        for (&time, result) in times.iter().zip(self.results(model, test)) {
            if let Some(quantiles) = result.ok().and_then(|result| result.quantiles) {
                dots.push(Point::new(time_coordinate(time), middle(quantiles)));
            }
        }
        chart.draw(self.standings.ink(model), ChartShape::Dots(dots));
        chart.strips = self.tests.iter().map(|&test| self.failures(model, test)).collect();
        chart
    }

    fn failures(&self, model: usize, test: CsepTest) -> Strip {
        let mut segments = Vec::new();
        for (&time, result) in self.standings.times.iter().zip(self.results(model, test)) {
            if result.is_ok_and(|result| result.fails()) {
                let at = time_coordinate(time);
                segments.push(StripSegment { from: at, to: at, ink: Ink::Warning });
            }
        }
        Strip { label: test.name(), segments }
    }

    fn uniformity_chart(&self, front: usize, test: CsepTest) -> Chart {
        let mut chart = Chart::new(
            phrase!["Even quantiles stay in the 95% band"],
            Axis::spanning("quantile", Scale::Linear, [0.0, 1.0]),
            Axis::spanning("share of windows", Scale::Linear, [0.0, 1.0]),
        );
        let tolerance = uniformity::tolerance(self.separate_results(front, test).len()).min(1.0);
        let band = steps().map(|x| BandSection { x, lower: (x - tolerance).max(0.0), upper: (x + tolerance).min(1.0) });
        chart.draw(Ink::Faint, ChartShape::Band(band.collect()));
        chart.draw(Ink::Plain, ChartShape::Guide(vec![Point::new(0.0, 0.0), Point::new(1.0, 1.0)]));
        let standings = &self.standings;
        for model in standings.each().filter(|&model| model != front).chain([front]) {
            let role = if model == front { CurveRole::Front } else { CurveRole::Other };
            let points = curve(&self.separate_results(model, test));
            chart.draw(standings.ink(model), ChartShape::Curve(Curve { label: standings.label(model), role, points }));
        }
        chart
    }

    fn read(&self, model: usize, test: CsepTest, time: usize) -> Phrase {
        let window = self.standings.times[time].brief();
        let text = match self.results(model, test).get(time) {
            Some(Ok(TestResult { statistic, quantiles: Some(quantiles), .. })) => format!(
                "{} {}; chance of at most that {}, at least that {}",
                if matches!(test, CsepTest::N | CsepTest::Nb) { "observed" } else { "statistic" },
                number::count(*statistic),
                number::probability(quantiles.at_most),
                number::probability(quantiles.at_least),
            ),
            Some(Err(why)) => format!("undefined, as {why}"),
            Some(Ok(_)) | None => "no result yet".into(),
        };
        phrase![format!("{window}: {text}.")]
    }

    fn summary(&self, model: usize, test: CsepTest) -> Phrase {
        let results = self.separate_results(model, test);
        if results.is_empty() {
            let is_pending =
                self.windows.models[model].iter().any(|series| series.test == test && series.results.is_none());
            return phrase![if is_pending { "Simulating." } else { "No separate window has a result." }];
        }
        let outside = results.iter().filter(|result| result.fails()).count();
        let departure = curve(&results).iter().map(|point| (point.y - point.x).abs()).fold(0.0, f64::max);
        let finding = if departure > uniformity::tolerance(results.len()) { "are not" } else { "could be" };
        let windows = counted(results.len(), "separate window");
        phrase![format!("The {test}-test fails in {outside} of {windows}; the quantiles {finding} uniform.")]
    }
}

/// A count has a range of quantiles, and stands at its middle.
fn middle(quantiles: Quantiles) -> f64 {
    quantiles.at_most.midpoint(1.0 - quantiles.at_least)
}

fn steps() -> impl Iterator<Item = f64> {
    (0..=CURVE_STEPS).map(|step| step as f64 / CURVE_STEPS as f64)
}

fn curve(results: &[TestResult]) -> Vec<Point> {
    let quantiles = results.iter().filter_map(|result| result.quantiles).collect_vec();
    steps().map(|x| Point::new(x, uniformity::share_up_to(&quantiles, x))).collect()
}
