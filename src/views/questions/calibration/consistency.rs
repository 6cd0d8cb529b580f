//! CSEP's consistency tests of each model, drawn as the field does: the 95% range and the observed value.

use clap::ValueEnum;
use itertools::Itertools;
use polars::prelude::{DataFrame, PolarsResult};

use crate::engine::{JudgedTest, ModelConsistency};
use crate::stats::csep::{CsepTest, Distribution, FailingSide, Quantiles, TestResult};
use crate::stats::{Interval, Undefined};
use crate::support::Result;
use crate::views::figures::estimates::{RangeRow, range_chart};
use crate::views::framework::content::{Basis, Content, Descriptor, Needs, warnings};
use crate::views::framework::frame::Frame;
use crate::views::framework::guide::{self, Guide};
use crate::views::framework::per_model::{ModelResult, PerModel};
use crate::views::framework::topic::Topic;
use crate::views::page::{Chart, Figure, Ink, InkedText, Page, TextTable, Track, Variants, Viewpoint, number, phrase};
use crate::views::verdicts::single_model::TestVerdict;

pub const DESCRIPTOR: Descriptor = Descriptor {
    title: "Consistency",
    topic: Topic::Calibration,
    needs: Needs::Counts,
    guide: &GUIDE,
    variants: Variants::of::<ConsistencyVariant>,
    shows_a_pair: |_| false,
    has_slow_part: true,
    compute,
};

const GUIDE: Guide = Guide {
    reading: "Each test asks whether one model could have made the observed earthquakes, and fails it if p is below \
        0.05. In the charts, the line is what would pass, and its marker is what was observed. \
        Only the number can fail on both sides. A model that passes need not be better than one that fails.",
    terms: &[guide::CSEP_TESTS, guide::QUANTILE, guide::OPEN],
};

#[derive(Debug, Clone, Copy, ValueEnum)]
enum ConsistencyVariant {
    All,
    /// Of the test under the cursor alone, which fits a small screen.
    Ranges,
}

struct ConsistencyView {
    models: PerModel<ModelConsistency>,
    /// Those that any model has.
    tests: Vec<CsepTest>,
}

#[derive(Clone, Copy)]
struct TestRow<'a> {
    own: &'a ModelResult<ModelConsistency>,
    judged: JudgedTest,
}

impl TestRow<'_> {
    fn quantiles(self) -> Option<Quantiles> {
        self.judged.result.ok()?.quantiles
    }

    fn verdict(self) -> Option<TestVerdict> {
        self.judged.judgement.map(TestVerdict::of_csep)
    }
}

fn compute(basis: &Basis) -> Result<Box<dyn Content>> {
    let models = PerModel::new(basis, |evaluation, model| evaluation.consistency(model, basis.csep_draws(evaluation)))?;
    let tests = models.results.iter().flat_map(|own| &own.result.tests).map(|judged| judged.test).unique().collect();
    Ok(Box::new(ConsistencyView { models, tests }))
}

impl Content for ConsistencyView {
    fn table(&self) -> PolarsResult<DataFrame> {
        Frame::new(self.rows())
            .text("model", |row| row.own.model.name.as_str())
            .text("test", |row| row.judged.test.name())
            .number("statistic", |row| Some(row.judged.result.ok()?.statistic))
            .number("quantile", |row| Some(row.quantiles()?.at_most))
            .number("quantile_upper", |row| Some(row.quantiles()?.at_least))
            .text("distribution", |row| Some(row.judged.result.ok()?.distribution.name()))
            .whole("windows", |row| row.own.result.bias.windows)
            .number("lower", |row| Some(row.quantiles()?.range.lower))
            .number("upper", |row| Some(row.quantiles()?.range.upper))
            .text("verdict", |row| row.verdict()?.word())
            .sentence("reason", |row| row.verdict()?.reason())
            .finish()
    }

    fn caveats(&self) -> Vec<String> {
        let tests = self.rows().filter_map(|row| Some((row.judged.test.to_string(), row.verdict()?)));
        [self.warnings(), TestVerdict::caveats(tests)].concat()
    }

    fn page(&self, viewpoint: &Viewpoint) -> Page {
        let rows = Track::new(viewpoint.row, 0, self.models.results.len());
        let columns = Track::new(viewpoint.column, 0, self.tests.len());
        let own = &self.models.results[self.models.ranking[rows.at]];
        let test = self.tests[columns.at];
        let variant: ConsistencyVariant = viewpoint.variant.get();
        let figure = match variant {
            ConsistencyVariant::All => {
                let charts = self.tests.iter().map(|&test| self.chart(test)).collect();
                Figure::table_over_charts(self.text_table(&self.tests).with_cursor_in(rows.at), charts, columns.at)
            }
            ConsistencyVariant::Ranges => {
                Figure::table_with(self.text_table(&[test]).with_cursor_in(rows.at), self.chart(test))
            }
        };
        let explanation = row_of(own, test).map_or("not made for this model; --tests asks for it.".into(), explain);
        Page {
            title: phrase![format!("CSEP consistency tests of {}", self.models.windows)],
            caption: phrase![match variant {
                ConsistencyVariant::All => "Could the model have made these earthquakes? A p value below 0.05 fails.",
                ConsistencyVariant::Ranges => "Line: what passes at 5%. Marker: observed. Only N and NB have two ends.",
            }],
            figure,
            readout: vec![phrase![&own.model, format!(", {test}-test: {explanation}")]],
            remarks: warnings(self.warnings()),
            columns,
            rows,
            ..Page::default()
        }
    }
}

impl ConsistencyView {
    fn rows(&self) -> impl Iterator<Item = TestRow<'_>> {
        self.models.results.iter().flat_map(|own| own.result.tests.iter().map(move |&judged| TestRow { own, judged }))
    }

    fn warnings(&self) -> Vec<String> {
        let mut warnings = self.models.notes.clone();
        let mut results = self.rows().filter_map(|row| row.judged.result.ok());
        if results.any(|result| result.distribution == Distribution::Poisson) {
            warnings.push(if self.models.results.iter().all(|own| own.result.bias.windows == 1) {
                "Poisson counts are assumed: a right mean can fail if earthquakes cluster.".into()
            } else {
                "The tests sum the windows and assume Poisson counts. The Bias pane does neither.".into()
            });
        }
        let has_magnitudes = self.models.results.iter().any(|own| own.result.bins != Err(Undefined::NoMagnitudes));
        for ModelResult { model, result } in &self.models.results {
            let name = &model.name;
            if result.unreached > 0.0 {
                let count = number::count(result.unreached);
                warnings.push(format!(
                    "S and PL flatter {name}: they leave out {count} of the earthquakes, which no catalog reached."
                ));
            }
            if let (true, Err(why)) = (has_magnitudes, &result.bins) {
                warnings.push(format!("{name} is tested on cells alone, as {why}."));
            }
        }
        warnings
    }

    fn text_table(&self, tests: &[CsepTest]) -> TextTable {
        let mut table = self.models.text_table();
        for &test in tests {
            let cells = self.models.ranked().map(|own| cell(row_of(own, test))).collect();
            table.add_column(format!("{test}: {}", test.subject()), cells);
        }
        table
    }

    fn chart(&self, test: CsepTest) -> Option<Chart> {
        let mut rows = Vec::new();
        let mut distributions = Vec::new();
        for own in self.models.ranked() {
            let row = row_of(own, test);
            let result = row.and_then(|row| row.judged.result.ok());
            rows.push(RangeRow {
                model: &own.model,
                range: result.and_then(passing_range),
                point: result.map_or(f64::NAN, |result| result.statistic),
                note: row.and_then(TestRow::verdict).map_or("", |verdict| verdict.note()),
            });
            distributions.extend(result.map(|result| distribution_name(result.distribution)));
        }
        let title = phrase![format!("{test}: passes on the line ({})", distributions.into_iter().unique().join(", "))];
        range_chart(title, statistic_name(test), &rows, None)
    }
}

/// A one-sided test passes all that lies beyond its other end, so there the line runs off the chart.
fn passing_range(result: TestResult) -> Option<Interval> {
    let range = result.quantiles?.range;
    Some(match result.failing_side {
        FailingSide::Low => Interval { upper: f64::INFINITY, ..range },
        FailingSide::High => Interval { lower: f64::NEG_INFINITY, ..range },
        FailingSide::Either => range,
    })
}

fn row_of(own: &ModelResult<ModelConsistency>, test: CsepTest) -> Option<TestRow<'_>> {
    own.result.tests.iter().find(|judged| judged.test == test).map(|&judged| TestRow { own, judged })
}

fn cell(row: Option<TestRow<'_>>) -> InkedText {
    let Some(row) = row else { return InkedText::new(number::UNDEFINED, Ink::Faint) };
    let Some(verdict) = row.verdict() else { return InkedText::new("simulating", Ink::Faint) };
    verdict.cell(row.judged.result.ok().and_then(|result| result.p()))
}

fn explain(row: TestRow<'_>) -> String {
    let test = row.judged.test;
    let result = match row.judged.result {
        Ok(result) => result,
        Err(why) => return format!("undefined, as {why}."),
    };
    let mut observed = match test {
        CsepTest::N | CsepTest::Nb => {
            format!(
                "{} earthquakes, {} expected",
                number::count(result.statistic),
                number::short(row.own.result.expected)
            )
        }
        _ => format!("{} {}", statistic_name(test), number::short(result.statistic)),
    };
    if let (CsepTest::Nb, Ok(variance)) = (test, row.own.result.variance) {
        observed += &format!(" with variance {}", number::significant(variance, 3));
    }
    let (Some(quantiles), Some(verdict)) = (result.quantiles, row.verdict()) else {
        return format!("{observed}. Simulating.");
    };
    let quantile = number::probability(quantiles.at_most);
    format!("{observed}; quantile {quantile} ({}).{}", distribution_name(result.distribution), verdict.explanation())
}

fn distribution_name(distribution: Distribution) -> &'static str {
    match distribution {
        Distribution::Poisson => "Poisson",
        Distribution::NegativeBinomial => "negative binomial",
        Distribution::Binary => "binary",
        Distribution::Catalogs => "own catalogs",
    }
}

fn statistic_name(test: CsepTest) -> &'static str {
    match test {
        CsepTest::N | CsepTest::Nb => "earthquakes",
        CsepTest::S | CsepTest::Cl | CsepTest::L | CsepTest::Bs | CsepTest::Bcl | CsepTest::Pl => "log likelihood",
        CsepTest::M | CsepTest::Rm | CsepTest::Mll => "statistic",
    }
}
