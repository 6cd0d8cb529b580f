//! The weights over time of the ensembles that learn them: `lrwa` and `sma`.

use std::sync::Arc;

use polars::prelude::{DataFrame, PolarsResult};

use crate::engine::EnsembleWeights;
use crate::support::Result;
use crate::views::framework::content::{Basis, Content, Descriptor, Needs, warnings};
use crate::views::framework::frame::Frame;
use crate::views::framework::guide::Guide;
use crate::views::framework::standings::Standings;
use crate::views::framework::topic::Topic;
use crate::views::page::{
    Axis, Chart, ChartShape, Figure, Ink, InkedText, Page, Phrase, Point, Scale, Target, Track, Variants, Viewpoint,
    phrase, time_coordinate,
};

pub const DESCRIPTOR: Descriptor = Descriptor {
    title: "Weights",
    topic: Topic::When,
    needs: Needs::Forecasts,
    guide: &GUIDE,
    variants: Variants::none,
    shows_a_pair: |_| false,
    has_slow_part: false,
    compute,
};

const GUIDE: Guide = Guide {
    reading: "Each line is the share that an ensemble gives to one of its members. The derived models lrwa and sma \
        learn these shares, and only from windows that had closed when the forecast was issued.",
    terms: &[],
};

const CURSOR_STOPS: usize = 100;

struct WeightsView {
    standings: Arc<Standings>,
    ensembles: Vec<EnsembleWeights>,
}

#[derive(Clone, Copy)]
struct WeightRow<'a> {
    ensemble: &'a EnsembleWeights,
    member: usize,
    time: usize,
}

fn compute(basis: &Basis) -> Result<Box<dyn Content>> {
    Ok(Box::new(WeightsView { standings: basis.standings()?, ensembles: basis.evaluation()?.ensemble_weights()? }))
}

impl Content for WeightsView {
    fn table(&self) -> PolarsResult<DataFrame> {
        let mut rows = Vec::new();
        for ensemble in &self.ensembles {
            for member in 0..ensemble.members.len() {
                rows.extend((0..self.standings.times.len()).map(|time| WeightRow { ensemble, member, time }));
            }
        }
        Frame::new(rows)
            .time("time", |row| self.standings.times[row.time])
            .text("model", |row| self.standings.name(row.ensemble.model))
            .text("member", |row| row.ensemble.members[row.member].name.as_str())
            .number("weight", |row| row.ensemble.weights[row.time][row.member])
            .finish()
    }

    fn caveats(&self) -> Vec<String> {
        let advice =
            "No selected model learns its weights. Press n, or give --derive 'E=lrwa(A,B,C)' or 'E=sma(A,B,C)'.";
        Vec::from_iter(self.ensembles.is_empty().then(|| advice.to_owned()))
    }

    fn page(&self, viewpoint: &Viewpoint) -> Page {
        let page = Page {
            title: phrase!["Weights of the ensembles"],
            caption: phrase!["Each member's share of the ensemble, learnt only from windows that had closed."],
            remarks: warnings(self.caveats()),
            ..Page::default()
        };
        if self.ensembles.is_empty() {
            return page;
        }
        let times = &self.standings.times;
        let stops = times.len().min(CURSOR_STOPS);
        let columns = Track::new(viewpoint.column, stops - 1, stops);
        let time = columns.at * (times.len() - 1) / (stops - 1).max(1);
        let focus = self.standings.focus(viewpoint);
        let front = self.ensembles.iter().position(|ensemble| ensemble.model == focus).unwrap_or(0);
        let tiles = self.ensembles.iter().map(|ensemble| self.chart(ensemble, time).into());
        Page {
            figure: Figure::Tiles { tiles: tiles.collect(), front },
            readout: vec![self.read(&self.ensembles[front], time)],
            columns,
            target: Some(Target::Time(times[time])),
            ..page
        }
    }
}

impl WeightsView {
    fn chart(&self, ensemble: &EnsembleWeights, cursor: usize) -> Chart {
        let times = &self.standings.times;
        let members = Phrase::joined(ensemble.members.iter().map(InkedText::label), ", ");
        let title = phrase!["Members of ", &self.standings.models[ensemble.model], ": "].and(members);
        let mut chart = Chart::new(title, Axis::of_times(times), Axis::spanning("weight", Scale::Linear, [0.0, 1.0]));
        for (position, member) in ensemble.members.iter().enumerate() {
            let weights = ensemble.weights.iter().map(|weights| weights[position]);
            let curve = times.iter().zip(weights).map(|(&time, weight)| Point::new(time_coordinate(time), weight));
            chart.draw(Ink::Model(member.id), ChartShape::Line(curve.collect()));
        }
        Chart { cursor: Some(time_coordinate(times[cursor])), ..chart }
    }

    fn read(&self, ensemble: &EnsembleWeights, time: usize) -> Phrase {
        let members = ensemble.members.iter().zip(&ensemble.weights[time]);
        let shares = members
            .map(|(member, weight)| InkedText::new(format!("{} {weight:.3}", member.name), Ink::Model(member.id)));
        let heading = format!(" on {}: ", self.standings.times[time].brief());
        phrase![&self.standings.models[ensemble.model], heading].and(Phrase::joined(shares, ", "))
    }
}
