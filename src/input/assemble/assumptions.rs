//! Says what had to be assumed of the windows and the cells, since neither the files nor the options told it.

use crate::input::contents::{FileContents, Positions, Remark, Remarks};
use crate::input::geometry::CellSize;
use crate::input::options::Reading;
use crate::study::{Cell, Grid, Windows};

/// A converted file may have kept such a note, which no longer holds once `--horizon` is given.
pub fn horizon(windows: &Windows, remarks: &mut Remarks) {
    remarks.retain(|remark| !matches!(remark, Remark::AssumedHorizon(_)));
    if !windows.assumed {
        return;
    }
    let length = windows.horizon().map_or("whole calendar months".into(), |horizon| horizon.to_string());
    remarks.push(Remark::AssumedHorizon(format!("{} to be {length}; --horizon sets it.", Remark::ASSUMED_HORIZON)));
}

/// One file that gives the edges of the cells settles both their place and their size.
pub fn cells(files: &[FileContents], grid: &Grid, reading: &Reading, remarks: &mut Remarks) {
    let Some(cells @ [first, ..]) = grid.cells() else { return };
    if files.iter().any(|file| file.facts.positions == Positions::Edges) {
        return;
    }
    let size = CellSize::of(first);
    let side = size.width;
    if reading.cell_size.is_none() {
        remarks.push(Remark::Note(format!("Cells are assumed to be {size} degrees; --cell-size sets that.")));
    }
    if reading.corners || files.iter().any(|file| file.facts.positions == Positions::Corners) {
        return;
    }
    let centres = "Positions are assumed to be centres";
    let advice = "--corners makes them corners.";
    if reading.catalog.is_some() && cells.iter().all(|cell| is_on_grid_lines(cell, side)) {
        remarks.push(Remark::Warning(format!(
            "{centres}, though they are multiples of {side}, as corners often are; {advice}"
        )));
    } else {
        remarks.push(Remark::Note(format!("{centres}; {advice}")));
    }
}

fn is_on_grid_lines(cell: &Cell, side: f64) -> bool {
    [cell.lon / side, cell.lat / side].iter().all(|steps| (steps - steps.round()).abs() < 1e-3)
}
