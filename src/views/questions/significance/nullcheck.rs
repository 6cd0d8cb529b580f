//! The null experiment's histograms of p (the paper's Figures 5 and B1 to B3).

use std::sync::Arc;

use itertools::Itertools;
use polars::prelude::{DataFrame, PolarsResult};

use crate::engine::{Mix, Replicate};
use crate::stats::Undefined;
use crate::stats::verdict::Level;
use crate::support::Result;
use crate::views::framework::content::{Basis, Content, Descriptor, Needs, undefined, warnings};
use crate::views::framework::frame::Frame;
use crate::views::framework::guide::{self, Guide};
use crate::views::framework::standings::Standings;
use crate::views::framework::topic::Topic;
use crate::views::page::{
    Axis, Bar, Chart, ChartShape, Figure, Ink, Page, Phrase, Scale, Variants, Viewpoint, number, phrase,
};

pub const DESCRIPTOR: Descriptor = Descriptor {
    title: "Null experiment",
    topic: Topic::Significance,
    needs: Needs::Counts,
    guide: &GUIDE,
    variants: Variants::none,
    shows_a_pair: |_| false,
    has_slow_part: false,
    compute,
};

const GUIDE: Guide = Guide {
    reading: "Two models are mixed at random into two forecasts that are equally good, many times over. The bars \
        count the p values of each test. A valid test has flat bars, and one with tall bars at the ends finds \
        differences that are not there.",
    terms: &[guide::Z_AND_P, guide::LAG],
};

const BARS: usize = 20;

/// A test that the experiment puts on trial.
#[derive(Debug, Clone, Copy)]
enum TriedTest {
    Dm,
    T,
}

/// Which two forecasts are tested.
#[derive(Debug, Clone, Copy)]
enum Contest {
    BetweenMixes,
    MixAAndReference,
    MixBAndReference,
}

impl TriedTest {
    const BOTH: [Self; 2] = [Self::Dm, Self::T];

    fn exported_name(self) -> &'static str {
        match self {
            Self::Dm => "dm",
            Self::T => "ttest",
        }
    }

    fn title(self) -> &'static str {
        match self {
            Self::Dm => "DM test",
            Self::T => "T-test",
        }
    }
}

/// One test in one replicate.
#[derive(Clone, Copy)]
struct Trial {
    replicate: usize,
    test: TriedTest,
}

struct NullCheckView {
    standings: Arc<Standings>,
    mix: Mix,
    replicates: Vec<Replicate>,
}

fn compute(basis: &Basis) -> Result<Box<dyn Content>> {
    let standings = basis.standings()?;
    let evaluation = basis.evaluation()?;
    Ok(Box::new(NullCheckView { standings, mix: evaluation.selection.mix, replicates: evaluation.null_experiment()? }))
}

impl Content for NullCheckView {
    fn table(&self) -> PolarsResult<DataFrame> {
        Frame::new(self.trials())
            .whole("replicate", |trial| trial.replicate + 1)
            .text("test", |trial| trial.test.exported_name())
            .number("p", |trial| self.p(trial, Contest::BetweenMixes).ok())
            .number("p_a_reference", |trial| self.p(trial, Contest::MixAAndReference).ok())
            .number("p_b_reference", |trial| self.p(trial, Contest::MixBAndReference).ok())
            .finish()
    }

    fn caveats(&self) -> Vec<String> {
        let mut caveats = Vec::new();
        for test in TriedTest::BOTH {
            let reasons = self.results(test, Contest::BetweenMixes).filter_map(Result::err);
            caveats.extend(undefined(&format!("The {}", test.title()), reasons));
        }
        caveats
    }

    fn page(&self, _: &Viewpoint) -> Page {
        let models = &self.standings.models;
        // The first two models are mixed. Against a third, the same experiment shows the tests' power.
        let mut contests = vec![Contest::BetweenMixes];
        if self.standings.reference > 1 {
            contests.extend([Contest::MixAAndReference, Contest::MixBAndReference]);
        }
        let figures = contests.into_iter().filter_map(|contest| self.histograms(contest)).collect_vec();
        let mut remarks = Vec::new();
        if !figures.is_empty() {
            remarks.push(phrase![format!("{} replicates. The outer bars are the rejections.", self.replicates.len())]);
        }
        remarks.extend(warnings(self.caveats()));
        let percent = number::round(100.0 * self.standings.level.chance());
        let unit = if self.mix == Mix::Time { "time" } else { "cell" };
        Page {
            title: phrase!["Null experiment: ", &models[0], " and ", &models[1], format!(" mixed by {unit}")],
            caption: phrase![format!(
                "Two random mixes are equally good. A valid test has flat bars and rejects {percent}%."
            )],
            figure: Figure::Stack(figures),
            remarks,
            ..Page::default()
        }
    }
}

impl NullCheckView {
    fn trials(&self) -> impl Iterator<Item = Trial> {
        (0..self.replicates.len()).flat_map(|replicate| TriedTest::BOTH.map(|test| Trial { replicate, test }))
    }

    fn p(&self, trial: Trial, contest: Contest) -> Result<f64, Undefined> {
        let replicate = &self.replicates[trial.replicate];
        let p_values = match trial.test {
            TriedTest::Dm => &replicate.dm,
            TriedTest::T => &replicate.t_test,
        };
        match contest {
            Contest::BetweenMixes => p_values.a_against_b,
            Contest::MixAAndReference => p_values.a_against_reference,
            Contest::MixBAndReference => p_values.b_against_reference,
        }
    }

    fn results(&self, test: TriedTest, contest: Contest) -> impl Iterator<Item = Result<f64, Undefined>> {
        (0..self.replicates.len()).map(move |replicate| self.p(Trial { replicate, test }, contest))
    }

    /// Of the tests that are defined, if any is.
    fn histograms(&self, contest: Contest) -> Option<Figure> {
        let tiles = TriedTest::BOTH.into_iter().filter_map(|test| self.histogram(test, contest)).collect_vec();
        (!tiles.is_empty()).then_some(Figure::Tiles { tiles, front: 0 })
    }

    fn histogram(&self, test: TriedTest, contest: Contest) -> Option<Figure> {
        let p_values = self.results(test, contest).flatten().collect_vec();
        if p_values.is_empty() {
            return None;
        }
        let level = self.standings.level;
        let finding = format!(" rejects {:.1}%", percent_rejected(&p_values, level));
        let title = phrase![test.title()].and(self.describe(contest)).and(phrase![finding]);
        Some(p_value_chart(title, &p_values, level).into())
    }

    fn describe(&self, contest: Contest) -> Phrase {
        match contest {
            Contest::BetweenMixes => phrase![],
            Contest::MixAAndReference => phrase![", mix A against ", self.standings.reference_model()],
            Contest::MixBAndReference => phrase![", mix B against ", self.standings.reference_model()],
        }
    }
}

/// In either direction.
fn is_rejected(p: f64, level: Level) -> bool {
    2.0 * p.min(1.0 - p) < level.chance()
}

fn percent_rejected(p_values: &[f64], level: Level) -> f64 {
    let rejected = p_values.iter().filter(|&&p| is_rejected(p, level)).count();
    100.0 * rejected as f64 / p_values.len() as f64
}

fn p_value_chart(title: Phrase, p_values: &[f64], level: Level) -> Chart {
    let mut counts = [0.0; BARS];
    for p in p_values {
        counts[((p * BARS as f64) as usize).min(BARS - 1)] += 1.0;
    }
    let mut chart = Chart::new(
        title,
        Axis::spanning("p value", Scale::Linear, [0.0, 1.0]),
        Axis::spanning("replicates", Scale::Whole, counts.into_iter().chain([0.0, 1.0])),
    );
    chart.horizontal_guide(p_values.len() as f64 / BARS as f64);
    for (at, height) in counts.into_iter().enumerate() {
        let ink = if is_rejected((at as f64 + 0.5) / BARS as f64, level) { Ink::Warning } else { Ink::Accent };
        let bar = Bar { from: at as f64 / BARS as f64, to: (at + 1) as f64 / BARS as f64, height };
        chart.draw(ink, ChartShape::Bars(vec![bar]));
    }
    chart
}
