//! The MCB-DSC diagram (the paper's Figure 8), for the total score and the number score.

use std::sync::Arc;

use clap::ValueEnum;
use itertools::Itertools;
use polars::prelude::{DataFrame, PolarsResult};

use crate::engine::{Decomposition, ModelPair, Pairs};
use crate::stats::verdict::{DifferenceTest, Level};
use crate::support::Result;
use crate::support::settings::choice_name;
use crate::views::framework::content::{Basis, Content, Descriptor, Needs, warnings};
use crate::views::framework::frame::Frame;
use crate::views::framework::guide::{self, Guide};
use crate::views::framework::standings::Standings;
use crate::views::framework::topic::Topic;
use crate::views::page::{
    Axis, Chart, ChartShape, Figure, Ink, Page, Phrase, Point, Scale, TextTable, Variants, Viewpoint, number, phrase,
};
use crate::views::verdicts::conclusion::listed;

pub const DESCRIPTOR: Descriptor = Descriptor {
    title: "MCB-DSC",
    topic: Topic::Why,
    needs: Needs::Forecasts,
    guide: &GUIDE,
    variants: Variants::of::<DecompositionVariant>,
    shows_a_pair: |_| false,
    has_slow_part: false,
    compute,
};

const GUIDE: Guide = Guide {
    reading: "A model can win by being well calibrated, which is further left, or by telling risky cases from quiet \
        ones, which is further up. Dotted lines join equal scores, and solid lines join models that do not differ \
        significantly.",
    terms: &[guide::MCB, guide::DSC, guide::UNC],
};

/// Among more models, names and links would hide the points, so only the model in front has its links drawn.
const MOST_NAMED: usize = 8;

/// Which score is decomposed.
#[derive(Debug, Clone, Copy, ValueEnum)]
enum DecompositionVariant {
    Total,
    Number,
}

struct DecompositionView {
    standings: Arc<Standings>,
    total: DecomposedScore,
    number: DecomposedScore,
}

struct DecomposedScore {
    /// For each model.
    parts: Vec<Decomposition>,
    tests: Pairs<DifferenceTest>,
    level: Level,
}

fn compute(basis: &Basis) -> Result<Box<dyn Content>> {
    let standings = basis.standings()?;
    let evaluation = basis.evaluation()?;
    let numbers = evaluation.number_series()?;
    let total = DecomposedScore {
        parts: evaluation.decompositions()?,
        tests: standings.series.all_tests(),
        level: standings.level,
    };
    let number = DecomposedScore {
        parts: evaluation.number_decompositions(&numbers.daily)?,
        tests: numbers.all_tests(),
        level: standings.level,
    };
    Ok(Box::new(DecompositionView { standings, total, number }))
}

impl Content for DecompositionView {
    fn table(&self) -> PolarsResult<DataFrame> {
        let frame = Frame::of_models(&self.standings);
        let frame = self.total.add_columns(frame, "");
        self.number.add_columns(frame, "number_").finish()
    }

    fn caveats(&self) -> Vec<String> {
        Vec::from_iter(self.standings.scarcity().caveat())
    }

    fn page(&self, viewpoint: &Viewpoint) -> Page {
        let standings = &self.standings;
        let variant: DecompositionVariant = viewpoint.variant.get();
        let score = match variant {
            DecompositionVariant::Total => &self.total,
            DecompositionVariant::Number => &self.number,
        };
        let focus = standings.focus(viewpoint);
        let table = score.text_table(standings).with_cursor_in(focus);
        Page {
            title: phrase![format!("MCB-DSC diagram of the {} score", choice_name(&variant))],
            caption: phrase!["Upper left is best. Dotted: equal score. Linked: not significantly different."],
            figure: Figure::Stack(vec![score.chart(standings, focus).into(), table.into()]),
            readout: vec![score.read(standings, focus)],
            remarks: warnings(self.caveats()),
            ..Page::default()
        }
    }
}

impl DecomposedScore {
    /// Whether both models are in the diagram, and neither is significantly better.
    fn is_linked(&self, pair: ModelPair) -> bool {
        let are_placed = self.parts[pair.model].mcb.is_finite() && self.parts[pair.versus].mcb.is_finite();
        let differ = self.tests.get(pair).is_ok_and(|test| test.is_significant(self.level));
        pair.model != pair.versus && are_placed && !differ
    }

    fn point(&self, model: usize) -> Point {
        Point::new(self.parts[model].mcb, self.parts[model].dsc)
    }

    fn add_columns(&self, frame: Frame<usize>, prefix: &str) -> Frame<usize> {
        frame
            .number(&format!("{prefix}score"), |model| self.parts[model].score)
            .number(&format!("{prefix}mcb"), |model| self.parts[model].mcb)
            .number(&format!("{prefix}dsc"), |model| self.parts[model].dsc)
            .number(&format!("{prefix}unc"), |model| self.parts[model].unc)
    }

    fn chart(&self, standings: &Standings, front: usize) -> Chart {
        let placed = standings.each().filter(|&model| self.parts[model].mcb.is_finite()).collect_vec();
        let mcb = placed.iter().map(|&model| self.parts[model].mcb);
        let dsc = placed.iter().map(|&model| self.parts[model].dsc);
        let mut chart = Chart::new(
            phrase![],
            Axis::spanning("MCB: miscalibration", Scale::Linear, mcb).padded(0.2),
            Axis::spanning("DSC: discrimination", Scale::Linear, dsc).padded(0.2),
        );
        draw_lines_of_equal_score(&mut chart, self.parts[0].unc);
        let is_crowded = placed.len() > MOST_NAMED;
        for pair in standings.pairs() {
            let is_drawn = if is_crowded { pair.model == front } else { pair.model < pair.versus };
            if is_drawn && self.is_linked(pair) {
                chart.draw(Ink::Plain, ChartShape::Line(vec![self.point(pair.model), self.point(pair.versus)]));
            }
        }
        for model in placed {
            let is_named = !is_crowded || model == front || model == standings.reference;
            let name = if is_named { standings.printable_name(model) } else { String::new() };
            chart.draw(standings.ink(model), ChartShape::NamedPoint { at: self.point(model), name });
        }
        chart
    }

    fn text_table(&self, standings: &Standings) -> TextTable {
        let mut table = TextTable::new(["Model"], standings.each().map(|model| vec![standings.label(model)]).collect());
        table.add_column("Score", self.formatted(|part| part.score));
        table.add_column("MCB", self.formatted(|part| part.mcb));
        table.add_column("DSC", self.formatted(|part| part.dsc));
        table.add_column("UNC", self.formatted(|part| part.unc));
        table
    }

    fn formatted(&self, term: fn(&Decomposition) -> f64) -> Vec<String> {
        number::column(&self.parts.iter().map(term).collect_vec())
    }

    fn read(&self, standings: &Standings, model: usize) -> Phrase {
        let own = phrase![&standings.models[model], format!(": {}", equation(self.parts[model]))];
        let tied = standings.ranking.iter().filter(|&&versus| self.is_linked(ModelPair { model, versus }));
        let tied = tied.map(|&versus| &standings.models[versus]).collect_vec();
        if tied.is_empty() { own } else { own.and(phrase!["; linked to "]).and(listed(&tied)) }
    }
}

/// Along such a line, `dsc = mcb + unc - score`.
fn draw_lines_of_equal_score(chart: &mut Chart, unc: f64) {
    let best = unc + chart.x.low - chart.y.high;
    let worst = unc + chart.x.high - chart.y.low;
    for score in Axis::spanning("", Scale::Linear, [best, worst]).ticks(7) {
        let rise = unc - score.value;
        let left = chart.x.low.max(chart.y.low - rise);
        let right = chart.x.high.min(chart.y.high - rise);
        let end = Point::new(right, right + rise);
        chart.draw(Ink::Faint, ChartShape::Guide(vec![Point::new(left, left + rise), end]));
        chart.draw(Ink::Faint, ChartShape::NamedPoint { at: end, name: score.label });
    }
}

/// The score as the sum of its parts.
pub fn equation(parts: Decomposition) -> String {
    format!(
        "{} = MCB {} - DSC {} + UNC {}",
        number::short(parts.score),
        number::short(parts.mcb),
        number::short(parts.dsc),
        number::short(parts.unc)
    )
}
