//! The verdict on one model by itself, as the tables, the exports and the summary word it.

use itertools::Itertools;

use super::conclusion::in_a_row;
use crate::engine::{ModelBias, ModelConsistency, NamedModel};
use crate::stats::Undefined;
use crate::stats::bias::{BiasTest, BiasVerdict, Part};
use crate::stats::csep::judgement::Judgement;
use crate::support::text::counted;
use crate::views::page::{Ink, InkedText, Phrase, number, phrase};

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

    /// For an export: each reason once, with the names of the tests that it holds for.
    pub fn caveats(tests: impl Iterator<Item = (String, Self)>) -> Vec<String> {
        let tests = tests.filter(|(_, verdict)| verdict.reason().is_some()).collect_vec();
        let sentences = tests.iter().filter_map(|(_, verdict)| {
            let alike = tests.iter().filter(|(_, other)| other == verdict).map(|(name, _)| name.clone());
            let word = verdict.word().unwrap_or("undefined");
            Some(format!(
                "The verdict on {} is {word} where {}.",
                in_a_row(alike.unique().collect()),
                verdict.reason()?
            ))
        });
        sentences.unique().collect()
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
        self.word().filter(|_| *self != Self::Pass).unwrap_or_default()
    }
}

/// What came and what was expected, such as `51 came and 22.05 were expected`.
pub fn describe_bias(test: &BiasTest, earthquakes: f64) -> String {
    let mean = |sum: f64| number::significant(sum / earthquakes, 3);
    match test.part {
        _ if test.is_impossible => "the model gave no chance to an earthquake that came".into(),
        Part::Number => {
            format!("{} came and {} were expected", number::count(test.observed), number::short(test.expected))
        }
        Part::Place => {
            format!(
                "the mean ln(share) of the earthquakes' cells is {}, and {} was expected",
                mean(test.observed),
                mean(test.expected)
            )
        }
        Part::Magnitude => {
            format!(
                "the mean edge of the earthquakes' bins is {}, and {} was expected",
                mean(test.observed),
                mean(test.expected)
            )
        }
    }
}

struct NamedVerdict {
    /// Such as `N (number)` or `on place`.
    name: String,
    verdict: TestVerdict,
}

/// `None` where too few windows leave all our tests undefined.
pub fn bias_sentence(model: &NamedModel, bias: &ModelBias) -> Option<Phrase> {
    if bias.windows == 1 || bias.tests.iter().all(|test| test.decision.is_err()) {
        return None;
    }
    let mut tests = Vec::new();
    for test in &bias.tests {
        let verdict = TestVerdict::of_bias(test);
        let mut name = format!("on {}", test.part.name());
        if verdict == TestVerdict::Fail {
            name += &format!(" ({})", describe_bias(test, bias.earthquakes));
        }
        tests.push(NamedVerdict { name, verdict });
    }
    let opening = format!("Tested window by window on {}, ", counted(bias.windows, "separate window"));
    Some(phrase![opening, model, account(&tests, undecided(&tests, ""))])
}

/// The reasons of open verdicts are left to the pane where our own tests have spoken.
pub fn csep_sentence(model: &NamedModel, consistency: &ModelConsistency, has_bias_tests: bool) -> Phrase {
    let mut tests = Vec::new();
    for judged in &consistency.tests {
        let Some(judgement) = judged.judgement else { return phrase!["Simulating the CSEP tests."] };
        if judgement != Err(Undefined::CannotFail) {
            let name = format!("{} ({})", judged.test, judged.test.subject());
            tests.push(NamedVerdict { name, verdict: TestVerdict::of_csep(judgement) });
        }
    }
    let opening = match consistency.bias.windows {
        1 => "In the CSEP tests, ".into(),
        windows => format!("In the CSEP tests of the sum of {}, ", counted(windows, "separate window")),
    };
    let open = names(tests.iter().filter(|test| test.verdict.reason().is_some()));
    let undecided =
        if has_bias_tests && !open.is_empty() { vec![format!("on {open}")] } else { undecided(&tests, "on ") };
    phrase![opening, model, account(&tests, undecided)]
}

/// Such as ` passes N (number), but fails S (place). It gets no verdict on L (overall).`
fn account(tests: &[NamedVerdict], undecided: Vec<String>) -> String {
    let mut clauses = Vec::new();
    for (verb, verdict) in [("passes", TestVerdict::Pass), ("fails", TestVerdict::Fail)] {
        let names = names(tests.iter().filter(|test| test.verdict == verdict));
        if !names.is_empty() {
            clauses.push(format!("{verb} {names}"));
        }
    }
    let decided = (!clauses.is_empty()).then(|| clauses.join(", but "));
    let sentences = decided.into_iter().chain(undecided.iter().map(|tests| format!("gets no verdict {tests}")));
    match sentences.collect_vec().as_slice() {
        [] => " gets no verdict, as no outcome could have failed it.".into(),
        sentences => format!(" {}.", sentences.join(". It ")),
    }
}

/// The tests without a verdict, by their reason.
fn undecided(tests: &[NamedVerdict], preposition: &str) -> Vec<String> {
    let mut groups = Vec::new();
    for why in tests.iter().filter_map(|test| test.verdict.reason()).unique() {
        let names = names(tests.iter().filter(|test| test.verdict.reason().as_ref() == Some(&why)));
        groups.push(format!("{preposition}{names}, as {why}"));
    }
    groups
}

fn names<'a>(tests: impl Iterator<Item = &'a NamedVerdict>) -> String {
    in_a_row(tests.map(|test| test.name.clone()).collect())
}
