//! Cells grouped into the units that are scored: each alone, in squares, or all together.

use itertools::Itertools;

use super::filters::Aggregation;
use crate::study::{Cell, Extent, Grid};
use crate::support::{Error, Result};

pub struct Grouping {
    pub units: Grid,
    /// The unit of each cell that was grouped.
    pub owners: Vec<u32>,
}

impl Grouping {
    /// Groups the cells of `grid` whose positions are `inside`.
    pub fn new(grid: &Grid, inside: &[usize], aggregation: Aggregation) -> Result<Self> {
        let count = inside.len();
        match (grid, aggregation) {
            (Grid::Cells(cells), Aggregation::None) => Ok(Self::each_alone(Grid::Cells(pick(cells, inside)), count)),
            (Grid::Single, _) | (_, Aggregation::None) => Ok(Self::each_alone(grid.clone(), count)),
            (Grid::Cells(cells), Aggregation::All) => {
                let outline = Extent::of(&pick(cells, inside)).to_cell();
                Ok(Self { units: Grid::Cells(vec![outline]), owners: vec![0; count] })
            }
            (Grid::Labels(_), Aggregation::All) => Ok(Self { units: Grid::Single, owners: vec![0; count] }),
            (Grid::Cells(cells), Aggregation::Squares(side)) if grid.is_regular() => {
                Ok(Self::in_squares(&Tiling::new(cells, side), &pick(cells, inside)))
            }
            _ => Err(Error::new("blocks of cells need a grid of equal cells with positions")
                .remedy("use --aggregate all, or no aggregation")),
        }
    }

    fn each_alone(units: Grid, count: usize) -> Self {
        Self { units, owners: (0..count as u32).collect() }
    }

    fn in_squares(tiling: &Tiling, cells: &[Cell]) -> Self {
        let of_cells = cells.iter().map(|cell| tiling.square_of(cell)).collect_vec();
        let squares = of_cells.iter().copied().sorted_unstable().dedup().collect_vec();
        Self {
            units: Grid::Cells(squares.iter().map(|&square| tiling.outline(square)).collect()),
            owners: of_cells.iter().map(|own| squares.partition_point(|square| square < own) as u32).collect(),
        }
    }
}

fn pick(cells: &[Cell], positions: &[usize]) -> Vec<Cell> {
    positions.iter().map(|&position| cells[position]).collect()
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Square {
    column: u32,
    row: u32,
}

/// Squares count from the south-west corner of the whole grid, so that a box does not shift them.
struct Tiling {
    whole: Extent,
    width: f64,
    height: f64,
}

impl Tiling {
    /// Squares with `side` cells on a side.
    fn new(grid: &[Cell], side: u32) -> Self {
        Self {
            whole: Extent::of(grid),
            width: f64::from(side) * (grid[0].east - grid[0].west),
            height: f64::from(side) * (grid[0].north - grid[0].south),
        }
    }

    fn square_of(&self, cell: &Cell) -> Square {
        Square {
            column: ((self.whole.unwrap(cell.lon) - self.whole.west) / self.width) as u32,
            row: ((cell.lat - self.whole.south) / self.height) as u32,
        }
    }

    fn outline(&self, square: Square) -> Cell {
        let west = self.whole.west + f64::from(square.column) * self.width;
        let south = self.whole.south + f64::from(square.row) * self.height;
        Extent { west, east: west + self.width, south, north: south + self.height }.to_cell()
    }
}
