//! The one rule behind every star, sentence, link and set.
//!
//! A difference is significant if enough separate windows had earthquakes, and both the Diebold-Mariano test and
//! its corrected form reject. They must still do so after one more sequence of earthquakes, and with the loser
//! relieved of what its finite number of synthetic catalogs may have cost it.

use super::hall::HallTest;
use super::{Differences, Level};
use crate::stats::diebold_mariano::DmTest;
use crate::stats::{Interval, Undefined};

/// With fewer, neither the variance nor the skewness can be estimated.
pub const LEAST_WINDOWS_WITH_EARTHQUAKES: usize = 10;

/// The size of the sequence that a period with so many earthquakes may well have lacked.
///
/// No estimate of a variance sees a sequence that did not happen. The factor was tuned on ETAS studies.
pub fn unseen_sequence(earthquakes: f64) -> f64 {
    3.0 * earthquakes.sqrt()
}

/// What the tests of all pairs over the same times share.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Evidence {
    /// The lag of the Diebold-Mariano test, which the user may have chosen.
    pub lag: usize,
    /// The most later windows that any one overlaps.
    pub overlap: usize,
    /// The most windows with earthquakes that can be picked with no overlap.
    pub windows_with_earthquakes: usize,
    /// Each counted once, however many windows hold it.
    pub earthquakes: f64,
    /// Over how many successive times the differences may hang together, however short the lag is.
    pub dependent_times: usize,
    /// How many tests share the level, as those of the parts of a score do (Bonferroni).
    pub tests_at_once: usize,
}

impl Evidence {
    pub fn is_enough(self) -> bool {
        self.windows_with_earthquakes >= LEAST_WINDOWS_WITH_EARTHQUAKES
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Verdict {
    Significant,
    NotSignificant,
    /// The tests reject, but would not after one more sequence of so many earthquakes.
    UndoneBySequence {
        earthquakes: usize,
    },
    /// The tests reject, but the loser's finite number of synthetic catalogs could explain that.
    TooFewCatalogs,
    TooFewEarthquakes,
}

/// The paper's test of the differences `j - k`, with what the rule needs besides.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct DifferenceTest {
    pub dm: DmTest,
    /// `None` with too few earthquakes.
    corrected: Option<HallTest>,
    is_tie: bool,
    /// How far down and up one more sequence could move the mean.
    sequence_shifts: Interval,
    catalog_shifts: Interval,
    evidence: Evidence,
}

impl DifferenceTest {
    pub fn new(differences: &Differences, evidence: Evidence) -> Result<Self, Undefined> {
        if differences.are_only_rounding() {
            return Err(Undefined::OnlyRounding);
        }
        let dm = DmTest::new(&differences.values, evidence.lag)?;
        if differences.are_constant() {
            return Err(Undefined::NoVariance);
        }
        // Each earthquake of the further sequence counts as much as those that came did on average.
        let growth = unseen_sequence(evidence.earthquakes) / evidence.earthquakes.max(f64::MIN_POSITIVE);
        Ok(Self {
            dm,
            corrected: corrected_test(&differences.values, dm, evidence),
            is_tie: differences.is_tie(),
            sequence_shifts: Interval::ZERO.reaching(growth * differences.of_earthquakes),
            catalog_shifts: differences.catalog_shifts,
            evidence,
        })
    }

    /// The same test for `k - j`.
    pub fn reversed(self) -> Self {
        Self {
            dm: self.dm.reversed(),
            corrected: self.corrected.map(HallTest::reversed),
            sequence_shifts: -self.sequence_shifts,
            catalog_shifts: -self.catalog_shifts,
            ..self
        }
    }

    /// The least two-sided level at which the difference is significant. With too few earthquakes there is none.
    pub fn p_verdict(self) -> Option<f64> {
        self.p_after(self.sequence_shifts + self.catalog_shifts)
    }

    pub fn is_significant(self, level: Level) -> bool {
        self.verdict(level) == Verdict::Significant
    }

    pub fn verdict(self, level: Level) -> Verdict {
        let rejects = |p: Option<f64>| p.is_some_and(|p| p < level.chance());
        if self.corrected.is_none() {
            Verdict::TooFewEarthquakes
        } else if rejects(self.p_verdict()) {
            Verdict::Significant
        } else if !rejects(self.p_after(Interval::ZERO)) {
            Verdict::NotSignificant
        } else if rejects(self.p_after(self.catalog_shifts)) {
            Verdict::UndoneBySequence { earthquakes: unseen_sequence(self.evidence.earthquakes).round() as usize }
        } else {
            Verdict::TooFewCatalogs
        }
    }

    /// The interval of the mean difference that leaves out zero just when the difference is significant.
    pub fn interval(self, level: Level) -> Option<Interval> {
        let own_level = level.chance() / self.evidence.tests_at_once as f64;
        let corrected = self.corrected?.interval(own_level);
        let of_both_tests = self.dm.interval(own_level).reaching(corrected.lower).reaching(corrected.upper);
        let interval = of_both_tests + self.sequence_shifts + self.catalog_shifts;
        Some(if self.is_tie { interval.reaching(0.0) } else { interval })
    }

    /// The larger p of the two tests, once the mean has moved towards zero as far as `shifts` allow.
    fn p_after(self, shifts: Interval) -> Option<f64> {
        let corrected = self.corrected?;
        let shift = if self.dm.mean > 0.0 { shifts.lower } else { shifts.upper };
        if self.is_tie || shift.abs() >= self.dm.mean.abs() {
            return Some(1.0);
        }
        let plain = DmTest { mean: self.dm.mean + shift, ..self.dm };
        let p = corrected.shifted(shift).p().max(plain.two_sided_p());
        Some(f64::min(p * self.evidence.tests_at_once as f64, 1.0))
    }
}

fn corrected_test(differences: &[f64], dm: DmTest, evidence: Evidence) -> Option<HallTest> {
    if !evidence.is_enough() {
        return None;
    }
    // A lag below the overlap is the user's right, but would make the verdict false.
    let lag = evidence.lag.max(evidence.overlap);
    let batch_length = evidence.dependent_times.min(differences.len() / LEAST_WINDOWS_WITH_EARTHQUAKES);
    if batch_length > 1 {
        let batches = batch_means(differences, differences.len() / batch_length);
        let lag = lag.div_ceil(batch_length);
        // A sequence may reach into the next batch. That can only widen the test, since the estimate of it is noisy.
        let tests = [lag, lag + 1].into_iter().filter_map(|lag| DmTest::new(&batches, lag).ok());
        let widest = tests.max_by(|a, b| a.standard_error.total_cmp(&b.standard_error))?;
        return HallTest::new(&batches, widest, lag, evidence.windows_with_earthquakes)
            .ok()
            .map(HallTest::never_sharpened);
    }
    let plain = if lag == evidence.lag { dm } else { DmTest::new(differences, lag).ok()? };
    HallTest::new(differences, plain, lag, evidence.windows_with_earthquakes).ok()
}

/// So many stretches of nearly one length, each summed and scaled so that the mean stays.
///
/// A long lag would serve the same end, but its variance is so noisy that equal models differed in most rolling windows.
fn batch_means(values: &[f64], batches: usize) -> Vec<f64> {
    let start = |batch: usize| batch * values.len() / batches;
    let sums = (0..batches).map(|batch| values[start(batch)..start(batch + 1)].iter().sum::<f64>());
    sums.map(|sum| sum * batches as f64 / values.len() as f64).collect()
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::stats::random;

    fn evidence(windows_with_earthquakes: usize) -> Evidence {
        Evidence {
            lag: 0,
            overlap: 0,
            dependent_times: 1,
            windows_with_earthquakes,
            earthquakes: 100.0,
            tests_at_once: 1,
        }
    }

    fn test(values: Vec<f64>, windows_with_earthquakes: usize) -> DifferenceTest {
        DifferenceTest::new(&Differences::exact(values), evidence(windows_with_earthquakes)).unwrap()
    }

    /// The mean is 1 and its standard error 0.1. There is no skewness.
    fn steady(of_earthquakes: f64, loser_cost: f64) -> DifferenceTest {
        let values = (0..100).map(|time| f64::from(time % 2 * 2)).collect();
        let catalog_shifts = Interval { lower: -loser_cost, upper: 5.0 };
        let differences = Differences { of_earthquakes, catalog_shifts, ..Differences::exact(values) };
        DifferenceTest::new(&differences, evidence(100)).unwrap()
    }

    #[test]
    fn a_lead_must_survive_thirty_earthquakes_more_than_a_hundred() {
        let level = Level::default();
        assert_eq!(steady(3.0, 0.0).verdict(level), Verdict::Significant);
        assert_eq!(steady(-2.0, 0.0).verdict(level), Verdict::Significant);
        // They leave 1 - 0.3 x 3, which is one standard error. Student's distribution has 49 degrees of freedom.
        assert_eq!(steady(-3.0, 0.0).verdict(level), Verdict::UndoneBySequence { earthquakes: 30 });
        assert!((steady(-3.0, 0.0).p_verdict().unwrap() - 0.3246).abs() < 1e-3);
        assert_eq!(steady(-30.0, 0.0).p_verdict(), Some(1.0));
    }

    #[test]
    fn a_lead_must_survive_what_the_catalogs_cost_the_loser() {
        assert_eq!(steady(0.0, 0.5).verdict(Level::default()), Verdict::Significant);
        assert_eq!(steady(0.0, 0.9).verdict(Level::default()), Verdict::TooFewCatalogs);
        assert_eq!(steady(0.0, 0.9).reversed().verdict(Level::default()), Verdict::TooFewCatalogs);
    }

    #[test]
    fn nine_windows_with_earthquakes_give_no_verdict_however_small_p_is() {
        let steady: Vec<f64> = (0..100).map(|time| 1.0 + f64::from(time % 2)).collect();
        assert_eq!(test(steady.clone(), 9).verdict(Level::default()), Verdict::TooFewEarthquakes);
        assert_eq!(test(steady.clone(), 9).interval(Level::default()), None);
        assert_eq!(test(steady, 10).verdict(Level::default()), Verdict::Significant);
    }

    #[test]
    fn small_daily_wins_that_rare_losses_could_repay_are_not_significant() {
        // The mean is -0.45 and its standard error sqrt(10.89 / 200), so z = -1.93.
        let values = (0..200).map(|time| if time % 10 == 0 { 9.45 } else { -1.55 }).collect();
        let skewed = test(values, 20);
        assert!((skewed.dm.z() + 1.928).abs() < 1e-3);
        assert_eq!(skewed.verdict(Level::default()), Verdict::NotSignificant);
    }

    #[test]
    fn the_interval_and_the_verdict_agree_in_both_directions() {
        let mut significant = 0;
        for seed in 0..300 {
            let mut generator = random::generator(seed, 0);
            let level = Level::new(generator.random_range(0.01..0.5)).unwrap();
            let differences = Differences {
                of_earthquakes: generator.random_range(-0.1..0.1),
                catalog_shifts: Interval { lower: generator.random_range(-0.01..0.0), upper: 0.005 },
                ..Differences::exact((0..40).map(|_| generator.random::<f64>().powi(6) - 0.08).collect())
            };
            let evidence = Evidence { tests_at_once: generator.random_range(1..=3), ..evidence(15) };
            let one_way = DifferenceTest::new(&differences, evidence).unwrap();
            for test in [one_way, one_way.reversed()] {
                assert_eq!(test.interval(level).unwrap().holds(0.0), !test.is_significant(level), "seed {seed}");
                assert_eq!(test.p_verdict(), one_way.p_verdict());
            }
            significant += usize::from(one_way.is_significant(level));
        }
        assert!((30..270).contains(&significant), "{significant}");
    }
}
