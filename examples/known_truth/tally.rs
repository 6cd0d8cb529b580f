//! Counting how often the verdicts of the exported tables are wrong.

use std::collections::BTreeMap;
use std::ops::Range;

use quakescore::polars::prelude::DataFrame;
use quakescore::{Comparison, Query, View};
use rayon::prelude::*;

use super::continuous;
use super::process::Process;
use super::study::{Design, EQUAL_PAIRS, Result, Study, issue_date};

/// A way in which the screen can be wrong.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Mistake {
    /// The paper's p alone calls an equal pair different.
    PlainDifference,
    /// The verdict of any view does.
    Difference,
    /// The number of synthetic catalogs is taken for skill, under any score.
    CatalogDifference,
    /// The true model fails one of our tests.
    BiasFailure,
    /// It fails one of CSEP's.
    CsepFailure,
    /// Its curve is outside of the band, as a share of its points.
    OutsideBand,
    /// `TRIPLE` or `THIRD` passes on number, in our test or in CSEP's.
    NumberPass,
    /// `MIRROR` passes on place or on magnitude.
    MirrorPass,
    /// `ECHO` passes on place.
    EchoPass,
    /// One of `TRIPLE`, `THIRD` and `MIRROR` does not fail our test of what it has wrong.
    MissedFailure,
    /// The true model is not found better than `BLUR`.
    MissedBlur,
    /// It is not found better than `HIGH`.
    MissedHigh,
}

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Instance {
    mistake: Mistake,
    /// The view, pair or test.
    source: String,
}

/// How often each mistake was made, as a share of the studies.
#[derive(Debug, Default)]
pub struct Tally(BTreeMap<Instance, f64>);

/// Options under which the two models of synthetic catalogs are compared.
const CATALOG_OPTIONS: [&str; 10] = [
    "score=poisson",
    "score=poisson floor=1e-3",
    "score=poisson floor=1e-7",
    "score=log floor=1e-4",
    "score=quadratic",
    "score=brier",
    "score=rps aggregate=all",
    "score=quadratic fair=true",
    "score=brier fair=true",
    "score=rps fair=true aggregate=all",
];

impl Tally {
    /// A tally for each of the periods, which are ranges of issue times.
    pub fn of_rates(design: Design, seeds: Range<u64>, periods: &[Range<usize>], query: &Query) -> Result<Vec<Self>> {
        Self::averaged(design, seeds, |process, seed| {
            let comparison = Study::draw(design, process, seed).of_rates()?;
            let of_period = |period: &Range<usize>| {
                let query = query.clone().period(&issue_date(period.start)?, &issue_date(period.end - 1)?)?;
                let mut tally = Self::default();
                for pair in EQUAL_PAIRS {
                    tally.note_equal_pair(&comparison, &query.clone().models(pair), pair[0])?;
                }
                tally.note_true_model(&comparison, &query)?;
                tally.note_wrong_models(&comparison, &query)?;
                Ok(tally)
            };
            periods.iter().map(of_period).collect()
        })
    }

    /// The same for log-likelihoods in continuous time.
    pub fn of_likelihoods(
        design: Design,
        seeds: Range<u64>,
        periods: &[Range<usize>],
        query: &Query,
    ) -> Result<Vec<Self>> {
        Self::averaged(design, seeds, |process, seed| {
            let comparison = continuous::study(design, process, seed)?;
            let of_period = |period: &Range<usize>| {
                let query = query.clone().period(&issue_date(period.start)?, &issue_date(period.end - 1)?)?;
                let mut tally = Self::default();
                for pair in EQUAL_PAIRS {
                    tally.note_equal_pair(&comparison, &query.clone().models(pair), pair[0])?;
                }
                tally.note_missed_differences(&comparison, &query)?;
                Ok(tally)
            };
            periods.iter().map(of_period).collect()
        })
    }

    pub fn of_catalogs(design: Design, seeds: Range<u64>, query: &Query) -> Result<Self> {
        let mut tallies = Self::averaged(design, seeds, |process, seed| {
            let comparison = Study::draw(design, process, seed).of_catalogs()?;
            let mut tally = Self::default();
            for options in CATALOG_OPTIONS {
                let mut settings = options.split(' ').filter_map(|option| option.split_once('='));
                let query = settings.try_fold(query.clone(), |query, (name, value)| query.option(name, value))?;
                tally.note_verdicts(Mistake::CatalogDifference, &comparison, &query, options)?;
            }
            for model in ["J100", "J1000"] {
                tally.note_failures(&comparison, &query.clone().models([model]), model)?;
            }
            Ok(vec![tally])
        })?;
        Ok(tallies.remove(0))
    }

    /// The rate of the view, pair or test that makes this mistake most often.
    pub fn worst(&self, mistake: Mistake) -> Option<f64> {
        self.0.iter().filter(|(instance, _)| instance.mistake == mistake).map(|(_, &rate)| rate).reduce(f64::max)
    }

    fn averaged(
        design: Design,
        seeds: Range<u64>,
        of_study: impl Fn(&Process, u64) -> Result<Vec<Self>> + Sync,
    ) -> Result<Vec<Self>> {
        let process = Process::new(design.clustering, design.side, design.horizon);
        let studies = seeds.into_par_iter().map(|seed| of_study(&process, seed));
        let studies: Vec<Vec<Self>> = studies.collect::<Result<_>>()?;
        let mut tallies: Vec<Self> = studies[0].iter().map(|_| Self::default()).collect();
        for (position, own) in studies.iter().flat_map(|study| study.iter().enumerate()) {
            for (instance, share) in &own.0 {
                tallies[position].note(instance.mistake, &instance.source, share / studies.len() as f64);
            }
        }
        Ok(tallies)
    }

    fn note(&mut self, mistake: Mistake, source: &str, share: impl Into<f64>) {
        *self.0.entry(Instance { mistake, source: source.into() }).or_default() += share.into();
    }

    fn note_equal_pair(&mut self, comparison: &Comparison, query: &Query, pair: &str) -> Result<()> {
        let dm = comparison.table(View::Dm, query)?;
        self.note(Mistake::PlainDifference, pair, dm["p"].f64()?.iter().flatten().any(|p| p < 0.05));
        self.note_verdicts(Mistake::Difference, comparison, query, pair)
    }

    fn note_verdicts(&mut self, mistake: Mistake, comparison: &Comparison, query: &Query, case: &str) -> Result<()> {
        let has_forecasts = comparison.table(View::Scores, query)?["expected"].null_count() == 0;
        for view in
            [View::Dm, View::Ranking, View::Ttest, View::Wtest].into_iter().take(if has_forecasts { 4 } else { 2 })
        {
            let table = comparison.table(view, query)?;
            self.note(mistake, &format!("{case} {view}"), table["significant"].bool()?.any());
        }
        let set = comparison.table(View::ConfidenceSet, query)?;
        self.note(mistake, &format!("{case} set"), set["included"].bool()?.iter().any(|is_in| is_in == Some(false)));
        // BLUR and OVER are equally good in all, and do differ in each part.
        if case != "BLUR" {
            let parts = comparison.table(View::Parts, query)?;
            let mut rows = parts["part"].str()?.iter().zip(parts["significant"].bool()?.iter());
            let is_found = rows.any(|(part, significant)| part != Some("total") && significant == Some(true));
            self.note(mistake, &format!("{case} parts"), is_found);
        }
        Ok(())
    }

    fn note_true_model(&mut self, comparison: &Comparison, query: &Query) -> Result<()> {
        let alone = query.clone().models(["TRUE"]);
        self.note_failures(comparison, &alone, "TRUE")?;
        let curve = comparison.table(View::Reliability, &alone)?;
        let points = itertools::izip!(
            curve["recalibrated"].f64()?.iter(),
            curve["lower_overlap"].f64()?.iter(),
            curve["upper_overlap"].f64()?.iter()
        );
        let outside = points.filter(|(fit, lower, upper)| fit < lower || fit > upper).count();
        self.note(Mistake::OutsideBand, "TRUE", outside as f64 / curve.height() as f64);
        self.note_missed_differences(comparison, query)
    }

    fn note_missed_differences(&mut self, comparison: &Comparison, query: &Query) -> Result<()> {
        for (mistake, rival) in [(Mistake::MissedBlur, "BLUR"), (Mistake::MissedHigh, "HIGH")] {
            let dm = comparison.table(View::Dm, &query.clone().models(["TRUE", rival]))?;
            let is_found = dm["significant"].bool()?.any() && dm["score_diff"].f64()?.get(0) < Some(0.0);
            self.note(mistake, rival, !is_found);
        }
        Ok(())
    }

    fn note_failures(&mut self, comparison: &Comparison, query: &Query, model: &str) -> Result<()> {
        let csep = comparison.table(View::Consistency, &query.clone().option("tests", "all")?)?;
        for (mistake, table) in
            [(Mistake::BiasFailure, comparison.table(View::Bias, query)?), (Mistake::CsepFailure, csep)]
        {
            for TestRow { test, verdict, .. } in test_rows(&table)? {
                self.note(mistake, &format!("{model} {test}"), verdict == "fail");
            }
        }
        Ok(())
    }

    fn note_wrong_models(&mut self, comparison: &Comparison, query: &Query) -> Result<()> {
        let query = query.clone().models(["TRIPLE", "THIRD", "MIRROR", "ECHO"]);
        for view in [View::Bias, View::Consistency] {
            for TestRow { model, test, verdict } in test_rows(&comparison.table(view, &query)?)? {
                let mistake = match (model, test) {
                    ("TRIPLE" | "THIRD", "number" | "N") => Mistake::NumberPass,
                    ("MIRROR", "place" | "magnitude" | "S" | "M" | "CL" | "L") => Mistake::MirrorPass,
                    ("ECHO", "place" | "S" | "CL" | "L") => Mistake::EchoPass,
                    _ => continue,
                };
                let source = format!("{model} {test}");
                self.note(mistake, &source, verdict == "pass");
                if view == View::Bias && model != "ECHO" {
                    self.note(Mistake::MissedFailure, &source, verdict != "fail");
                }
            }
        }
        Ok(())
    }
}

struct TestRow<'a> {
    model: &'a str,
    test: &'a str,
    verdict: &'a str,
}

/// Of the view `bias` or `consistency`, whose second column names the test.
fn test_rows(table: &DataFrame) -> Result<Vec<TestRow<'_>>> {
    let rows = itertools::izip!(table["model"].str()?.iter(), table[1].str()?.iter(), table["verdict"].str()?.iter());
    let rows = rows.map(|(model, test, verdict)| TestRow {
        model: model.unwrap_or_default(),
        test: test.unwrap_or_default(),
        verdict: verdict.unwrap_or_default(),
    });
    Ok(rows.collect())
}
