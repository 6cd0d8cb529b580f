//! How much of each cell of one grid lies in each cell of another, on the sphere.

use itertools::Itertools;

use crate::study::{Cell, EARTH_RADIUS_KM};

pub struct Overlap {
    pub source: u32,
    pub target: u32,
    /// In square km.
    pub area: f64,
}

/// The cells between the same two parallels, from west to east.
struct Band {
    south: f64,
    north: f64,
    pieces: Vec<Piece>,
}

/// A cell, or one of its halves if it lies across 180 degrees.
struct Piece {
    cell: u32,
    west: f64,
    east: f64,
}

pub fn overlaps(sources: &[Cell], targets: &[Cell]) -> Vec<Overlap> {
    let target_bands = bands(targets);
    let tallest = target_bands.iter().map(|band| band.north - band.south).fold(0.0, f64::max);
    let mut overlaps = Vec::new();
    for source in bands(sources) {
        let near = &target_bands[target_bands.partition_point(|band| band.south + 2.0 * tallest < source.south)..];
        for target in near.iter().take_while(|band| band.south < source.north).filter(|band| band.north > source.south)
        {
            let height =
                source.north.min(target.north).to_radians().sin() - source.south.max(target.south).to_radians().sin();
            for own in &source.pieces {
                let others = &target.pieces[target.pieces.partition_point(|other| other.east <= own.west)..];
                overlaps.extend(others.iter().take_while(|other| other.west < own.east).map(|other| {
                    let width = own.east.min(other.east) - own.west.max(other.west);
                    Overlap {
                        source: own.cell,
                        target: other.cell,
                        area: EARTH_RADIUS_KM.powi(2) * width.to_radians() * height,
                    }
                }));
            }
        }
    }
    overlaps
}

/// From south to north.
fn bands(cells: &[Cell]) -> Vec<Band> {
    let by_parallels =
        cells.iter().zip(0..).into_group_map_by(|(cell, _)| [cell.south.to_bits(), cell.north.to_bits()]);
    let bands = by_parallels.into_values().map(|cells| {
        let turns = cells.iter().cartesian_product([-360.0, 0.0, 360.0]);
        let pieces = turns.map(|(&(own, cell), turn)| Piece {
            cell,
            west: (own.west + turn).max(-180.0),
            east: (own.east + turn).min(180.0),
        });
        let pieces = pieces.filter(|piece| piece.west < piece.east).sorted_by(|a, b| a.west.total_cmp(&b.west));
        Band { south: cells[0].0.south, north: cells[0].0.north, pieces: pieces.collect() }
    });
    bands.sorted_by(|a, b| a.south.total_cmp(&b.south).then(a.north.total_cmp(&b.north))).collect()
}
