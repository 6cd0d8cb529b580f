//! The one rule behind every star, sentence, link and set.
//!
//! A difference is significant if enough separate windows had earthquakes, the Diebold-Mariano test
//! rejects, and its corrected form agrees.

use super::Level;
use super::hall::HallTest;
use super::rounding::Differences;
use crate::stats::diebold_mariano::DmTest;
use crate::stats::{Interval, Undefined};

/// With fewer, neither the variance nor the skewness can be estimated.
pub const LEAST_SHAKEN_WINDOWS: usize = 10;

/// What the tests of all pairs over the same times share.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Evidence {
    /// The lag of the Diebold-Mariano test, which the user may have chosen.
    pub lag: usize,
    /// The most later windows that any one overlaps.
    pub overlap: usize,
    /// The most windows with earthquakes that can be picked with no overlap.
    pub shaken_windows: usize,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Verdict {
    Significant,
    NotSignificant,
    /// The Diebold-Mariano test rejects, but its corrected form does not.
    NotConfirmed,
    /// No verdict is given.
    TooFewEarthquakes,
}

/// The paper's test of the score differences `j - k`, with what the rule needs besides.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct PairTest {
    pub dm: DmTest,
    /// `None` with too few earthquakes.
    corrected: Option<HallTest>,
    is_tie: bool,
}

impl PairTest {
    pub fn new(differences: &Differences, evidence: Evidence) -> Result<Self, Undefined> {
        if differences.are_only_rounding() {
            return Err(Undefined::OnlyRounding);
        }
        let dm = DmTest::new(&differences.values, evidence.lag)?;
        if differences.are_constant() {
            return Err(Undefined::NoVariance);
        }
        // A lag below the overlap is the user's right, but would make the verdict false.
        let lag = evidence.lag.max(evidence.overlap);
        let corrected = if evidence.shaken_windows >= LEAST_SHAKEN_WINDOWS {
            let plain = if lag == evidence.lag { Ok(dm) } else { DmTest::new(&differences.values, lag) };
            plain.and_then(|plain| HallTest::new(&differences.values, plain, lag, evidence.shaken_windows)).ok()
        } else {
            None
        };
        Ok(Self { dm, corrected, is_tie: differences.is_tie() })
    }

    /// The same test for `k - j`.
    pub fn reversed(self) -> Self {
        Self { dm: self.dm.reversed(), corrected: self.corrected.map(HallTest::reversed), ..self }
    }

    /// The least two-sided level at which the difference is significant; 1 if there is none.
    pub fn least_level(self) -> f64 {
        match self.corrected {
            Some(corrected) if !self.is_tie => corrected.p().max(self.dm.two_sided_p()),
            _ => 1.0,
        }
    }

    pub fn is_significant(self, level: Level) -> bool {
        self.least_level() < level.chance()
    }

    pub fn verdict(self, level: Level) -> Verdict {
        if self.corrected.is_none() {
            Verdict::TooFewEarthquakes
        } else if self.is_significant(level) {
            Verdict::Significant
        } else if self.dm.two_sided_p() < level.chance() {
            Verdict::NotConfirmed
        } else {
            Verdict::NotSignificant
        }
    }

    /// The interval of the mean difference that leaves out zero just when the difference is significant.
    pub fn interval(self, level: Level) -> Option<Interval> {
        let corrected = self.corrected?.interval(level.chance());
        let plain = self.dm.interval(level.chance());
        let interval = Interval { lower: plain.lower.min(corrected.lower), upper: plain.upper.max(corrected.upper) };
        Some(if self.is_tie {
            Interval { lower: interval.lower.min(0.0), upper: interval.upper.max(0.0) }
        } else {
            interval
        })
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::stats::random;

    fn test(values: Vec<f64>, shaken_windows: usize) -> PairTest {
        let differences = Differences { slack: vec![0.0; values.len()], values };
        PairTest::new(&differences, Evidence { lag: 0, overlap: 0, shaken_windows }).unwrap()
    }

    #[test]
    fn nine_windows_with_earthquakes_give_no_verdict_however_small_p_is() {
        let steady: Vec<f64> = (0..100).map(|time| 1.0 + f64::from(time % 2)).collect();
        assert_eq!(test(steady.clone(), 9).verdict(Level::default()), Verdict::TooFewEarthquakes);
        assert_eq!(test(steady.clone(), 9).interval(Level::default()), None);
        assert_eq!(test(steady, 10).verdict(Level::default()), Verdict::Significant);
    }

    #[test]
    fn small_daily_wins_that_rare_losses_could_repay_are_not_confirmed() {
        // The mean is -0.45 and its standard error sqrt(10.89 / 200), so z = -1.93.
        let values = (0..200).map(|time| if time % 10 == 0 { 9.45 } else { -1.55 }).collect();
        let skewed = test(values, 20);
        assert!((skewed.dm.z() + 1.928).abs() < 1e-3);
        assert_eq!(skewed.verdict(Level::default()), Verdict::NotConfirmed);
    }

    #[test]
    fn the_interval_and_the_verdict_agree_in_both_directions() {
        let mut significant = 0;
        for seed in 0..300 {
            let mut generator = random::generator(seed, 0);
            let level = Level::new(generator.random_range(0.01..0.5)).unwrap();
            let one_way = test((0..40).map(|_| generator.random::<f64>().powi(6) - 0.1).collect(), 15);
            for test in [one_way, one_way.reversed()] {
                assert_eq!(test.interval(level).unwrap().holds(0.0), !test.is_significant(level), "seed {seed}");
            }
            significant += usize::from(one_way.is_significant(level));
        }
        assert!((30..270).contains(&significant), "{significant}");
    }
}
