//! The CSEP T-test (the paper's Table B1), beside the Diebold-Mariano test.

use std::sync::Arc;

use itertools::Itertools;
use polars::prelude::{DataFrame, PolarsResult};

use super::autocorrelation;
use super::content::{Basis, Content, Descriptor, undefined};
use super::dm::{DmVariant, DmView};
use super::frame::Frame;
use super::model_pair::ModelPair;
use super::page::{Figure, Page, Variants, Viewpoint, phrase};
use super::pair_table::{PairResult, PairTable};
use super::standings::Standings;
use crate::engine::Pairs;
use crate::stats::t_test::TTest;
use crate::stats::{Score, Undefined, vector};
use crate::support::Result;

pub const DESCRIPTOR: Descriptor =
    Descriptor { title: "T-test", variants: Variants::none, shows_a_pair: |_| false, has_slow_part: false, compute };

struct TTestView {
    standings: Arc<Standings>,
    tests: Pairs<TTest>,
    /// Each model's summed Poisson score.
    totals: Vec<f64>,
    dm: DmView,
}

fn compute(basis: &Basis) -> Result<Box<dyn Content>> {
    let standings = basis.standings()?;
    let evaluation = basis.evaluation()?;
    let totals = evaluation.daily(Score::Poisson)?.iter().map(|daily| vector::sum(daily)).collect();
    Ok(Box::new(TTestView { tests: evaluation.t_tests()?, totals, dm: DmView::new(standings.clone()), standings }))
}

impl Content for TTestView {
    fn table(&self) -> PolarsResult<DataFrame> {
        let standings = &self.standings;
        let events = standings.total_observed();
        Frame::of_pairs(standings)
            .number("igpe", |pair| standings.per_event(self.totals[pair.model] - self.totals[pair.versus]))
            .number("t", |pair| pair.among(&self.tests).ok().map(|test| test.t))
            .number("p", |pair| pair.among(&self.tests).ok().map(|test| test.p))
            .number("df", |_| (events >= 1.0).then_some(events - 1.0))
            .finish()
    }

    fn caveats(&self) -> Vec<String> {
        undefined("The T-test", self.tests.failures())
    }

    fn page(&self, viewpoint: &Viewpoint) -> Page {
        let layout = PairTable::new(&self.standings, viewpoint);
        let mut figures = vec![self.both_tables(&layout)];
        if let Some(pair) = layout.pair() {
            figures.extend(autocorrelation::figure(&self.standings, pair));
        }
        Page {
            title: phrase!["CSEP T-test and Diebold-Mariano"],
            caption: phrase!["T-test: [IGPE]; t above; one-sided p below. * p < 0.05, ** p < 0.01."],
            figure: Figure::Stack(figures),
            readout: vec![
                layout.explain("T", |pair| self.result(pair), |result| result.figures("t")),
                self.dm.explain(&layout, DmVariant::Plain),
            ],
            remarks: vec![phrase!["The T-test rejects too often: its variance ignores quiet cases and clustering."]],
            columns: layout.columns,
            rows: layout.rows,
            ..Page::default()
        }
    }
}

impl TTestView {
    fn result(&self, pair: ModelPair) -> Result<PairResult, Undefined> {
        let test = pair.among(&self.tests)?;
        Ok(PairResult::one_sided(test.t, test.p))
    }

    fn both_tables(&self, layout: &PairTable) -> Figure {
        let gains = self.standings.excesses(|model| self.totals[model]);
        let igpe = gains.into_iter().map(|gain| self.standings.per_event(gain)).collect_vec();
        let t_table = layout.text_table("T: p \\ t", &igpe, |pair| self.result(pair));
        let dm_table = self.dm.text_table(layout, DmVariant::Plain);
        Figure::Tiles { tiles: vec![t_table.into(), dm_table.into()], front: 0 }
    }
}
