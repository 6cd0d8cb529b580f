//! Square cells from bare positions, which are centres or south-west corners.

use crate::input::contents::ListedPoints;
use crate::input::geometry::{self, SizedGrid};
use crate::study::LonLat;
use crate::support::Result;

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
