//! A list of cells, for forecasts that have no grid of their own or are cut down to it.

use std::sync::Arc;

use super::remarks::Remarks;
use crate::input::geometry::Locator;
use crate::study::Grid;

/// A grid in the order of its file.
pub struct CellList {
    pub grid: Arc<Grid>,
    /// `None` if the size of the cells is unknown.
    pub locator: Option<Locator>,
    pub positions: Positions,
    pub remarks: Remarks,
}

/// How a file says where its cells are.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Positions {
    /// Or in another way that leaves nothing open.
    #[default]
    Edges,
    /// By points that it says are south-west corners.
    Corners,
    /// By points that could be centres or corners.
    Points,
}

/// What the positions in a list of cells stand for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ListedPoints {
    Centres,
    SouthWestCorners,
}

impl Positions {
    /// `corners` is whether `--corners` is given.
    pub fn points(self, corners: bool) -> ListedPoints {
        if corners || self == Self::Corners { ListedPoints::SouthWestCorners } else { ListedPoints::Centres }
    }
}
