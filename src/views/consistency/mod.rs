//! CSEP's consistency tests of each model, drawn as the field does: the 95% range and the observed value.

mod words;

use std::sync::Arc;

use clap::ValueEnum;
use itertools::Itertools;
use polars::prelude::{DataFrame, PolarsResult};

use super::content::{Basis, Content, Descriptor, undefined, warnings};
use super::estimates::{RangeRow, range_chart};
use super::frame::Frame;
use super::guide;
use super::page::{Chart, Figure, Ink, InkedText, Page, TextTable, Track, Variants, Viewpoint, number, phrase};
use super::small_print;
use super::standings::Standings;
use super::topic::Topic;
use crate::engine::{Consistency, JudgedTest, Judgement};
use crate::stats::csep::{CsepTest, Quantiles, TestResult};
use crate::support::Result;
use crate::support::text::counted;

pub const DESCRIPTOR: Descriptor = Descriptor {
    title: "Consistency",
    topic: Topic::Calibration,
    guide: &guide::CONSISTENCY,
    variants: Variants::of::<ConsistencyVariant>,
    shows_a_pair: |_| false,
    has_slow_part: true,
    compute,
};

#[derive(Debug, Clone, Copy, ValueEnum)]
enum ConsistencyVariant {
    All,
    /// Of the test under the cursor alone, which fits a small screen.
    Ranges,
}

struct ConsistencyView {
    standings: Arc<Standings>,
    consistency: Consistency,
    /// Those that any model has.
    tests: Vec<CsepTest>,
    warnings: Vec<String>,
}

#[derive(Clone, Copy)]
struct TestRow {
    model: usize,
    judged: JudgedTest,
}

impl TestRow {
    fn quantiles(self) -> Option<Quantiles> {
        self.judged.result.ok()?.quantiles
    }
}

fn compute(basis: &Basis) -> Result<Box<dyn Content>> {
    let standings = basis.standings()?;
    let evaluation = basis.evaluation()?;
    let consistency = evaluation.consistency(basis.csep_draws()?)?;
    let tests = consistency.models.iter().flat_map(|model| &model.tests).map(|judged| judged.test).unique().collect();
    let mut warnings = Vec::from_iter(small_print::only_disjoint_windows(evaluation));
    warnings.extend(words::warnings(&standings, &consistency, evaluation.has_magnitudes()));
    Ok(Box::new(ConsistencyView { standings, consistency, tests, warnings }))
}

impl Content for ConsistencyView {
    fn table(&self) -> PolarsResult<DataFrame> {
        Frame::new(self.rows())
            .text("model", |row| self.standings.name(row.model))
            .text("test", |row| row.judged.test.name())
            .number("statistic", |row| Some(row.judged.result.ok()?.statistic))
            .number("quantile", |row| Some(row.quantiles()?.at_most))
            .number("quantile_upper", |row| Some(row.quantiles()?.at_least))
            .text("distribution", |row| Some(row.judged.result.ok()?.distribution.name()))
            .whole("windows", |_| self.consistency.windows)
            .number("lower", |row| Some(row.quantiles()?.range.lower))
            .number("upper", |row| Some(row.quantiles()?.range.upper))
            .text("verdict", |row| row.judged.judgement.map(words::verdict))
            .finish()
    }

    fn caveats(&self) -> Vec<String> {
        let mut caveats = self.warnings.clone();
        for &test in &self.tests {
            let reasons = self.rows().filter(|row| row.judged.test == test).filter_map(|row| row.judged.result.err());
            caveats.extend(undefined(&format!("The {test}-test"), reasons));
        }
        caveats.extend(words::doubts(self.rows().map(|row| row.judged)));
        caveats
    }

    fn page(&self, viewpoint: &Viewpoint) -> Page {
        let standings = &self.standings;
        let rows = Track::new(viewpoint.row, 0, standings.models.len());
        let columns = Track::new(viewpoint.column, 0, self.tests.len());
        let model = standings.ranking[rows.at];
        let test = self.tests[columns.at];
        let variant: ConsistencyVariant = viewpoint.variant.get();
        let figure = match variant {
            ConsistencyVariant::All => {
                let table = self.text_table(&self.tests).with_cursor_in(rows.at);
                Figure::Stack(vec![TextTable { column: Some(columns.at + 1), ..table }.into(), self.charts(test)])
            }
            ConsistencyVariant::Ranges => {
                Figure::table_with(self.text_table(&[test]).with_cursor_in(rows.at), self.chart(test))
            }
        };
        let explanation =
            words::explain(&self.consistency.models[model], test, self.judged(model, test), self.deciding(model, test));
        Page {
            title: phrase![format!("CSEP consistency tests of {}", counted(self.consistency.windows, "window"))],
            caption: phrase![match variant {
                ConsistencyVariant::All => "Could the model have made these earthquakes? A p value below 0.05 fails.",
                ConsistencyVariant::Ranges => "Line: 95% range. Marker: observed. A likelihood fails only on the left.",
            }],
            figure,
            readout: vec![phrase![&standings.models[model], format!(", {test}-test: {explanation}")]],
            remarks: warnings(self.warnings.clone()),
            columns,
            rows,
            ..Page::default()
        }
    }
}

impl ConsistencyView {
    fn rows(&self) -> impl Iterator<Item = TestRow> {
        let models = self.consistency.models.iter().enumerate();
        models.flat_map(|(model, own)| own.tests.iter().map(move |&judged| TestRow { model, judged }))
    }

    fn judged(&self, model: usize, test: CsepTest) -> Option<JudgedTest> {
        self.consistency.models[model].tests.iter().copied().find(|judged| judged.test == test)
    }

    /// The result that the verdict goes by: for the number, the negative binomial's where earthquakes cluster.
    fn deciding(&self, model: usize, test: CsepTest) -> Option<TestResult> {
        let own = self.judged(model, test)?.result.ok()?;
        let replacement = self.consistency.models[model].deciding_number_test;
        Some(replacement.filter(|_| test == CsepTest::N).unwrap_or(own))
    }

    fn text_table(&self, tests: &[CsepTest]) -> TextTable {
        let ranking = &self.standings.ranking;
        let mut table =
            TextTable::new(["Model"], ranking.iter().map(|&model| vec![self.standings.label(model)]).collect());
        for &test in tests {
            let cells = ranking.iter().map(|&model| self.cell(model, test)).collect_vec();
            table.add_column(format!("{test}: {}", test.subject()), cells);
        }
        table
    }

    fn cell(&self, model: usize, test: CsepTest) -> InkedText {
        let Some(result) = self.deciding(model, test) else { return InkedText::new(number::UNDEFINED, Ink::Faint) };
        let Some(judgement) = self.judged(model, test).and_then(|judged| judged.judgement) else {
            return InkedText::new("simulating", Ink::Faint);
        };
        let text = format!("{} {}", number::probability(result.p().unwrap_or(f64::NAN)), words::verdict(judgement));
        match judgement {
            Judgement::Passes => text.into(),
            Judgement::Fails => InkedText::new(text, Ink::Warning).strong(true),
            Judgement::Withheld(_) => InkedText::new(text, Ink::Faint),
        }
    }

    fn charts(&self, front: CsepTest) -> Figure {
        let mut tiles = Vec::new();
        let mut front_tile = 0;
        for &test in &self.tests {
            if test == front {
                front_tile = tiles.len();
            }
            tiles.extend(self.chart(test).map(Figure::from));
        }
        if tiles.is_empty() {
            return Figure::default();
        }
        Figure::Tiles { front: front_tile.min(tiles.len() - 1), tiles }
    }

    fn chart(&self, test: CsepTest) -> Option<Chart> {
        let mut rows = Vec::new();
        let mut distributions = Vec::new();
        for &model in &self.standings.ranking {
            let Some(result) = self.deciding(model, test) else {
                rows.push(RangeRow { model, range: None, point: f64::NAN, note: "" });
                continue;
            };
            let fails = self.judged(model, test).is_some_and(|judged| judged.judgement == Some(Judgement::Fails));
            let range = result.quantiles.map(|quantiles| quantiles.range);
            rows.push(RangeRow { model, range, point: result.statistic, note: if fails { "fail" } else { "" } });
            distributions.push(words::distribution(result.distribution));
        }
        let title = phrase![format!("{test}: 95% range ({})", distributions.into_iter().unique().join(", "))];
        range_chart(&self.standings, title, words::statistic(test), &rows, None)
    }
}
