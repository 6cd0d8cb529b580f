//! What a view looks like, said once for the terminal and for SVG: text, tables, charts and maps.

mod axis;
mod chart;
mod coast;
mod map;
pub mod number;
mod phrase;
mod sheet;
mod ticks;
mod viewpoint;

pub use axis::{Axis, Scale, ShareKnot, time_coordinate};
pub use chart::{BandSection, Bar, Chart, ChartShape, ChartSize, Curve, CurveRole, Layer, Point, Strip, StripSegment};
pub use coast::coastlines;
pub use map::{Map, QuakeMark, QuakeMarks, QuakeSize, Ramp};
pub(crate) use phrase::phrase;
pub use phrase::{Ink, InkedText, Phrase, marker};
pub use sheet::{FigureSize, Sheet};
pub use ticks::Tick;
pub use viewpoint::{VariantChoice, Variants, Viewpoint};

use crate::engine::Occurrence;
use crate::study::Time;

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

impl Page {
    /// For a chart over so many issue times. A single point shows nothing, so words take its place.
    pub fn over_times(self, times: usize) -> Self {
        if times > 1 {
            return self;
        }
        let remarks = vec![phrase!["There is only one issue time, so there is no course over time to draw."]];
        Self { caption: phrase![], figure: Figure::default(), remarks, ..self }
    }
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
    Period { first: Time, last: Time },
    Earthquake(Occurrence),
}

#[derive(Debug)]
pub enum Figure {
    TextTable(TextTable),
    /// A table, and a chart of ranges with the same rows. The chart goes below the table or, failing that, beside it.
    /// One without a title only ever stands beside it.
    TableWithRanges {
        table: TextTable,
        ranges: Box<Chart>,
    },
    Chart(Box<Chart>),
    Map(Box<Map>),
    /// One above the other. Those at the end are dropped when there is no room.
    Stack(Vec<Figure>),
    /// Equals in a grid. When not all fit, the one at `front` is among those shown. Maps share one legend.
    Tiles {
        tiles: Vec<Figure>,
        front: usize,
    },
}

impl Figure {
    pub fn table_with(table: TextTable, ranges: Option<Chart>) -> Self {
        match ranges {
            Some(ranges) => Self::TableWithRanges { table, ranges: Box::new(ranges) },
            None => Self::TextTable(table),
        }
    }

    /// A table with the cursor in a column, over the charts of those columns that have one.
    pub fn table_over_charts(table: TextTable, charts: Vec<Option<Chart>>, column: usize) -> Self {
        let table = TextTable { column: Some(table.text_columns + column), ..table }.into();
        let front = charts[..column].iter().flatten().count();
        let tiles: Vec<Self> = charts.into_iter().flatten().map(Self::from).collect();
        if tiles.is_empty() {
            return table;
        }
        Self::Stack(vec![table, Self::Tiles { front: front.min(tiles.len() - 1), tiles }])
    }

    /// Gives all curves of each chart the same weight.
    pub fn draw_all_in_full(&mut self) {
        match self {
            Self::Chart(chart) if chart.curves().any(|curve| curve.role == CurveRole::Other) => {
                for layer in &mut chart.layers {
                    if let ChartShape::Curve(curve) = &mut layer.shape {
                        curve.role = CurveRole::Reference;
                    }
                }
            }
            Self::Stack(figures) | Self::Tiles { tiles: figures, .. } => {
                figures.iter_mut().for_each(Self::draw_all_in_full)
            }
            _ => {}
        }
    }

    /// Its charts, if it has any, without the tables beside them.
    pub fn without_tables(self) -> Self {
        let is_table = |figure: &Self| matches!(figure, Self::TextTable(_));
        match self {
            Self::TableWithRanges { ranges, .. } => Self::Chart(ranges),
            Self::Stack(figures) if !figures.iter().all(is_table) => {
                Self::Stack(figures.into_iter().filter(|figure| !is_table(figure)).collect())
            }
            other => other,
        }
    }

    pub fn is_empty(&self) -> bool {
        matches!(self, Self::Stack(figures) if figures.is_empty())
    }

    pub fn as_map(&self) -> Option<&Map> {
        if let Self::Map(map) = self { Some(map) } else { None }
    }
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

impl From<TextTable> for Figure {
    fn from(table: TextTable) -> Self {
        Self::TextTable(table)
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

    pub fn with_cursor_in(self, row: usize) -> Self {
        Self { row: Some(row), ..self }
    }

    /// There must be a cell for each row.
    pub fn add_column(&mut self, heading: impl Into<InkedText>, cells: Vec<impl Into<InkedText>>) {
        self.header.push(heading.into());
        for (row, cell) in self.rows.iter_mut().zip(cells) {
            row.push(cell.into());
        }
    }
}
