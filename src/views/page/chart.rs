//! Charts, in the coordinates of their data.

use super::{Axis, Ink, Phrase};

#[derive(Debug)]
pub struct Chart {
    pub title: Phrase,
    pub x: Axis,
    pub y: Axis,
    /// From back to front.
    pub layers: Vec<(Ink, Shape)>,
    /// Bars above the plot, on its x axis.
    pub strips: Vec<Strip>,
    pub cursor: Option<f64>,
    /// The other end of a range that is being marked.
    pub anchor: Option<f64>,
}

#[derive(Debug)]
pub enum Shape {
    /// Broken at NaN. A model's line carries its marker.
    Line(Vec<(f64, f64)>),
    /// A thin line that only helps the eye.
    Guide(Vec<(f64, f64)>),
    Dots(Vec<(f64, f64)>),
    /// `(x, [lower, upper])`, linear in between.
    Band(Vec<(f64, [f64; 2])>),
    /// `([from, to], height)`, standing on zero.
    Bars(Vec<([f64; 2], f64)>),
    /// How the cases lie along the x axis: bars of equal width, the tallest of height 1.
    Histogram(Vec<f64>),
    /// A point with a name beside it. A model's point is its marker; other inks give only the name.
    Point((f64, f64), String),
}

#[derive(Debug)]
pub struct Strip {
    pub label: &'static str,
    pub stretches: Vec<Stretch>,
}

#[derive(Debug, Clone, Copy)]
pub struct Stretch {
    pub from: f64,
    pub to: f64,
    pub ink: Ink,
}

impl Chart {
    pub fn new(title: Phrase, x: Axis, y: Axis) -> Self {
        Self { title, x, y, layers: Vec::new(), strips: Vec::new(), cursor: None, anchor: None }
    }

    pub fn draw(&mut self, ink: Ink, shape: Shape) {
        self.layers.push((ink, shape));
    }

    pub fn horizontal_guide(&mut self, y: f64) {
        self.draw(Ink::Faint, Shape::Guide(vec![(self.x.low, y), (self.x.high, y)]));
    }

    pub fn vertical_guide(&mut self, x: f64) {
        self.draw(Ink::Faint, Shape::Guide(vec![(x, self.y.low), (x, self.y.high)]));
    }
}
