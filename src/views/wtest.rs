//! The CSEP W-test for each pair.

use std::sync::Arc;

use polars::prelude::{DataFrame, PolarsResult};

use super::content::{Basis, Content, Descriptor, undefined};
use super::frame::Frame;
use super::model_pair::ModelPair;
use super::page::{Page, Variants, Viewpoint, phrase};
use super::pair_table::{PairResult, PairTable};
use super::standings::Standings;
use crate::engine::Pairs;
use crate::stats::Undefined;
use crate::stats::w_test::WTest;
use crate::support::Result;

pub const DESCRIPTOR: Descriptor =
    Descriptor { title: "W-test", variants: Variants::none, shows_a_pair: |_| false, has_slow_part: false, compute };

struct WTestView {
    standings: Arc<Standings>,
    tests: Pairs<WTest>,
}

fn compute(basis: &Basis) -> Result<Box<dyn Content>> {
    Ok(Box::new(WTestView { standings: basis.standings()?, tests: basis.evaluation()?.w_tests()? }))
}

impl Content for WTestView {
    fn table(&self) -> PolarsResult<DataFrame> {
        Frame::of_pairs(&self.standings)
            .number("z", |pair| pair.among(&self.tests).ok().map(|test| test.z))
            .number("p", |pair| pair.among(&self.tests).ok().map(|test| test.p))
            .finish()
    }

    fn caveats(&self) -> Vec<String> {
        let mut caveats = undefined("The W-test", self.tests.failures());
        caveats.extend(self.standings.overlap_remark().map(|remark| remark.to_string()));
        caveats
    }

    fn page(&self, viewpoint: &Viewpoint) -> Page {
        let layout = PairTable::new(&self.standings, viewpoint);
        let mut remarks = vec![phrase!["It ranks the earthquakes' Poisson information gains, as if independent."]];
        remarks.extend(self.standings.overlap_remark());
        Page {
            title: phrase!["CSEP W-test"],
            caption: phrase!["[score]; z above, + if the row wins; two-sided p below. * p<0.10, ** p<0.02."],
            figure: layout.text_table("W: p \\ z", &self.standings.scores, |pair| self.result(pair)).into(),
            readout: vec![layout.explain("W", |pair| self.result(pair), unsigned_figures)],
            remarks,
            columns: layout.columns,
            rows: layout.rows,
            ..Page::default()
        }
    }
}

impl WTestView {
    fn result(&self, pair: ModelPair) -> Result<PairResult, Undefined> {
        let test = pair.among(&self.tests)?;
        Ok(PairResult::two_sided(test.z, test.p))
    }
}

/// The sentence already names the winner.
fn unsigned_figures(result: PairResult) -> String {
    PairResult { statistic: result.statistic.abs(), ..result }.figures("z")
}
