//! The Diebold-Mariano test of every pair (the paper's Table 2).

use std::sync::Arc;

use clap::ValueEnum;
use polars::prelude::{DataFrame, PolarsResult};

use crate::engine::{ModelPair, Pairs};
use crate::stats::diebold_mariano::{DmTest, Weights};
use crate::stats::verdict::{DifferenceTest, Level, Verdict};
use crate::stats::{Interval, Undefined};
use crate::support::Result;
use crate::views::figures::pair_table::{PairResult, PairTable};
use crate::views::framework::content::{Basis, Content, Descriptor, Needs, undefined, warnings};
use crate::views::framework::frame::Frame;
use crate::views::framework::guide::{self, Guide};
use crate::views::framework::standings::Standings;
use crate::views::framework::topic::Topic;
use crate::views::page::{Page, Phrase, TextTable, Variants, Viewpoint, number, phrase};
use crate::views::verdicts::pair::Finding;

pub const DESCRIPTOR: Descriptor = Descriptor {
    title: "DM",
    topic: Topic::Significance,
    needs: Needs::Scores,
    guide: &GUIDE,
    variants: Variants::of::<DmVariant>,
    shows_a_pair: |_| false,
    has_slow_part: false,
    compute,
};

const GUIDE: Guide = Guide {
    reading: "The Diebold-Mariano test asks whether two models' scores differ by more than chance. Models run from \
        best to worst, with their scores on the diagonal. Each pair has the paper's z above the diagonal and its \
        one-sided p below. Stars and sentences go by the verdict's p, which is stricter.",
    terms: &[guide::Z_AND_P, guide::SIGNIFICANT, guide::VERDICT_P, guide::LAG, guide::HOLM],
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

    fn p_name(self) -> &'static str {
        match self {
            Self::Plain => "the paper's one-sided p",
            Self::Holm => "two-sided Holm p",
        }
    }
}

pub struct DmView {
    standings: Arc<Standings>,
    tests: Pairs<DifferenceTest>,
    holm: Pairs<f64>,
    /// The least level at which each pair is significant, adjusted in the same way.
    holm_levels: Pairs<f64>,
}

fn compute(basis: &Basis) -> Result<Box<dyn Content>> {
    Ok(Box::new(DmView::new(basis.standings()?)))
}

impl Content for DmView {
    fn table(&self) -> PolarsResult<DataFrame> {
        let standings = &self.standings;
        Frame::of_pairs(standings)
            .number("score_diff", |pair| standings.series.means[pair.model] - standings.series.means[pair.versus])
            .number("z", |pair| self.test(pair).map(DmTest::z))
            .number("p", |pair| self.test(pair).map(DmTest::p))
            .whole("lag", |_| standings.lag)
            .text("variance", |pair| self.test(pair).map(variance_name))
            .number("p_holm", |pair| self.holm.get(pair).ok())
            .number("score_diff_lower", |pair| Some(self.plain_interval(pair)?.lower))
            .number("score_diff_upper", |pair| Some(self.plain_interval(pair)?.upper))
            .flag("significant", |pair| Some(self.verdict(pair) == Some(Verdict::Significant)))
            .number("p_verdict", |pair| self.tests.get(pair).ok()?.p_verdict())
            .finish()
    }

    fn caveats(&self) -> Vec<String> {
        let standings = &self.standings;
        let mut caveats = undefined("The test", self.tests.failures());
        caveats.extend(self.warnings());
        for pair in standings.pairs().filter(|pair| pair.model < pair.versus) {
            if self.verdict(pair) == Some(Verdict::NotSignificant) && self.has_small_p(pair) {
                let names = format!("{} and {}", standings.name(pair.model), standings.name(pair.versus));
                caveats.push(format!(
                    "{names} do not differ significantly: p is small, but not once skewness is allowed for."
                ));
            }
            caveats.extend(standings.reservation(pair));
            caveats.extend(self.dominant_sequence(pair));
        }
        caveats
    }

    fn page(&self, viewpoint: &Viewpoint) -> Page {
        let variant: DmVariant = viewpoint.variant.get();
        let layout = PairTable::new(&self.standings, viewpoint);
        let mut readout = vec![self.explain(&layout, variant)];
        let mut caveats = self.warnings();
        if let Some(pair) = layout.pair()
            && !viewpoint.compact
        {
            readout.extend(self.describe_difference(pair, variant));
            caveats.extend(self.dominant_sequence(pair));
        }
        Page {
            title: phrase!["Diebold-Mariano test"],
            caption: layout.caption("scores", "z", variant.p_name()),
            figure: self.text_table(&layout, variant).into(),
            readout,
            remarks: warnings(caveats),
            columns: layout.columns,
            rows: layout.rows,
            ..Page::default()
        }
    }
}

impl DmView {
    pub fn new(standings: Arc<Standings>) -> Self {
        let tests = standings.series.all_tests();
        Self {
            holm: tests.holm(|test| test.dm.two_sided_p()),
            holm_levels: tests.holm(|test| test.p_verdict().unwrap_or(1.0)),
            tests,
            standings,
        }
    }

    pub fn text_table(&self, layout: &PairTable, variant: DmVariant) -> TextTable {
        layout.text_table("DM: p \\ z", &self.standings.series.means, |pair| self.result(pair, variant))
    }

    pub fn explain(&self, layout: &PairTable, variant: DmVariant) -> Phrase {
        layout.explain(variant.test_name(), "z", |pair| self.result(pair, variant))
    }

    /// The paper's test.
    fn test(&self, pair: ModelPair) -> Option<DmTest> {
        Some(self.tests.get(pair).ok()?.dm)
    }

    fn plain_interval(&self, pair: ModelPair) -> Option<Interval> {
        Some(self.test(pair)?.interval(Level::FIVE_PERCENT.chance()))
    }

    fn verdict(&self, pair: ModelPair) -> Option<Verdict> {
        Some(self.tests.get(pair).ok()?.verdict(self.standings.level))
    }

    fn result(&self, pair: ModelPair, variant: DmVariant) -> Result<PairResult, Undefined> {
        let test = self.tests.get(pair)?;
        let finding = Finding::of(test, self.standings.level);
        let mut result = match variant {
            DmVariant::Plain => PairResult::new(test.dm.z(), test.dm.p(), finding),
            DmVariant::Holm => {
                PairResult::new(test.dm.z(), self.holm.get(pair)?, finding.needing(self.holm_levels.get(pair)?))
            }
        };
        if test.dm.weights == Weights::Bartlett {
            result.flag = "~";
        }
        Ok(result)
    }

    fn warnings(&self) -> Vec<String> {
        let mut warnings = Vec::from_iter(self.standings.scarcity().caveat());
        let mut tests = self.standings.pairs().filter_map(|pair| self.test(pair));
        if tests.any(|test| test.weights == Weights::Bartlett) {
            warnings.push("~ The plain variance was not positive, so Bartlett weights are used.".into());
        }
        warnings
    }

    fn has_small_p(&self, pair: ModelPair) -> bool {
        self.test(pair).is_some_and(|test| test.two_sided_p() < self.standings.level.chance())
    }

    /// Of the two best models, and of any whose p is small. Other differences have little to carry.
    fn dominant_sequence(&self, pair: ModelPair) -> Option<String> {
        self.test(pair)?;
        let leading =
            self.standings.leading_pair().is_some_and(|leading| leading == pair || leading == pair.reversed());
        if self.has_small_p(pair) || leading { self.standings.dominant_sequence(pair) } else { None }
    }

    /// The interval allows for no other pair, so beside Holm's verdict it would mislead.
    fn describe_difference(&self, pair: ModelPair, variant: DmVariant) -> Option<Phrase> {
        let test = self.tests.get(pair).ok()?;
        let level = self.standings.level;
        let interval = match (variant, test.interval(level)) {
            (DmVariant::Plain, Some(interval)) => {
                format!(", with a {} interval from {}", level.confidence(), interval.in_words(3))
            }
            (DmVariant::Plain, None) | (DmVariant::Holm, _) => String::new(),
        };
        Some(phrase![format!("Their scores differ by {}{interval}.", number::short(test.dm.mean))])
    }
}

fn variance_name(test: DmTest) -> &'static str {
    if test.weights == Weights::Bartlett { "bartlett" } else { "rectangular" }
}
