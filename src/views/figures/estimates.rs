//! Each model's difference from the reference, with the interval and the verdict at the chosen level.

use crate::engine::{NamedModel, ScoreSeries};
use crate::stats::verdict::DifferenceTest;
use crate::stats::{Interval, Undefined};
use crate::support::text::printable;
use crate::views::framework::standings::Standings;
use crate::views::page::{Axis, Chart, ChartShape, Ink, Phrase, Point, Scale, phrase};
use crate::views::verdicts::pair::Finding;

#[derive(Debug, Clone, Copy)]
pub struct Estimate {
    pub difference: f64,
    pub test: Result<DifferenceTest, Undefined>,
    /// It leaves out zero just when the difference is significant. With no verdict there is none.
    pub interval: Option<Interval>,
    pub finding: Option<Finding>,
}

impl Estimate {
    /// One for each model.
    pub fn all(standings: &Standings, series: &ScoreSeries) -> Vec<Self> {
        let mut estimates = Vec::new();
        for model in standings.each() {
            let test = series.test(standings.against_reference(model));
            estimates.push(Self {
                difference: standings.excess(model, |m| series.means[m]),
                test,
                interval: test.ok().and_then(|test| test.interval(standings.level)),
                finding: test.ok().map(|test| Finding::of(test, standings.level)),
            });
        }
        estimates
    }

    pub fn is_only_rounding(&self) -> bool {
        self.test == Err(Undefined::OnlyRounding)
    }

    pub fn is_significant(&self) -> bool {
        self.finding.is_some_and(Finding::is_significant)
    }
}

/// The usual title of an [`interval_chart`].
pub fn interval_title(standings: &Standings, estimates: &[Estimate]) -> Phrase {
    let intervals = with_intervals(standings, estimates);
    phrase!["Difference from ", standings.reference_model(), format!("{intervals}; left of 0 is better")]
}

/// Such as `, with 90% interval`, or nothing where verdicts are withheld.
pub fn with_intervals(standings: &Standings, estimates: &[Estimate]) -> String {
    if estimates.iter().all(|estimate| estimate.interval.is_none()) {
        return String::new();
    }
    format!(", with {} interval", standings.level.confidence())
}

/// The estimates from top to bottom in `order`, if there are models to compare.
pub fn interval_chart(standings: &Standings, title: Phrase, estimates: &[Estimate], order: &[usize]) -> Option<Chart> {
    standings.leading_pair()?;
    let mut rows = Vec::new();
    for &model in order {
        let estimate = estimates[model];
        let note = if model == standings.reference { "ref" } else { "" };
        // On an axis of its own, rounding would look like a large difference.
        let point = if estimate.is_only_rounding() { 0.0 } else { estimate.difference };
        rows.push(RangeRow { model: &standings.models[model], range: estimate.interval, point, note });
    }
    range_chart(title, "score difference", &rows, Some(0.0))
}

/// A model's line in a [`range_chart`].
pub struct RangeRow<'a> {
    pub model: &'a NamedModel,
    pub range: Option<Interval>,
    /// It is not drawn if it is undefined.
    pub point: f64,
    /// Stands beside the point.
    pub note: &'static str,
}

/// A row for each model, from top to bottom, with a range and a point.
pub fn range_chart(title: Phrase, label: &str, rows: &[RangeRow], baseline: Option<f64>) -> Option<Chart> {
    if rows.iter().all(|row| row.point.is_nan()) {
        return None;
    }
    let ends = rows.iter().filter_map(|row| row.range).flat_map(|range| [range.lower, range.upper]);
    let values = ends.chain(rows.iter().map(|row| row.point)).chain(baseline);
    let names = rows.iter().rev().map(|row| printable(&row.model.name).into_owned()).collect();
    let mut chart = Chart::new(
        title,
        Axis::spanning(label, Scale::Linear, values).padded(0.05),
        Axis::spanning("", Scale::Names(names), [-0.5, rows.len() as f64 - 0.5]),
    );
    if let Some(baseline) = baseline {
        chart.vertical_guide(baseline);
    }
    for (position, row) in rows.iter().rev().enumerate() {
        let ink = Ink::Model(row.model.id);
        let y = position as f64;
        if let Some(range) = row.range {
            chart.draw(ink, ChartShape::Guide(vec![Point::new(range.lower, y), Point::new(range.upper, y)]));
        }
        if !row.point.is_nan() {
            let name = if row.point.is_finite() { row.note.into() } else { format!("{} {}", row.point, row.note) };
            let x = row.point.clamp(chart.x.low, chart.x.high);
            chart.draw(ink, ChartShape::NamedPoint { at: Point::new(x, y), name });
        }
    }
    Some(chart)
}
