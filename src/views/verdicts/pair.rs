//! The verdict on a pair of models, as stars and in words. Every pane and the report take them from here.

use crate::engine::{ModelPair, NamedModel};
use crate::stats::verdict::{DifferenceTest, LEAST_WINDOWS_WITH_EARTHQUAKES, Level, Verdict};
use crate::study::Span;
use crate::support::text::grouped;
use crate::views::framework::standings::Standings;
use crate::views::page::{Ink, InkedText, Phrase, number, phrase};

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Finding {
    pub verdict: Verdict,
    /// The least two-sided level at which the difference is significant. It alone decides.
    pub p: Option<f64>,
    level: Level,
}

impl Finding {
    pub fn of(test: DifferenceTest, level: Level) -> Self {
        Self { verdict: test.verdict(level), p: test.p_verdict(), level }
    }

    /// For a test that stands alone, with its two-sided `p`.
    pub fn of_p(p: f64, level: Level) -> Self {
        Self { verdict: Verdict::Significant, p: Some(0.0), level }.needing(p)
    }

    /// One that no level would make significant.
    pub fn withheld(verdict: Verdict, level: Level) -> Self {
        Self { verdict, p: (verdict != Verdict::TooFewEarthquakes).then_some(1.0), level }
    }

    /// When another two-sided `p` must be below the level as well.
    pub fn needing(self, p: f64) -> Self {
        let Some(own) = self.p else { return self };
        let verdict = if p < self.level.chance() { self.verdict } else { Verdict::NotSignificant };
        Self { verdict, p: Some(own.max(p)), ..self }
    }

    pub fn is_significant(self) -> bool {
        self.verdict == Verdict::Significant
    }

    /// The text with its stars, padded so that the digits of a column stay in line.
    pub fn starred(self, text: &str) -> InkedText {
        if !self.is_significant() {
            return format!("{text}  ").into();
        }
        let is_strong = self.p.is_some_and(|p| p < self.level.stricter().chance());
        InkedText::new(format!("{text}{}", if is_strong { "**" } else { "* " }), Ink::Accent).strong(true)
    }

    /// Such as `p = 0.207`, with more digits where three would put it on the wrong side of the level.
    pub fn p_equals(self) -> String {
        let p = self.p.unwrap_or(f64::NAN);
        let level = self.level.chance();
        if (p - level).abs() < 0.0005 || (p < 0.0005 && level < 0.001) {
            return format!("p = {}", number::significant(p, 5));
        }
        number::p_equals(p)
    }

    /// Why a lead that passes the tests is not called significant. It follows "A leads B, but".
    pub fn reservation(self, loser: &NamedModel) -> Option<Phrase> {
        match self.verdict {
            Verdict::UndoneBySequence { earthquakes } => {
                Some(phrase![format!("one sequence of {} more earthquakes would undo that", grouped(earthquakes))])
            }
            Verdict::TooFewCatalogs => {
                Some(phrase!["the number of ", loser, "'s synthetic catalogs could explain that"])
            }
            Verdict::Significant | Verdict::NotSignificant | Verdict::TooFewEarthquakes => None,
        }
    }

    /// `scarcity` is why there is no verdict, should there be none.
    pub fn sentence(self, winner: &NamedModel, loser: &NamedModel, scarcity: &Scarcity) -> Phrase {
        let p = format!(" (verdict {}).", self.p_equals());
        match self.verdict {
            Verdict::Significant => phrase![winner, " is significantly better than ", loser, p],
            Verdict::TooFewEarthquakes => {
                phrase![winner, " leads ", loser, format!(". No verdict: {}.", scarcity.reason())]
            }
            Verdict::NotSignificant | Verdict::UndoneBySequence { .. } | Verdict::TooFewCatalogs => {
                let reservation = self.reservation(loser).unwrap_or_else(|| phrase!["that may be chance"]);
                phrase![winner, " leads ", loser, ", but "].and(reservation).and(phrase![p])
            }
        }
    }
}

impl Standings {
    pub fn scarcity(&self) -> Scarcity {
        let windows_with_earthquakes = self.series.evidence.windows_with_earthquakes;
        Scarcity { windows: self.times.len(), windows_with_earthquakes, horizon: self.horizon }
    }

    /// Why a pair's lead is not called significant although it passes the tests, if that is so.
    pub fn reservation(&self, pair: ModelPair) -> Option<String> {
        let pair = if self.series.means[pair.model] > self.series.means[pair.versus] { pair } else { pair.reversed() };
        let finding = Finding::of(self.series.test(pair).ok()?, self.level);
        let loser = &self.models[pair.model];
        finding.reservation(loser)?;
        Some(finding.sentence(&self.models[pair.versus], loser, &self.scarcity()).to_string())
    }
}

/// The legend of the stars.
pub fn stars_legend(level: Level) -> String {
    format!("Verdict's p: * below {level}, ** below {}", level.stricter())
}

/// How little some windows give a test to go on.
#[derive(Debug, Clone, Copy)]
pub struct Scarcity {
    pub windows: usize,
    pub windows_with_earthquakes: usize,
    pub horizon: Option<Span>,
}

impl Scarcity {
    pub fn withholds_verdicts(&self) -> bool {
        self.windows_with_earthquakes < LEAST_WINDOWS_WITH_EARTHQUAKES
    }

    pub fn reason(&self) -> String {
        let window = match self.horizon.map(Span::days) {
            Some(1.0) => "day",
            Some(7.0) => "week",
            _ => "window",
        };
        match self.windows_with_earthquakes {
            0 => "there was no earthquake".into(),
            _ if self.windows == 1 => "there is only one window; see the T-test".into(),
            1 => format!("only 1 separate {window} had earthquakes"),
            several => format!("only {} separate {window}s had earthquakes", grouped(several)),
        }
    }

    /// For the panes and exports that would give verdicts.
    pub fn caveat(&self) -> Option<String> {
        let needed = if self.windows == 1 {
            String::new()
        } else {
            format!(" A verdict needs {LEAST_WINDOWS_WITH_EARTHQUAKES}.")
        };
        self.withholds_verdicts().then(|| format!("Nothing is called significant: {}.{needed}", self.reason()))
    }
}
