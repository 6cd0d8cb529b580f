//! The places that are scored: the cells in the box, summed into units, less the sequences left out.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use itertools::Itertools;

use super::filters::{Aggregation, Bounds, CaseFilter, Sequence};
use super::squares::Grouping;
use super::threshold;
use crate::kernels::group_sums::GroupSums;
use crate::kernels::picks::Picks;
use crate::study::{Case, Extent, Grid, MagnitudeCase, Outcomes, Span, Study, reaches};
use crate::support::{Error, Result};

/// Stands in `unit_of` for a cell outside the box.
const OUTSIDE: u32 = u32::MAX;

/// What is scored. A unit is a cell, a square of cells, or all cells together.
pub struct Units {
    pub grid: Grid,
    /// The outcomes, with units in place of cells.
    pub outcomes: Outcomes,
    /// The cells in the box, as ranges of positions in the study's grid.
    pub cell_ranges: Vec<Range<usize>>,
    /// How a row of cells becomes one of the cells in the box.
    pub picks: Picks,
    /// Whether a unit can have more than one cell.
    pub is_summed: bool,
    /// The unit of each cell of the study.
    pub unit_of: Vec<u32>,
    /// How a row of cells becomes one of squares, if there are several.
    pub squares: Option<GroupSums>,
    /// The number of cells in each unit.
    sizes: Vec<usize>,
    /// For each sequence that is left out.
    pub omissions: Vec<Omission>,
    study: Arc<Study>,
    from_magnitude: Option<f64>,
    magnitude_cases: OnceLock<Vec<MagnitudeCase>>,
}

/// The cases of a sequence that is left out.
pub struct Omission {
    times: Range<usize>,
    /// Those within the box, rising.
    cells: Vec<usize>,
}

impl Omission {
    fn new(study: &Study, inside: &[usize], sequence: &Sequence) -> Self {
        let mut reached = inside.to_vec();
        if let Some(cells) = study.grid.cells() {
            reached.retain(|&cell| sequence.reaches(&cells[cell]));
        }
        let end = sequence.time + Span::from_days(sequence.days);
        Self { times: study.windows.touching(sequence.time, end), cells: reached }
    }

    pub fn removes_any_at(&self, time: usize) -> bool {
        self.times.contains(&time) && !self.cells.is_empty()
    }

    fn holds(&self, time: usize, cell: usize) -> bool {
        self.times.contains(&time) && self.cells.binary_search(&cell).is_ok()
    }
}

impl Units {
    pub fn new(study: &Arc<Study>, filter: &CaseFilter) -> Result<Self> {
        let inside = cells_inside(&study.grid, filter.bounds)?;
        let grouping = Grouping::new(&study.grid, &inside, filter.aggregation)?;
        let mut unit_of = vec![OUTSIDE; study.grid.len()];
        let mut members = vec![Vec::new(); grouping.units.len()];
        for (&cell, unit) in inside.iter().zip(grouping.owners) {
            unit_of[cell] = unit;
            members[unit as usize].push(cell as u32);
        }
        let is_summed = filter.aggregation != Aggregation::None && study.grid.len() > 1;
        let squares = match filter.aggregation {
            Aggregation::Squares(side) if members.len() > 1 => {
                Some(GroupSums::plan(&members, side as usize, study.grid.len()))
            }
            Aggregation::Squares(_) | Aggregation::None | Aggregation::All => None,
        };
        let neighbours = inside.chunk_by(|a, b| a + 1 == *b);
        let cell_ranges = neighbours.map(|cells| cells[0]..cells[0] + cells.len()).collect_vec();
        let mut units = Self {
            grid: grouping.units,
            outcomes: study.outcomes.clone(),
            picks: Picks::plan(&cell_ranges),
            cell_ranges,
            is_summed,
            unit_of,
            squares,
            sizes: members.iter().map(Vec::len).collect(),
            omissions: filter.left_out.iter().map(|sequence| Omission::new(study, &inside, sequence)).collect(),
            study: study.clone(),
            from_magnitude: filter.from_magnitude,
            magnitude_cases: OnceLock::new(),
        };
        if threshold::cuts_outcomes(study, filter.from_magnitude)? {
            let cases = units.all_magnitude_cases().iter().map(|case| Case {
                time: case.time,
                cell: case.cell,
                observed: case.observed,
            });
            units.outcomes = Outcomes::new(cases.filter_map(|case| units.in_its_unit(&case)).collect());
        } else if *filter != CaseFilter::default() {
            let cases = study.outcomes.cases().iter().filter_map(|case| units.in_its_unit(case));
            units.outcomes = Outcomes::new(cases.collect());
        }
        Ok(units)
    }

    pub fn counts_magnitude(&self, magnitude: f64) -> bool {
        self.from_magnitude.is_none_or(|threshold| reaches(magnitude, threshold))
    }

    /// A time's outcomes with their magnitudes. Their cells are the study's, and not units.
    pub fn magnitude_cases(&self, time: usize) -> &[MagnitudeCase] {
        let cases = self.all_magnitude_cases();
        let first = cases.partition_point(|case| (case.time as usize) < time);
        &cases[first..cases.partition_point(|case| case.time as usize <= time)]
    }

    fn all_magnitude_cases(&self) -> &[MagnitudeCase] {
        self.magnitude_cases.get_or_init(|| {
            let mut cases = threshold::magnitude_cases(&self.study);
            cases.retain(|case| {
                self.counts_magnitude(case.magnitude) && self.unit(case.time as usize, case.cell).is_some()
            });
            cases
        })
    }

    /// The cells of the unit that a cell is in.
    pub fn cells_with(&self, cell: u32) -> Vec<usize> {
        let cell = cell as usize;
        if self.is_summed {
            self.unit_of.iter().positions(|&unit| unit == self.unit_of[cell]).collect()
        } else {
            vec![cell]
        }
    }

    /// Each unit's area in square km, without the cells `left_out`. A place with no position counts as 1.
    pub fn areas(&self, left_out: &[usize]) -> Vec<f64> {
        let mut areas = vec![0.0; self.len()];
        for cell in self.cell_ranges.iter().cloned().flatten().filter(|cell| left_out.binary_search(cell).is_err()) {
            areas[self.unit_of[cell] as usize] += self.study.grid.cells().map_or(1.0, |cells| cells[cell].area());
        }
        areas
    }

    fn in_its_unit(&self, case: &Case) -> Option<Case> {
        Some(Case { cell: self.unit(case.time as usize, case.cell)?, ..*case })
    }

    pub fn len(&self) -> usize {
        self.grid.len()
    }

    /// The number of cells in the box.
    pub fn cell_count(&self) -> usize {
        self.sizes.iter().sum()
    }

    /// The unit that a cell counts in at a time, if any.
    pub fn unit(&self, time: usize, cell: u32) -> Option<u32> {
        let unit = self.unit_of[cell as usize];
        let is_left_out = self.omissions.iter().any(|omission| omission.holds(time, cell as usize));
        (unit != OUTSIDE && !is_left_out).then_some(unit)
    }

    /// The cells left out at a time. Their forecasts are read as zero.
    pub fn left_out(&self, time: usize) -> Vec<usize> {
        let omissions = self.omissions.iter().filter(|omission| omission.times.contains(&time));
        omissions.map(|omission| omission.cells.iter().copied()).kmerge().dedup().collect()
    }

    /// The number of units at a time that are not wholly left out.
    pub fn cases(&self, time: usize) -> usize {
        if self.omissions.is_empty() {
            return self.len();
        }
        let left_out = self.left_out(time).into_iter().map(|cell| self.unit_of[cell]).sorted_unstable();
        let absent = left_out.dedup_with_count().filter(|&(cells, unit)| cells == self.sizes[unit as usize]);
        self.len() - absent.count()
    }
}

fn cells_inside(grid: &Grid, bounds: Option<Bounds>) -> Result<Vec<usize>> {
    let Some(bounds) = bounds else { return Ok((0..grid.len()).collect()) };
    let cells = grid.cells().ok_or_else(|| {
        Error::new("a box needs cells with longitude and latitude, and this study has none").remedy("leave out --box")
    })?;
    let inside: Vec<usize> = cells.iter().positions(|cell| bounds.holds(cell.centre())).collect();
    if inside.is_empty() {
        return Err(Error::new(format!("the selection is empty: no cell has its centre in the box {bounds}"))
            .remedy(format!("--box takes west,east,south,north; the grid covers {}", Extent::of(cells))));
    }
    Ok(inside)
}
