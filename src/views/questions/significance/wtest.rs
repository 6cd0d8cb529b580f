//! The CSEP W-test for each pair.

use std::sync::Arc;

use polars::prelude::{DataFrame, PolarsResult};

use super::event_verdicts::EventVerdicts;
use crate::engine::{ModelPair, Pairs};
use crate::stats::Undefined;
use crate::stats::w_test::WTest;
use crate::support::Result;
use crate::views::figures::pair_table::{PairResult, PairTable};
use crate::views::framework::content::{Basis, Content, Descriptor, Needs, undefined, warnings};
use crate::views::framework::frame::Frame;
use crate::views::framework::guide::{self, Guide};
use crate::views::framework::small_print;
use crate::views::framework::standings::Standings;
use crate::views::framework::topic::Topic;
use crate::views::page::{Page, Variants, Viewpoint, phrase};

pub const DESCRIPTOR: Descriptor = Descriptor {
    title: "W-test",
    topic: Topic::Significance,
    needs: Needs::Counts,
    guide: &GUIDE,
    variants: Variants::none,
    shows_a_pair: |_| false,
    has_slow_part: false,
    compute,
};

const GUIDE: Guide = Guide {
    reading: "CSEP's W-test asks whether the median gain at the earthquakes differs from 0, on the windows that do \
        not overlap. Each pair has its z above the diagonal and its two-sided p below. Over several windows a star \
        needs the Diebold-Mariano test too.",
    terms: &[guide::SIGNIFICANT, guide::OVERLAP],
};

struct WTestView {
    standings: Arc<Standings>,
    tests: Pairs<WTest>,
    verdicts: EventVerdicts,
    warnings: Vec<String>,
}

fn compute(basis: &Basis) -> Result<Box<dyn Content>> {
    let standings = basis.standings()?;
    let evaluation = basis.evaluation()?;
    let verdicts = EventVerdicts::new(&standings, evaluation, evaluation.disjoint_count())?;
    let mut warnings = verdicts.caveats("W-test");
    warnings.extend(small_print::only_disjoint_windows(evaluation));
    Ok(Box::new(WTestView { standings, tests: evaluation.w_tests()?, verdicts, warnings }))
}

impl Content for WTestView {
    fn table(&self) -> PolarsResult<DataFrame> {
        Frame::of_pairs(&self.standings)
            .number("z", |pair| self.tests.get(pair).ok().map(|test| test.z))
            .number("p", |pair| self.tests.get(pair).ok().map(|test| test.p))
            .flag("significant", |pair| Some(self.result(pair).is_ok_and(|result| result.finding.is_significant())))
            .finish()
    }

    fn caveats(&self) -> Vec<String> {
        [undefined("The W-test", self.tests.failures()), self.warnings.clone()].concat()
    }

    fn page(&self, viewpoint: &Viewpoint) -> Page {
        let standings = &self.standings;
        let layout = PairTable::new(standings, viewpoint);
        Page {
            title: phrase![format!("CSEP W-test{}", self.verdicts.on_bins())],
            caption: layout.caption("scores", "z", "two-sided p"),
            figure: layout.text_table("W: p \\ z", &standings.series.means, |pair| self.result(pair)).into(),
            readout: vec![layout.explain("W", "z", |pair| self.result(pair))],
            remarks: warnings(self.warnings.clone()),
            columns: layout.columns,
            rows: layout.rows,
            ..Page::default()
        }
    }
}

impl WTestView {
    fn result(&self, pair: ModelPair) -> Result<PairResult, Undefined> {
        let test = self.tests.get(pair)?;
        Ok(PairResult::new(test.z, test.p, self.verdicts.finding(pair, test.z, test.p)))
    }
}
