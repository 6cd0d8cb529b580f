//! The CSEP T-test (the paper's Table B1), beside the Diebold-Mariano test.

use std::sync::Arc;

use polars::prelude::{DataFrame, PolarsResult};

use super::dm::Dm;
use super::frame::Frame;
use super::matrix::{Entry, Matrix};
use super::page::{Figure, Page, Viewpoint, number, phrase};
use super::{Content, Standings, autocorrelation};
use crate::engine::{Evaluation, Pairs};
use crate::stats::t_test::TTest;
use crate::stats::{Score, vector};
use crate::support::Result;

pub struct TTests {
    standings: Arc<Standings>,
    tests: Pairs<TTest>,
    /// Each model's summed Poisson score.
    totals: Vec<f64>,
    dm: Dm,
}

impl TTests {
    pub fn new(standings: Arc<Standings>, evaluation: &Evaluation) -> Result<Self> {
        let totals = evaluation.daily(Score::Poisson)?.iter().map(|daily| vector::sum(daily)).collect();
        Ok(Self { tests: evaluation.t_tests()?, totals, dm: Dm::new(standings.clone()), standings })
    }
}

impl Content for TTests {
    fn table(&self) -> PolarsResult<DataFrame> {
        let standings = &self.standings;
        let events = standings.total_observed();
        Frame::new(self.tests.ordered())
            .text("model", |(j, _)| standings.name(j))
            .text("versus", |(_, k)| standings.name(k))
            .number("igpe", |(j, k)| standings.per_event(self.totals[j] - self.totals[k]))
            .number("t", |(j, k)| self.tests.get(j, k).ok().map(|test| test.t))
            .number("p", |(j, k)| self.tests.get(j, k).ok().map(|test| test.p))
            .number("df", |_| (events >= 1.0).then_some(events - 1.0))
            .finish()
    }

    fn caveats(&self) -> Vec<String> {
        super::undefined("The T-test", self.tests.failures())
    }

    fn page(&self, viewpoint: &Viewpoint) -> Page {
        let standings = &self.standings;
        let matrix = Matrix::new(standings, viewpoint);
        let entry = |j: usize, k: usize| self.tests.get(j, k).map(|test| Entry::one_sided(test.t, test.p));
        let igpe: Vec<f64> =
            standings.each().map(|model| standings.per_event(standings.excess(model, |m| self.totals[m]))).collect();
        let sheets = [matrix.sheet("T: p \\ t", &igpe, entry), self.dm.sheet(&matrix, false)];
        let correlation = matrix.pair().and_then(|(j, k)| autocorrelation::chart(standings, j, k).ok());
        let figures =
            [Figure::Tiles(sheets.map(Figure::TextTable).into(), 0)].into_iter().chain(correlation.map(Figure::from));
        Page {
            title: phrase!["CSEP T-test and Diebold-Mariano"],
            caption: phrase!["T-test: [IGPE]; t above; one-sided p below. * p < 0.05, ** p < 0.01."],
            figure: Figure::Stack(figures.collect()),
            readout: vec![
                matrix
                    .explain("T", entry, |entry| format!("t = {:.2}, {}", entry.statistic, number::p_equals(entry.p))),
                self.dm.explain(&matrix, false),
            ],
            remarks: vec![phrase!["The T-test rejects too often: its variance ignores quiet cases and clustering."]],
            columns: matrix.columns,
            rows: matrix.rows,
            ..Page::default()
        }
    }
}
