//! The verdicts of the T-test and the W-test. Both take each earthquake for independent evidence, and so
//! reject too often. Over several windows, a star therefore needs the rule for "significant" as well.

use itertools::Itertools;

use crate::engine::{Evaluation, ModelPair, Pairs, ScoreSeries};
use crate::stats::verdict::{DifferenceTest, Level, Verdict};
use crate::stats::{Score, Undefined};
use crate::support::Result;
use crate::views::framework::standings::Standings;
use crate::views::verdicts::pair::{Finding, Scarcity};

pub struct EventVerdicts {
    level: Level,
    scarcity: Scarcity,
    /// Of the Poisson score.
    series: ScoreSeries,
    rule: Pairs<DifferenceTest>,
    /// Only the first window is tested. It has no rule, and these tests are all there is.
    is_single_window: bool,
    /// Whether any pair is compared on magnitude bins.
    has_bins: bool,
    /// Why pairs are compared on cells alone, although some model has bins.
    without_bins: Vec<Undefined>,
}

impl EventVerdicts {
    pub fn new(standings: &Standings, evaluation: &Evaluation, tested_windows: usize) -> Result<Self> {
        let bins = standings.pairs().map(|pair| evaluation.bins_between(pair)).collect_vec();
        let reasons = bins.iter().filter_map(|bins| bins.as_ref().err().copied());
        let all_have_bins = bins.iter().all(Result::is_ok);
        let series = if all_have_bins { evaluation.score_parts()?.total } else { evaluation.series(Score::Poisson)? };
        Ok(Self {
            level: standings.level,
            scarcity: standings.scarcity(),
            rule: series.all_tests(),
            series,
            is_single_window: tested_windows == 1,
            has_bins: bins.iter().any(Result::is_ok),
            without_bins: if evaluation.has_magnitudes() { reasons.dedup().collect() } else { Vec::new() },
        })
    }

    /// `p` is the test's own, two-sided.
    pub fn finding(&self, pair: ModelPair, statistic: f64, p: f64) -> Finding {
        let withheld = |verdict: Verdict| Finding::withheld(verdict, self.level).needing(p);
        if self.is_single_window {
            let is_explained = self.series.differences_during(pair, 0..1).are_within_catalog_shifts();
            return if is_explained { withheld(Verdict::TooFewCatalogs) } else { Finding::of_p(p, self.level) };
        }
        match self.rule.get(pair) {
            _ if self.scarcity.withholds_verdicts() => withheld(Verdict::TooFewEarthquakes),
            Ok(test) if (test.dm.mean > 0.0) == (statistic > 0.0) => Finding::of(test, self.level).needing(p),
            _ => withheld(Verdict::NotSignificant),
        }
    }

    /// For the title.
    pub fn on_bins(&self) -> &'static str {
        if self.has_bins { " on magnitude bins" } else { "" }
    }

    pub fn caveats(&self, test: &str) -> Vec<String> {
        let mut caveats = vec![if self.is_single_window {
            format!("The {test} takes earthquakes as independent, and rejects too often if they cluster.")
        } else {
            format!("The {test} rejects too often, so a star also needs the verdict of the DM pane.")
        }];
        let reasons = self.without_bins.iter().map(|why| format!("A pair is compared on cells alone where {why}."));
        caveats.extend(reasons.unique());
        caveats
    }
}
