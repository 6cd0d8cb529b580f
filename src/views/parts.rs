//! The Poisson score split into number, place and magnitude, with the verdict on each.

use std::sync::Arc;

use clap::ValueEnum;
use itertools::Itertools;
use polars::prelude::{DataFrame, PolarsResult};

use super::content::{Basis, Content, Descriptor, undefined, warnings};
use super::estimates::{Estimate, interval_chart, with_intervals};
use super::finding::stars_legend;
use super::frame::{Frame, ModelRow};
use super::guide;
use super::named_parts::NamedPart;
use super::page::{Chart, Figure, InkedText, Page, Phrase, TextTable, Track, Variants, Viewpoint, number, phrase};
use super::standings::Standings;
use super::topic::Topic;
use crate::engine::{Evaluation, ScoreParts};
use crate::stats::{Score, Undefined};
use crate::support::Result;

pub const DESCRIPTOR: Descriptor = Descriptor {
    title: "Parts",
    topic: Topic::Why,
    guide: &guide::PARTS,
    variants: Variants::of::<PartsVariant>,
    shows_a_pair: |_| true,
    has_slow_part: false,
    compute,
};

#[derive(Debug, Clone, Copy, ValueEnum)]
enum PartsVariant {
    All,
    /// Of the part under the cursor alone, which fits a small screen.
    Intervals,
}

struct PartsView {
    standings: Arc<Standings>,
    parts: ScoreParts,
    /// The total comes last.
    columns: Vec<PartColumn>,
    warnings: Vec<String>,
}

/// Lists have an entry for each model.
struct PartColumn {
    name: &'static str,
    scores: Vec<f64>,
    estimates: Vec<Estimate>,
}

impl PartColumn {
    fn heading(&self) -> String {
        self.name[..1].to_uppercase() + &self.name[1..]
    }
}

fn compute(basis: &Basis) -> Result<Box<dyn Content>> {
    let standings = basis.standings()?;
    let evaluation = basis.evaluation()?;
    let parts = evaluation.score_parts()?;
    let mut columns = Vec::new();
    for part in parts.named().into_iter().chain([NamedPart { name: "total", series: &parts.total }]) {
        let estimates = Estimate::all(&standings, part.series);
        columns.push(PartColumn { name: part.name, scores: part.series.means.clone(), estimates });
    }
    let warnings = part_warnings(&standings, evaluation, &parts);
    Ok(Box::new(PartsView { standings, parts, columns, warnings }))
}

fn part_warnings(standings: &Standings, evaluation: &Evaluation, parts: &ScoreParts) -> Vec<String> {
    let mut warnings = Vec::from_iter(standings.scarcity.caveat());
    if standings.score != Score::Poisson {
        warnings
            .push(format!("These are parts of the Poisson score, and not of the {} score.", standings.score.title()));
    }
    match &parts.magnitude {
        Err(why) => warnings.push(format!("No magnitude part: {why}.")),
        Ok(series) => {
            let impossible = standings.each().filter(|&model| series.means[model].is_infinite());
            let names = impossible.map(|model| &evaluation.models[model].name).join(", ");
            if !names.is_empty() {
                warnings.push(format!("inf: an earthquake fell in a magnitude bin with a zero forecast, by {names}."));
            }
        }
    }
    warnings
}

impl Content for PartsView {
    fn table(&self) -> PolarsResult<DataFrame> {
        Frame::new(ModelRow::all(self.standings.each(), self.columns.len()))
            .text("model", |row| self.standings.name(row.model))
            .text("part", |row| self.columns[row.at].name)
            .number("score", |row| self.columns[row.at].scores[row.model])
            .number("score_diff", |row| self.estimate(row).difference)
            .number("z", |row| Some(self.estimate(row).test.ok()?.dm.z()))
            .number("p", |row| Some(self.estimate(row).test.ok()?.dm.p()))
            .flag("significant", |row| Some(self.estimate(row).is_significant()))
            .finish()
    }

    fn caveats(&self) -> Vec<String> {
        let rows = ModelRow::all(self.standings.each(), self.columns.len());
        let rivals = rows.filter(|row| row.model != self.standings.reference);
        let reasons: Vec<Undefined> = rivals.filter_map(|row| self.estimate(row).test.err()).collect();
        [self.warnings.clone(), undefined("The test", reasons)].concat()
    }

    fn page(&self, viewpoint: &Viewpoint) -> Page {
        let standings = &self.standings;
        let rival = standings.rival(viewpoint);
        let row = standings.ranking.iter().position(|&model| model == rival).unwrap_or(0);
        let columns = Track::new(viewpoint.column, 0, self.columns.len());
        let variant: PartsVariant = viewpoint.variant.get();
        let figure = match variant {
            PartsVariant::All => self.table_over_charts(row, columns.at),
            PartsVariant::Intervals => {
                let column = &self.columns[columns.at];
                let table = self.text_table(std::slice::from_ref(column)).with_cursor_in(row);
                Figure::table_with(table, self.chart(column))
            }
        };
        Page {
            title: phrase!["Parts of the Poisson score, minus those of ", standings.reference_model()],
            caption: phrase![format!(
                "Below 0 is better. In brackets: the reference's own parts. {}.",
                stars_legend(standings.level)
            )],
            figure,
            columns,
            readout: Vec::from_iter(self.read(rival)),
            remarks: warnings(self.warnings.clone()),
            ..Page::default()
        }
    }
}

impl PartsView {
    fn estimate(&self, row: ModelRow) -> Estimate {
        self.columns[row.at].estimates[row.model]
    }

    fn table_over_charts(&self, row: usize, front: usize) -> Figure {
        let table = TextTable { column: Some(front + 1), ..self.text_table(&self.columns).with_cursor_in(row) };
        let tiles = self.columns.iter().filter_map(|column| self.chart(column)).map(Figure::from).collect_vec();
        if tiles.is_empty() {
            return table.into();
        }
        Figure::Stack(vec![table.into(), Figure::Tiles { front: front.min(tiles.len() - 1), tiles }])
    }

    fn text_table(&self, columns: &[PartColumn]) -> TextTable {
        let ranking = &self.standings.ranking;
        let mut table =
            TextTable::new(["Model"], ranking.iter().map(|&model| vec![self.standings.label(model)]).collect());
        for column in columns {
            let cells = ranking.iter().map(|&model| self.cell(column, model)).collect_vec();
            table.add_column(format!("{}  ", column.heading()), cells);
        }
        table
    }

    fn cell(&self, column: &PartColumn, model: usize) -> InkedText {
        let estimate = column.estimates[model];
        if model == self.standings.reference {
            return InkedText::new(format!("[{}] ", number::short(column.scores[model])), self.standings.ink(model));
        }
        match estimate.finding {
            Some(finding) => finding.starred(&number::signed(estimate.difference, 3)),
            None if estimate.is_only_rounding() => "0  ".into(),
            None => format!("{}  ", number::signed(estimate.difference, 3)).into(),
        }
    }

    fn chart(&self, column: &PartColumn) -> Option<Chart> {
        let title = phrase![format!("{}{}", column.heading(), with_intervals(&self.standings, &column.estimates))];
        interval_chart(&self.standings, title, &column.estimates, &self.standings.ranking)
    }

    fn read(&self, model: usize) -> Option<Phrase> {
        let standings = &self.standings;
        let account = self.parts.account(standings, standings.against_reference(model));
        (model != standings.reference).then(|| {
            phrase!["Against ", standings.reference_model(), ", ", &standings.models[model], format!(" {account}.")]
        })
    }
}
