//! The verdict on one model by itself, as the tables, the exports and the summary word it.

use super::page::{Ink, InkedText, number};
use crate::stats::Undefined;
use crate::stats::bias::{BiasTest, BiasVerdict};
use crate::stats::csep::judgement::Judgement;

/// The verdict of one of CSEP's tests or of ours. A reason completes "as ...".
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum TestVerdict {
    Pass,
    Fail,
    Open(String),
    Undefined(Undefined),
}

impl TestVerdict {
    pub fn of_csep(judgement: Result<Judgement, Undefined>) -> Self {
        match judgement {
            Ok(Judgement::Passes) => Self::Pass,
            Ok(Judgement::Fails) => Self::Fail,
            Ok(Judgement::Open(doubt)) => Self::Open(doubt.to_string()),
            Err(why) => Self::Undefined(why),
        }
    }

    pub fn of_bias(test: &BiasTest) -> Self {
        match test.decision.map(|decision| decision.verdict) {
            Ok(BiasVerdict::Passes) => Self::Pass,
            Ok(BiasVerdict::Fails) => Self::Fail,
            Ok(BiasVerdict::Open(doubt)) => Self::Open(doubt.to_string()),
            Err(why) => Self::Undefined(why),
        }
    }

    /// That of the column `verdict`.
    pub fn word(&self) -> Option<&'static str> {
        match self {
            Self::Pass => Some("pass"),
            Self::Fail => Some("fail"),
            Self::Open(_) => Some("open"),
            Self::Undefined(_) => None,
        }
    }

    /// Why it is neither a pass nor a failure.
    pub fn reason(&self) -> Option<String> {
        match self {
            Self::Pass | Self::Fail => None,
            Self::Open(reason) => Some(reason.clone()),
            Self::Undefined(why) => Some(why.to_string()),
        }
    }

    /// The same as a sentence that follows another.
    pub fn explanation(&self) -> String {
        self.reason().map_or(String::new(), |reason| format!(" No verdict, as {reason}."))
    }

    /// For an export. `test` is such as `the N-test`.
    pub fn caveat(&self, test: &str) -> Option<String> {
        Some(format!("The verdict of {test} is {} where {}.", self.word().unwrap_or("undefined"), self.reason()?))
    }

    pub fn cell(&self, p: Option<f64>) -> InkedText {
        let Some(word) = self.word() else { return InkedText::new(number::UNDEFINED, Ink::Faint) };
        let text = format!("{} {word}", number::probability(p.unwrap_or(f64::NAN)));
        match self {
            Self::Fail => InkedText::new(text, Ink::Warning).strong(true),
            Self::Pass => text.into(),
            Self::Open(_) | Self::Undefined(_) => InkedText::new(text, Ink::Faint),
        }
    }

    /// Stands beside the marker in a chart.
    pub fn note(&self) -> &'static str {
        if *self == Self::Fail { "fail" } else { "" }
    }
}
