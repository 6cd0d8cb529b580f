//! Our tests of each model, window by window: on number, place and magnitude.

use clap::ValueEnum;
use itertools::Itertools;
use polars::prelude::{DataFrame, PolarsResult};

use crate::engine::ModelBias;
use crate::stats::bias::{BiasTest, Part};
use crate::support::Result;
use crate::support::text::capitalised;
use crate::views::figures::estimates::{RangeRow, range_chart};
use crate::views::framework::content::{Basis, Content, Descriptor, Needs, warnings};
use crate::views::framework::frame::Frame;
use crate::views::framework::guide::{self, Guide};
use crate::views::framework::per_model::{ModelResult, PerModel};
use crate::views::framework::topic::Topic;
use crate::views::page::{Chart, Figure, Ink, InkedText, Page, TextTable, Track, Variants, Viewpoint, number, phrase};
use crate::views::verdicts::single_model::{TestVerdict, describe_bias};

pub const DESCRIPTOR: Descriptor = Descriptor {
    title: "Bias",
    topic: Topic::Calibration,
    needs: Needs::Forecasts,
    guide: &GUIDE,
    variants: Variants::of::<BiasVariant>,
    shows_a_pair: |_| false,
    has_slow_part: false,
    compute,
};

const GUIDE: Guide = Guide {
    reading: "In each window, what came is set against what that window's forecast expected: the number of \
        earthquakes, how likely their cells were, and their magnitudes. A right model's errors cancel over time, \
        however earthquakes cluster. The test of place misses a map that is only too smooth; the Parts pane finds that.",
    terms: &[guide::OPEN, guide::OVERLAP],
};

#[derive(Debug, Clone, Copy, ValueEnum)]
enum BiasVariant {
    All,
    /// Of the part under the cursor alone, which fits a small screen.
    Intervals,
}

struct BiasView {
    models: PerModel<ModelBias>,
    /// Those that any model is tested on.
    parts: Vec<Part>,
}

#[derive(Clone, Copy)]
struct BiasRow<'a> {
    own: &'a ModelResult<ModelBias>,
    test: &'a BiasTest,
}

fn compute(basis: &Basis) -> Result<Box<dyn Content>> {
    let models = PerModel::new(basis, |evaluation, model| evaluation.bias(model))?;
    let parts = models.results.iter().flat_map(|own| &own.result.tests).map(|test| test.part).unique().collect();
    Ok(Box::new(BiasView { models, parts }))
}

impl Content for BiasView {
    fn table(&self) -> PolarsResult<DataFrame> {
        Frame::new(self.rows())
            .text("model", |row| row.own.model.name.as_str())
            .text("part", |row| row.test.part.name())
            .number("observed", |row| row.test.observed)
            .number("expected", |row| row.test.expected)
            .number("z", |row| row.test.z)
            .number("p", |row| row.test.p())
            .text("verdict", |row| TestVerdict::of_bias(row.test).word())
            .whole("windows", |row| row.own.result.windows)
            .sentence("reason", |row| TestVerdict::of_bias(row.test).reason())
            .finish()
    }

    fn caveats(&self) -> Vec<String> {
        let tests = self.rows().map(|row| (row.test.part.name().into(), TestVerdict::of_bias(row.test)));
        [self.models.notes.clone(), TestVerdict::caveats(tests)].concat()
    }

    fn page(&self, viewpoint: &Viewpoint) -> Page {
        let rows = Track::new(viewpoint.row, 0, self.models.results.len());
        let columns = Track::new(viewpoint.column, 0, self.parts.len());
        let own = &self.models.results[self.models.ranking[rows.at]];
        let part = self.parts[columns.at];
        let figure = match viewpoint.variant.get() {
            BiasVariant::All => {
                let charts = self.parts.iter().map(|&part| self.chart(part)).collect();
                Figure::table_over_charts(self.text_table(&self.parts).with_cursor_in(rows.at), charts, columns.at)
            }
            BiasVariant::Intervals => {
                Figure::table_with(self.text_table(&[part]).with_cursor_in(rows.at), self.chart(part))
            }
        };
        Page {
            title: phrase![format!("Bias, tested window by window on {}", self.models.windows)],
            caption: phrase!["Are the number, places and sizes as forecast? A p value below 0.05 fails."],
            figure,
            readout: vec![phrase![&own.model, format!(", {}: {}", part.name(), explain(&own.result, part))]],
            remarks: warnings(self.models.notes.clone()),
            columns,
            rows,
            ..Page::default()
        }
    }
}

impl BiasView {
    fn rows(&self) -> impl Iterator<Item = BiasRow<'_>> {
        self.models.results.iter().flat_map(|own| own.result.tests.iter().map(move |test| BiasRow { own, test }))
    }

    fn text_table(&self, parts: &[Part]) -> TextTable {
        let mut table = self.models.text_table();
        for &part in parts {
            let cells = self.models.ranked().map(|own| match own.result.test(part) {
                Some(test) => TestVerdict::of_bias(test).cell(test.p()),
                None => InkedText::new(number::UNDEFINED, Ink::Faint),
            });
            table.add_column(capitalised(part.name()), cells.collect());
        }
        table
    }

    fn chart(&self, part: Part) -> Option<Chart> {
        let mut rows = Vec::new();
        for own in self.models.ranked() {
            let test = own.result.test(part);
            let unit = if part == Part::Number { 1.0 } else { own.result.earthquakes };
            rows.push(RangeRow {
                model: &own.model,
                range: test.and_then(|test| test.interval).map(|interval| interval.map(|end| end / unit)),
                point: test.map_or(f64::NAN, |test| (test.observed - test.expected) / unit),
                note: test.map_or("", |test| TestVerdict::of_bias(test).note()),
            });
        }
        let (title, label) = match part {
            Part::Number => ("Number: fails if the line misses 0", "earthquakes beyond those expected"),
            Part::Place => ("Place: fails if the line is left of 0", "mean ln(share of cell), less expected"),
            Part::Magnitude => ("Magnitude: fails if the line misses 0", "mean magnitude, less expected"),
        };
        range_chart(phrase![title], label, &rows, Some(0.0))
    }
}

fn explain(bias: &ModelBias, part: Part) -> String {
    let Some(test) = bias.test(part) else { return "not tested, as the model has no magnitude bins.".into() };
    let verdict = TestVerdict::of_bias(test).explanation();
    if part != Part::Number && bias.earthquakes == 0.0 {
        return format!("there was no earthquake.{verdict}");
    }
    let z = test.z.map_or(String::new(), |z| format!(" (z = {z:.2})"));
    format!("{}{z}.{verdict}", describe_bias(test, bias.earthquakes))
}
