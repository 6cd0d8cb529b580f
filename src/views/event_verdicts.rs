//! The verdicts of the T-test and the W-test. Both take each earthquake for independent evidence, and so
//! reject too often. Over several windows, a star therefore needs the rule for "significant" as well.

use itertools::Itertools;

use super::finding::{Finding, Scarcity};
use super::standings::Standings;
use crate::engine::{Evaluation, ModelPair, Pairs};
use crate::stats::Undefined;
use crate::stats::verdict::{Level, PairTest, Verdict};
use crate::support::Result;

pub struct EventVerdicts {
    level: Level,
    scarcity: Scarcity,
    /// Of the Poisson score. A single window has none, and there these tests are all there is.
    rule: Option<Pairs<PairTest>>,
    /// Whether any pair is compared on magnitude bins.
    has_bins: bool,
    /// Why pairs are compared on cells alone, although some model has bins.
    without_bins: Vec<Undefined>,
}

impl EventVerdicts {
    pub fn new(standings: &Standings, evaluation: &Evaluation) -> Result<Self> {
        let bins = standings.pairs().map(|pair| evaluation.bins_between(pair)).collect_vec();
        let reasons = bins.iter().filter_map(|bins| bins.as_ref().err().copied());
        let rule = if standings.times.len() == 1 {
            None
        } else if bins.iter().all(Result::is_ok) {
            Some(evaluation.score_parts()?.total.all_tests())
        } else {
            Some(evaluation.series(crate::stats::Score::Poisson)?.all_tests())
        };
        Ok(Self {
            level: standings.level,
            scarcity: standings.scarcity,
            rule,
            has_bins: bins.iter().any(Result::is_ok),
            without_bins: if evaluation.has_magnitudes() { reasons.dedup().collect() } else { Vec::new() },
        })
    }

    /// `p` is the test's own, two-sided.
    pub fn finding(&self, pair: ModelPair, statistic: f64, p: f64) -> Finding {
        let Some(rule) = &self.rule else { return Finding::new(None, p, p, self.level) };
        let test = rule.get(pair).ok();
        let agreeing = test.filter(|test| (test.dm.mean > 0.0) == (statistic > 0.0));
        let mut finding = Finding::new(test, agreeing.map_or(1.0, |test| test.least_level().max(p)), p, self.level);
        if self.scarcity.withholds_verdicts() {
            finding.verdict = Verdict::TooFewEarthquakes;
        }
        finding
    }

    /// For the title.
    pub fn on_bins(&self) -> &'static str {
        if self.has_bins { " on magnitude bins" } else { "" }
    }

    pub fn caveats(&self, test: &str) -> Vec<String> {
        let mut caveats = vec![match self.rule {
            Some(_) => format!("The {test} rejects too often, so a star also needs the verdict of the DM pane."),
            None => format!("The {test} takes earthquakes as independent, and rejects too often if they cluster."),
        }];
        let reasons = self.without_bins.iter().map(|why| format!("A pair is compared on cells alone where {why}."));
        caveats.extend(reasons.unique());
        caveats
    }
}
