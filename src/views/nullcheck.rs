//! The null experiment's histograms of p (the paper's Figures 5 and B1 to B3).

use std::sync::Arc;

use itertools::Itertools;
use polars::prelude::{DataFrame, PolarsResult};

use super::frame::Frame;
use super::page::{Axis, Chart, Figure, Ink, Page, Scale, Shape, Viewpoint, phrase};
use super::standings::LEVEL;
use super::{Content, Standings};
use crate::engine::{Evaluation, Mix, Replicate};
use crate::stats::Undefined;
use crate::support::Result;

const BARS: usize = 20;

/// Each test's name in the export and on the page.
const TESTS: [(&str, &str); 2] = [("dm", "DM test"), ("ttest", "T-test")];

pub struct NullCheck {
    standings: Arc<Standings>,
    mix: Mix,
    replicates: Vec<Replicate>,
}

impl NullCheck {
    pub fn new(standings: Arc<Standings>, evaluation: &Evaluation) -> Result<Self> {
        Ok(Self { standings, mix: evaluation.selection.mix, replicates: evaluation.null_experiment()? })
    }

    fn p(&self, replicate: usize, test: usize, pair: usize) -> Result<f64, Undefined> {
        [self.replicates[replicate].dm, self.replicates[replicate].t_test][test][pair]
    }

    fn histogram(&self, test: usize, pair: usize) -> Figure {
        let (p_values, undefined): (Vec<f64>, Vec<Undefined>) =
            (0..self.replicates.len()).map(|r| self.p(r, test, pair)).partition_result();
        let mut counts = [0.0; BARS];
        p_values.iter().for_each(|p| counts[((p * BARS as f64) as usize).min(BARS - 1)] += 1.0);
        let rejected = p_values.iter().filter(|&&p| p.min(1.0 - p) < LEVEL).count();
        let finding = match undefined.first() {
            Some(why) if p_values.is_empty() => format!(": undefined, as {why}"),
            _ => format!(" rejects {:.1}%", 100.0 * rejected as f64 / p_values.len() as f64),
        };
        let against = match pair {
            0 => phrase![],
            _ => phrase![
                format!(", mix {} against ", if pair == 1 { 'A' } else { 'B' }),
                &self.standings.models[self.standings.reference]
            ],
        };
        let mut chart = Chart::new(
            phrase![TESTS[test].1].and(against).and(phrase![finding]),
            Axis::spanning("p", Scale::Linear, [0.0, 1.0]),
            Axis::spanning("replicates", Scale::Whole, counts.into_iter().chain([0.0, 1.0])),
        );
        chart.horizontal_guide(p_values.len() as f64 / BARS as f64);
        for (bar, count) in counts.into_iter().enumerate() {
            let ends = [0.0, 1.0].map(|side| (bar as f64 + side) / BARS as f64);
            chart.draw(
                if bar == 0 || bar == BARS - 1 { Ink::Warning } else { Ink::Accent },
                Shape::Bars(vec![(ends, count)]),
            );
        }

        chart.into()
    }
}

impl Content for NullCheck {
    fn table(&self) -> PolarsResult<DataFrame> {
        Frame::new(itertools::iproduct!(0..self.replicates.len(), 0..TESTS.len()))
            .whole("replicate", |(replicate, _)| replicate + 1)
            .text("test", |(_, test)| TESTS[test].0)
            .number("p", |(replicate, test)| self.p(replicate, test, 0).ok())
            .number("p_a_reference", |(replicate, test)| self.p(replicate, test, 1).ok())
            .number("p_b_reference", |(replicate, test)| self.p(replicate, test, 2).ok())
            .finish()
    }

    fn caveats(&self) -> Vec<String> {
        super::undefined(
            "A test",
            self.replicates.iter().flat_map(|replicate| [replicate.dm[0].err(), replicate.t_test[0].err()]).flatten(),
        )
    }

    fn page(&self, _: &Viewpoint) -> Page {
        let models = &self.standings.models;
        // Against a third model, the same experiment shows the tests' power.
        let pairs = if self.standings.reference > 1 { 0..3 } else { 0..1 };
        let row = |pair: usize| Figure::Tiles((0..TESTS.len()).map(|test| self.histogram(test, pair)).collect(), 0);
        let unit = if self.mix == Mix::Time { "time" } else { "cell" };
        Page {
            title: phrase!["Null experiment: ", &models[0], " and ", &models[1], format!(" mixed by {unit}")],
            caption: phrase!["Two random mixes are equally good. A valid test has flat bars and rejects 10%."],
            figure: Figure::Stack(pairs.map(row).collect()),
            remarks: vec![phrase![format!("{} replicates. The outer bars are the rejections.", self.replicates.len())]],
            ..Page::default()
        }
    }
}
