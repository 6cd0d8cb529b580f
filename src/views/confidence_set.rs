//! The Model Confidence Set, and confidence intervals of the differences from the reference.

use std::sync::Arc;

use polars::prelude::{DataFrame, PolarsResult};

use super::content::{Basis, Content, Descriptor, undefined};
use super::frame::Frame;
use super::page::{
    Axis, Chart, ChartShape, Figure, Ink, InkedText, Page, Phrase, Point, Scale, TextTable, Track, Variants, Viewpoint,
    number, phrase,
};
use super::standings::Standings;
use crate::engine::Evaluation;
use crate::stats::{Interval, Undefined};
use crate::support::Result;

pub const DESCRIPTOR: Descriptor = Descriptor {
    title: "Confidence set",
    variants: Variants::none,
    shows_a_pair: |_| false,
    has_slow_part: false,
    compute,
};

/// Models with a p value above this form the 90% set.
const SIZE: f64 = 0.10;

pub struct ConfidenceSetView {
    standings: Arc<Standings>,
    p_values: Result<Vec<f64>, Undefined>,
}

fn compute(basis: &Basis) -> Result<Box<dyn Content>> {
    Ok(Box::new(ConfidenceSetView::new(basis.standings()?, basis.evaluation()?)))
}

impl Content for ConfidenceSetView {
    fn table(&self) -> PolarsResult<DataFrame> {
        Frame::of_models(&self.standings)
            .number("score", |model| self.standings.scores[model])
            .number("p", |model| self.p(model))
            .flag("included", |model| self.includes(model))
            .finish()
    }

    fn caveats(&self) -> Vec<String> {
        undefined("The set", self.p_values.as_ref().err().copied())
    }

    fn page(&self, viewpoint: &Viewpoint) -> Page {
        let standings = &self.standings;
        let rows = Track::new(viewpoint.row, 0, standings.models.len());
        let mut figures = vec![self.text_table().with_cursor_in(rows.at).into()];
        figures.extend(interval_chart(standings, &standings.ranking));
        Page {
            title: phrase!["Model Confidence Set"],
            caption: phrase!["The set holds the best model with 90% confidence: those with p above 0.10."],
            figure: Figure::Stack(figures),
            remarks: vec![self.summary()],
            rows,
            ..Page::default()
        }
    }
}

impl ConfidenceSetView {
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

    fn text_table(&self) -> TextTable {
        let scores = number::column(&self.standings.scores);
        let mut rows = Vec::new();
        for &model in &self.standings.ranking {
            let p = number::probability(self.p(model).unwrap_or(f64::NAN));
            rows.push(vec![
                self.standings.label(model),
                scores[model].as_str().into(),
                p.into(),
                self.membership(model),
            ]);
        }
        TextTable::new(["Model", "Score", "p", "Set"], rows)
    }

    fn summary(&self) -> Phrase {
        if let Err(why) = &self.p_values {
            return phrase![format!("The set is undefined: {why}.")];
        }
        let members = self.standings.ranking.iter().copied().filter(|&model| self.includes(model) == Some(true));
        phrase!["Could be the best: "].and(self.standings.names(members))
    }
}

/// A model's mean difference from the reference.
struct Estimate {
    model: usize,
    mean: f64,
    interval: Interval,
}

/// Each model's difference from the reference with its interval, from top to bottom in `order`.
pub fn interval_chart(standings: &Standings, order: &[usize]) -> Option<Figure> {
    let mut estimates = Vec::new();
    for &model in order.iter().rev() {
        if let Ok(test) = standings.test(standings.against_reference(model)) {
            estimates.push(Estimate { model, mean: test.mean, interval: test.interval() });
        }
    }
    if estimates.is_empty() {
        return None;
    }
    let ends = estimates.iter().flat_map(|estimate| [estimate.interval.lower, estimate.interval.upper]);
    let names = estimates.iter().map(|estimate| standings.printable_name(estimate.model)).collect();
    let mut chart = Chart::new(
        phrase!["Difference from ", standings.reference_model(), ", with 95% interval; left of 0 is better"],
        Axis::spanning("score difference", Scale::Linear, ends.chain([0.0])).padded(0.05),
        Axis::spanning("", Scale::Names(names), [-0.5, estimates.len() as f64 - 0.5]),
    );
    chart.vertical_guide(0.0);
    for (row, Estimate { model, mean, interval }) in estimates.into_iter().enumerate() {
        let ink = standings.ink(model);
        let y = row as f64;
        chart.draw(ink, ChartShape::Guide(vec![Point::new(interval.lower, y), Point::new(interval.upper, y)]));
        chart.draw(ink, ChartShape::NamedPoint { at: Point::new(mean, y), name: String::new() });
    }
    Some(chart.into())
}
