//! The cells by which the map groups earthquakes. No score depends on them.

use itertools::Itertools;
use polars::prelude::PlHashMap;

use crate::input::geometry;
use crate::study::{Grid, LonLat, Quake, tidy};

/// In degrees.
const ROUND_SIZES: [f64; 10] = [0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1.0];
const LARGEST_SIZE: f64 = 2.0;
const MOST_ACROSS: f64 = 60.0;

/// Gives each earthquake that has a position its cell. Only the cells that hold one are kept.
pub fn assign(quakes: &mut [Quake], size: Option<f64>) -> Grid {
    let placed = quakes.iter().filter(|quake| !quake.lon.is_nan());
    let reach =
        |degrees: fn(&Quake) -> f64| placed.clone().map(degrees).minmax().into_option().map(|(low, high)| high - low);
    let Some(height) = reach(|quake| quake.lat) else { return Grid::Single };
    let turned = |quake: &Quake| if quake.lon < 0.0 { quake.lon + 360.0 } else { quake.lon };
    let width = reach(|quake| quake.lon).into_iter().chain(reach(turned)).fold(360.0, f64::min);
    let fitting = ROUND_SIZES.into_iter().find(|size| width.max(height) <= MOST_ACROSS * size);
    let size = size.or(fitting).unwrap_or(LARGEST_SIZE);
    // An earthquake on an edge belongs to the upper cell, whatever binary floating point makes of it.
    let step = |degrees: f64| (degrees / size + 1e-9).floor() as i32;
    let mut numbers: PlHashMap<[i32; 2], u32> = PlHashMap::default();
    for quake in quakes.iter_mut().filter(|quake| !quake.lon.is_nan()) {
        let next = numbers.len() as u32;
        quake.cell = *numbers.entry([step(quake.lon), step(quake.lat.min(90.0 - size / 2.0))]).or_insert(next);
    }
    let mut by_position = vec![0; numbers.len()];
    let mut cells = Vec::new();
    for (steps, number) in numbers.into_iter().sorted() {
        by_position[number as usize] = cells.len() as u32;
        let [lon, lat] = steps.map(|step| tidy((f64::from(step) + 0.5) * size));
        cells.push(geometry::around(LonLat { lon, lat }, size));
    }
    for quake in quakes.iter_mut().filter(|quake| quake.cell != Quake::NOWHERE) {
        quake.cell = by_position[quake.cell as usize];
    }
    Grid::Cells(cells)
}
