//! The verdict on a pair of models, as stars and in words. Every pane and the report take them from here.

use super::page::{Ink, InkedText, Phrase, number, phrase};
use crate::engine::Contender;
use crate::stats::verdict::{LEAST_SHAKEN_WINDOWS, Level, PairTest, Verdict};
use crate::study::Span;
use crate::support::text::grouped;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Finding {
    pub verdict: Verdict,
    /// Significant at the stricter level too.
    is_strong: bool,
}

impl Finding {
    pub fn of(test: PairTest, level: Level) -> Self {
        Self::new(Some(test), test.least_level(), test.dm.two_sided_p(), level)
    }

    /// For a test that shows its own two-sided `p`, and is significant only from `least_level` on.
    pub fn new(rule: Option<PairTest>, least_level: f64, p: f64, level: Level) -> Self {
        let verdict = if least_level < level.chance() {
            Verdict::Significant
        } else if rule.is_some_and(|test| test.verdict(level) == Verdict::TooFewEarthquakes) {
            Verdict::TooFewEarthquakes
        } else if p < level.chance() {
            Verdict::NotConfirmed
        } else {
            Verdict::NotSignificant
        };
        Self { verdict, is_strong: least_level < level.stricter().chance() }
    }

    pub fn is_significant(self) -> bool {
        self.verdict == Verdict::Significant
    }

    /// The text with its stars, padded so that the digits of a column stay in line.
    pub fn starred(self, text: &str) -> InkedText {
        if !self.is_significant() {
            return format!("{text}  ").into();
        }
        InkedText::new(format!("{text}{}", if self.is_strong { "**" } else { "* " }), Ink::Accent).strong(true)
    }

    /// `figures` are the test's, and `scarcity` is why there is no verdict, should there be none.
    pub fn sentence(self, winner: &Contender, loser: &Contender, figures: &str, scarcity: &Scarcity) -> Phrase {
        let ahead = phrase![winner, " is ahead of ", loser];
        match self.verdict {
            Verdict::Significant => phrase![winner, " is significantly better than ", loser, format!(" ({figures}).")],
            Verdict::NotSignificant => ahead.and(phrase![format!(", but that may be chance ({figures}).")]),
            Verdict::NotConfirmed => ahead.and(phrase![format!(" ({figures}), but {NOT_CONFIRMED}.")]),
            Verdict::TooFewEarthquakes => {
                ahead.and(phrase![format!(" ({figures}). No verdict: {}.", scarcity.reason())])
            }
        }
    }
}

/// Why a small p value is no verdict.
pub const NOT_CONFIRMED: &str = "a few more earthquakes could undo that";

/// The legend of the stars. It stands beside one-sided p values, which must be below half of the level.
pub fn stars_legend(level: Level) -> String {
    format!("Significant: * at {level}, ** at {}, two-sided", level.stricter())
}

/// The p value of the model that is ahead. Where it could be taken for a two-sided one below the level, it says so.
pub fn one_sided_p(test: PairTest, level: Level) -> String {
    let p = test.dm.two_sided_p() / 2.0;
    format!("{}{}", if p < level.chance() { "one-sided " } else { "" }, number::p_equals(p))
}

/// How little some windows give a test to go on.
#[derive(Debug, Clone, Copy)]
pub struct Scarcity {
    pub windows: usize,
    pub shaken_windows: usize,
    pub horizon: Option<Span>,
}

impl Scarcity {
    pub fn withholds_verdicts(&self) -> bool {
        self.shaken_windows < LEAST_SHAKEN_WINDOWS
    }

    pub fn reason(&self) -> String {
        let window = match self.horizon.map(Span::days) {
            Some(1.0) => "day",
            Some(7.0) => "week",
            _ => "window",
        };
        match self.shaken_windows {
            0 => "there was no earthquake".into(),
            _ if self.windows == 1 => "there is only one window; see the T-test".into(),
            1 => format!("only 1 separate {window} had earthquakes"),
            several => format!("only {} separate {window}s had earthquakes", grouped(several)),
        }
    }

    /// For the panes and exports that would give verdicts.
    pub fn caveat(&self) -> Option<String> {
        let needed =
            if self.windows == 1 { String::new() } else { format!(" A verdict needs {LEAST_SHAKEN_WINDOWS}.") };
        self.withholds_verdicts().then(|| format!("Nothing is called significant: {}.{needed}", self.reason()))
    }
}
