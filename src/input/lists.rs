//! Lists of cells and of issue times, for forecasts that carry neither.

use std::path::Path;
use std::sync::Arc;

use super::Reading;
use super::geometry::{self, Locator};
use super::table::Place;
use super::text::{Delimited, Text, When};
use crate::study::{Cell, Grid, Time};
use crate::support::{Error, Progress, Result};

/// A grid in the order of its file.
pub struct Cells {
    pub grid: Arc<Grid>,
    /// `None` if the size of the cells is unknown.
    pub locator: Option<Locator>,
}

/// What the positions in a list of cells stand for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Points {
    Centres,
    SouthWestCorners,
}

pub fn cells(path: &Path, points: Points, reading: &Reading) -> Result<Cells> {
    read_list(path, |text| {
        let (cells, sized) = match place(&text, reading)? {
            Place::Centre(columns) => {
                let listed =
                    text.collect(|record| record.numbers(columns).and_then(|[lon, lat]| geometry::centre(lon, lat)))?;
                squares(listed, points, reading.cell_size)?
            }
            Place::Edges(columns) => (text.collect(|record| geometry::from_edges(record.numbers(columns)?))?, true),
            Place::Tile(column) => (text.collect(|record| geometry::from_quadkey(&record.text(column)))?, true),
            Place::Label(_) | Place::Nowhere => {
                return Err(Error::new("this is no list of cells")
                    .remedy("each line holds lon and lat, or west, east, south and north, or a quadkey"));
            }
        };
        if cells.is_empty() {
            return Err(Error::new("the list of cells is empty"));
        }
        Ok(Cells { locator: sized.then(|| Locator::new(&cells)).transpose()?, grid: Arc::new(Grid::Cells(cells)) })
    })
}

fn place(text: &Delimited, reading: &Reading) -> Result<Place> {
    Ok(match (Place::find(text.header())?, text.dialect.columns, reading.swap_lon_lat) {
        (Place::Nowhere, 1, _) => Place::Tile(0),
        (Place::Nowhere, 2, swap) => Place::Centre(if swap { [1, 0] } else { [0, 1] }),
        (Place::Nowhere, 4, swap) => Place::Edges(if swap { [2, 3, 0, 1] } else { [0, 1, 2, 3] }),
        (named, ..) => named,
    })
}

fn squares(mut listed: Vec<[f64; 2]>, points: Points, size: Option<f64>) -> Result<(Vec<Cell>, bool)> {
    if points == Points::SouthWestCorners {
        let half = size.or_else(|| geometry::spacing(&listed)).ok_or_else(geometry::unknown_size)? / 2.0;
        listed = listed
            .into_iter()
            .map(|[west, south]| geometry::centre(west + half, south + half))
            .collect::<Result<_>>()?;
    }
    Ok(geometry::from_centres(&listed, size))
}

/// The times in the order of their file.
pub fn times(path: &Path, reading: &Reading) -> Result<Vec<Time>> {
    read_list(path, |text| {
        let unnamed = || When::Stamp(usize::from(text.header().first().is_some_and(String::is_empty)));
        let clock = text.clock(When::find(text.header()).unwrap_or_else(unnamed), reading.date_order)?;
        Some(text.collect(|record| record.time(&clock))?)
            .filter(|times| !times.is_empty())
            .ok_or_else(|| Error::new("the list of times is empty"))
    })
}

fn read_list<T>(path: &Path, read: impl FnOnce(Delimited) -> Result<T>) -> Result<T> {
    let unseen = Progress::default();
    Text::open(path, &unseen).and_then(Delimited::new).and_then(read).map_err(|error| error.in_file(path))
}
