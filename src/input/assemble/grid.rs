//! Brings all files onto one grid, matching cells by position.

use std::sync::Arc;

use itertools::Itertools;

use crate::input::contents::{FileContents, Remark, Remarks};
use crate::input::geometry::{self, CellSize, describe, matching, subset};
use crate::input::read::ReadContext;
use crate::study::Grid;
use crate::support::text::{counted, grouped};
use crate::support::{Error, Result};

const SETTLE: &str = "give --common-cells to compare on the cells that all have, --cells FILE to choose them, or that with --regrid to share rates out by area";

pub struct CommonGrid {
    pub grid: Arc<Grid>,
    /// The size of the cells is made up.
    pub cell_size_assumed: bool,
}

pub fn unify(files: &mut [FileContents], context: &ReadContext, remarks: &mut Remarks) -> Result<CommonGrid> {
    // For a time series, `--cells` only chooses the events.
    let is_series = context.reading.catalog.is_some() && files.iter().all(|file| *file.grid == Grid::Single);
    let context = &ReadContext { cells: context.cells.filter(|_| !is_series), ..*context };
    let distinct = files.iter().dedup_by(|a, b| Arc::ptr_eq(&a.grid, &b.grid)).collect_vec();
    let leader = *distinct.iter().find(|file| !file.facts.cell_size_assumed).unwrap_or(&distinct[0]);
    let sized_list = context.cells.filter(|cells| leader.facts.cell_size_assumed && cells.locator.is_some());
    let base = sized_list.map_or(&leader.grid, |cells| &cells.grid);
    let cell_size_assumed = leader.facts.cell_size_assumed && sized_list.is_none();

    let mut order = shared_cells(base, leader, &distinct, context)?;
    // One order for all formats and row orders, so that sums come out the same to the last bit.
    if let Some(cells) = base.cells()
        && leader.facts.study.is_none()
    {
        order.sort_by_cached_key(|&cell| geometry::key(&cells[cell]));
    }
    let grid = Arc::new(subset(base, &order));
    let most = distinct.iter().map(|file| file.grid.len()).max().unwrap_or(0);
    if most > grid.len() {
        remarks.push(Remark::Note(format!(
            "The study is cut down to {} of up to {}.",
            grouped(grid.len()),
            counted(most, "cell")
        )));
    }

    let leader = leader.name_in_messages();
    for alike in files.chunk_by_mut(|a, b| Arc::ptr_eq(&a.grid, &b.grid)) {
        let cells = matching(&grid, &alike[0].grid).into_iter().flatten().collect_vec();
        refuse_other_size(&alike[0], &cells, &grid, &leader)?;
        for file in alike {
            file.rearrange(Arc::clone(&grid), &cells, context.store)?;
        }
    }
    Ok(CommonGrid { grid, cell_size_assumed })
}

/// The cells of `base` that the study keeps. Grids may differ only as far as the options allow.
fn shared_cells(
    base: &Grid,
    leader: &FileContents,
    files: &[&FileContents],
    context: &ReadContext,
) -> Result<Vec<usize>> {
    let mut shared = (0..base.len()).collect_vec();
    if let Some(cells) = context.cells {
        keep_those_in(&cells.grid, base, &mut shared);
    }
    for file in files {
        if context.reading.common_cells {
            keep_those_in(&file.grid, base, &mut shared);
        } else if let Some(cells) = context.cells {
            refuse_lack(file, &cells.grid, "the list of cells")?;
        } else {
            refuse_lack(file, base, &leader.name_in_messages())?;
            refuse_lack(leader, &file.grid, &file.name_in_messages())?;
        }
    }
    if shared.is_empty() {
        return Err(Error::new("the inputs have no cell in common")
            .remedy("give --regrid and --cells to share rates out by area; or longitude and latitude may be swapped"));
    }
    Ok(shared)
}

fn keep_those_in(grid: &Grid, base: &Grid, cells: &mut Vec<usize>) {
    let found = matching(base, grid);
    cells.retain(|&cell| found[cell].is_some());
}

fn refuse_lack(file: &FileContents, wanted: &Grid, owner: &str) -> Result<()> {
    let lacking = matching(wanted, &file.grid).into_iter().positions(|found| found.is_none()).collect_vec();
    let Some(&first) = lacking.first() else { return Ok(()) };
    let name = file.name_in_messages();
    let share = format!("{} of the {}", grouped(lacking.len()), counted(wanted.len(), "cell"));
    Err(Error::new(format!(
        "the grids differ: {name} lacks {share} of {owner}, and has no forecast{}",
        describe(wanted, first)
    ))
    .remedy(SETTLE))
}

fn refuse_other_size(file: &FileContents, cells: &[usize], grid: &Grid, leader: &str) -> Result<()> {
    let Some(own) = file.grid.cells().filter(|_| !file.facts.cell_size_assumed) else { return Ok(()) };
    for (&cell, common) in cells.iter().zip(grid.cells().unwrap_or_default()) {
        let found = CellSize::of(&own[cell]);
        let due = CellSize::of(common);
        if differs(found.width, due.width) || differs(found.height, due.height) {
            let name = file.name_in_messages();
            return Err(Error::new(format!(
                "the grids differ: {name} has cells of {found} degrees where {leader} has {due}"
            ))
            .remedy("give --regrid and --cells to share rates out by area; for cells that are given by their centres, set --cell-size"));
        }
    }
    Ok(())
}

fn differs(degrees: f64, due: f64) -> bool {
    (degrees - due).abs() > 1e-3 * due
}
