//! The CSEP W-test for each pair.

use std::sync::Arc;

use polars::prelude::{DataFrame, PolarsResult};

use super::frame::Frame;
use super::matrix::{Entry, Matrix};
use super::page::{Figure, Look, Page, number, phrase};
use super::{Content, Setting};
use crate::engine::{Evaluation, Pairs};
use crate::stats::w_test::WTest;
use crate::support::Result;

pub struct WTests {
    setting: Arc<Setting>,
    tests: Pairs<WTest>,
}

impl WTests {
    pub fn new(setting: Arc<Setting>, evaluation: &Evaluation) -> Result<Self> {
        Ok(Self { setting, tests: evaluation.w_tests()? })
    }
}

impl Content for WTests {
    fn table(&self) -> PolarsResult<DataFrame> {
        Frame::new(self.tests.ordered())
            .text("model", |(j, _)| self.setting.name(j))
            .text("versus", |(_, k)| self.setting.name(k))
            .number("z", |(j, k)| self.tests.get(j, k).ok().map(|test| test.z))
            .number("p", |(j, k)| self.tests.get(j, k).ok().map(|test| test.p))
            .finish()
    }

    fn caveats(&self) -> Vec<String> {
        let overlap = self.setting.overlap_remark().map(|remark| remark.to_string());
        super::undefined("The W-test", self.tests.failures()).into_iter().chain(overlap).collect()
    }

    fn page(&self, look: &Look) -> Page {
        let matrix = Matrix::new(&self.setting, look);
        let entry = |j: usize, k: usize| self.tests.get(j, k).map(|test| Entry::two_sided(test.z, test.p));
        let assumption = phrase!["It ranks the earthquakes' Poisson information gains, as if independent."];
        Page {
            title: phrase!["CSEP W-test"],
            caption: phrase!["[score]; z above, + if the row wins; two-sided p below. * p<0.10, ** p<0.02."],
            figure: Figure::Sheet(matrix.sheet("W: p \\ z", &self.setting.scores, entry)),
            readout: vec![matrix.explain("W", entry, |entry| {
                format!("z = {:.2}, {}", entry.statistic.abs(), number::p_equals(entry.p))
            })],
            remarks: [assumption].into_iter().chain(self.setting.overlap_remark()).collect(),
            columns: matrix.columns,
            rows: matrix.rows,
            ..Page::default()
        }
    }
}
