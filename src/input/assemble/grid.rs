//! Brings all parts onto one grid, matching cells by position.

use std::sync::Arc;

use itertools::Itertools;

use super::named;
use crate::input::context::Context;
use crate::input::geometry::{self, describe, matching, subset};
use crate::input::part::{Part, Remarks};
use crate::study::{Cell, Grid};
use crate::support::text::{counted, grouped};
use crate::support::{Error, Result};

const SETTLE: &str = "give --common-cells to compare on the cells that all have, or --cells FILE to choose them";

/// The common grid, and whether the size of its cells is made up.
pub fn unify(parts: &mut [Part], context: &Context, remarks: &mut Remarks) -> Result<(Arc<Grid>, bool)> {
    let distinct = parts.iter().dedup_by(|a, b| Arc::ptr_eq(&a.grid, &b.grid)).collect_vec();
    let leader = distinct.iter().find(|part| !part.origin.cell_size_assumed).unwrap_or(&distinct[0]);
    let listed = context.cells.filter(|cells| leader.origin.cell_size_assumed && cells.locator.is_some());
    let (base, size_assumed) =
        listed.map_or((&leader.grid, leader.origin.cell_size_assumed), |cells| (&cells.grid, false));

    let mut chosen = vec![true; base.len()];
    let mut keep_only = |grid: &Grid| {
        chosen.iter_mut().zip(matching(base, grid)).for_each(|(chosen, found)| *chosen &= found.is_some())
    };
    context.cells.iter().for_each(|cells| keep_only(&cells.grid));
    for part in &distinct {
        match context.cells {
            _ if context.reading.common_cells => keep_only(&part.grid),
            Some(cells) => refuse_lack(part, &cells.grid, "the list of cells")?,
            None => {
                refuse_lack(part, base, &named(leader)).and_then(|()| refuse_lack(leader, &part.grid, &named(part)))?
            }
        }
    }
    let mut order = chosen.iter().positions(|&chosen| chosen).collect_vec();
    if order.is_empty() {
        return Err(Error::new("the inputs have no cell in common")
            .remedy("forecasts must be on one grid; longitude and latitude may be swapped"));
    }
    // One order for all formats and row orders, so that sums come out the same to the last bit.
    if let (Some(cells), None) = (base.cells(), &leader.origin.study) {
        order.sort_by_cached_key(|&cell| geometry::key(&cells[cell]));
    }
    let grid = Arc::new(subset(base, &order));
    if let Some(most) = distinct.iter().map(|part| part.grid.len()).max().filter(|&most| most > grid.len()) {
        remarks.notes.push(format!(
            "The study is cut down to {} of up to {}.",
            grouped(grid.len()),
            counted(most, "cell")
        ));
    }

    let leader = named(leader);
    for alike in parts.chunk_by_mut(|a, b| Arc::ptr_eq(&a.grid, &b.grid)) {
        let cells = matching(&grid, &alike[0].grid).into_iter().flatten().collect_vec();
        refuse_other_size(&alike[0], &cells, &grid, &leader)?;
        alike.iter_mut().try_for_each(|part| part.rearrange(Arc::clone(&grid), &cells, context.store))?;
    }
    Ok((grid, size_assumed))
}

fn refuse_lack(part: &Part, wanted: &Grid, owner: &str) -> Result<()> {
    let lacking = matching(wanted, &part.grid).into_iter().positions(|found| found.is_none()).collect_vec();
    let Some(&first) = lacking.first() else { return Ok(()) };
    let (name, share) = (named(part), format!("{} of the {}", grouped(lacking.len()), counted(wanted.len(), "cell")));
    Err(Error::new(format!(
        "the grids differ: {name} lacks {share} of {owner}, and has no forecast{}",
        describe(wanted, first)
    ))
    .remedy(SETTLE))
}

fn refuse_other_size(part: &Part, cells: &[usize], grid: &Grid, leader: &str) -> Result<()> {
    let (Some(own), Some(common), false) = (part.grid.cells(), grid.cells(), part.origin.cell_size_assumed) else {
        return Ok(());
    };
    let size = |cell: &Cell| [cell.east - cell.west, cell.north - cell.south].map(geometry::tidy);
    let mut pairs = cells.iter().zip(common).map(|(&cell, common)| (size(&own[cell]), size(common)));
    match pairs.find(|(a, b)| (0..2).any(|axis| (a[axis] - b[axis]).abs() > 1e-3 * b[axis])) {
        None => Ok(()),
        Some(([a, b], [c, d])) => Err(Error::new(format!(
            "the grids differ: {} has cells of {a} x {b} degrees where {leader} has {c} x {d}",
            named(part)
        ))
        .remedy("forecasts must be on one grid; for cells that are given by their centres, set --cell-size")),
    }
}
