//! Logarithmic Murphy curves (the paper's Figure 3), of the score and of its parts.

use std::sync::Arc;

use itertools::Itertools;
use polars::prelude::{DataFrame, PolarsResult};

use super::frame::Frame;
use super::page::{Axis, Chart, Page, Scale, Shape, Stretch, Strip, Track, Viewpoint, number, phrase};
use super::standings::rank;
use super::{Content, Standings};
use crate::engine::{Evaluation, MurphyCurves};
use crate::support::Result;

pub const MODES: [&str; 3] = ["score", "mcb", "dsc"];

pub struct Murphy {
    standings: Arc<Standings>,
    murphy: MurphyCurves,
}

impl Murphy {
    pub fn new(standings: Arc<Standings>, evaluation: &Evaluation) -> Result<Self> {
        Ok(Self { standings, murphy: evaluation.murphy_curves()? })
    }
}

impl Content for Murphy {
    fn table(&self) -> PolarsResult<DataFrame> {
        let MurphyCurves { thetas, curves } = &self.murphy;
        Frame::new(itertools::iproduct!(self.standings.each(), 0..thetas.len()))
            .text("model", |(m, _)| self.standings.name(m))
            .number("theta", |(_, at)| thetas[at])
            .number("score", |(m, at)| curves[m][at].score)
            .number("mcb", |(m, at)| curves[m][at].mcb)
            .number("dsc", |(m, at)| curves[m][at].dsc)
            .number("unc", |(m, at)| curves[m][at].unc)
            .finish()
    }

    fn page(&self, viewpoint: &Viewpoint) -> Page {
        let (standings, MurphyCurves { thetas, curves }) = (&self.standings, &self.murphy);
        let value = |model: usize, at: usize| {
            [curves[model][at].score, curves[model][at].mcb, curves[model][at].dsc][viewpoint.mode]
        };
        let (name, meaning, direction, sign) = [
            ("elementary score", "Loss at each decision threshold", "Lower", 1.0),
            ("MCB", "The loss that recalibration would save", "Lower", 1.0),
            ("DSC", "The loss saved by telling cases apart", "Higher", -1.0),
        ][viewpoint.mode];
        let shown = |model: usize, at: usize| {
            if viewpoint.differences { standings.excess(model, |m| value(m, at)) } else { value(model, at) }
        };
        let ranking = |at: usize| rank(&standings.each().map(|model| sign * value(model, at)).collect_vec());
        let spread =
            |at: usize| ranking(at).last().map_or(0.0, |&worst| (value(worst, at) - value(ranking(at)[0], at)).abs());

        let values = itertools::iproduct!(standings.each(), 0..thetas.len()).map(|(model, at)| shown(model, at));
        let mut chart = Chart::new(
            phrase![],
            Axis::spanning("threshold, in expected earthquakes", Scale::Log, thetas.iter().copied()),
            Axis::spanning(name, Scale::Linear, values.chain([0.0])),
        );
        for model in standings.drawing_order(standings.focus(viewpoint)) {
            chart.draw(
                standings.ink(model),
                Shape::Line(thetas.iter().enumerate().map(|(at, &theta)| (theta, shown(model, at))).collect()),
            );
        }
        let sole_best = |at: usize| {
            let ranking = ranking(at);
            let between = |other: usize| (thetas[at] * thetas.get(other).unwrap_or(&thetas[at])).sqrt();
            let stretch =
                Stretch { from: between(at.wrapping_sub(1)), to: between(at + 1), ink: standings.ink(ranking[0]) };
            ranking.get(1).is_none_or(|&second| value(second, at) != value(ranking[0], at)).then_some(stretch)
        };
        chart.strips.push(Strip { label: "best", stretches: (0..thetas.len()).filter_map(sole_best).collect() });

        let widest = (0..thetas.len()).map(spread).position_max_by(f64::total_cmp).unwrap_or(0);
        let columns = Track::new(viewpoint.column, widest, thetas.len());
        chart.cursor = (!viewpoint.compact).then_some(thetas[columns.at]);
        let values = standings.values(ranking(columns.at), |model| number::short(shown(model, columns.at)));
        let against =
            if viewpoint.differences { phrase![" minus ", &standings.models[standings.reference]] } else { phrase![] };
        Page {
            title: phrase!["Murphy curves"].and(against),
            caption: phrase![format!("{meaning}. {direction} is better.")],
            figure: chart.into(),
            readout: vec![phrase![format!("At {}: ", number::round(thetas[columns.at]))].and(values)],
            columns,
            ..Page::default()
        }
    }
}
