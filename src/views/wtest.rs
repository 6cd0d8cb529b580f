//! The CSEP W-test for each pair.

use std::sync::Arc;

use polars::prelude::{DataFrame, PolarsResult};

use super::frame::Frame;
use super::matrix::{Entry, Matrix};
use super::page::{Figure, Page, Viewpoint, number, phrase};
use super::{Content, Standings};
use crate::engine::{Evaluation, Pairs};
use crate::stats::w_test::WTest;
use crate::support::Result;

pub struct WTests {
    standings: Arc<Standings>,
    tests: Pairs<WTest>,
}

impl WTests {
    pub fn new(standings: Arc<Standings>, evaluation: &Evaluation) -> Result<Self> {
        Ok(Self { standings, tests: evaluation.w_tests()? })
    }
}

impl Content for WTests {
    fn table(&self) -> PolarsResult<DataFrame> {
        Frame::new(self.tests.ordered())
            .text("model", |(j, _)| self.standings.name(j))
            .text("versus", |(_, k)| self.standings.name(k))
            .number("z", |(j, k)| self.tests.get(j, k).ok().map(|test| test.z))
            .number("p", |(j, k)| self.tests.get(j, k).ok().map(|test| test.p))
            .finish()
    }

    fn caveats(&self) -> Vec<String> {
        let overlap = self.standings.overlap_remark().map(|remark| remark.to_string());
        super::undefined("The W-test", self.tests.failures()).into_iter().chain(overlap).collect()
    }

    fn page(&self, viewpoint: &Viewpoint) -> Page {
        let matrix = Matrix::new(&self.standings, viewpoint);
        let entry = |j: usize, k: usize| self.tests.get(j, k).map(|test| Entry::two_sided(test.z, test.p));
        let assumption = phrase!["It ranks the earthquakes' Poisson information gains, as if independent."];
        Page {
            title: phrase!["CSEP W-test"],
            caption: phrase!["[score]; z above, + if the row wins; two-sided p below. * p<0.10, ** p<0.02."],
            figure: Figure::TextTable(matrix.sheet("W: p \\ z", &self.standings.scores, entry)),
            readout: vec![matrix.explain("W", entry, |entry| {
                format!("z = {:.2}, {}", entry.statistic.abs(), number::p_equals(entry.p))
            })],
            remarks: [assumption].into_iter().chain(self.standings.overlap_remark()).collect(),
            columns: matrix.columns,
            rows: matrix.rows,
            ..Page::default()
        }
    }
}
