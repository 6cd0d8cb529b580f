//! The MCB-DSC diagram (the paper's Figure 8), for the total score and the number score.

use std::sync::Arc;

use polars::prelude::{DataFrame, PolarsResult};

use super::frame::Frame;
use super::page::{
    Axis, Chart, Figure, Ink, InkedText, Page, Phrase, Scale, Shape, TextTable, Viewpoint, number, phrase,
};
use super::standings::LEVEL;
use super::{Content, Standings};
use crate::engine::{Decomposition, Evaluation, Pairs};
use crate::stats::diebold_mariano::DmTest;
use crate::support::Result;

pub const MODES: [&str; 2] = ["total", "number"];

pub struct Diagram {
    standings: Arc<Standings>,
    /// For each mode.
    sides: [Side; 2],
}

struct Side {
    parts: Vec<Decomposition>,
    tests: Pairs<DmTest>,
}

impl Diagram {
    pub fn new(standings: Arc<Standings>, evaluation: &Evaluation) -> Result<Self> {
        let numbers = evaluation.daily_number_scores()?;
        let side = |parts: Vec<Decomposition>, daily: &[Vec<f64>]| Side {
            parts,
            tests: Pairs::diebold_mariano(daily, standings.lag),
        };
        let sides = [
            side(evaluation.decompositions()?, &standings.daily),
            side(evaluation.number_decompositions(&numbers)?, &numbers),
        ];
        Ok(Self { standings, sides })
    }

    fn chart(&self, side: &Side) -> Chart {
        let point = |model: usize| (side.parts[model].mcb, side.parts[model].dsc);
        let placed = || self.standings.each().filter(|&model| side.parts[model].mcb.is_finite());
        let mut chart = Chart::new(
            phrase![],
            Axis::spanning("MCB: miscalibration", Scale::Linear, placed().map(|model| point(model).0)).padded(0.2),
            Axis::spanning("DSC: discrimination", Scale::Linear, placed().map(|model| point(model).1)).padded(0.2),
        );
        let (x, y, unc) = (chart.x.clone(), chart.y.clone(), side.parts[0].unc);
        for (score, label) in Axis::spanning("", Scale::Linear, [unc + x.low - y.high, unc + x.high - y.low]).ticks(7) {
            let rise = unc - score;
            let ends = [x.low.max(y.low - rise), x.high.min(y.high - rise)].map(|mcb| (mcb, mcb + rise));
            chart.draw(Ink::Faint, Shape::Guide(ends.to_vec()));
            chart.draw(Ink::Faint, Shape::Point(ends[1], label));
        }
        for (j, k) in side.tests.ordered().into_iter().filter(|&(j, k)| j < k && side.is_tied(j, k)) {
            chart.draw(Ink::Plain, Shape::Line(vec![point(j), point(k)]));
        }
        for model in placed() {
            chart.draw(
                self.standings.ink(model),
                Shape::Point(point(model), InkedText::from(self.standings.name(model)).text().into()),
            );
        }
        chart
    }

    fn sheet(&self, side: &Side, focus: usize) -> TextTable {
        let parts: [fn(&Decomposition) -> f64; 4] =
            [|part| part.score, |part| part.mcb, |part| part.dsc, |part| part.unc];
        let columns = parts.map(|part| number::column(&side.parts.iter().map(part).collect::<Vec<_>>()));
        let row = |model: usize| {
            [InkedText::label(&self.standings.models[model])]
                .into_iter()
                .chain(columns.iter().map(|texts| texts[model].as_str().into()))
                .collect()
        };
        TextTable {
            row: Some(focus),
            ..TextTable::new(["Model", "Score", "MCB", "DSC", "UNC"], self.standings.each().map(row).collect())
        }
    }
}

/// The score as the sum of its parts.
pub fn equation(Decomposition { score, mcb, dsc, unc }: Decomposition) -> String {
    let [score, mcb, dsc, unc] = [score, mcb, dsc, unc].map(number::short);
    format!("{score} = MCB {mcb} - DSC {dsc} + UNC {unc}")
}

impl Side {
    fn is_tied(&self, j: usize, k: usize) -> bool {
        self.tests.get(j, k).is_ok_and(|test| test.two_sided_p() >= 2.0 * LEVEL)
    }
}

impl Content for Diagram {
    fn table(&self) -> PolarsResult<DataFrame> {
        let models = Frame::new(self.standings.each()).text("model", |m| self.standings.name(m));
        let with_side = |frame: Frame<usize>, (prefix, side): (&str, &Side)| {
            frame
                .number(&format!("{prefix}score"), |m| side.parts[m].score)
                .number(&format!("{prefix}mcb"), |m| side.parts[m].mcb)
                .number(&format!("{prefix}dsc"), |m| side.parts[m].dsc)
                .number(&format!("{prefix}unc"), |m| side.parts[m].unc)
        };
        ["", "number_"].into_iter().zip(&self.sides).fold(models, with_side).finish()
    }

    fn page(&self, viewpoint: &Viewpoint) -> Page {
        let (standings, side, focus) = (&self.standings, &self.sides[viewpoint.mode], self.standings.focus(viewpoint));
        let tied =
            standings.each().filter(|&other| side.is_tied(focus, other)).map(|other| (&standings.models[other]).into());
        let tied = Some(Phrase::joined(tied, ", ")).filter(|names| !names.0.is_empty());
        let own = phrase![&standings.models[focus], format!(": {}", equation(side.parts[focus]))];
        Page {
            title: phrase![format!("MCB-DSC diagram of the {} score", MODES[viewpoint.mode])],
            caption: phrase!["Upper left is best. Dotted: equal score. Linked: not significantly different."],
            figure: Figure::Stack(vec![self.chart(side).into(), Figure::TextTable(self.sheet(side, focus))]),
            readout: vec![own.and(tied.map_or(phrase![], |names| phrase!["; linked to "].and(names)))],
            ..Page::default()
        }
    }
}
