//! The findings in a few sentences. Each repeats the verdict of another view, and none has a rule of its own.

mod calibration;
mod comparison;

use polars::prelude::{DataFrame, PolarsResult};

use super::content::{Basis, Content, Descriptor};
use super::frame::Frame;
use super::guide;
use super::page::{Page, Phrase, Variants, Viewpoint, phrase};
use super::topic::Topic;
use crate::support::Result;

pub const DESCRIPTOR: Descriptor = Descriptor {
    title: "Summary",
    topic: Topic::Overview,
    guide: &guide::SUMMARY,
    variants: Variants::none,
    shows_a_pair: |_| false,
    has_slow_part: true,
    compute,
};

struct SummaryView {
    statements: Vec<Statement>,
}

struct Statement {
    /// Its name in the export.
    item: &'static str,
    words: Phrase,
}

fn compute(basis: &Basis) -> Result<Box<dyn Content>> {
    let standings = basis.standings()?;
    let evaluation = basis.evaluation()?;
    let best = standings.ranking[0];
    let consistency = evaluation.consistency(best, basis.csep_draws(evaluation))?;
    let bias_tests = calibration::bias_tests(&standings.models[best], &consistency.bias);
    let csep_tests = calibration::csep_tests(&standings.models[best], &consistency, bias_tests.is_some());
    let sequence = standings.leading_pair().and_then(|pair| standings.dominant_sequence(pair));
    let candidates = [
        ("scope", Some(comparison::scope(&standings, evaluation))),
        ("best", Some(standings.verdict.clone())),
        ("confidence-set", comparison::confidence_set(&standings, evaluation)),
        ("ttest", comparison::single_window(&standings, evaluation)?),
        ("parts", comparison::parts(&standings, evaluation)?),
        ("bias", bias_tests),
        ("consistency", Some(csep_tests)),
        ("sequence", sequence.map(|words| phrase![words])),
    ];
    let mut statements = Vec::new();
    for (item, words) in candidates {
        statements.extend(words.map(|words| Statement { item, words }));
    }
    Ok(Box::new(SummaryView { statements }))
}

impl Content for SummaryView {
    fn table(&self) -> PolarsResult<DataFrame> {
        let texts: Vec<String> = self.statements.iter().map(|statement| statement.words.to_string()).collect();
        Frame::new(0..texts.len())
            .text("item", |row| self.statements[row].item)
            .text("finding", |row| texts[row].as_str())
            .finish()
    }

    fn page(&self, _: &Viewpoint) -> Page {
        let remarks = self.statements.iter().map(|statement| statement.words.clone()).collect();
        Page { title: phrase!["Summary"], remarks, ..Page::default() }
    }
}
