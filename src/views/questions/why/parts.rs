//! The Poisson score split into number, place and magnitude, with the verdict on each.

use std::sync::Arc;

use clap::ValueEnum;
use itertools::Itertools;
use polars::prelude::{DataFrame, PolarsResult};

use crate::engine::{ScoreParts, ScoreSeries};
use crate::stats::bias::Part;
use crate::stats::{Score, Undefined};
use crate::study::Quantity;
use crate::support::Result;
use crate::support::text::capitalised;
use crate::views::figures::estimates::{Estimate, interval_chart, with_intervals};
use crate::views::framework::content::{Basis, Content, Descriptor, Needs, undefined, warnings};
use crate::views::framework::frame::{Frame, ModelRow};
use crate::views::framework::guide::{self, Guide};
use crate::views::framework::standings::Standings;
use crate::views::framework::topic::Topic;
use crate::views::page::{
    Chart, Figure, InkedText, Page, Phrase, TextTable, Track, Variants, Viewpoint, number, phrase,
};
use crate::views::verdicts::pair::stars_legend;

pub const DESCRIPTOR: Descriptor = Descriptor {
    title: "Parts",
    topic: Topic::Why,
    needs: Needs::Scores,
    guide: &GUIDE,
    variants: Variants::of::<PartsVariant>,
    shows_a_pair: |_| true,
    has_slow_part: false,
    compute,
};

const GUIDE: Guide = Guide {
    reading: "The Poisson score is the sum of a score for how many earthquakes came, one for where they came, and \
        one for how large they were. The table has each part minus the reference's, so below 0 is better. The \
        reference's own parts are in brackets.",
    terms: &[guide::REFERENCE, guide::SIGNIFICANT],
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
    /// As the CSV has it.
    name: &'static str,
    heading: String,
    scores: Vec<f64>,
    estimates: Vec<Estimate>,
}

impl PartColumn {
    /// No part stands for the total.
    fn new(part: Option<Part>, series: &ScoreSeries, standings: &Standings) -> Self {
        Self {
            name: part.map_or("total", Part::name),
            heading: capitalised(part.map_or("total", |part| standings.part_name(part))),
            scores: series.means.clone(),
            estimates: Estimate::all(standings, series),
        }
    }
}

fn compute(basis: &Basis) -> Result<Box<dyn Content>> {
    let standings = basis.standings()?;
    let parts = basis.scores()?.score_parts()?;
    let mut columns =
        parts.each().iter().map(|own| PartColumn::new(Some(own.part), own.series, &standings)).collect_vec();
    columns.push(PartColumn::new(None, &parts.total, &standings));
    let warnings = part_warnings(&standings, &parts);
    Ok(Box::new(PartsView { standings, parts, columns, warnings }))
}

fn part_warnings(standings: &Standings, parts: &ScoreParts) -> Vec<String> {
    let mut warnings = Vec::from_iter(standings.scarcity().caveat());
    if standings.quantity == Quantity::Probabilities {
        warnings.push("Each probability is taken as the expected count of an outcome of 0 or 1.".into());
    }
    if standings.score != Score::Poisson && standings.quantity != Quantity::Likelihoods {
        warnings
            .push(format!("These are parts of the Poisson score, and not of the {} score.", standings.score.title()));
    }
    let tests = parts.each().first().map_or(1, |part| part.series.evidence.tests_at_once);
    if tests > 1 && standings.leading_pair().is_some() {
        warnings
            .push(format!("The {tests} parts share the level, so the verdict's p of each is multiplied by {tests}."));
    }
    for (part, series) in
        [(Part::Number, &parts.number), (Part::Place, &parts.place), (Part::Magnitude, &parts.magnitude)]
    {
        warnings.extend(series.as_ref().err().map(|why| format!("No {} part: {why}.", standings.part_name(part))));
    }
    if let Ok(series) = &parts.magnitude
        && standings.quantity == Quantity::ExpectedCounts
    {
        let impossible = standings.each().filter(|&model| series.means[model].is_infinite());
        let names = impossible.map(|model| standings.name(model)).join(", ");
        if !names.is_empty() {
            warnings.push(format!(
                "inf: an earthquake fell in a magnitude bin with a zero forecast, by {names}. \
                 --floor does not reach that, as it raises a cell and keeps the shares of its bins."
            ));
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
            .number("p_verdict", |row| self.estimate(row).finding?.p)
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
            PartsVariant::All => {
                let charts = self.columns.iter().map(|column| self.chart(column)).collect();
                let table = self.text_table(&self.columns);
                let table = if viewpoint.compact { table } else { table.with_cursor_in(row) };
                Figure::table_over_charts(table, charts, columns.at)
            }
            PartsVariant::Intervals => {
                let column = &self.columns[columns.at];
                let table = self.text_table(std::slice::from_ref(column)).with_cursor_in(row);
                Figure::table_with(table, self.chart(column))
            }
        };
        let whole = if standings.quantity == Quantity::Likelihoods { standings.score } else { Score::Poisson };
        Page {
            title: phrase![
                format!("Parts of the {} score, minus those of ", whole.title()),
                standings.reference_model()
            ],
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

    fn text_table(&self, columns: &[PartColumn]) -> TextTable {
        let ranking = &self.standings.ranking;
        let mut table =
            TextTable::new(["Model"], ranking.iter().map(|&model| vec![self.standings.label(model)]).collect());
        for column in columns {
            let cells = ranking.iter().map(|&model| self.cell(column, model)).collect_vec();
            table.add_column(format!("{}  ", column.heading), cells);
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
        let title = phrase![format!("{}{}", column.heading, with_intervals(&self.standings, &column.estimates))];
        interval_chart(&self.standings, title, &column.estimates, &self.standings.ranking)
    }

    fn read(&self, model: usize) -> Option<Phrase> {
        let standings = &self.standings;
        let account = self.parts.account(standings, standings.against_reference(model));
        (model != standings.reference && !account.is_empty()).then(|| {
            phrase!["Against ", standings.reference_model(), ", ", &standings.models[model], format!(" {account}.")]
        })
    }
}
