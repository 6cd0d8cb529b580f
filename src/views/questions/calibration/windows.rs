//! CSEP's tests of each window by itself: over time, and how their quantiles spread.

use clap::ValueEnum;
use itertools::Itertools;
use polars::prelude::{DataFrame, PolarsResult};

use crate::engine::WindowTests;
use crate::stats::Undefined;
use crate::stats::csep::{CsepTest, Distribution, Quantiles, TestResult, uniformity};
use crate::support::Result;
use crate::support::text::counted;
use crate::views::framework::content::{Basis, Content, Descriptor, Needs, undefined, warnings};
use crate::views::framework::frame::Frame;
use crate::views::framework::guide::{self, Guide};
use crate::views::framework::per_model::{ModelResult, PerModel};
use crate::views::framework::topic::Topic;
use crate::views::page::{
    Axis, BandSection, Chart, ChartShape, Curve, CurveRole, Figure, Ink, InkedText, Page, Phrase, Point, Scale, Strip,
    StripSegment, Target, Track, Variants, Viewpoint, number, phrase, time_coordinate,
};

pub const DESCRIPTOR: Descriptor = Descriptor {
    title: "Windows",
    topic: Topic::Calibration,
    needs: Needs::Counts,
    guide: &GUIDE,
    variants: Variants::of::<WindowsVariant>,
    shows_a_pair: |_| false,
    has_slow_part: true,
    compute,
};

const GUIDE: Guide = Guide {
    reading: "Each window is tested by itself. Each dot is a window's quantile, and the strips mark the windows that \
        fail each test. With Poisson counts a right model's quantiles spread evenly, and their curve stays in the \
        band. Where earthquakes cluster it leaves the band and more windows fail, so this pane gives no verdict.",
    terms: &[guide::QUANTILE, guide::CSEP_TESTS],
};

/// The steps at which a curve of the quantiles is drawn.
const CURVE_STEPS: usize = 50;

const CURSOR_STOPS: usize = 150;

#[derive(Debug, Clone, Copy, ValueEnum)]
enum WindowsVariant {
    All,
    Uniformity,
}

struct WindowsView {
    models: PerModel<WindowTests>,
    /// Those that any model has.
    tests: Vec<CsepTest>,
}

type ModelWindows = ModelResult<WindowTests>;

#[derive(Clone, Copy)]
struct WindowRow<'a> {
    own: &'a ModelWindows,
    test: CsepTest,
    time: usize,
    result: Result<TestResult, Undefined>,
}

fn compute(basis: &Basis) -> Result<Box<dyn Content>> {
    let models =
        PerModel::new(basis, |evaluation, model| evaluation.window_tests(model, basis.csep_draws(evaluation)))?;
    let tests = models.results.iter().flat_map(|own| &own.result.series).map(|series| series.test).unique().collect();
    Ok(Box::new(WindowsView { models, tests }))
}

impl Content for WindowsView {
    fn table(&self) -> PolarsResult<DataFrame> {
        Frame::new(self.rows())
            .time("time", |row| row.own.result.times[row.time])
            .text("model", |row| row.own.model.name.as_str())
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
        let own = self.models.focus(viewpoint);
        let times = &own.result.times;
        let rows = Track::new(viewpoint.row, 0, self.tests.len());
        let test = self.tests[rows.at];
        let stops = own.stops(test);
        let columns = Track::new(viewpoint.column, stops.len() / 2, stops.len());
        let time = stops[columns.at];
        let over_time = Chart { cursor: Some(time_coordinate(times[time])), ..self.over_time(own, test) };
        let uniformity = self.uniformity_chart(own, test).into();
        let figure = match viewpoint.variant.get() {
            WindowsVariant::All => Figure::Tiles { tiles: vec![over_time.into(), uniformity], front: 0 },
            WindowsVariant::Uniformity => uniformity,
        };
        let mut remarks = vec![own.summary(test)];
        if own.result.series.iter().any(|series| series.test != test && series.results.is_none()) {
            remarks.push(phrase!["Simulating the other tests, whose rows are still empty."]);
        }
        remarks.extend(warnings(self.warnings()));
        let page = Page {
            title: phrase![format!("{test}-test of each window: "), &own.model],
            caption: phrase!["Unless earthquakes cluster, a right model's quantiles spread evenly."],
            figure,
            readout: vec![own.read(test, time)],
            remarks,
            columns,
            rows,
            target: Some(Target::Time(times[time])),
        };
        page.over_times(times.len())
    }
}

impl WindowsView {
    fn rows(&self) -> impl Iterator<Item = WindowRow<'_>> {
        self.models.results.iter().flat_map(|own| {
            own.result.series.iter().flat_map(move |series| {
                let results = series.results.iter().flatten().enumerate();
                results.map(move |(time, &result)| WindowRow { own, test: series.test, time, result })
            })
        })
    }

    fn warnings(&self) -> Option<String> {
        let series = self.models.results.iter().flat_map(|own| &own.result.series);
        let firsts = series.filter_map(|series| series.results.as_ref()?.iter().flatten().next());
        let is_poisson = firsts.map(|result| result.distribution).contains(&Distribution::Poisson);
        is_poisson
            .then(|| "Poisson counts are assumed, so clustering alone can bend the curve; see the Bias pane.".into())
    }

    fn over_time(&self, own: &ModelWindows, test: CsepTest) -> Chart {
        let times = &own.result.times;
        let mut chart = Chart::new(
            phrase!["Quantile of each window; on top, where each test fails"],
            Axis::of_times(times),
            Axis::spanning("quantile", Scale::Linear, [0.0, 1.0]),
        );
        let mut dots = Vec::new();
        for (&time, result) in times.iter().zip(own.results(test)) {
            if let Some(quantiles) = result.ok().and_then(|result| result.quantiles) {
                dots.push(Point::new(time_coordinate(time), middle(quantiles)));
            }
        }
        chart.draw(Ink::Model(own.model.id), ChartShape::Dots(dots));
        chart.strips = self.tests.iter().map(|&test| own.failures(test)).collect();
        chart
    }

    fn uniformity_chart(&self, front: &ModelWindows, test: CsepTest) -> Chart {
        let mut chart = Chart::new(
            phrase!["Even quantiles stay in the 95% band"],
            Axis::spanning("quantile", Scale::Linear, [0.0, 1.0]),
            Axis::spanning("share of windows", Scale::Linear, [0.0, 1.0]),
        );
        let tolerance = uniformity::tolerance(front.separate_results(test).len()).min(1.0);
        let band = steps().map(|x| BandSection { x, lower: (x - tolerance).max(0.0), upper: (x + tolerance).min(1.0) });
        chart.draw(Ink::Faint, ChartShape::Band(band.collect()));
        chart.draw(Ink::Plain, ChartShape::Guide(vec![Point::new(0.0, 0.0), Point::new(1.0, 1.0)]));
        for own in self.models.results.iter().filter(|own| own.model != front.model).chain([front]) {
            let role = if own.model == front.model { CurveRole::Front } else { CurveRole::Other };
            let curve = Curve { label: InkedText::label(&own.model), role, points: curve(&own.separate_results(test)) };
            chart.draw(Ink::Model(own.model.id), ChartShape::Curve(curve));
        }
        chart
    }
}

impl ModelWindows {
    /// Empty while they are being simulated, and for a test that the model does not get.
    fn results(&self, test: CsepTest) -> &[Result<TestResult, Undefined>] {
        let series = self.result.series.iter().find(|series| series.test == test);
        series.and_then(|series| series.results.as_deref()).unwrap_or_default()
    }

    /// Of the windows that do not overlap.
    fn separate_results(&self, test: CsepTest) -> Vec<TestResult> {
        let results = self.results(test);
        self.result.disjoint.iter().filter_map(|&time| results.get(time)?.ok()).collect()
    }

    /// The least likely window of each stretch, so that the cursor finds the failures.
    fn stops(&self, test: CsepTest) -> Vec<usize> {
        let results = self.results(test);
        let times = (0..self.result.times.len()).collect_vec();
        let p_values = times
            .iter()
            .map(|&time| results.get(time).and_then(|result| result.ok()?.p()).unwrap_or(2.0))
            .collect_vec();
        let stretches = times.chunks(times.len().div_ceil(CURSOR_STOPS));
        stretches
            .filter_map(|stretch| stretch.iter().copied().min_by(|&a, &b| p_values[a].total_cmp(&p_values[b])))
            .collect()
    }

    fn failures(&self, test: CsepTest) -> Strip {
        let mut segments = Vec::new();
        for (&time, result) in self.result.times.iter().zip(self.results(test)) {
            if result.is_ok_and(|result| result.fails()) {
                let at = time_coordinate(time);
                segments.push(StripSegment { from: at, to: at, ink: Ink::Warning });
            }
        }
        Strip { label: test.name(), segments }
    }

    fn read(&self, test: CsepTest, time: usize) -> Phrase {
        let window = self.result.times[time].brief();
        let text = match self.results(test).get(time) {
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

    fn summary(&self, test: CsepTest) -> Phrase {
        let results = self.separate_results(test);
        if results.is_empty() {
            let is_pending = self.result.series.iter().any(|series| series.test == test && series.results.is_none());
            return phrase![if is_pending { "Simulating." } else { "No separate window has a result." }];
        }
        let failed = results.iter().filter(|result| result.fails()).count();
        phrase![format!("The {test}-test fails in {failed} of {}.", counted(results.len(), "separate window"))]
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
