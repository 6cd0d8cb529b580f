//! The columns that give a row's place, in tables, gridded CSV and lists of cells.

use crate::input::contents::{ListedPoints, Positions};
use crate::input::geometry::{self, SizedGrid};
use crate::input::text::names::{self, Role};
use crate::study::LonLat;
use crate::support::{Error, Result};

const EDGES: [Role; 4] = [Role::West, Role::East, Role::South, Role::North];

/// The columns that give a row's place.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum PlaceColumns {
    Nowhere,
    /// Longitude and latitude.
    Centre([usize; 2]),
    /// The same of the south-west corner.
    Corner([usize; 2]),
    /// West, east, south and north.
    Edges([usize; 4]),
    Tile(usize),
    Label(usize),
}

impl PlaceColumns {
    pub fn find(header: &[String]) -> Result<Self> {
        let found = names::find_each(header, EDGES)
            .map(Self::Edges)
            .or_else(|| names::find(header, Role::Tile).map(Self::Tile))
            .or_else(|| names::find_each(header, [Role::Lon, Role::Lat]).map(Self::Centre))
            .or_else(|| lone_corner(header).map(Self::Corner))
            .or_else(|| names::find(header, Role::Label).map(Self::Label));
        let stray = [Role::Lon, Role::Lat].into_iter().chain(EDGES).find_map(|role| names::find(header, role));
        match (found, stray) {
            (None, Some(stray)) => {
                Err(Error::new(format!("`{}` alone gives no place; {}", header[stray], names::listed(header)))
                    .remedy("a cell needs lon and lat, or lon_min, lon_max, lat_min and lat_max"))
            }
            _ => Ok(found.unwrap_or(Self::Nowhere)),
        }
    }

    pub fn coordinates(&self) -> &[usize] {
        match self {
            Self::Centre(columns) | Self::Corner(columns) => columns,
            Self::Edges(columns) => columns,
            Self::Nowhere | Self::Tile(_) | Self::Label(_) => &[],
        }
    }

    pub fn label(self) -> Option<usize> {
        match self {
            Self::Tile(column) | Self::Label(column) => Some(column),
            Self::Nowhere | Self::Centre(_) | Self::Corner(_) | Self::Edges(_) => None,
        }
    }

    pub fn columns(&self) -> impl Iterator<Item = usize> {
        self.coordinates().iter().copied().chain(self.label())
    }

    pub fn positions(self) -> Positions {
        match self {
            Self::Centre(_) => Positions::Points,
            Self::Corner(_) => Positions::Corners,
            Self::Nowhere | Self::Edges(_) | Self::Tile(_) | Self::Label(_) => Positions::Edges,
        }
    }
}

fn lone_corner(header: &[String]) -> Option<[usize; 2]> {
    let has_other_edge = names::find(header, Role::East).or(names::find(header, Role::North)).is_some();
    names::find_each(header, [Role::West, Role::South]).filter(|_| !has_other_edge)
}

pub fn squares(mut listed: Vec<LonLat>, points: ListedPoints, mut size: Option<f64>) -> Result<SizedGrid> {
    if points == ListedPoints::SouthWestCorners {
        let side = size.or_else(|| geometry::spacing(&listed)).ok_or_else(geometry::unknown_size)?;
        for point in &mut listed {
            *point = geometry::centre(point.lon + side / 2.0, point.lat + side / 2.0)?;
        }
        size = Some(side);
    }
    Ok(geometry::from_centres(&listed, size))
}
