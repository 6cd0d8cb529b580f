//! Logarithmic Murphy curves (the paper's Figure 3), of the score and of its parts.

use std::sync::Arc;

use clap::ValueEnum;
use itertools::Itertools;
use polars::prelude::{DataFrame, PolarsResult};

use crate::engine::{Decomposition, MurphyCurves};
use crate::study::Quantity;
use crate::support::Result;
use crate::views::figures::curves::compare_curves;
use crate::views::framework::content::Needs;
use crate::views::framework::content::{Basis, Content, Descriptor};
use crate::views::framework::frame::{Frame, ModelRow};
use crate::views::framework::guide::{self, Guide};
use crate::views::framework::standings::{Standings, rank};
use crate::views::framework::topic::Topic;
use crate::views::page::{
    Axis, Chart, Ink, Page, Phrase, Point, Scale, Strip, Track, Variants, Viewpoint, number, phrase,
};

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
    reading: "Each curve is a model's loss at every threshold, and the bar on top names the best model there. A \
        model that is lowest everywhere is best under every consistent score. Where curves cross, the choice of \
        score decides.",
    terms: &[guide::THRESHOLD, guide::MCB, guide::DSC],
};

/// A read-out of more models may be cut, so there the two in front follow right after the best.
const MOST_RANKED: usize = 8;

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
        if !viewpoint.compact {
            chart.cursor = Some(self.thetas[columns.at]);
        } else if matches!(diagram.variant, MurphyVariant::Score) {
            // A tile needs the room for the key.
            chart.y.label = "loss".into();
        }
        Page {
            title: diagram.title(),
            caption: phrase![diagram.variant.caption()],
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

    /// The ink of the best model, unless another is as good.
    fn ink_of_sole_best(&self, at: usize) -> Option<Ink> {
        let ranking = self.ranking(at);
        let is_tied = ranking.get(1).is_some_and(|&second| self.term(second, at) == self.term(ranking[0], at));
        if is_tied { None } else { Some(self.view.standings.ink(ranking[0])) }
    }

    fn curve(&self, model: usize) -> Vec<Point> {
        self.view.thetas.iter().enumerate().map(|(at, &theta)| Point::new(theta, self.height(model, at))).collect()
    }

    fn empty_chart(&self) -> Chart {
        let MurphyView { standings, thetas, .. } = self.view;
        let heights = ModelRow::all(standings.each(), thetas.len()).map(|row| self.height(row.model, row.at));
        let unit =
            if standings.quantity == Quantity::Probabilities { "as a probability" } else { "in expected earthquakes" };
        let mut chart = Chart::new(
            phrase![],
            Axis::spanning(format!("threshold, {unit}"), Scale::Log, thetas.iter().copied()),
            Axis::spanning(self.variant.axis_label(), Scale::Linear, heights.chain([0.0])),
        );
        chart.strips.push(Strip::around("best", thetas, geometric_mean, |at| self.ink_of_sole_best(at)));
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
