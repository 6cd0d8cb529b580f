//! What was read, with a chart of the catalog's magnitudes.

use itertools::Itertools;
use polars::prelude::{DataFrame, PolarsResult};

use super::facts::{Fact, FactKind, facts};
use crate::study::{Study, tidy};
use crate::support::Result;
use crate::views::framework::content::{Basis, Content, Descriptor, Needs};
use crate::views::framework::frame::Frame;
use crate::views::framework::guide::{self, Guide};
use crate::views::framework::topic::Topic;
use crate::views::page::{
    Axis, Bar, Chart, ChartShape, Figure, Ink, InkedText, Page, Scale, TextTable, Track, Variants, Viewpoint, phrase,
};

pub const DESCRIPTOR: Descriptor = Descriptor {
    title: "Data",
    topic: Topic::Data,
    needs: Needs::Scores,
    guide: &GUIDE,
    variants: Variants::none,
    shows_a_pair: |_| false,
    has_slow_part: false,
    compute,
};

const GUIDE: Guide = Guide {
    reading: "This is what was read, before any filter. Check the horizon and the least magnitude first, since every \
        result depends on them. An event that is left out is counted under its first reason.",
    terms: &[guide::CASE, guide::OVERLAP],
};

struct InfoView {
    facts: Vec<Fact>,
    magnitudes: Vec<Bar>,
}

/// It asks for the study alone, since what was read is most needed when nothing can be compared.
fn compute(basis: &Basis) -> Result<Box<dyn Content>> {
    Ok(Box::new(InfoView { facts: facts(basis.study), magnitudes: magnitude_bars(basis.study) }))
}

impl Content for InfoView {
    fn table(&self) -> PolarsResult<DataFrame> {
        Frame::new(&self.facts).text("item", |fact| fact.item).text("value", |fact| fact.value.as_str()).finish()
    }

    fn page(&self, viewpoint: &Viewpoint) -> Page {
        let rows = Track::new(viewpoint.row, 0, self.facts.len());
        // Many models would push what every result depends on out of sight.
        let facts = self.facts.iter().sorted_by_key(|fact| fact.kind == FactKind::Model).collect_vec();
        let mut figures = vec![text_table(&facts).with_cursor_in(rows.at).into()];
        if !self.magnitudes.is_empty() {
            figures.push(self.magnitude_chart().into());
        }
        let fact = facts[rows.at];
        Page {
            title: phrase!["Data"],
            caption: phrase!["What was read, before any filter. An event is left out for its first reason."],
            figure: Figure::Stack(figures),
            readout: vec![phrase![format!("{}: {}", fact.item, fact.value)]],
            rows,
            ..Page::default()
        }
    }
}

fn text_table(facts: &[&Fact]) -> TextTable {
    let mut rows = Vec::new();
    for fact in facts {
        let ink = if fact.kind == FactKind::Warning { Ink::Warning } else { Ink::Plain };
        rows.push(vec![InkedText::new(fact.item, ink), fact.value.as_str().into()]);
    }
    TextTable { text_columns: 2, ..TextTable::new(["Item", "Value"], rows) }
}

impl InfoView {
    fn magnitude_chart(&self) -> Chart {
        let bars = &self.magnitudes;
        let mut chart = Chart::new(
            phrase!["Counted earthquakes by magnitude"],
            Axis::spanning("magnitude", Scale::Linear, bars.iter().flat_map(|bar| [bar.from, bar.to])).padded(0.03),
            Axis::spanning("earthquakes", Scale::Log, bars.iter().map(|bar| bar.height).chain([0.6])),
        );
        chart.draw(Ink::Accent, ChartShape::Bars(bars.clone()));
        chart
    }
}

/// Counted earthquakes by fifths of a magnitude.
fn magnitude_bars(study: &Study) -> Vec<Bar> {
    let fifths = study.quakes.iter().flatten().filter(|quake| !quake.magnitude.is_nan());
    let fifths = fifths.map(|quake| tidy(quake.magnitude * 5.0).floor() as i64);
    let mut bars = Vec::new();
    for (fifth, count) in fifths.counts().into_iter().sorted() {
        bars.push(Bar { from: (fifth as f64 + 0.1) / 5.0, to: (fifth as f64 + 0.9) / 5.0, height: count as f64 });
    }
    bars
}
