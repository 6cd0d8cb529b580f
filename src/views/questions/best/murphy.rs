//! Logarithmic Murphy curves (the paper's Figure 3), of the score and of its parts.

use std::sync::Arc;

use clap::ValueEnum;
use itertools::Itertools;
use polars::prelude::{DataFrame, PolarsResult};

use crate::engine::{Decomposition, MurphyCurves};
use crate::study::Quantity;
use crate::support::Result;
use crate::views::figures::curves::compare_curves;
use crate::views::framework::content::{Basis, Content, Descriptor, Needs};
use crate::views::framework::frame::{Frame, ModelRow};
use crate::views::framework::guide::{self, Guide};
use crate::views::framework::standings::{Standings, rank};
use crate::views::framework::topic::Topic;
use crate::views::page::{Axis, Chart, Page, Phrase, Point, Scale, Strip, Track, Variants, Viewpoint, number, phrase};

pub const DESCRIPTOR: Descriptor = Descriptor {
    title: "Murphy",
    topic: Topic::Best,
    needs: Needs::Forecasts,
    guide: &GUIDE,
    variants: Variants::of::<MurphyVariant>,
    shows_a_pair: |_| true,
    has_slow_part: false,
    compute,
};

const GUIDE: Guide = Guide {
    reading: "Each curve is a model's loss at every threshold, and the bar on top names the best model over half a decade. A \
        model that is lowest everywhere is best under every consistent score. Where curves cross, the choice of \
        score decides.",
    terms: &[guide::THRESHOLD, guide::MCB, guide::DSC],
};

/// A read-out of more models may be cut, so there the two in front follow right after the best.
const MOST_RANKED: usize = 8;
/// Each earthquake is a step in the curves, so the bar goes by the thresholds within this factor: half a decade in all.
const NEAR: f64 = 1.8;

/// Which term of `score = mcb - dsc + unc` is drawn.
#[derive(Debug, Clone, Copy, ValueEnum)]
enum MurphyVariant {
    Score,
    Mcb,
    Dsc,
}

impl MurphyVariant {
    fn term(self, decomposition: Decomposition) -> f64 {
        match self {
            Self::Score => decomposition.score,
            Self::Mcb => decomposition.mcb,
            Self::Dsc => decomposition.dsc,
        }
    }

    /// The term with the sign that makes lower better.
    fn penalty(self, decomposition: Decomposition) -> f64 {
        match self {
            Self::Score | Self::Mcb => self.term(decomposition),
            Self::Dsc => -self.term(decomposition),
        }
    }

    fn axis_label(self) -> &'static str {
        match self {
            Self::Score => "elementary score",
            Self::Mcb => "MCB",
            Self::Dsc => "DSC",
        }
    }

    fn caption(self) -> &'static str {
        match self {
            Self::Score => "Loss at each decision threshold. Lower is better.",
            Self::Mcb => "The loss that recalibration would save. Lower is better.",
            Self::Dsc => "The loss saved by telling cases apart. Higher is better.",
        }
    }
}

struct MurphyView {
    standings: Arc<Standings>,
    thetas: Vec<f64>,
    /// For each model and threshold.
    curves: Vec<Vec<Decomposition>>,
}

fn compute(basis: &Basis) -> Result<Box<dyn Content>> {
    let standings = basis.standings()?;
    let MurphyCurves { thetas, curves } = basis.evaluation()?.murphy_curves()?;
    Ok(Box::new(MurphyView { standings, thetas, curves }))
}

impl Content for MurphyView {
    fn table(&self) -> PolarsResult<DataFrame> {
        Frame::new(ModelRow::all(self.standings.each(), self.thetas.len()))
            .text("model", |row| self.standings.name(row.model))
            .number("theta", |row| self.thetas[row.at])
            .number("score", |row| self.curves[row.model][row.at].score)
            .number("mcb", |row| self.curves[row.model][row.at].mcb)
            .number("dsc", |row| self.curves[row.model][row.at].dsc)
            .number("unc", |row| self.curves[row.model][row.at].unc)
            .finish()
    }

    fn page(&self, viewpoint: &Viewpoint) -> Page {
        let diagram =
            MurphyDiagram { view: self, variant: viewpoint.variant.get(), differences: viewpoint.differences };
        let columns = Track::new(viewpoint.column, diagram.most_telling_threshold(), self.thetas.len());
        let mut chart = diagram.empty_chart();
        let mut caption = phrase![diagram.variant.caption()];
        if !viewpoint.compact {
            caption.push(" Bar: a lasting lead.".into());
            chart.cursor = Some(self.thetas[columns.at]);
        } else if matches!(diagram.variant, MurphyVariant::Score) {
            // A tile needs the room for the key.
            chart.y.label = "loss".into();
        }
        Page {
            title: diagram.title(),
            caption,
            figure: compare_curves(chart, &self.standings, viewpoint, |model| diagram.curve(model)),
            readout: vec![diagram.read(columns.at, self.standings.rival(viewpoint))],
            columns,
            ..Page::default()
        }
    }
}

/// The curves as the user chose to see them. `at` is a position among the thresholds.
struct MurphyDiagram<'a> {
    view: &'a MurphyView,
    variant: MurphyVariant,
    differences: bool,
}

impl MurphyDiagram<'_> {
    fn term(&self, model: usize, at: usize) -> f64 {
        self.variant.term(self.view.curves[model][at])
    }

    fn height(&self, model: usize, at: usize) -> f64 {
        if self.differences { self.view.standings.excess(model, |m| self.term(m, at)) } else { self.term(model, at) }
    }

    /// The models, best first.
    fn ranking(&self, at: usize) -> Vec<usize> {
        rank(&self.view.curves.iter().map(|curve| self.variant.penalty(curve[at])).collect_vec())
    }

    /// How far the worst model is from the best.
    fn spread(&self, at: usize) -> f64 {
        let ranking = self.ranking(at);
        (self.term(ranking[ranking.len() - 1], at) - self.term(ranking[0], at)).abs()
    }

    fn most_telling_threshold(&self) -> usize {
        (0..self.view.thetas.len()).map(|at| self.spread(at)).position_max_by(f64::total_cmp).unwrap_or(0)
    }

    fn curve(&self, model: usize) -> Vec<Point> {
        self.view.thetas.iter().enumerate().map(|(at, &theta)| Point::new(theta, self.height(model, at))).collect()
    }

    fn empty_chart(&self) -> Chart {
        let MurphyView { standings, thetas, curves, .. } = self.view;
        let heights = ModelRow::all(standings.each(), thetas.len()).map(|row| self.height(row.model, row.at));
        let unit =
            if standings.quantity == Quantity::Probabilities { "as a probability" } else { "in expected earthquakes" };
        let mut chart = Chart::new(
            phrase![],
            Axis::spanning(format!("threshold, {unit}"), Scale::Log, thetas.iter().copied()),
            Axis::spanning(self.variant.axis_label(), Scale::Linear, heights.chain([0.0])),
        );
        let penalties = curves.iter().map(|curve| curve.iter().map(|&at| self.variant.penalty(at)).collect_vec());
        let leaders = steady_leaders(thetas, &penalties.collect_vec());
        chart.strips.push(Strip::around("best", thetas, geometric_mean, |at| Some(standings.ink(leaders[at]?))));
        chart
    }

    fn title(&self) -> Phrase {
        if self.differences {
            phrase!["Murphy curves", " minus ", self.view.standings.reference_model()]
        } else {
            phrase!["Murphy curves"]
        }
    }

    fn read(&self, at: usize, front: usize) -> Phrase {
        let ranking = self.ranking(at);
        let first = if ranking.len() > MOST_RANKED {
            vec![ranking[0], front, self.view.standings.reference]
        } else {
            Vec::new()
        };
        let order = first.into_iter().chain(ranking).unique();
        let heights = self.view.standings.values(order, |model| number::short(self.height(model, at)));
        phrase![format!("At {}: ", number::round(self.view.thetas[at]))].and(heights)
    }
}

/// Halfway on a logarithmic axis.
fn geometric_mean(a: f64, b: f64) -> f64 {
    (a * b).sqrt()
}

/// The best model over the thresholds near each one. There is none where it is tied, or leads only in passing.
fn steady_leaders(thetas: &[f64], penalties: &[Vec<f64>]) -> Vec<Option<usize>> {
    let leaders = thetas.iter().map(|theta| {
        let first = thetas.partition_point(|other| *other < theta / NEAR);
        let end = thetas.partition_point(|other| *other <= theta * NEAR);
        let sums: Vec<f64> = penalties.iter().map(|curve| curve[first..end].iter().sum()).collect();
        let ranking = rank(&sums);
        Some(ranking[0]).filter(|&best| ranking.get(1).is_none_or(|&second| sums[second] > sums[best]))
    });
    let mut leaders = leaders.collect_vec();
    let mut end = 0;
    for run in leaders.chunk_by_mut(|a, b| a == b) {
        let before = thetas[end.max(1) - 1];
        end += run.len();
        let after = thetas[end.min(thetas.len() - 1)];
        if run.len() < thetas.len() && after / before < NEAR * NEAR {
            run.fill(None);
        }
    }
    leaders
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_bar_follows_a_lasting_lead_and_not_the_noise_on_it() {
        let thetas = (0..80).map(|step| 10_f64.powf(f64::from(step) / 20.0)).collect_vec();
        // The second model loses the first two decades by 1 and wins the others by 1, give or take 3.
        let noisy = (0..80).map(|step| if step < 40 { 1.0 } else { -1.0 } + if step % 2 == 0 { 3.0 } else { -3.0 });
        let leaders = steady_leaders(&thetas, &[vec![0.0; 80], noisy.collect()]);
        assert_eq!(leaders.iter().flatten().dedup().collect_vec(), [&0, &1]);
        assert!(leaders[..35] == [Some(0); 35] && leaders[45..] == [Some(1); 35]);
    }
}
