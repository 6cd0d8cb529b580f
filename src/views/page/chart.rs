//! Charts, in the coordinates of their data.

use super::axis::Axis;
use super::phrase::{Ink, InkedText, Phrase};

#[derive(Debug, Clone)]
pub struct Chart {
    pub title: Phrase,
    pub x: Axis,
    pub y: Axis,
    /// From back to front.
    pub layers: Vec<Layer>,
    /// Bars above the plot, on its x axis.
    pub strips: Vec<Strip>,
    pub cursor: Option<f64>,
    /// The other end of a range that is being marked.
    pub anchor: Option<f64>,
    pub size: ChartSize,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ChartSize {
    Full,
    /// One of several small multiples, which can be read in less room because they share their axes.
    Small,
}

#[derive(Debug, Clone)]
pub struct Layer {
    pub ink: Ink,
    pub shape: ChartShape,
}

#[derive(Debug, Clone)]
pub enum ChartShape {
    /// Broken at NaN. A model's line carries its marker.
    Line(Vec<Point>),
    /// One of several models' lines.
    Curve(Curve),
    /// A thin line that only helps the eye. In a model's ink it is level and solid: an interval.
    Guide(Vec<Point>),
    Dots(Vec<Point>),
    /// Linear between its sections.
    Band(Vec<BandSection>),
    Bars(Vec<Bar>),
    /// How the cases lie along the x axis: bars of equal width, the tallest of height 1.
    Histogram(Vec<f64>),
    /// A model's point is its marker; other inks give only the name.
    NamedPoint {
        at: Point,
        name: String,
    },
}

#[derive(Debug, Clone)]
pub struct Curve {
    /// The model's marker and name.
    pub label: InkedText,
    pub role: CurveRole,
    /// Broken at NaN.
    pub points: Vec<Point>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum CurveRole {
    Front,
    Reference,
    /// It recedes.
    Other,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Point {
    pub x: f64,
    pub y: f64,
}

impl Point {
    pub fn new(x: f64, y: f64) -> Self {
        Self { x, y }
    }

    /// Whether a line breaks here.
    pub fn is_gap(self) -> bool {
        self.x.is_nan() || self.y.is_nan()
    }
}

/// The extent of a band at one x.
#[derive(Debug, Clone, Copy)]
pub struct BandSection {
    pub x: f64,
    pub lower: f64,
    pub upper: f64,
}

impl BandSection {
    pub fn bottom(&self) -> Point {
        Point::new(self.x, self.lower)
    }

    pub fn top(&self) -> Point {
        Point::new(self.x, self.upper)
    }
}

/// It stands on zero.
#[derive(Debug, Clone, Copy)]
pub struct Bar {
    pub from: f64,
    pub to: f64,
    pub height: f64,
}

#[derive(Debug, Clone)]
pub struct Strip {
    pub label: &'static str,
    pub segments: Vec<StripSegment>,
}

#[derive(Debug, Clone, Copy)]
pub struct StripSegment {
    pub from: f64,
    pub to: f64,
    pub ink: Ink,
}

impl Strip {
    /// Colours the axis around each of the rising `centres` that has an ink, as far as `halfway` to its neighbours.
    pub fn around(
        label: &'static str,
        centres: &[f64],
        halfway: fn(f64, f64) -> f64,
        ink: impl Fn(usize) -> Option<Ink>,
    ) -> Self {
        let mut segments = Vec::new();
        for (at, &centre) in centres.iter().enumerate() {
            let Some(ink) = ink(at) else { continue };
            let previous = centres[at.saturating_sub(1)];
            let next = centres.get(at + 1).copied().unwrap_or(centre);
            segments.push(StripSegment { from: halfway(centre, previous), to: halfway(centre, next), ink });
        }
        Self { label, segments }
    }
}

impl Chart {
    pub fn new(title: Phrase, x: Axis, y: Axis) -> Self {
        Self { title, x, y, layers: Vec::new(), strips: Vec::new(), cursor: None, anchor: None, size: ChartSize::Full }
    }

    /// From back to front.
    pub fn curves(&self) -> impl DoubleEndedIterator<Item = &Curve> {
        self.layers
            .iter()
            .filter_map(|layer| if let ChartShape::Curve(curve) = &layer.shape { Some(curve) } else { None })
    }

    pub fn draw(&mut self, ink: Ink, shape: ChartShape) {
        self.layers.push(Layer { ink, shape });
    }

    pub fn horizontal_guide(&mut self, y: f64) {
        self.draw(Ink::Faint, ChartShape::Guide(vec![Point::new(self.x.low, y), Point::new(self.x.high, y)]));
    }

    pub fn vertical_guide(&mut self, x: f64) {
        self.draw(Ink::Faint, ChartShape::Guide(vec![Point::new(x, self.y.low), Point::new(x, self.y.high)]));
    }

    /// Where a point of the data lies, from (0, 0) at the lower left to (1, 1) at the upper right.
    pub fn shares(&self, point: Point) -> Point {
        Point::new(self.x.position(point.x), self.y.position(point.y))
    }
}
