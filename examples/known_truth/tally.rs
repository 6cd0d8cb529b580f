//! Counting how often the verdicts of the exported tables are wrong.

use std::collections::BTreeMap;
use std::error::Error;
use std::ops::Range;
use std::time::Duration;

use chrono::NaiveDate;
use quakescore::polars::prelude::DataFrame;
use quakescore::{Comparison, Query, View};
use rayon::prelude::*;

use super::study::{Design, EQUAL_PAIRS};

pub type Result<T> = std::result::Result<T, Box<dyn Error + Send + Sync>>;

/// Something that the screen may say of a study.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Claim {
    /// The plain Diebold-Mariano p of an equal pair is significant.
    PlainDifference,
    /// Any of the views that compare calls an equal pair different.
    Difference,
    /// The ranking over time stars one of an equal pair.
    Star,
    /// The true model fails a CSEP test.
    Failure,
    /// The true curve is outside of the band, as a share of its points.
    OutsideBand,
    /// The true model beats another by the plain p, as a share of the others.
    PlainPower,
    /// The same by the verdict.
    Power,
}

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Instance {
    claim: Claim,
    /// The view, pair or test.
    source: String,
}

/// How often each claim was made, as a share of the studies.
#[derive(Debug, Default)]
pub struct Tally(BTreeMap<Instance, f64>);

impl Tally {
    /// A tally for each of the periods, which are ranges of days. The query holds the other options.
    pub fn of(design: Design, seeds: Range<u64>, periods: &[Range<usize>], query: &Query) -> Result<Vec<Self>> {
        let studies: Vec<Vec<Self>> =
            seeds.into_par_iter().map(|seed| Self::of_study(design, seed, periods, query)).collect::<Result<_>>()?;
        let mut tallies: Vec<Self> = periods.iter().map(|_| Self::default()).collect();
        for (tally, own) in studies.iter().flat_map(|study| study.iter().enumerate()) {
            for (instance, share) in &own.0 {
                tallies[tally].note(instance.claim, &instance.source, share / studies.len() as f64);
            }
        }
        Ok(tallies)
    }

    /// The rate of the view, pair or test that makes this claim most often.
    pub fn worst(&self, claim: Claim) -> f64 {
        self.0.iter().filter(|(instance, _)| instance.claim == claim).map(|(_, &rate)| rate).fold(0.0, f64::max)
    }

    fn note(&mut self, claim: Claim, source: &str, share: impl Into<f64>) {
        *self.0.entry(Instance { claim, source: source.into() }).or_default() += share.into();
    }

    fn of_study(design: Design, seed: u64, periods: &[Range<usize>], query: &Query) -> Result<Vec<Self>> {
        let horizon = Duration::from_secs(design.horizon as u64 * 86_400);
        let comparison = Comparison::from_frame(&design.draw(seed)?, Some(horizon))?;
        let mut tallies = Vec::new();
        for period in periods {
            let query = query.clone().period(&date(period.start)?, &date(period.end - 1)?)?;
            let mut tally = Self::default();
            for pair in EQUAL_PAIRS {
                tally.note_equal_pair(&comparison, &query.clone().models(pair), pair[0])?;
            }
            tally.note_true_model(&comparison, &query.clone().models(["TRUE"]))?;
            tally.note_power(&comparison.table(View::Dm, &query)?)?;
            tallies.push(tally);
        }
        Ok(tallies)
    }

    fn note_equal_pair(&mut self, comparison: &Comparison, query: &Query, pair: &str) -> Result<()> {
        let dm = comparison.table(View::Dm, query)?;
        self.note(Claim::PlainDifference, pair, dm["p"].f64()?.iter().flatten().any(|p| p < 0.05));
        for view in [View::Dm, View::Ttest, View::Wtest] {
            let table = comparison.table(view, query)?;
            self.note(Claim::Difference, &format!("{pair} {view}"), table["significant"].bool()?.any());
        }
        let set = comparison.table(View::ConfidenceSet, query)?;
        self.note(
            Claim::Difference,
            &format!("{pair} set"),
            set["included"].bool()?.iter().any(|is_in| is_in == Some(false)),
        );
        let parts = comparison.table(View::Parts, query)?;
        for (part, significant) in parts["part"].str()?.iter().zip(parts["significant"].bool()?.iter()) {
            self.note(Claim::Difference, &format!("{pair} {part:?}"), significant == Some(true));
        }
        self.note(Claim::Star, pair, comparison.table(View::Ranking, query)?["significant"].bool()?.any());
        Ok(())
    }

    fn note_true_model(&mut self, comparison: &Comparison, query: &Query) -> Result<()> {
        let tests = comparison.table(View::Consistency, query)?;
        for (test, verdict) in tests["test"].str()?.iter().zip(tests["verdict"].str()?.iter()) {
            self.note(Claim::Failure, test.unwrap_or_default(), verdict == Some("fail"));
        }
        let curve = comparison.table(View::Reliability, query)?;
        let points = itertools::izip!(
            curve["recalibrated"].f64()?.iter(),
            curve["lower_overlap"].f64()?.iter(),
            curve["upper_overlap"].f64()?.iter()
        );
        let outside = points.filter(|(fit, lower, upper)| fit < lower || fit > upper).count();
        self.note(Claim::OutsideBand, "TRUE", outside as f64 / curve.height() as f64);
        Ok(())
    }

    fn note_power(&mut self, dm: &DataFrame) -> Result<()> {
        let pairs =
            itertools::izip!(dm["versus"].str()?.iter(), dm["p"].f64()?.iter(), dm["significant"].bool()?.iter());
        let against_truth: Vec<_> = pairs.filter(|(versus, ..)| *versus == Some("TRUE")).collect();
        for &(_, p, significant) in &against_truth {
            let share = f64::from(p.is_some_and(|p| p < 0.05)) / against_truth.len() as f64;
            self.note(Claim::PlainPower, "TRUE", share);
            self.note(Claim::Power, "TRUE", share * f64::from(significant == Some(true)));
        }
        Ok(())
    }
}

fn date(day: usize) -> Result<String> {
    Ok(NaiveDate::from_epoch_days(day.try_into()?).ok_or("the day is out of range")?.to_string())
}
