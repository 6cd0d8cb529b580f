//! The best model in a rolling window.

use std::sync::Arc;

use itertools::Itertools;
use polars::prelude::{DataFrame, PolarsResult};

use super::content::{Basis, Content, Descriptor};
use super::curves::compare_curves;
use super::frame::Frame;
use super::page::{
    Axis, Chart, Ink, Page, Phrase, Point, Scale, Strip, Target, Track, Variants, Viewpoint, number, phrase,
    time_coordinate,
};
use super::standings::{LEVEL, Standings};
use crate::engine::Lead;
use crate::stats::diebold_mariano::DmTest;
use crate::study::Time;
use crate::support::Result;
use crate::support::text::counted;

pub const DESCRIPTOR: Descriptor =
    Descriptor { title: "Ranking", variants: Variants::none, shows_a_pair: |_| true, has_slow_part: false, compute };

const CURSOR_STOPS: usize = 100;

struct RankingView {
    standings: Arc<Standings>,
    leads: Vec<Lead>,
}

fn compute(basis: &Basis) -> Result<Box<dyn Content>> {
    Ok(Box::new(RankingView { standings: basis.standings()?, leads: basis.evaluation()?.leads()? }))
}

impl Content for RankingView {
    fn table(&self) -> PolarsResult<DataFrame> {
        Frame::new(&self.leads)
            .time("from", |lead| self.first_time(lead))
            .time("to", |lead| self.last_time(lead))
            .text("model", |lead| self.standings.name(lead.best))
            .text("versus", |lead| lead.runner_up.map(|model| self.standings.name(model)))
            .number("score", |lead| lead.scores[lead.best])
            .number("score_diff", |lead| lead.runner_up.map(|second| lead.scores[lead.best] - lead.scores[second]))
            .number("p", |lead| lead.test.map(DmTest::p))
            .flag("significant", is_significant)
            .finish()
    }

    fn page(&self, viewpoint: &Viewpoint) -> Page {
        let stride = self.leads.len().div_ceil(CURSOR_STOPS);
        let columns = Track::new(viewpoint.column, self.leads.len() / stride / 2, self.leads.len().div_ceil(stride));
        let lead = &self.leads[columns.at * stride];
        let mut chart = self.empty_chart();
        chart.cursor = Some(self.middle(lead));
        Page {
            title: phrase![format!("Ranking over time, in windows of {}", counted(lead.times.len(), "issue time"))],
            caption: phrase![
                "Score minus ",
                self.standings.reference_model(),
                "'s; lowest leads. p<0.05: it beats the runner-up."
            ],
            figure: compare_curves(chart, &self.standings, viewpoint, |model| self.curve(model)),
            readout: vec![self.read(lead)],
            remarks: vec![self.summary()],
            columns,
            target: Some(Target::Period { first: self.first_time(lead), last: self.last_time(lead) }),
            ..Page::default()
        }
    }
}

impl RankingView {
    fn first_time(&self, lead: &Lead) -> Time {
        self.standings.times[lead.times.start]
    }

    fn last_time(&self, lead: &Lead) -> Time {
        self.standings.times[lead.times.end - 1]
    }

    /// Where a window stands on the time axis.
    fn middle(&self, lead: &Lead) -> f64 {
        let Time(first) = self.first_time(lead);
        let Time(last) = self.last_time(lead);
        time_coordinate(Time(first.midpoint(last)))
    }

    fn excess(&self, lead: &Lead, model: usize) -> f64 {
        self.standings.excess(model, |m| lead.scores[m])
    }

    fn curve(&self, model: usize) -> Vec<Point> {
        self.leads.iter().map(|lead| Point::new(self.middle(lead), self.excess(lead, model))).collect()
    }

    fn empty_chart(&self) -> Chart {
        let Self { standings, leads } = self;
        let middles = leads.iter().map(|lead| self.middle(lead)).collect_vec();
        let excesses = leads.iter().flat_map(|lead| standings.each().map(move |model| self.excess(lead, model)));
        let mut chart = Chart::new(
            phrase![],
            Axis::spanning("middle of the window", Scale::Time, middles.iter().copied()),
            Axis::spanning("score difference", Scale::Linear, excesses),
        );
        chart.strips = vec![
            Strip::around("best", &middles, f64::midpoint, |at| Some(standings.ink(leads[at].best))),
            Strip::around("p<0.05", &middles, f64::midpoint, |at| is_significant(&leads[at])?.then_some(Ink::Plain)),
        ];
        chart
    }

    fn read(&self, lead: &Lead) -> Phrase {
        let models = &self.standings.models;
        let period = format!("{} to {}: ", self.first_time(lead).brief(), self.last_time(lead).brief());
        let leader = phrase![period, &models[lead.best], " leads"];
        let Some(second) = lead.runner_up else { return leader };
        let evidence = lead.test.map_or("no test".into(), |test| number::p_equals(test.p()));
        leader.and(phrase![" ahead of ", &models[second], format!(" ({evidence})")])
    }

    fn percent_in_the_lead(&self, model: usize) -> f64 {
        100.0 * self.leads.iter().filter(|lead| lead.best == model).count() as f64 / self.leads.len() as f64
    }

    fn summary(&self) -> Phrase {
        let leaders = self.standings.ranking.iter().copied().filter(|&model| self.percent_in_the_lead(model) > 0.0);
        let shares = self.standings.values(leaders, |model| format!("{:.0}%", self.percent_in_the_lead(model)));
        phrase!["Time in the lead: "].and(shares)
    }
}

fn is_significant(lead: &Lead) -> Option<bool> {
    lead.test.map(|test| test.p() < LEVEL)
}
