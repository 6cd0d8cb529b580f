//! Our tests of one model, window by window: on the number, the places and the magnitudes of the earthquakes.
//!
//! If `x` is the expected count given the past, each residual has mean zero in every window, however the
//! earthquakes cluster. So the rule for "significant" applies to its series over windows that do not overlap.
//!
//! | Part | Observed | Expected |
//! |---|---|---|
//! | Number | `N` | `X` |
//! | Place | `sum of y ln p`, with `p = x / X` | `N sum of p ln p` |
//! | Magnitude | The lower edges of the earthquakes' bins | The forecast's mean edge in each earthquake's cell |

use super::verdict::{DifferenceTest, Differences, Evidence, Level, Verdict};
use super::{Interval, Undefined};

/// One of the three things that a forecast says of earthquakes.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Part {
    Number,
    Place,
    Magnitude,
}

impl Part {
    pub fn name(self) -> &'static str {
        match self {
            Self::Number => "number",
            Self::Place => "place",
            Self::Magnitude => "magnitude",
        }
    }
}

/// The two terms of one window's residual.
#[derive(Debug, Clone, Copy, Default)]
pub struct Residual {
    pub observed: f64,
    pub expected: f64,
    /// How much of their difference rounding could explain.
    pub slack: f64,
    /// How far a finite number of synthetic catalogs could have lowered it.
    pub catalog_cost: f64,
    /// Whether the model gave no chance to what happened.
    pub is_impossible: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum BiasVerdict {
    Passes,
    Fails,
    Open(BiasDoubt),
}

/// Each message completes "no verdict, as ...".
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub enum BiasDoubt {
    #[error("one sequence of {earthquakes} more earthquakes would make up the shortfall")]
    Shortfall { earthquakes: usize },
    #[error("the model gave no chance to an earthquake in its own window")]
    ZeroForecast,
    #[error("the number of synthetic catalogs could explain the failure")]
    TooFewCatalogs,
}

#[derive(Debug, Clone, Copy)]
pub struct BiasTest {
    pub part: Part,
    /// Summed over the windows.
    pub observed: f64,
    pub expected: f64,
    /// The mean residual in standard errors, with no correction.
    pub z: Option<f64>,
    /// Of `observed - expected`. The model fails if it lies on a failing side of zero.
    pub interval: Option<Interval>,
    pub decision: Result<BiasDecision, Undefined>,
    pub is_impossible: bool,
}

#[derive(Debug, Clone, Copy)]
pub struct BiasDecision {
    /// The model fails if this is below 0.05.
    pub p: f64,
    pub verdict: BiasVerdict,
}

impl BiasTest {
    pub fn new(part: Part, residuals: &[Residual], evidence: Evidence) -> Self {
        let observed = residuals.iter().map(|residual| residual.observed).sum();
        let expected = residuals.iter().map(|residual| residual.expected).sum();
        // More earthquakes like those that came can make up for a shortfall, but not for their places or sizes.
        let of_earthquakes = if part == Part::Number { observed / residuals.len() as f64 } else { 0.0 };
        let catalog_cost: f64 = residuals.iter().map(|residual| residual.catalog_cost).sum();
        let differences = Differences {
            values: residuals.iter().map(|residual| residual.observed - residual.expected).collect(),
            slack: residuals.iter().map(|residual| residual.slack).collect(),
            of_earthquakes,
            catalog_shifts: Interval::ZERO.reaching(catalog_cost / residuals.len() as f64),
        };
        let test = DifferenceTest::new(&differences, evidence);
        let is_impossible = residuals.iter().any(|residual| residual.is_impossible);
        let decision = match test {
            _ if is_impossible => Ok(BiasDecision { p: 0.0, verdict: BiasVerdict::Fails }),
            _ if !evidence.is_enough() => Err(Undefined::TooFewWindowsWithEarthquakes),
            Ok(test) => decide(part, test),
            Err(Undefined::OnlyRounding) if part == Part::Place => Err(Undefined::UniformMap),
            Err(_) => Err(Undefined::ConstantResiduals),
        };
        let of_the_mean = test.ok().and_then(|test| test.interval(level_of(part)));
        Self {
            part,
            observed,
            expected,
            z: test.ok().map(|test| test.dm.z()),
            interval: of_the_mean.map(|interval| interval.map(|end| end * residuals.len() as f64)),
            decision,
            is_impossible,
        }
    }

    /// For a model that gave zero to an earthquake which the residuals did not charge it for.
    pub fn without_a_pass(mut self) -> Self {
        if let Ok(BiasDecision { verdict: verdict @ BiasVerdict::Passes, .. }) = &mut self.decision {
            *verdict = BiasVerdict::Open(BiasDoubt::ZeroForecast);
        }
        self
    }

    pub fn p(&self) -> Option<f64> {
        Some(self.decision.ok()?.p)
    }

    pub fn verdict(&self) -> Option<BiasVerdict> {
        Some(self.decision.ok()?.verdict)
    }
}

/// The two-sided level that leaves 5% on the sides that fail.
fn level_of(part: Part) -> Level {
    if part == Part::Place { Level::TEN_PERCENT } else { Level::FIVE_PERCENT }
}

fn decide(part: Part, test: DifferenceTest) -> Result<BiasDecision, Undefined> {
    let two_sided = test.p_verdict().ok_or(Undefined::TooFewWindowsWithEarthquakes)?;
    let p = match part {
        Part::Number | Part::Magnitude => two_sided,
        // A right model's residual is mostly a little above zero and rarely far below, so only the low side counts.
        Part::Place if test.dm.mean < 0.0 => two_sided / 2.0,
        Part::Place => 1.0 - two_sided / 2.0,
    };
    let verdict = match test.verdict(level_of(part)) {
        _ if part == Part::Place && test.dm.mean > 0.0 => BiasVerdict::Passes,
        Verdict::Significant => BiasVerdict::Fails,
        Verdict::UndoneBySequence { earthquakes } => BiasVerdict::Open(BiasDoubt::Shortfall { earthquakes }),
        Verdict::TooFewCatalogs => BiasVerdict::Open(BiasDoubt::TooFewCatalogs),
        Verdict::NotSignificant | Verdict::TooFewEarthquakes => BiasVerdict::Passes,
    };
    Ok(BiasDecision { p, verdict })
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A hundred windows that hold 0 and 2 in turn, so the mean residual has a standard error of 0.1.
    fn test(part: Part, expected: f64, windows_with_earthquakes: usize) -> BiasTest {
        let residual = |time| Residual { observed: f64::from(time % 2 * 2), expected, ..Residual::default() };
        let evidence = Evidence {
            lag: 0,
            overlap: 0,
            dependent_times: 1,
            windows_with_earthquakes,
            earthquakes: 100.0,
            tests_at_once: 1,
        };
        BiasTest::new(part, &Vec::from_iter((0..100).map(residual)), evidence)
    }

    #[test]
    fn a_shortfall_must_survive_one_more_sequence_and_an_excess_need_not() {
        let verdicts = [0.7, 1.1, 1.3, 1.6].map(|expected| test(Part::Number, expected, 50).verdict().unwrap());
        let open = BiasVerdict::Open(BiasDoubt::Shortfall { earthquakes: 30 });
        assert_eq!(verdicts, [BiasVerdict::Fails, BiasVerdict::Passes, open, BiasVerdict::Fails]);
        assert!((test(Part::Number, 0.7, 50).z.unwrap() - 3.0).abs() < 1e-12);
    }

    #[test]
    fn place_fails_on_the_low_side_and_magnitude_on_either() {
        let fails = |part| [0.7, 1.3].map(|expected| test(part, expected, 50).verdict() == Some(BiasVerdict::Fails));
        assert_eq!((fails(Part::Place), fails(Part::Magnitude)), ([false, true], [true, true]));
    }

    #[test]
    fn nine_windows_with_earthquakes_give_no_verdict() {
        assert_eq!(test(Part::Number, 9.0, 9).decision.err(), Some(Undefined::TooFewWindowsWithEarthquakes));
    }
}
