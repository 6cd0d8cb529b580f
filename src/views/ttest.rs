//! The CSEP T-test (the paper's Table B1), beside the Diebold-Mariano test.

use std::sync::Arc;

use itertools::Itertools;
use polars::prelude::{DataFrame, PolarsResult};

use super::autocorrelation;
use super::content::{Basis, Content, Descriptor, undefined, warnings};
use super::dm::{DmVariant, DmView};
use super::event_verdicts::EventVerdicts;
use super::finding::stars_legend;
use super::frame::Frame;
use super::page::{Figure, Page, Variants, Viewpoint, phrase};
use super::pair_table::{PairResult, PairTable};
use super::standings::Standings;
use crate::engine::{GainTests, ModelPair};
use crate::stats::Undefined;
use crate::support::Result;

pub const DESCRIPTOR: Descriptor =
    Descriptor { title: "T-test", variants: Variants::none, shows_a_pair: |_| false, has_slow_part: false, compute };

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
        verdicts: EventVerdicts::new(&standings, evaluation)?,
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
            .finish()
    }

    fn caveats(&self) -> Vec<String> {
        let mut caveats = undefined("The T-test", self.t.tests.failures());
        caveats.extend(self.verdicts.caveats("T-test"));
        caveats
    }

    fn page(&self, viewpoint: &Viewpoint) -> Page {
        let layout = PairTable::new(&self.standings, viewpoint);
        let mut figures = vec![self.both_tables(&layout)];
        if let Some(pair) = layout.pair() {
            figures.extend(autocorrelation::figure(&self.standings, pair));
        }
        Page {
            title: phrase![format!("CSEP T-test{} and Diebold-Mariano", self.verdicts.on_bins())],
            caption: phrase![format!("T: [IGPE]; t above; one-sided p below. {}.", stars_legend(self.standings.level))],
            figure: Figure::Stack(figures),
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
    fn igpe(&self, pair: ModelPair) -> f64 {
        // Only a model against itself has no gain.
        self.standings.per_event(self.t.gains.get(pair).unwrap_or(0.0))
    }

    fn result(&self, pair: ModelPair) -> Result<PairResult, Undefined> {
        let test = self.t.tests.get(pair)?;
        // The ranking goes by the chosen score, so the model that is lower in it may be the one that gains.
        let p = if test.t >= 0.0 { test.p } else { self.t.tests.get(pair.reversed())?.p };
        Ok(PairResult::new(test.t, p, self.verdicts.finding(pair, test.t, 2.0 * p)))
    }

    fn both_tables(&self, layout: &PairTable) -> Figure {
        let igpe = self.standings.each().map(|model| self.igpe(self.standings.against_reference(model))).collect_vec();
        let t_table = layout.text_table("T: p \\ t", &igpe, |pair| self.result(pair));
        let dm_table = self.dm.text_table(layout, DmVariant::Plain);
        Figure::Tiles { tiles: vec![t_table.into(), dm_table.into()], front: 0 }
    }
}
