//! The CSEP T-test (the paper's Table B1), beside the Diebold-Mariano test.

use std::sync::Arc;

use clap::ValueEnum;
use itertools::Itertools;
use polars::prelude::{DataFrame, PolarsResult};

use super::dm::{DmVariant, DmView};
use super::event_verdicts::EventVerdicts;
use crate::engine::{Evaluation, GainTests, ModelPair};
use crate::stats::Undefined;
use crate::support::Result;
use crate::views::figures::estimates::{RangeRow, range_chart};
use crate::views::figures::pair_table::{PairResult, PairTable, explain_pair};
use crate::views::framework::content::{Basis, Content, Descriptor, Needs, undefined, warnings};
use crate::views::framework::frame::Frame;
use crate::views::framework::guide::{self, Guide};
use crate::views::framework::standings::Standings;
use crate::views::framework::topic::Topic;
use crate::views::page::{Figure, Page, Phrase, TextTable, Variants, Viewpoint, phrase};

pub const DESCRIPTOR: Descriptor = Descriptor {
    title: "T-test",
    topic: Topic::Significance,
    needs: Needs::Counts,
    guide: &GUIDE,
    variants: Variants::of::<TTestVariant>,
    shows_a_pair: |_| false,
    has_slow_part: false,
    compute,
};

const GUIDE: Guide = Guide {
    reading: "CSEP's T-test asks whether the information gain per earthquake differs from 0. It takes earthquakes \
        for independent, so its p is often far too small. The Diebold-Mariano test stands beside it, and over \
        several windows a star needs both.",
    terms: &[guide::IG, guide::IGPE, guide::SIGNIFICANT],
};

#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
enum TTestVariant {
    Pairs,
    /// The figure of CSEP's papers.
    Gains,
}

struct TTestView {
    standings: Arc<Standings>,
    t: GainTests,
    verdicts: EventVerdicts,
    dm: DmView,
}

fn compute(basis: &Basis) -> Result<Box<dyn Content>> {
    let standings = basis.standings()?;
    let evaluation = basis.evaluation()?;
    Ok(Box::new(TTestView {
        t: evaluation.t_tests()?,
        verdicts: EventVerdicts::new(&standings, evaluation, evaluation.time_count())?,
        dm: DmView::new(standings.clone()),
        standings,
    }))
}

impl Content for TTestView {
    fn table(&self) -> PolarsResult<DataFrame> {
        let events = self.standings.total_observed();
        Frame::of_pairs(&self.standings)
            .number("igpe", |pair| self.igpe(pair))
            .number("t", |pair| self.t.tests.get(pair).ok().map(|test| test.t))
            .number("p", |pair| self.t.tests.get(pair).ok().map(|test| test.p))
            .number("df", |_| (events >= 1.0).then_some(events - 1.0))
            .flag("significant", |pair| Some(self.result(pair).is_ok_and(|result| result.finding.is_significant())))
            .number("igpe_lower", |pair| Some(self.t.tests.get(pair).ok()?.interval.lower))
            .number("igpe_upper", |pair| Some(self.t.tests.get(pair).ok()?.interval.upper))
            .finish()
    }

    fn caveats(&self) -> Vec<String> {
        let mut caveats = undefined("The T-test", self.t.tests.failures());
        caveats.extend(self.verdicts.caveats("T-test"));
        caveats
    }

    fn page(&self, viewpoint: &Viewpoint) -> Page {
        let layout = PairTable::new(&self.standings, viewpoint);
        let title = format!("CSEP T-test{}", self.verdicts.on_bins());
        if viewpoint.compact {
            let caption = layout.caption("ref's IGPE", "t", "one-sided p");
            return Page { title: phrase![title], caption, figure: self.t_table(&layout).into(), ..Page::default() };
        }
        if viewpoint.variant.get::<TTestVariant>() == TTestVariant::Gains {
            return self.page_of_gains();
        }
        let level = self.standings.level;
        Page {
            title: phrase![title, " and Diebold-Mariano"],
            // In one line, so that both tables fit a small screen.
            caption: phrase![format!(
                "t above the [ref's IGPE], one-sided p below. Verdict: * < {level}, ** < {}.",
                level.stricter()
            )],
            figure: self.both_tables(&layout),
            readout: vec![
                layout.explain("T", "t", |pair| self.result(pair)),
                self.dm.explain(&layout, DmVariant::Plain),
            ],
            remarks: warnings(self.verdicts.caveats("T-test")),
            columns: layout.columns,
            rows: layout.rows,
            ..Page::default()
        }
    }
}

impl TTestView {
    /// Here the gain is each model's own, as CSEP's papers have it.
    fn page_of_gains(&self) -> Page {
        let standings = &self.standings;
        let rows = standings.ranking.iter().filter(|&&model| model != standings.reference).map(|&model| {
            let pair = standings.against_reference(model).reversed();
            let range = self.t.tests.get(pair).ok().map(|test| test.interval);
            RangeRow { model: &standings.models[model], range, point: self.igpe(pair), note: "" }
        });
        let label = format!("information gain per earthquake over {}", standings.printable_name(standings.reference));
        let chart = range_chart(phrase![], &label, &rows.collect_vec(), Some(0.0));
        let mut caveats = undefined("An interval", self.t.tests.failures());
        caveats.push("The T-test's intervals are too short if earthquakes cluster or windows overlap.".into());
        Page {
            title: phrase!["Gain of each model over ", standings.reference_model(), self.verdicts.on_bins()],
            caption: phrase!["Gain per earthquake; right of 0 is better. Lines: the T-test's 95% interval."],
            figure: chart.map(Figure::from).unwrap_or_default(),
            remarks: warnings(caveats),
            ..Page::default()
        }
    }

    fn igpe(&self, pair: ModelPair) -> f64 {
        // Only a model against itself has no gain.
        self.standings.per_event(self.t.gains.get(pair).unwrap_or(0.0))
    }

    fn result(&self, pair: ModelPair) -> Result<PairResult, Undefined> {
        result(&self.t, &self.verdicts, pair)
    }

    fn t_table(&self, layout: &PairTable) -> TextTable {
        let igpe = self.standings.each().map(|model| self.igpe(self.standings.against_reference(model))).collect_vec();
        layout.text_table("T: p \\ t", &igpe, |pair| self.result(pair))
    }

    fn both_tables(&self, layout: &PairTable) -> Figure {
        let dm_table = self.dm.text_table(layout, DmVariant::Plain);
        Figure::Tiles { tiles: vec![self.t_table(layout).into(), dm_table.into()], front: 0 }
    }
}

fn result(t: &GainTests, verdicts: &EventVerdicts, pair: ModelPair) -> Result<PairResult, Undefined> {
    let test = t.tests.get(pair)?;
    // The ranking goes by the chosen score, so the model that is lower in it may be the one that gains.
    let p = if test.t >= 0.0 { test.p } else { t.tests.get(pair.reversed())?.p };
    Ok(PairResult::new(test.t, p, verdicts.finding(pair, test.t, 2.0 * p)))
}

/// What the pane says of one pair.
pub fn verdict_with_caveat(standings: &Standings, evaluation: &Evaluation, pair: ModelPair) -> Result<Phrase> {
    let verdicts = EventVerdicts::new(standings, evaluation, evaluation.time_count())?;
    let result = result(&evaluation.t_tests()?, &verdicts, pair);
    let sentence = explain_pair(standings, pair, &format!("T-test{}", verdicts.on_bins()), "t", result);
    let caveats = if result.is_ok() { verdicts.caveats("T-test") } else { Vec::new() };
    Ok(sentence.and(caveats.iter().map(|caveat| format!(" {caveat}").into()).collect()))
}
