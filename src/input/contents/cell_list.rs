//! A list of cells, for forecasts that have no grid of their own or are cut down to it.

use std::sync::Arc;

use crate::input::geometry::Locator;
use crate::study::Grid;

/// A grid in the order of its file.
pub struct CellList {
    pub grid: Arc<Grid>,
    /// `None` if the size of the cells is unknown.
    pub locator: Option<Locator>,
}

/// What the positions in a list of cells stand for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ListedPoints {
    Centres,
    SouthWestCorners,
}
