//! From a test's quantile to a verdict. This is ours, and not CSEP's.
//!
//! The gridded tests assume Poisson counts, so clustered earthquakes make a right model fail them. Over
//! several windows that can be seen, and a failure then counts only if it outlasts the clustering. A single
//! window shows too little, and gets CSEP's own verdict.

use super::bench::TestBench;
use crate::stats::csep::clustering::Clustering;
use crate::stats::csep::number::CountLaw;
use crate::stats::csep::{CsepTest, Distribution, TestResult};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Judgement {
    Passes,
    Fails,
    /// The quantile is beyond the limit, but that is no evidence against the model.
    Withheld(Doubt),
}

/// Each message completes "no verdict, as ...".
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum Doubt {
    #[error("the earthquakes cluster, and that alone could explain it")]
    Clustering,
    #[error("one more aftershock sequence would make up the shortfall")]
    QuietSpell,
    #[error("the test assumes Poisson counts, which this model's own catalogs do not have")]
    NotPoisson,
}

/// Where the distribution of a model's number comes from.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum NumberBasis {
    Poisson,
    /// The user has given a variance.
    Given,
    Estimated,
    Catalogs,
}

pub struct Judge<'a> {
    pub bench: &'a TestBench<'a>,
    pub basis: NumberBasis,
    /// `None` for a single window.
    pub clustering: Option<Clustering>,
}

impl Judge<'_> {
    /// The negative-binomial test, if the number is judged by it and not by the N-test.
    pub fn deciding_number_test(&self) -> Option<TestResult> {
        match self.basis {
            NumberBasis::Given | NumberBasis::Estimated => self.bench.run(CsepTest::Nb).ok(),
            NumberBasis::Poisson | NumberBasis::Catalogs => None,
        }
    }

    /// `None` until the test's draws have been made.
    pub fn judge(&self, test: CsepTest, result: &TestResult) -> Option<Judgement> {
        let deciding = if test == CsepTest::N { self.deciding_number_test().unwrap_or(*result) } else { *result };
        deciding.quantiles?;
        if !deciding.fails() {
            return Some(Judgement::Passes);
        }
        Some(self.doubt(test, &deciding).map_or(Judgement::Fails, Judgement::Withheld))
    }

    fn doubt(&self, test: CsepTest, failure: &TestResult) -> Option<Doubt> {
        if failure.distribution == Distribution::Catalogs {
            return None;
        }
        if self.basis == NumberBasis::Catalogs && test != CsepTest::Nb {
            return Some(Doubt::NotPoisson);
        }
        let clustering = self.clustering?;
        // The model called impossible what happened, and no clustering excuses that.
        if failure.statistic.is_infinite() {
            return None;
        }
        let is_explained = match test {
            CsepTest::N | CsepTest::Nb => return self.doubt_of_number(test, clustering),
            CsepTest::S => clustering.in_cases && !self.fails_on_place(),
            CsepTest::Cl => clustering.in_cases && !self.fails_on_place() && !self.fails(CsepTest::M),
            CsepTest::L => clustering.is_found() && !self.fails(CsepTest::Cl) && !self.fails(CsepTest::N),
            // Magnitudes do not cluster, and a cluster makes one active bin.
            CsepTest::M | CsepTest::Bs | CsepTest::Bcl | CsepTest::Pl | CsepTest::Rm | CsepTest::Mll => false,
        };
        is_explained.then_some(Doubt::Clustering)
    }

    fn doubt_of_number(&self, test: CsepTest, clustering: Clustering) -> Option<Doubt> {
        let law = match self.bench.negative_binomial() {
            _ if self.basis == NumberBasis::Given => return None,
            Ok(law) if clustering.is_found() || test == CsepTest::Nb => law,
            Err(_) if clustering.is_found() => return Some(Doubt::Clustering),
            _ => CountLaw::poisson(self.bench.expected),
        };
        let is_shortfall = self.bench.earthquakes < law.mean;
        let is_explained = is_shortfall && !clustering.with_unseen_sequences(law, self.bench.earthquakes).fails();
        is_explained.then_some(Doubt::QuietSpell)
    }

    fn fails_on_place(&self) -> bool {
        self.bench.clustered_spatial_test().fails()
    }

    fn fails(&self, test: CsepTest) -> bool {
        self.bench.run(test).is_ok_and(|result| self.judge(test, &result) == Some(Judgement::Fails))
    }
}
