//! The Poisson score split into number, place and magnitude, with the verdict on each.

use std::sync::Arc;

use itertools::Itertools;
use polars::prelude::{DataFrame, PolarsResult};

use super::content::{Basis, Content, Descriptor, undefined, warnings};
use super::estimates::{Estimate, interval_chart};
use super::finding::stars_legend;
use super::frame::{Frame, ModelRow};
use super::page::{Figure, InkedText, Page, Phrase, TextTable, Variants, Viewpoint, number, phrase};
use super::standings::Standings;
use crate::engine::{Evaluation, ModelPair, ScoreParts, ScoreSeries};
use crate::stats::{Score, Undefined};
use crate::support::Result;

pub const DESCRIPTOR: Descriptor =
    Descriptor { title: "Parts", variants: Variants::none, shows_a_pair: |_| true, has_slow_part: false, compute };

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

pub struct NamedPart<'a> {
    pub name: &'static str,
    pub series: &'a ScoreSeries,
}

impl ScoreParts {
    /// The parts that there are.
    pub(super) fn named(&self) -> Vec<NamedPart<'_>> {
        let mut parts =
            vec![NamedPart { name: "number", series: &self.number }, NamedPart { name: "place", series: &self.place }];
        parts.extend(self.magnitude.iter().map(|series| NamedPart { name: "magnitude", series }));
        parts
    }

    /// Such as `wins on place (significantly) and loses on number`, of the pair's `model`.
    pub(super) fn account(&self, standings: &Standings, pair: ModelPair) -> String {
        let mut clauses = Vec::new();
        for NamedPart { name, series } in self.named() {
            let is_significant = series.test(pair).is_ok_and(|test| test.is_significant(standings.level));
            let outcome = if series.is_tie(pair) {
                "ties"
            } else if series.means[pair.model] < series.means[pair.versus] {
                "wins"
            } else {
                "loses"
            };
            clauses.push(format!("{outcome} on {name}{}", if is_significant { " (significantly)" } else { "" }));
        }
        let last = clauses.pop().unwrap_or_default();
        format!("{} and {last}", clauses.join(", "))
    }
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
        let mut figures = vec![self.text_table().with_cursor_in(row).into()];
        let tiles: Vec<Figure> = self.columns.iter().filter_map(|column| self.chart(column)).collect();
        if !tiles.is_empty() {
            figures.push(Figure::Tiles { tiles, front: 0 });
        }
        Page {
            title: phrase!["Parts of the Poisson score, minus those of ", standings.reference_model()],
            caption: phrase![format!("Below 0 is better. {}.", stars_legend(standings.level))],
            figure: Figure::Stack(figures),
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

    fn text_table(&self) -> TextTable {
        let ranking = &self.standings.ranking;
        let mut table =
            TextTable::new(["Model"], ranking.iter().map(|&model| vec![self.standings.label(model)]).collect());
        for column in &self.columns {
            let cells = ranking.iter().map(|&model| self.cell(column, model)).collect_vec();
            table.add_column(format!("{}{}  ", column.name[..1].to_uppercase(), &column.name[1..]), cells);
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
            None if estimate.test == Err(Undefined::OnlyRounding) => "0  ".into(),
            None => format!("{}  ", number::signed(estimate.difference, 3)).into(),
        }
    }

    fn chart(&self, column: &PartColumn) -> Option<Figure> {
        let title = phrase![format!("{}, with {} interval", column.name, self.standings.level.confidence())];
        interval_chart(&self.standings, title, &column.estimates, &self.standings.ranking).map(Figure::from)
    }

    fn read(&self, model: usize) -> Option<Phrase> {
        let standings = &self.standings;
        let account = self.parts.account(standings, standings.against_reference(model));
        (model != standings.reference).then(|| {
            phrase!["Against ", standings.reference_model(), ", ", &standings.models[model], format!(" {account}.")]
        })
    }
}
