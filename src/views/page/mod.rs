//! What a view looks like, said once for the terminal and for SVG: text, tables, charts and maps.

mod axis;
mod chart;
mod map;
pub mod number;
mod phrase;

pub use axis::{Axis, Scale};
pub use chart::{Chart, Shape, Stretch, Strip};
pub use map::{Map, Ramp};
pub(crate) use phrase::phrase;
pub use phrase::{Ink, InkedText, Phrase, marker};

use crate::engine::Occurrence;
use crate::study::Time;

/// How the user looks at a result. Nothing here changes a number or an export.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Viewpoint {
    /// A position in the view's modes.
    pub mode: usize,
    /// Curves as differences from the reference.
    pub differences: bool,
    /// The roster position of the model in front.
    pub focus: Option<usize>,
    /// The cursor, where it has been moved.
    pub column: Option<usize>,
    pub row: Option<usize>,
    /// The cursor on a map, as longitude and latitude.
    pub place: Option<(f64, f64)>,
    /// The first end of a range of time that is being marked.
    pub anchor: Option<Time>,
    /// Only the main figure, as on the overview.
    pub compact: bool,
}

#[derive(Debug, Default)]
pub struct Page {
    pub title: Phrase,
    /// What is shown, and which direction is better.
    pub caption: Phrase,
    pub figure: Figure,
    /// What the cursor is on, in words and exact values.
    pub readout: Vec<Phrase>,
    /// What the figure means as a whole.
    pub remarks: Vec<Phrase>,
    pub columns: Track,
    pub rows: Track,
    pub target: Option<Target>,
}

/// Where the cursor is along one direction, and how far it can go.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Track {
    pub at: usize,
    pub length: usize,
}

impl Track {
    pub fn new(wanted: Option<usize>, default: usize, length: usize) -> Self {
        Self { at: wanted.unwrap_or(default).min(length.saturating_sub(1)), length }
    }
}

/// What keys can do with the thing under the cursor.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Target {
    Time(Time),
    Period(Time, Time),
    Earthquake(Occurrence),
}

#[derive(Debug)]
pub enum Figure {
    TextTable(TextTable),
    Chart(Box<Chart>),
    Map(Box<Map>),
    /// One above the other. Those at the end are dropped when there is no room.
    Stack(Vec<Figure>),
    /// Equals in a grid. When not all fit, the one at this position is among those shown.
    Tiles(Vec<Figure>, usize),
}

impl Default for Figure {
    fn default() -> Self {
        Self::Stack(Vec::new())
    }
}

impl From<Chart> for Figure {
    fn from(chart: Chart) -> Self {
        Self::Chart(Box::new(chart))
    }
}

/// A table whose first column stays in sight while the others scroll.
#[derive(Debug, Default)]
pub struct TextTable {
    pub header: Vec<InkedText>,
    pub rows: Vec<Vec<InkedText>>,
    /// Columns are numbers, set flush right, except for this many at the start.
    pub text_columns: usize,
    /// The row and column to keep in sight. With both, that cell is highlighted; else the row.
    pub row: Option<usize>,
    pub column: Option<usize>,
}

impl TextTable {
    pub fn new(header: impl IntoIterator<Item = impl Into<InkedText>>, rows: Vec<Vec<InkedText>>) -> Self {
        Self { header: header.into_iter().map(Into::into).collect(), rows, text_columns: 1, row: None, column: None }
    }
}
