//! The best model in a rolling window.

use std::sync::Arc;

use polars::prelude::{DataFrame, PolarsResult};

use super::frame::Frame;
use super::page::{Axis, Chart, Ink, Look, Page, Scale, Shape, Stretch, Strip, Target, Track, number, phrase};
use super::setting::LEVEL;
use super::{Content, Setting};
use crate::engine::{Evaluation, Lead};
use crate::stats::diebold_mariano::DmTest;
use crate::study::Time;
use crate::support::Result;
use crate::support::text::counted;

pub struct Ranking {
    setting: Arc<Setting>,
    leads: Vec<Lead>,
}

fn is_significant(lead: &Lead) -> Option<bool> {
    lead.test.map(|test| test.p() < LEVEL)
}

impl Ranking {
    pub fn new(setting: Arc<Setting>, evaluation: &Evaluation) -> Result<Self> {
        Ok(Self { setting, leads: evaluation.leads()? })
    }

    fn period(&self, lead: &Lead) -> (Time, Time) {
        (self.setting.times[lead.times.start], self.setting.times[lead.times.end - 1])
    }

    fn chart(&self, look: &Look, cursor: usize) -> Chart {
        let setting = &self.setting;
        let middles: Vec<f64> = self
            .leads
            .iter()
            .map(|lead| self.period(lead))
            .map(|(first, last)| first.0.midpoint(last.0) as f64)
            .collect();
        let excess = |lead: &Lead, model: usize| setting.excess(model, |m| lead.scores[m]);
        let values = self.leads.iter().flat_map(|lead| setting.each().map(move |model| excess(lead, model)));
        let mut chart = Chart::new(
            phrase![],
            Axis::spanning("middle of the window", Scale::Time, middles.iter().copied()),
            Axis::spanning("score difference", Scale::Linear, values),
        );
        for model in setting.drawing_order(setting.focus(look)) {
            chart.draw(
                setting.ink(model),
                Shape::Line(middles.iter().zip(&self.leads).map(|(&x, lead)| (x, excess(lead, model))).collect()),
            );
        }
        let strip = |label: &'static str, ink: &dyn Fn(&Lead) -> Option<Ink>| {
            let between = |at: usize, other: usize| middles[at].midpoint(*middles.get(other).unwrap_or(&middles[at]));
            let stretch = |(at, lead): (usize, &Lead)| {
                Some(Stretch { from: between(at, at.wrapping_sub(1)), to: between(at, at + 1), ink: ink(lead)? })
            };
            Strip { label, stretches: self.leads.iter().enumerate().filter_map(stretch).collect() }
        };
        chart.strips = vec![
            strip("best", &|lead| Some(setting.ink(lead.best))),
            strip("p<0.05", &|lead| is_significant(lead)?.then_some(Ink::Plain)),
        ];
        Chart { cursor: Some(middles[cursor]), ..chart }
    }
}

impl Content for Ranking {
    fn table(&self) -> PolarsResult<DataFrame> {
        Frame::new(&self.leads)
            .time("from", |lead| self.period(lead).0)
            .time("to", |lead| self.period(lead).1)
            .text("model", |lead| self.setting.name(lead.best))
            .text("versus", |lead| lead.runner_up.map(|model| self.setting.name(model)))
            .number("score", |lead| lead.scores[lead.best])
            .number("score_diff", |lead| lead.runner_up.map(|second| lead.scores[lead.best] - lead.scores[second]))
            .number("p", |lead| lead.test.map(DmTest::p))
            .flag("significant", is_significant)
            .finish()
    }

    fn page(&self, look: &Look) -> Page {
        let setting = &self.setting;
        let stride = self.leads.len().div_ceil(100);
        let columns = Track::new(look.column, self.leads.len() / stride / 2, self.leads.len().div_ceil(stride));
        let lead = &self.leads[columns.at * stride];
        let (first, last) = self.period(lead);
        let evidence = lead.test.map_or("no test".into(), |test| number::p_equals(test.p()));
        let rival = lead
            .runner_up
            .map_or(phrase![], |second| phrase![" ahead of ", &setting.models[second], format!(" ({evidence})")]);
        let share = |model: usize| {
            100.0 * self.leads.iter().filter(|lead| lead.best == model).count() as f64 / self.leads.len() as f64
        };
        let leaders = setting.ranking.iter().copied().filter(|&model| share(model) > 0.0);
        Page {
            title: phrase![format!("Ranking over time, in windows of {}", counted(lead.times.len(), "issue time"))],
            caption: phrase![
                "Score minus ",
                &setting.models[setting.reference],
                "'s; lowest leads. p<0.05: it beats the runner-up."
            ],
            figure: self.chart(look, columns.at * stride).into(),
            readout: vec![
                phrase![format!("{} to {}: ", first.brief(), last.brief()), &setting.models[lead.best], " leads"]
                    .and(rival),
            ],
            remarks: vec![
                phrase!["Time in the lead: "].and(setting.values(leaders, |model| format!("{:.0}%", share(model)))),
            ],
            columns,
            target: Some(Target::Period(first, last)),
            ..Page::default()
        }
    }
}
