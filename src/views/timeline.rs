//! Counts, scores and information gain over time (the paper's Figures 2 and 4).

use std::sync::Arc;

use itertools::Itertools;
use polars::prelude::{DataFrame, PolarsResult};

use super::frame::Frame;
use super::page::{
    Axis, Chart, Figure, Ink, Page, Phrase, Scale, Shape, Stretch, Strip, Target, Track, Viewpoint, number, phrase,
};
use super::{Content, Standings};
use crate::engine::Evaluation;
use crate::stats::Score;
use crate::support::Result;

/// After the first, in the order in which they give way on a small screen.
pub const MODES: [&str; 6] = ["all", "ig", "counts", "difference", "score", "igpe"];

const CURSOR_STOPS: usize = 150;

/// Series are by model and then by time.
pub struct Timeline {
    standings: Arc<Standings>,
    expected: Vec<Vec<f64>>,
    differences: Vec<Vec<f64>>,
    gains: Vec<Vec<f64>>,
    gains_per_event: Vec<Vec<f64>>,
}

fn running_sums(values: impl Iterator<Item = f64>) -> Vec<f64> {
    let add = |sum: &mut f64, value: f64| {
        *sum += value;
        Some(*sum)
    };
    values.scan(0.0, add).collect()
}

impl Timeline {
    pub fn new(standings: Arc<Standings>, evaluation: &Evaluation) -> Result<Self> {
        let excess = |daily: &[Vec<f64>], model: usize| {
            (0..standings.times.len()).map(|t| standings.excess(model, |m| daily[m][t])).collect_vec()
        };
        let poisson = evaluation.daily(Score::Poisson)?;
        let gains: Vec<Vec<f64>> =
            standings.each().map(|model| running_sums(excess(&poisson, model).into_iter())).collect();
        let seen = running_sums(standings.observed.iter().copied());
        let per_event = |gains: &Vec<f64>| {
            gains.iter().zip(&seen).map(|(gain, &seen)| if seen > 0.0 { gain / seen } else { f64::NAN }).collect()
        };
        Ok(Self {
            expected: evaluation.expected(),
            differences: standings.each().map(|model| excess(&standings.daily, model)).collect(),
            gains_per_event: gains.iter().map(per_event).collect(),
            gains,
            standings,
        })
    }

    fn series(&self, panel: &str) -> (&'static str, &[Vec<f64>]) {
        match panel {
            "counts" => ("expected", &self.expected),
            "score" => ("score", &self.standings.daily),
            "difference" => ("difference", &self.differences),
            "ig" => ("IG", &self.gains),
            _ => ("IGPE", &self.gains_per_event),
        }
    }

    fn chart(&self, panel: &str, viewpoint: &Viewpoint) -> Chart {
        let (standings, (label, series)) = (&self.standings, self.series(panel));
        let (reference, values) = (&standings.models[standings.reference], || series.iter().flatten().copied());
        let (title, y) = match panel {
            "counts" => {
                let counts = values().chain(standings.observed.iter().copied());
                (
                    phrase!["Expected (lines) and observed (dots) earthquakes in each window"],
                    Axis::spanning(label, Scale::Log, counts),
                )
            }
            "score" if values().all(|score| score > 0.0) => {
                (phrase!["Score of each window"], Axis::spanning(label, Scale::Log, values()))
            }
            "score" => (phrase!["Score of each window"], Axis::signed_log(label, values().collect())),
            "difference" => {
                (phrase!["Score of each window minus that of ", reference], Axis::signed_log(label, values().collect()))
            }
            "ig" => (
                phrase!["Cumulative information gain of ", reference, " over each model"],
                Axis::spanning(label, Scale::Linear, values()),
            ),
            _ => {
                (phrase!["Cumulative information gain per earthquake"], Axis::spanning(label, Scale::Linear, values()))
            }
        };
        let mut chart = Chart::new(title, Axis::of_times(&standings.times), y);
        let points = |values: &[f64]| {
            standings.times.iter().zip(values).map(|(time, &value)| (time.0 as f64, value)).collect_vec()
        };
        for model in standings.drawing_order(standings.rival(viewpoint)) {
            chart.draw(standings.ink(model), Shape::Line(points(&series[model])));
        }
        if panel == "counts" {
            chart.draw(
                Ink::Plain,
                Shape::Dots(points(&standings.observed).into_iter().filter(|point| point.1 > 0.0).collect()),
            );
        }
        chart
    }

    /// The time that matters most in each stretch, so that the cursor finds the spikes.
    fn stops(&self, model: usize) -> Vec<usize> {
        let times = (0..self.standings.times.len()).collect_vec();
        let weight = |time: usize| self.differences[model][time].abs().max(0.0);
        let stretches = times.chunks(times.len().div_ceil(CURSOR_STOPS));
        stretches
            .filter_map(|stretch| stretch.iter().copied().max_by(|&a, &b| weight(a).total_cmp(&weight(b))))
            .collect()
    }

    fn read(&self, panel: &str, time: usize) -> Phrase {
        let (label, series) = self.series(panel);
        phrase![format!("{label}: ")]
            .and(self.standings.values(self.standings.each(), |model| number::short(series[model][time])))
    }
}

impl Content for Timeline {
    fn table(&self) -> PolarsResult<DataFrame> {
        let standings = &self.standings;
        Frame::new(itertools::iproduct!(standings.each(), 0..standings.times.len()))
            .time("time", |(_, t)| standings.times[t])
            .text("model", |(m, _)| standings.name(m))
            .number("expected", |(m, t)| self.expected[m][t])
            .number("observed", |(_, t)| standings.observed[t])
            .number("score", |(m, t)| standings.daily[m][t])
            .number("score_diff", |(m, t)| self.differences[m][t])
            .number("ig", |(m, t)| self.gains[m][t])
            .number("igpe", |(m, t)| self.gains_per_event[m][t])
            .finish()
    }

    fn page(&self, viewpoint: &Viewpoint) -> Page {
        let (standings, rival) = (&self.standings, self.standings.rival(viewpoint));
        let stops = self.stops(rival);
        let largest =
            stops.iter().map(|&time| self.differences[rival][time].abs().max(0.0)).position_max_by(f64::total_cmp);
        let columns = Track::new(viewpoint.column, largest.unwrap_or(0), stops.len());
        let (at, panels) = (
            stops[columns.at],
            if viewpoint.mode == 0 { &MODES[1..] } else { &MODES[viewpoint.mode..=viewpoint.mode] },
        );
        let (cursor, anchor) = (Some(standings.times[at].0 as f64), viewpoint.anchor.map(|time| time.0 as f64));
        let mut charts =
            panels.iter().map(|panel| Chart { cursor, anchor, ..self.chart(panel, viewpoint) }).collect_vec();
        let shaken = standings.times.iter().zip(&standings.observed).filter(|(_, observed)| **observed > 0.0);
        let stretches =
            shaken.map(|(time, _)| Stretch { from: time.0 as f64, to: time.0 as f64, ink: Ink::Plain }).collect();
        charts[0].strips.push(Strip { label: "quakes", stretches });
        let heading = format!("{}, {} observed; ", standings.times[at].brief(), number::count(standings.observed[at]));
        Page {
            title: phrase!["Timeline"],
            caption: phrase![
                "Lower is better. A model loses to ",
                &standings.models[standings.reference],
                " where its gain curve rises."
            ],
            figure: Figure::Stack(charts.into_iter().map(Figure::from).collect()),
            readout: vec![
                phrase![heading].and(self.read(if viewpoint.mode == 0 { "difference" } else { panels[0] }, at)),
            ],
            columns,
            target: Some(Target::Time(standings.times[at])),
            ..Page::default()
        }
    }
}
