//! Cells from the ways that files give them, and how the cells of two grids correspond.

mod cells;
mod lattice;
mod locator;
mod matching;
mod overlaps;
mod regions;

pub use cells::{CellEdges, CellSize, around, centre, check_position, from_edges, from_quadkey, snap};
pub use lattice::{SizedGrid, from_centres, spacing, unknown_size};
pub use locator::Locator;
pub use matching::{CellKey, describe, key, matching, subset};
pub use overlaps::{Overlap, overlaps};
pub use regions::NamedRegion;
