//! The places that are scored: the cells in the box, summed into units, less the sequences left out.

use std::collections::BTreeMap;
use std::ops::Range;

use itertools::Itertools;

use super::{Aggregation, Bounds, Sequence};
use crate::stats::vector::Gather;
use crate::study::{Case, Cell, Extent, Grid, Outcomes, Span, Study};
use crate::support::{Error, Result};

/// The part of a selection that decides its [`Scope`].
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Region {
    pub bounds: Option<Bounds>,
    pub aggregation: Aggregation,
    pub left_out: Vec<Sequence>,
}

/// Stands in `unit_of` for a cell outside the box.
const OUTSIDE: u32 = u32::MAX;

pub struct Scope {
    /// What is scored: cells, or blocks of them.
    pub units: Grid,
    /// The outcomes, with units in place of cells.
    pub outcomes: Outcomes,
    /// The cells in the box, as runs of neighbours in the study's order.
    pub runs: Vec<Range<usize>>,
    /// Whether a unit can have more than one cell.
    pub is_summed: bool,
    pub unit_of: Vec<u32>,
    /// The cells of each unit, if [`Self::is_summed`].
    pub members: Vec<Gather>,
    sizes: Vec<usize>,
    /// For each sequence left out, its times and its cells within the box.
    gaps: Vec<(Range<usize>, Vec<usize>)>,
}

impl Scope {
    pub fn new(study: &Study, region: &Region) -> Result<Self> {
        let inside = cells_inside(&study.grid, region.bounds)?;
        let (units, owners) = group_cells(&study.grid, &inside, region.aggregation)?;
        let (mut unit_of, mut members) = (vec![OUTSIDE; study.grid.len()], vec![Vec::new(); units.len()]);
        for (&cell, unit) in inside.iter().zip(owners) {
            unit_of[cell] = unit;
            members[unit as usize].push(cell as u32);
        }
        let gap = |sequence: &Sequence| {
            let reached = |&cell: &usize| study.grid.cells().is_none_or(|cells| sequence.reaches(&cells[cell]));
            let times = study.windows.touching(sequence.time, sequence.time + Span::from_days(sequence.days));
            (times, inside.iter().copied().filter(reached).collect())
        };
        let is_summed = region.aggregation != Aggregation::None && study.grid.len() > 1;
        let mut scope = Self {
            units,
            outcomes: study.outcomes.clone(),
            runs: inside.chunk_by(|a, b| a + 1 == *b).map(|run| run[0]..run[0] + run.len()).collect(),
            is_summed,
            unit_of,
            members: if is_summed { Gather::plan(&members) } else { Vec::new() },
            sizes: members.iter().map(Vec::len).collect(),
            gaps: region.left_out.iter().map(gap).collect(),
        };
        if *region != Region::default() {
            let moved = |case: &Case| Some(Case { cell: scope.unit(case.time as usize, case.cell)?, ..*case });
            scope.outcomes = Outcomes::new(study.outcomes.cases().iter().filter_map(moved).collect());
        }
        Ok(scope)
    }

    /// The unit that a cell counts in at a time, if any.
    pub fn unit(&self, time: usize, cell: u32) -> Option<u32> {
        let cell = cell as usize;
        let left_out =
            self.gaps.iter().any(|(times, cells)| times.contains(&time) && cells.binary_search(&cell).is_ok());
        Some(self.unit_of[cell]).filter(|&unit| unit != OUTSIDE && !left_out)
    }

    /// The cells left out at a time. Their forecasts are read as zero.
    pub fn left_out(&self, time: usize) -> Vec<usize> {
        let gaps = self.gaps.iter().filter(|(times, _)| times.contains(&time));
        gaps.map(|(_, cells)| cells.iter().copied()).kmerge().dedup().collect()
    }

    /// The number of units at a time that are not wholly left out.
    pub fn cases(&self, time: usize) -> usize {
        if self.gaps.is_empty() {
            return self.units.len();
        }
        let left_out = self.left_out(time).into_iter().map(|cell| self.unit_of[cell]).sorted_unstable();
        let absent = left_out.dedup_with_count().filter(|&(cells, unit)| cells == self.sizes[unit as usize]);
        self.units.len() - absent.count()
    }
}

fn cells_inside(grid: &Grid, bounds: Option<Bounds>) -> Result<Vec<usize>> {
    let Some(bounds) = bounds else { return Ok((0..grid.len()).collect()) };
    let cells = grid.cells().ok_or_else(|| {
        Error::new("a box needs cells with longitude and latitude, and this study has none").remedy("leave out --box")
    })?;
    let inside: Vec<usize> = cells.iter().positions(|cell| bounds.holds(cell)).collect();
    if inside.is_empty() {
        return Err(Error::new(format!("the selection is empty: no cell has its centre in the box {bounds}"))
            .remedy(format!("--box takes west,east,south,north; the grid covers {}", Extent::of(cells))));
    }
    Ok(inside)
}

/// The units, and the unit of each cell of `inside`.
fn group_cells(grid: &Grid, inside: &[usize], aggregation: Aggregation) -> Result<(Grid, Vec<u32>)> {
    let chosen = |cells: &[Cell]| inside.iter().map(|&cell| cells[cell]).collect_vec();
    let each_alone = || (0..inside.len() as u32).collect();
    match (grid, aggregation) {
        (Grid::Cells(cells), Aggregation::None) => Ok((Grid::Cells(chosen(cells)), each_alone())),
        (Grid::Single, _) | (_, Aggregation::None) => Ok((grid.clone(), each_alone())),
        (Grid::Cells(cells), Aggregation::All) => {
            Ok((Grid::Cells(vec![Extent::of(&chosen(cells)).to_cell()]), vec![0; inside.len()]))
        }
        (Grid::Labels(_), Aggregation::All) => Ok((Grid::Single, vec![0; inside.len()])),
        (Grid::Cells(cells), Aggregation::Squares(side)) if grid.is_regular() => {
            Ok(blocks(cells, &chosen(cells), side))
        }
        _ => Err(Error::new("blocks of cells need a grid of equal cells with positions")
            .remedy("use --aggregate all, or no aggregation")),
    }
}

/// Blocks count from the south-west corner of the whole grid, so that a box does not shift them.
fn blocks(grid: &[Cell], chosen: &[Cell], side: u32) -> (Grid, Vec<u32>) {
    let whole = Extent::of(grid);
    let (width, height) =
        (f64::from(side) * (grid[0].east - grid[0].west), f64::from(side) * (grid[0].north - grid[0].south));
    let place = |cell: &Cell| {
        (((whole.unwrap(cell.lon) - whole.west) / width) as u32, ((cell.lat - whole.south) / height) as u32)
    };
    let units: BTreeMap<(u32, u32), u32> = chosen.iter().map(place).sorted_unstable().dedup().zip(0..).collect();
    let outline = |&(column, row): &(u32, u32)| {
        let (west, south) = (whole.west + f64::from(column) * width, whole.south + f64::from(row) * height);
        Extent { west, east: west + width, south, north: south + height }.to_cell()
    };
    (Grid::Cells(units.keys().map(outline).collect()), chosen.iter().map(|cell| units[&place(cell)]).collect())
}
