//! A rough outline of Italy with a belt of faults along it. Distances are in km on a flat map.

use std::collections::HashMap;

use itertools::Itertools;

use crate::study::{Cell, Extent};

/// Longitude and latitude.
pub type Place = (f64, f64);

/// Kilometres in a degree of longitude and of latitude.
pub const DEGREE: (f64, f64) = (82.6, 111.2);

#[rustfmt::skip]
const COASTS: [&[Place]; 3] = [
    &[
        (7.5, 43.8), (6.8, 45.1), (7.0, 45.9), (8.4, 46.4), (9.0, 45.9), (10.5, 46.8), (12.2, 47.1), (13.7, 46.5),
        (13.7, 45.7), (12.3, 45.4), (12.4, 44.2), (13.6, 43.6), (14.1, 42.6), (15.2, 41.9), (16.2, 41.9), (16.0, 41.4),
        (18.0, 40.7), (18.5, 40.1), (18.3, 39.8), (17.0, 40.5), (16.5, 39.8), (17.2, 39.2), (16.6, 38.7), (16.1, 37.9),
        (15.6, 38.0), (16.1, 38.9), (15.6, 40.0), (14.9, 40.3), (13.7, 41.2), (12.6, 41.4), (11.1, 42.4), (10.5, 43.0),
        (10.1, 44.0), (8.8, 44.4),
    ],
    &[(12.4, 37.8), (12.8, 38.2), (14.0, 38.0), (15.6, 38.3), (15.1, 37.5), (15.2, 36.7), (14.4, 36.8)],
    &[(8.2, 40.9), (9.2, 41.3), (9.8, 40.5), (9.6, 39.2), (8.6, 38.9), (8.4, 39.2), (8.5, 40.2)],
];

pub const BELT: &[Place] =
    &[(10.2, 44.4), (12.0, 43.8), (13.2, 42.7), (14.3, 41.6), (15.6, 40.6), (16.3, 39.3), (15.8, 38.2), (14.8, 37.6)];

/// The land's area in square degrees.
const AREA: f64 = 34.0;

pub struct Region {
    pub cells: Vec<Cell>,
    side: f64,
    numbers: HashMap<(i64, i64), u32>,
}

impl Region {
    /// The `count` squares that lie furthest inland, of a size at which they cover the land.
    pub fn new(count: usize) -> Self {
        let ideal = (AREA / count as f64).sqrt();
        let unit = 10f64.powf(ideal.log10().floor() - 1.0);
        let side = (ideal / unit).ceil() * unit;
        let along = |from: f64, to: f64| (from / side) as i64..=(to / side) as i64;
        let centre = |(x, y): (i64, i64)| ((x as f64 + 0.5) * side, (y as f64 + 0.5) * side);
        let squares =
            along(6.0, 19.0).cartesian_product(along(36.0, 48.0)).map(|square| (offshore(centre(square)), square));
        let chosen =
            squares.k_smallest_by(count, |a, b| a.0.total_cmp(&b.0)).map(|(_, square)| square).sorted().collect_vec();
        let cell = |&(x, y): &(i64, i64)| {
            let [west, east, south, north] = [x, x + 1, y, y + 1].map(|edge| edge as f64 * side);
            Extent { west, east, south, north }.to_cell()
        };
        Self { cells: chosen.iter().map(cell).collect(), side, numbers: chosen.into_iter().zip(0..).collect() }
    }

    pub fn cell_at(&self, (lon, lat): Place) -> Option<u32> {
        let square = |degrees: f64| (degrees / self.side + 1e-9).floor() as i64;
        self.numbers.get(&(square(lon), square(lat))).copied()
    }

    /// The side of a cell in km.
    pub fn cell_size(&self) -> f64 {
        self.side * DEGREE.1
    }
}

pub fn squared_distance(a: Place, b: Place) -> f64 {
    ((a.0 - b.0) * DEGREE.0).powi(2) + ((a.1 - b.1) * DEGREE.1).powi(2)
}

/// The distance to the nearest of some straight stretches.
pub fn distance_to(place: Place, stretches: impl Iterator<Item = (Place, Place)>) -> f64 {
    let distance = |(a, b): (Place, Place)| {
        let length = squared_distance(a, b);
        let share =
            ((squared_distance(a, place) + length - squared_distance(b, place)) / (2.0 * length)).clamp(0.0, 1.0);
        squared_distance(place, (a.0 + share * (b.0 - a.0), a.1 + share * (b.1 - a.1)))
    };
    stretches.map(distance).fold(f64::MAX, f64::min).sqrt()
}

/// The distance from the coast, negative on land.
fn offshore(place: Place) -> f64 {
    let coast = || COASTS.iter().flat_map(|ring| ring.iter().copied().circular_tuple_windows::<(Place, Place)>());
    let crosses = |(a, b): &(Place, Place)| {
        (a.1 > place.1) != (b.1 > place.1) && place.0 < a.0 + (place.1 - a.1) / (b.1 - a.1) * (b.0 - a.0)
    };
    distance_to(place, coast()) * if coast().filter(crosses).count() % 2 == 1 { -1.0 } else { 1.0 }
}
