//! The Diebold-Mariano matrix (the paper's Table 2).

use std::sync::Arc;

use polars::prelude::{DataFrame, PolarsResult};

use super::frame::Frame;
use super::matrix::{Entry, Matrix};
use super::page::{Figure, Page, Phrase, TextTable, Viewpoint, number, phrase};
use super::{Content, Standings, autocorrelation};
use crate::engine::Pairs;
use crate::stats::Undefined;
use crate::stats::diebold_mariano::{DmTest, Weights};

pub const MODES: [&str; 2] = ["plain", "holm"];

pub struct Dm {
    standings: Arc<Standings>,
    tests: Pairs<DmTest>,
    holm: Pairs<f64>,
}

impl Dm {
    pub fn new(standings: Arc<Standings>) -> Self {
        let tests = Pairs::diebold_mariano(&standings.daily, standings.lag);
        Self { holm: tests.holm(), tests, standings }
    }

    fn entry(&self, j: usize, k: usize, adjusted: bool) -> Result<Entry, Undefined> {
        let test = self.tests.get(j, k)?;
        let entry = if adjusted {
            Entry::two_sided(test.z(), self.holm.get(j, k)?)
        } else {
            Entry::one_sided(test.z(), test.p())
        };
        Ok(Entry { flag: if test.weights == Weights::Bartlett { "~" } else { "" }, ..entry })
    }

    pub fn sheet(&self, matrix: &Matrix, adjusted: bool) -> TextTable {
        matrix.sheet("DM: p \\ z", &self.standings.scores, |j, k| self.entry(j, k, adjusted))
    }

    pub fn explain(&self, matrix: &Matrix, adjusted: bool) -> Phrase {
        let figures = |entry: Entry| format!("z = {:.2}, {}", entry.statistic, number::p_equals(entry.p));
        matrix.explain(if adjusted { "DM with Holm" } else { "DM" }, |j, k| self.entry(j, k, adjusted), figures)
    }

    fn remarks(&self) -> Vec<Phrase> {
        let is_bartlett =
            |&(j, k): &(usize, usize)| self.tests.get(j, k).is_ok_and(|test| test.weights == Weights::Bartlett);
        let bartlett = self.tests.ordered().iter().any(is_bartlett);
        let remarks = [
            (bartlett, "~ The plain variance was not positive, so Bartlett weights are used."),
            (self.standings.has_few_times(), "There are few issue times for this lag, so p values are a rough guide."),
        ];
        remarks.into_iter().filter(|remark| remark.0).map(|remark| phrase![remark.1]).collect()
    }
}

impl Content for Dm {
    fn table(&self) -> PolarsResult<DataFrame> {
        let standings = &self.standings;
        let test = |(j, k): (usize, usize)| self.tests.get(j, k).ok();
        let variance = |test: DmTest| if test.weights == Weights::Bartlett { "bartlett" } else { "rectangular" };
        Frame::new(self.tests.ordered())
            .text("model", |(j, _)| standings.name(j))
            .text("versus", |(_, k)| standings.name(k))
            .number("score_diff", |(j, k)| standings.scores[j] - standings.scores[k])
            .number("z", |pair| test(pair).map(DmTest::z))
            .number("p", |pair| test(pair).map(DmTest::p))
            .whole("lag", |_| standings.lag)
            .text("variance", |pair| test(pair).map(variance))
            .number("p_holm", |(j, k)| self.holm.get(j, k).ok())
            .number("score_diff_lower", |pair| test(pair).map(|test| test.interval()[0]))
            .number("score_diff_upper", |pair| test(pair).map(|test| test.interval()[1]))
            .finish()
    }

    fn caveats(&self) -> Vec<String> {
        [super::undefined("The test", self.tests.failures()), self.remarks().iter().map(Phrase::to_string).collect()]
            .concat()
    }

    fn page(&self, viewpoint: &Viewpoint) -> Page {
        let (matrix, adjusted) = (Matrix::new(&self.standings, viewpoint), MODES[viewpoint.mode] == "holm");
        let mut figures = vec![Figure::TextTable(self.sheet(&matrix, adjusted))];
        let mut readout = vec![self.explain(&matrix, adjusted)];
        if let Some((j, k)) = matrix.pair().filter(|_| !viewpoint.compact) {
            figures.extend(autocorrelation::chart(&self.standings, j, k).ok().map(Figure::from));
            readout.extend(self.tests.get(j, k).map(|test| {
                let [lower, upper] = test.interval().map(number::short);
                phrase![format!(
                    "Their scores differ by {}, with a 95% interval from {lower} to {upper}.",
                    number::short(test.mean)
                )]
            }));
        }
        Page {
            title: phrase!["Diebold-Mariano test"],
            caption: phrase![if adjusted {
                "Best first. [score]; z above; two-sided Holm p below. * p<0.10, ** p<0.02."
            } else {
                "Best first. [score]; z above; one-sided p below. * p < 0.05, ** p < 0.01."
            }],
            figure: Figure::Stack(figures),
            readout,
            remarks: self.remarks(),
            columns: matrix.columns,
            rows: matrix.rows,
            ..Page::default()
        }
    }
}
