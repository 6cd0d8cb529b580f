//! The best model in a rolling window.

use std::sync::Arc;

use polars::prelude::{DataFrame, PolarsResult};

use super::frame::Frame;
use super::page::{Axis, Chart, Ink, Page, Scale, Shape, Stretch, Strip, Target, Track, Viewpoint, number, phrase};
use super::standings::LEVEL;
use super::{Content, Standings};
use crate::engine::{Evaluation, Lead};
use crate::stats::diebold_mariano::DmTest;
use crate::study::Time;
use crate::support::Result;
use crate::support::text::counted;

pub struct Ranking {
    standings: Arc<Standings>,
    leads: Vec<Lead>,
}

fn is_significant(lead: &Lead) -> Option<bool> {
    lead.test.map(|test| test.p() < LEVEL)
}

impl Ranking {
    pub fn new(standings: Arc<Standings>, evaluation: &Evaluation) -> Result<Self> {
        Ok(Self { standings, leads: evaluation.leads()? })
    }

    fn period(&self, lead: &Lead) -> (Time, Time) {
        (self.standings.times[lead.times.start], self.standings.times[lead.times.end - 1])
    }

    fn chart(&self, viewpoint: &Viewpoint, cursor: usize) -> Chart {
        let standings = &self.standings;
        let middles: Vec<f64> = self
            .leads
            .iter()
            .map(|lead| self.period(lead))
            .map(|(first, last)| first.0.midpoint(last.0) as f64)
            .collect();
        let excess = |lead: &Lead, model: usize| standings.excess(model, |m| lead.scores[m]);
        let values = self.leads.iter().flat_map(|lead| standings.each().map(move |model| excess(lead, model)));
        let mut chart = Chart::new(
            phrase![],
            Axis::spanning("middle of the window", Scale::Time, middles.iter().copied()),
            Axis::spanning("score difference", Scale::Linear, values),
        );
        for model in standings.drawing_order(standings.focus(viewpoint)) {
            chart.draw(
                standings.ink(model),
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
            strip("best", &|lead| Some(standings.ink(lead.best))),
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
            .text("model", |lead| self.standings.name(lead.best))
            .text("versus", |lead| lead.runner_up.map(|model| self.standings.name(model)))
            .number("score", |lead| lead.scores[lead.best])
            .number("score_diff", |lead| lead.runner_up.map(|second| lead.scores[lead.best] - lead.scores[second]))
            .number("p", |lead| lead.test.map(DmTest::p))
            .flag("significant", is_significant)
            .finish()
    }

    fn page(&self, viewpoint: &Viewpoint) -> Page {
        let standings = &self.standings;
        let stride = self.leads.len().div_ceil(100);
        let columns = Track::new(viewpoint.column, self.leads.len() / stride / 2, self.leads.len().div_ceil(stride));
        let lead = &self.leads[columns.at * stride];
        let (first, last) = self.period(lead);
        let evidence = lead.test.map_or("no test".into(), |test| number::p_equals(test.p()));
        let rival = lead
            .runner_up
            .map_or(phrase![], |second| phrase![" ahead of ", &standings.models[second], format!(" ({evidence})")]);
        let share = |model: usize| {
            100.0 * self.leads.iter().filter(|lead| lead.best == model).count() as f64 / self.leads.len() as f64
        };
        let leaders = standings.ranking.iter().copied().filter(|&model| share(model) > 0.0);
        Page {
            title: phrase![format!("Ranking over time, in windows of {}", counted(lead.times.len(), "issue time"))],
            caption: phrase![
                "Score minus ",
                &standings.models[standings.reference],
                "'s; lowest leads. p<0.05: it beats the runner-up."
            ],
            figure: self.chart(viewpoint, columns.at * stride).into(),
            readout: vec![
                phrase![format!("{} to {}: ", first.brief(), last.brief()), &standings.models[lead.best], " leads"]
                    .and(rival),
            ],
            remarks: vec![
                phrase!["Time in the lead: "].and(standings.values(leaders, |model| format!("{:.0}%", share(model)))),
            ],
            columns,
            target: Some(Target::Period(first, last)),
            ..Page::default()
        }
    }
}
