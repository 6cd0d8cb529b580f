//! Lists of cells and of issue times, for forecasts that carry neither.

use std::io::Cursor;
use std::path::Path;
use std::sync::Arc;

use super::arrays;
use super::place_columns::{PlaceColumns, squares};
use super::signature::Signature;
use crate::input::contents::{CellList, FileParts, ListedPoints, Positions, Remarks};
use crate::input::find::ListedCorners;
use crate::input::geometry::{self, Locator, NamedRegion, SizedGrid};
use crate::input::options::Reading;
use crate::input::text::{Delimited, Text, TimeColumns};
use crate::study::{Grid, Time};
use crate::support::{Error, Progress, Result};

/// `path` may also be the name of a region.
pub fn cells(path: &Path, points: ListedPoints, reading: &Reading) -> Result<CellList> {
    if let Some(region) = NamedRegion::find(path) {
        return cell_list(SizedGrid::known(Grid::Cells(region.cells()?)));
    }
    if !path.exists() && reading.tables.get(path).is_none() && path.extension().is_none() {
        let error = Error::new("this is neither a file nor the name of a region").in_file(path);
        return Err(error.remedy(format!("the regions are {}", NamedRegion::all_names())));
    }
    read_list(path, reading, |text| read_cells(text, points, reading))
}

pub fn cells_at(listed: &ListedCorners) -> Result<CellList> {
    cell_list(squares(listed.corners.clone(), ListedPoints::SouthWestCorners, Some(listed.size))?)
}

fn cell_list(SizedGrid { grid, cell_size_assumed }: SizedGrid) -> Result<CellList> {
    let cells = grid.cells().unwrap_or_default();
    if cells.is_empty() {
        return Err(Error::new("the list of cells is empty"));
    }
    let locator = if cell_size_assumed { None } else { Some(Locator::new(cells)?) };
    Ok(CellList { grid: Arc::new(grid), locator, positions: Positions::Edges, remarks: Remarks::new() })
}

fn read_cells(text: Delimited, points: ListedPoints, reading: &Reading) -> Result<CellList> {
    let place = place(&text, reading)?;
    let remarks = left_over("Columns of the list of cells", &text, place.columns());
    let positions = match place.positions() {
        Positions::Points if points == ListedPoints::SouthWestCorners => Positions::Corners,
        own => own,
    };
    let grid = listed_grid(text, place, positions.points(reading.corners), reading)?;
    Ok(CellList { positions, remarks, ..cell_list(grid)? })
}

fn listed_grid(text: Delimited, place: PlaceColumns, points: ListedPoints, reading: &Reading) -> Result<SizedGrid> {
    let cells = match place {
        PlaceColumns::Centre([lon, lat]) | PlaceColumns::Corner([lon, lat]) => {
            let listed = text.collect(|record| geometry::centre(record.number(lon)?, record.number(lat)?))?;
            return squares(listed, points, reading.cell_size);
        }
        PlaceColumns::Edges(columns) => text.collect(|record| geometry::from_edges(record.numbers(columns)?.into()))?,
        PlaceColumns::Tile(column) => text.collect(|record| geometry::from_quadkey(&record.text(column)))?,
        PlaceColumns::Label(_) | PlaceColumns::Nowhere => {
            return Err(Error::new("this is no list of cells")
                .remedy("each line holds lon and lat, or west, east, south and north, or a quadkey"));
        }
    };
    Ok(SizedGrid::known(Grid::Cells(cells)))
}

/// The columns that the header names, else those that their number suggests.
fn place(text: &Delimited, reading: &Reading) -> Result<PlaceColumns> {
    let by_name = PlaceColumns::find(text.header())?;
    Ok(match text.dialect.columns {
        _ if by_name != PlaceColumns::Nowhere => by_name,
        1 => PlaceColumns::Tile(0),
        2 => PlaceColumns::Centre(if reading.swap_lon_lat { [1, 0] } else { [0, 1] }),
        4 => PlaceColumns::Edges(if reading.swap_lon_lat { [2, 3, 0, 1] } else { [0, 1, 2, 3] }),
        _ => PlaceColumns::Nowhere,
    })
}

pub struct TimeList {
    /// In the order of their file.
    pub times: Vec<Time>,
    pub remarks: Remarks,
}

pub fn times(path: &Path, reading: &Reading) -> Result<TimeList> {
    read_list(path, reading, |text| {
        let has_row_names = text.header().first().is_some_and(String::is_empty);
        let when = TimeColumns::find(text.header()).unwrap_or(TimeColumns::Stamp(usize::from(has_row_names)));
        let remarks = left_over("Columns of the list of times", &text, when.columns().iter().copied());
        let clock = text.clock(when, reading.date_order)?;
        let times = text.collect(|record| record.time(&clock))?;
        if times.is_empty() { Err(Error::new("the list of times is empty")) } else { Ok(TimeList { times, remarks }) }
    })
}

fn left_over(kind: &'static str, text: &Delimited, used: impl Iterator<Item = usize>) -> Remarks {
    let mut header = text.header().to_vec();
    header.resize(text.dialect.columns, String::new());
    let mut file_parts = FileParts::of_columns(&header).called(kind);
    file_parts.take(used);
    file_parts.remarks()
}

fn read_list<T>(path: &Path, reading: &Reading, read: impl FnOnce(Delimited) -> Result<T>) -> Result<T> {
    let unseen = Progress::default();
    list_text(path, reading, &unseen).and_then(Delimited::new).and_then(read).map_err(|error| error.in_file(path))
}

fn list_text<'a>(path: &Path, reading: &Reading, progress: &'a Progress) -> Result<Text<'a>> {
    if Signature::of(path)? == Signature::NumpyArray {
        return Text::of_reader(path, Box::new(Cursor::new(arrays::spelled::lines(path)?)));
    }
    reading.tables.text(path, progress)
}
