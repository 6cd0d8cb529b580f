//! The Diebold-Mariano test of every pair (the paper's Table 2).

use std::sync::Arc;

use clap::ValueEnum;
use polars::prelude::{DataFrame, PolarsResult};

use super::autocorrelation;
use super::content::{Basis, Content, Descriptor, undefined};
use super::frame::Frame;
use super::model_pair::ModelPair;
use super::page::{Figure, Page, Phrase, TextTable, Variants, Viewpoint, number, phrase};
use super::pair_table::{PairResult, PairTable};
use super::standings::Standings;
use crate::engine::Pairs;
use crate::stats::Undefined;
use crate::stats::diebold_mariano::{DmTest, Weights};
use crate::support::Result;

pub const DESCRIPTOR: Descriptor = Descriptor {
    title: "DM",
    variants: Variants::of::<DmVariant>,
    shows_a_pair: |_| false,
    has_slow_part: false,
    compute,
};

/// Whether p values are adjusted for the number of pairs.
#[derive(Debug, Clone, Copy, ValueEnum)]
pub enum DmVariant {
    Plain,
    Holm,
}

impl DmVariant {
    fn test_name(self) -> &'static str {
        match self {
            Self::Plain => "DM",
            Self::Holm => "DM with Holm",
        }
    }

    fn caption(self) -> &'static str {
        match self {
            Self::Plain => "Best first. [score]; z above; one-sided p below. * p < 0.05, ** p < 0.01.",
            Self::Holm => "Best first. [score]; z above; two-sided Holm p below. * p<0.10, ** p<0.02.",
        }
    }
}

pub struct DmView {
    standings: Arc<Standings>,
    tests: Pairs<DmTest>,
    holm: Pairs<f64>,
}

fn compute(basis: &Basis) -> Result<Box<dyn Content>> {
    Ok(Box::new(DmView::new(basis.standings()?)))
}

impl Content for DmView {
    fn table(&self) -> PolarsResult<DataFrame> {
        let standings = &self.standings;
        Frame::of_pairs(standings)
            .number("score_diff", |pair| standings.scores[pair.model] - standings.scores[pair.versus])
            .number("z", |pair| self.test(pair).map(DmTest::z))
            .number("p", |pair| self.test(pair).map(DmTest::p))
            .whole("lag", |_| standings.lag)
            .text("variance", |pair| self.test(pair).map(variance_name))
            .number("p_holm", |pair| pair.among(&self.holm).ok())
            .number("score_diff_lower", |pair| self.test(pair).map(|test| test.interval().lower))
            .number("score_diff_upper", |pair| self.test(pair).map(|test| test.interval().upper))
            .finish()
    }

    fn caveats(&self) -> Vec<String> {
        let mut caveats = undefined("The test", self.tests.failures());
        caveats.extend(self.remarks().iter().map(Phrase::to_string));
        caveats
    }

    fn page(&self, viewpoint: &Viewpoint) -> Page {
        let variant: DmVariant = viewpoint.variant.get();
        let layout = PairTable::new(&self.standings, viewpoint);
        let mut figures = vec![self.text_table(&layout, variant).into()];
        let mut readout = vec![self.explain(&layout, variant)];
        if let Some(pair) = layout.pair()
            && !viewpoint.compact
        {
            figures.extend(autocorrelation::figure(&self.standings, pair));
            readout.extend(self.test(pair).map(describe_difference));
        }
        Page {
            title: phrase!["Diebold-Mariano test"],
            caption: phrase![variant.caption()],
            figure: Figure::Stack(figures),
            readout,
            remarks: self.remarks(),
            columns: layout.columns,
            rows: layout.rows,
            ..Page::default()
        }
    }
}

impl DmView {
    pub fn new(standings: Arc<Standings>) -> Self {
        let tests = Pairs::diebold_mariano(&standings.daily, standings.lag);
        Self { holm: tests.holm(), tests, standings }
    }

    pub fn text_table(&self, layout: &PairTable, variant: DmVariant) -> TextTable {
        layout.text_table("DM: p \\ z", &self.standings.scores, |pair| self.result(pair, variant))
    }

    pub fn explain(&self, layout: &PairTable, variant: DmVariant) -> Phrase {
        layout.explain(variant.test_name(), |pair| self.result(pair, variant), |result| result.figures("z"))
    }

    fn test(&self, pair: ModelPair) -> Option<DmTest> {
        pair.among(&self.tests).ok()
    }

    fn result(&self, pair: ModelPair, variant: DmVariant) -> Result<PairResult, Undefined> {
        let test = pair.among(&self.tests)?;
        let mut result = match variant {
            DmVariant::Plain => PairResult::one_sided(test.z(), test.p()),
            DmVariant::Holm => PairResult::two_sided(test.z(), pair.among(&self.holm)?),
        };
        if test.weights == Weights::Bartlett {
            result.flag = "~";
        }
        Ok(result)
    }

    fn remarks(&self) -> Vec<Phrase> {
        let mut remarks = Vec::new();
        let mut tests = self.standings.pairs().filter_map(|pair| self.test(pair));
        if tests.any(|test| test.weights == Weights::Bartlett) {
            remarks.push(phrase!["~ The plain variance was not positive, so Bartlett weights are used."]);
        }
        if self.standings.has_few_times() {
            remarks.push(phrase!["There are few issue times for this lag, so p values are a rough guide."]);
        }
        remarks
    }
}

fn variance_name(test: DmTest) -> &'static str {
    if test.weights == Weights::Bartlett { "bartlett" } else { "rectangular" }
}

fn describe_difference(test: DmTest) -> Phrase {
    let interval = test.interval().in_words(4);
    phrase![format!("Their scores differ by {}, with a 95% interval from {interval}.", number::short(test.mean))]
}
