//! Several models' curves, drawn so that they do not hide each other.

use crate::views::framework::standings::Standings;
use crate::views::page::{Chart, ChartShape, ChartSize, Curve, CurveRole, Figure, Layer, Point, Viewpoint, phrase};

/// Puts each model's curve into a chart that has all else: axes, strips, cursor and other shapes.
///
/// The reference and the model in front come forward, and the rest recede. Where the viewpoint asks for small
/// multiples, each model gets a copy of the chart, with only the reference beside it.
pub fn compare_curves(
    chart: Chart,
    standings: &Standings,
    viewpoint: &Viewpoint,
    curve_of: impl Fn(usize) -> Vec<Point>,
) -> Figure {
    let front = standings.rival(viewpoint);
    if !viewpoint.multiples || viewpoint.compact {
        let mut layers: Vec<Layer> = Vec::new();
        for &model in standings.ranking.iter().rev().filter(|&&model| model != front && model != standings.reference) {
            layers.push(layer(standings, model, CurveRole::Other, curve_of(model)));
        }
        layers.extend(pair(standings, front, &curve_of));
        return with_curves(chart, layers).into();
    }
    let rivals = standings.rivals();
    let mut tiles = Vec::new();
    for &model in &rivals {
        let small = Chart { title: phrase![standings.label(model)], size: ChartSize::Small, ..chart.clone() };
        tiles.push(with_curves(small, pair(standings, model, &curve_of)).into());
    }
    Figure::Tiles { tiles, front: rivals.iter().position(|&model| model == front).unwrap_or(0) }
}

/// The reference's curve, and a model's in front of it.
fn pair(standings: &Standings, model: usize, curve_of: impl Fn(usize) -> Vec<Point>) -> Vec<Layer> {
    let mut layers = Vec::new();
    if model != standings.reference {
        layers.push(layer(standings, standings.reference, CurveRole::Reference, curve_of(standings.reference)));
    }
    layers.push(layer(standings, model, CurveRole::Front, curve_of(model)));
    layers
}

fn layer(standings: &Standings, model: usize, role: CurveRole, points: Vec<Point>) -> Layer {
    let curve = Curve { label: standings.label(model), role, points };
    Layer { ink: standings.ink(model), shape: ChartShape::Curve(curve) }
}

/// Curves lie over guides and bands, and under dots, which are observations.
fn with_curves(mut chart: Chart, curves: Vec<Layer>) -> Chart {
    let at = chart.layers.iter().take_while(|layer| !matches!(layer.shape, ChartShape::Dots(_))).count();
    chart.layers.splice(at..at, curves);
    chart
}
