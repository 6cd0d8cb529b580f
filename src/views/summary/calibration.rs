//! What the summary says of the best model by itself.

use itertools::Itertools;

use crate::engine::{Contender, ModelBias, ModelConsistency};
use crate::stats::Undefined;
use crate::support::text::counted;
use crate::views::bias;
use crate::views::conclusion::in_a_row;
use crate::views::page::{Phrase, phrase};
use crate::views::test_words::TestVerdict;

struct NamedVerdict {
    /// Such as `N (number)` or `on place`.
    name: String,
    verdict: TestVerdict,
}

/// `None` where too few windows leave all our tests undefined.
pub fn bias_tests(model: &Contender, bias: &ModelBias) -> Option<Phrase> {
    if bias.windows == 1 || bias.tests.iter().all(|test| test.decision.is_err()) {
        return None;
    }
    let mut tests = Vec::new();
    for test in &bias.tests {
        let verdict = TestVerdict::of_bias(test);
        let mut name = format!("on {}", test.part.name());
        if verdict == TestVerdict::Fail {
            name += &format!(" ({})", bias::describe(test, bias.earthquakes));
        }
        tests.push(NamedVerdict { name, verdict });
    }
    let opening = format!("Tested window by window on {}, ", counted(bias.windows, "separate window"));
    Some(phrase![opening, model, account(&tests, undecided(&tests, ""))])
}

/// The reasons of open verdicts are left to the pane where our own tests have spoken.
pub fn csep_tests(model: &Contender, consistency: &ModelConsistency, has_bias_tests: bool) -> Phrase {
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
