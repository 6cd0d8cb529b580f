//! The best model in a rolling window.

use std::sync::Arc;

use itertools::Itertools;
use polars::prelude::{DataFrame, PolarsResult};

use crate::engine::{Lead, RollingRanking};
use crate::stats::verdict::{Level, Verdict};
use crate::study::Time;
use crate::support::Result;
use crate::support::text::{counted, from_to};
use crate::views::figures::curves::compare_curves;
use crate::views::framework::content::{Basis, Content, Descriptor, Needs, warnings};
use crate::views::framework::frame::Frame;
use crate::views::framework::guide::{self, Guide};
use crate::views::framework::standings::Standings;
use crate::views::framework::topic::Topic;
use crate::views::page::{
    Axis, Chart, Ink, Page, Phrase, Point, Scale, Strip, Target, Track, Variants, Viewpoint, number, phrase,
    time_coordinate,
};
use crate::views::verdicts::pair::{Finding, Scarcity};

pub const DESCRIPTOR: Descriptor = Descriptor {
    title: "Ranking",
    topic: Topic::When,
    needs: Needs::Scores,
    guide: &GUIDE,
    variants: Variants::none,
    shows_a_pair: |_| true,
    has_slow_part: false,
    compute,
};

const GUIDE: Guide = Guide {
    reading: "The curves are the scores in a rolling window, minus the reference's, and the bar on top names the \
        leader. Stars mark where it is significantly better than the runner-up, with allowance for the many windows.",
    terms: &[guide::REFERENCE, guide::SIGNIFICANT],
};

/// Only so many models have their time in the lead listed.
const MOST_LEADERS: usize = 8;

const CURSOR_STOPS: usize = 100;

struct RankingView {
    standings: Arc<Standings>,
    leads: Vec<Lead>,
    /// That of each window.
    level: Level,
}

fn compute(basis: &Basis) -> Result<Box<dyn Content>> {
    let standings = basis.standings()?;
    let RollingRanking { leads, level } = basis.scores()?.scope().rolling_ranking(&standings.series)?;
    Ok(Box::new(RankingView { standings, leads, level }))
}

impl Content for RankingView {
    fn table(&self) -> PolarsResult<DataFrame> {
        Frame::new(&self.leads)
            .time("from", |lead| self.first_time(lead))
            .time("to", |lead| self.last_time(lead))
            .text("model", |lead| lead.leader.map(|model| self.standings.name(model)))
            .text("versus", |lead| lead.runner_up.map(|model| self.standings.name(model)))
            .number("score", |lead| lead.scores.iter().copied().reduce(f64::min))
            .number("score_diff", |lead| Some(lead.scores[lead.leader?] - lead.scores[lead.runner_up?]))
            .number("p", |lead| Some(lead.test?.dm.p()))
            .flag("significant", |lead| Some(self.is_significant(lead)))
            .finish()
    }

    fn caveats(&self) -> Vec<String> {
        let scarce = self.leads.iter().filter(|lead| self.scarcity(lead).withholds_verdicts()).count();
        let percent = 100.0 * scarce as f64 / self.leads.len() as f64;
        let caveat = format!("{percent:.0}% of the windows have too few earthquakes for a star; see --rolling.");
        Vec::from_iter((scarce > 0 && self.standings.models.len() > 1).then_some(caveat))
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
                "'s; lowest leads. Stars allow for the many windows."
            ],
            figure: compare_curves(chart, &self.standings, viewpoint, |model| self.curve(model)),
            readout: vec![self.read(lead)],
            remarks: [vec![self.summary()], warnings(self.caveats())].concat(),
            columns,
            target: Some(Target::Period { first: self.first_time(lead), last: self.last_time(lead) }),
            ..Page::default()
        }
        .over_times(self.standings.times.len())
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
        let Self { standings, leads, .. } = self;
        let middles = leads.iter().map(|lead| self.middle(lead)).collect_vec();
        let excesses = leads.iter().flat_map(|lead| standings.each().map(move |model| self.excess(lead, model)));
        let mut chart = Chart::new(
            phrase![],
            Axis::spanning("middle of the window", Scale::Time, middles.iter().copied()),
            Axis::spanning("score difference", Scale::Linear, excesses),
        );
        chart.strips = vec![
            Strip::around("best", &middles, f64::midpoint, |at| Some(standings.ink(leads[at].leader?))),
            Strip::around("signif.", &middles, f64::midpoint, |at| {
                self.is_significant(&leads[at]).then_some(Ink::Plain)
            }),
        ];
        chart
    }

    fn read(&self, lead: &Lead) -> Phrase {
        let models = &self.standings.models;
        let period = format!("{}: ", from_to(self.first_time(lead).brief(), self.last_time(lead).brief()));
        let Some(leader) = lead.leader else { return phrase![period, "no leader, as the best score is shared"] };
        let leader = phrase![period, &models[leader], " leads"];
        let Some(second) = lead.runner_up else { return leader };
        leader.and(phrase![" ", &models[second], format!(" ({})", self.describe_evidence(lead))])
    }

    fn describe_evidence(&self, lead: &Lead) -> String {
        let Some(test) = lead.test else { return "no test".into() };
        let finding = Finding::of(test, self.level);
        if finding.verdict == Verdict::TooFewEarthquakes {
            return format!("no verdict: {}", self.scarcity(lead).reason());
        }
        let verdict = if finding.is_significant() { "significant" } else { "not significant" };
        let level = number::significant(self.level.chance(), 2);
        format!("{verdict}: {}, and so many windows need {level}", finding.p_equals())
    }

    fn scarcity(&self, lead: &Lead) -> Scarcity {
        Scarcity {
            windows: lead.times.len(),
            windows_with_earthquakes: lead.windows_with_earthquakes,
            ..self.standings.scarcity()
        }
    }

    fn is_significant(&self, lead: &Lead) -> bool {
        lead.test.is_some_and(|test| test.is_significant(self.level))
    }

    fn percent_in_the_lead(&self, leader: Option<usize>) -> f64 {
        100.0 * self.leads.iter().filter(|lead| lead.leader == leader).count() as f64 / self.leads.len() as f64
    }

    fn summary(&self) -> Phrase {
        let percents = self.standings.each().map(|model| self.percent_in_the_lead(Some(model))).collect_vec();
        let leaders = self.standings.each().filter(|&model| percents[model] > 0.0);
        let longest = leaders.sorted_by(|&a, &b| percents[b].total_cmp(&percents[a])).take(MOST_LEADERS);
        let shares = self.standings.values(longest, |model| format!("{:.0}%", percents[model]));
        let tied = match self.percent_in_the_lead(None) {
            0.0 => String::new(),
            percent => format!("{}nobody {percent:.0}%", if shares.is_empty() { "" } else { ", " }),
        };
        phrase!["Longest in the lead: "].and(shares).and(phrase![tied])
    }
}
