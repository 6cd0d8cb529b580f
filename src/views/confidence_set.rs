//! The Model Confidence Set, and confidence intervals of the differences from the reference.

use std::sync::Arc;

use polars::prelude::{DataFrame, PolarsResult};

use super::frame::Frame;
use super::page::{
    Axis, Chart, Figure, Ink, InkedText, Page, Phrase, Scale, Shape, TextTable, Track, Viewpoint, number, phrase,
};
use super::{Content, Standings};
use crate::engine::Evaluation;
use crate::stats::Undefined;

/// Models with a p value above this form the 90% set.
const SIZE: f64 = 0.10;

pub struct ConfidenceSet {
    standings: Arc<Standings>,
    p_values: Result<Vec<f64>, Undefined>,
}

impl ConfidenceSet {
    pub fn new(standings: Arc<Standings>, evaluation: &Evaluation) -> Self {
        Self { p_values: evaluation.confidence_set(&standings.daily), standings }
    }

    fn p(&self, model: usize) -> Option<f64> {
        Some(self.p_values.as_ref().ok()?[model])
    }

    fn includes(&self, model: usize) -> Option<bool> {
        self.p(model).map(|p| p > SIZE)
    }

    pub fn membership(&self, model: usize) -> InkedText {
        match self.includes(model) {
            Some(true) => InkedText::from("in").strong(true),
            Some(false) => InkedText::new("out", Ink::Faint),
            None => InkedText::new(number::UNDEFINED, Ink::Faint),
        }
    }
}

/// Each model's difference from the reference with its interval, from top to bottom in `order`.
pub fn interval_chart(standings: &Standings, order: &[usize]) -> Option<Figure> {
    let tested =
        order.iter().rev().filter_map(|&model| Some((model, standings.test(model, standings.reference).ok()?)));
    let tests: Vec<_> = tested.collect();
    let ends = tests.iter().flat_map(|(_, test)| test.interval()).chain([0.0]);
    let names = tests.iter().map(|&(model, _)| InkedText::from(standings.name(model)).text().into()).collect();
    let mut chart = Chart::new(
        phrase!["Difference from ", &standings.models[standings.reference], ", with 95% interval; left of 0 is better"],
        Axis::spanning("score difference", Scale::Linear, ends).padded(0.05),
        Axis::spanning("", Scale::Names(names), [-0.5, tests.len() as f64 - 0.5]),
    );
    chart.vertical_guide(0.0);
    for (row, &(model, test)) in tests.iter().enumerate() {
        chart.draw(standings.ink(model), Shape::Guide(test.interval().map(|end| (end, row as f64)).to_vec()));
        chart.draw(standings.ink(model), Shape::Point((test.mean, row as f64), String::new()));
    }
    (!tests.is_empty()).then(|| chart.into())
}

impl Content for ConfidenceSet {
    fn table(&self) -> PolarsResult<DataFrame> {
        Frame::new(self.standings.each())
            .text("model", |m| self.standings.name(m))
            .number("score", |m| self.standings.scores[m])
            .number("p", |m| self.p(m))
            .flag("included", |m| self.includes(m))
            .finish()
    }

    fn caveats(&self) -> Vec<String> {
        super::undefined("The set", self.p_values.as_ref().err().copied())
    }

    fn page(&self, viewpoint: &Viewpoint) -> Page {
        let standings = &self.standings;
        let scores = number::column(&standings.scores);
        let row = |&model: &usize| {
            let p = number::probability(self.p(model).unwrap_or(f64::NAN));
            vec![
                InkedText::label(&standings.models[model]),
                scores[model].as_str().into(),
                p.into(),
                self.membership(model),
            ]
        };
        let rows = Track::new(viewpoint.row, 0, standings.models.len());
        let sheet = TextTable::new(["Model", "Score", "p", "Set"], standings.ranking.iter().map(row).collect());
        let members = standings.ranking.iter().filter(|&&model| self.includes(model) == Some(true));
        let remark = match &self.p_values {
            Ok(_) => phrase!["Could be the best: "]
                .and(Phrase::joined(members.map(|&model| (&standings.models[model]).into()), ", ")),
            Err(why) => phrase![format!("The set is undefined: {why}.")],
        };
        let sheet = Figure::TextTable(TextTable { row: Some(rows.at), ..sheet });
        Page {
            title: phrase!["Model Confidence Set"],
            caption: phrase!["The set holds the best model with 90% confidence: those with p above 0.10."],
            figure: Figure::Stack([sheet].into_iter().chain(interval_chart(standings, &standings.ranking)).collect()),
            remarks: vec![remark],
            rows,
            ..Page::default()
        }
    }
}
