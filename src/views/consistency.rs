//! CSEP's N, S, CL and L tests of each model.

use std::sync::Arc;

use polars::prelude::{DataFrame, PolarsResult};

use super::content::{Basis, Content, Descriptor, undefined};
use super::frame::Frame;
use super::page::{Figure, Ink, InkedText, Page, Phrase, TextTable, Track, Variants, Viewpoint, number, phrase};
use super::standings::{LEVEL, Standings};
use crate::stats::Undefined;
use crate::stats::consistency::{NAMES, Quantiles};
use crate::support::Result;

pub const DESCRIPTOR: Descriptor = Descriptor {
    title: "Consistency",
    variants: Variants::none,
    shows_a_pair: |_| false,
    has_slow_part: false,
    compute,
};

const QUESTIONS: [&str; 4] = ["N: number", "S: space", "CL: given N", "L: likelihood"];

struct ConsistencyView {
    standings: Arc<Standings>,
    expected: Vec<f64>,
    tests: Vec<[Result<Quantiles, Undefined>; 4]>,
}

/// The number test is two-sided; the others fail only when the likelihood is too low.
fn p_value(test: usize, quantiles: Quantiles) -> f64 {
    if NAMES[test] == "N" { (2.0 * quantiles.at_most.min(quantiles.at_least)).min(1.0) } else { quantiles.at_most }
}

fn compute(basis: &Basis) -> Result<Box<dyn Content>> {
    let standings = basis.standings()?;
    let evaluation = basis.evaluation()?;
    Ok(Box::new(ConsistencyView { standings, expected: evaluation.total_expected(), tests: evaluation.consistency()? }))
}

impl ConsistencyView {
    fn cell(&self, model: usize, test: usize) -> InkedText {
        match self.tests[model][test].map(|quantiles| p_value(test, quantiles)) {
            Ok(p) if p < LEVEL => InkedText::new(format!("{} fail", number::probability(p)), Ink::Warning).strong(true),
            Ok(p) => format!("{} pass", number::probability(p)).into(),
            Err(_) => InkedText::new(number::UNDEFINED, Ink::Faint),
        }
    }

    fn explain(&self, model: usize, test: usize) -> Phrase {
        let text = match self.tests[model][test] {
            Ok(Quantiles { statistic, at_most, at_least }) => {
                let observed = match NAMES[test] {
                    "N" => format!(
                        "{} earthquakes against {} expected",
                        number::count(statistic),
                        number::short(self.expected[model])
                    ),
                    _ => format!("log likelihood {}", number::short(statistic)),
                };
                let [at_most, at_least] = [at_most, at_least].map(number::probability);
                format!("{observed}. Chance of at most that {at_most}, of at least that {at_least}.")
            }
            Err(why) => format!("undefined, as {why}."),
        };
        phrase![&self.standings.models[model], format!(", {}-test: {text}", NAMES[test])]
    }
}

impl Content for ConsistencyView {
    fn table(&self) -> PolarsResult<DataFrame> {
        let result = |(model, test): (usize, usize)| self.tests[model][test].ok();
        Frame::new(itertools::iproduct!(self.standings.each(), 0..NAMES.len()))
            .text("model", |(model, _)| self.standings.name(model))
            .text("test", |(_, test)| NAMES[test])
            .number("statistic", |row| result(row).map(|quantiles| quantiles.statistic))
            .number("quantile", |row| result(row).map(|quantiles| quantiles.at_most))
            .number("quantile_upper", |row| result(row).map(|quantiles| quantiles.at_least))
            .finish()
    }

    fn caveats(&self) -> Vec<String> {
        let failures = self.tests.iter().flatten().filter_map(|test| test.err());
        let overlap = self.standings.overlap_remark().map(|remark| remark.to_string());
        undefined("A test", failures).into_iter().chain(overlap).collect()
    }

    fn page(&self, viewpoint: &Viewpoint) -> Page {
        let standings = &self.standings;
        let (rows, columns) =
            (Track::new(viewpoint.row, 0, standings.models.len()), Track::new(viewpoint.column, 0, NAMES.len()));
        let row = |&model: &usize| {
            [InkedText::label(&standings.models[model])]
                .into_iter()
                .chain((0..NAMES.len()).map(|test| self.cell(model, test)))
                .collect()
        };
        let table = TextTable::new(["Model"].into_iter().chain(QUESTIONS), standings.ranking.iter().map(row).collect());
        let assumption = phrase!["The tests assume Poisson counts: a correct mean can fail when quakes cluster."];
        Page {
            title: phrase!["CSEP consistency tests"],
            caption: phrase!["Could the model have made these earthquakes? A p value below 0.05 fails."],
            figure: Figure::TextTable(TextTable { row: Some(rows.at), column: Some(columns.at + 1), ..table }),
            readout: vec![self.explain(standings.ranking[rows.at], columns.at)],
            remarks: [assumption].into_iter().chain(standings.overlap_remark()).collect(),
            columns,
            rows,
            ..Page::default()
        }
    }
}
