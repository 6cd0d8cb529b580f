//! An epidemic-type aftershock sequence: every earthquake may trigger others, more of them the larger it is.

use std::f64::consts::TAU;

use itertools::Itertools;
use rand::RngExt;
use rand_distr::Exp1;

use super::region::{BELT, DEGREE, Place, Region, distance_to};
use crate::stats::random::{self, Generator};

pub const LEAST_MAGNITUDE: f64 = 3.0;

/// Spontaneous earthquakes a day, at an activity of 1.
pub const SPONTANEOUS: f64 = 0.2;

/// Omori's law as a mixture of exponential decays: each one's time scale in days, and its share.
pub const DECAYS: [(f64, f64); 5] = [(0.4, 0.26), (2.5, 0.26), (12.0, 0.22), (60.0, 0.16), (350.0, 0.10)];

/// How far aftershocks spread, in km.
pub const REACH: f64 = 6.0;

/// Mainshocks are planted, one in each stretch of this many days, so that every study has clear sequences.
const MAINSHOCK_DAYS: f64 = 550.0;

/// The simulation starts this many days early, so that the first forecasts have a past.
const RUN_UP: f64 = 100.0;

pub struct Shock {
    pub day: f64,
    pub place: Place,
    pub magnitude: f64,
}

/// The expected number of direct aftershocks.
pub fn offspring(magnitude: f64) -> f64 {
    0.1 * 10f64.powf(0.9 * (magnitude - LEAST_MAGNITUDE))
}

/// Each cell's share of the spontaneous earthquakes, for a belt `width` km wide.
pub fn background(region: &Region, width: f64) -> Vec<f64> {
    let distances =
        region.cells.iter().map(|cell| distance_to((cell.lon, cell.lat), BELT.iter().copied().tuple_windows()));
    normalised(distances.map(|distance| (1.0 + (distance / width).powi(2)).powf(-1.5)).collect())
}

pub fn normalised(mut weights: Vec<f64>) -> Vec<f64> {
    let total = weights.iter().sum::<f64>().max(f64::MIN_POSITIVE);
    weights.iter_mut().for_each(|weight| *weight /= total);
    weights
}

/// The earthquakes before the day `end`, by time.
pub fn simulate(region: &Region, end: f64, activity: f64, generator: &mut Generator) -> Vec<Shock> {
    let cumulative = |shares: &mut dyn Iterator<Item = f64>| {
        shares.scan(0.0, |sum, share| Some(std::mem::replace(sum, *sum + share))).collect_vec()
    };
    let pick = |starts: &[f64], generator: &mut Generator| {
        let draw: f64 = generator.random();
        starts.partition_point(|&start| start <= draw) - 1
    };
    let (cells, decays) =
        (cumulative(&mut background(region, 35.0).into_iter()), cumulative(&mut DECAYS.iter().map(|decay| decay.1)));
    let anywhere = |generator: &mut Generator| {
        let cell = region.cells[pick(&cells, generator)];
        (generator.random_range(cell.west..cell.east), generator.random_range(cell.south..cell.north))
    };
    // Gutenberg-Richter with b = 1, up to magnitude 6.
    let magnitude = |generator: &mut Generator| LEAST_MAGNITUDE - generator.random_range(1e-3..1.0_f64).log10();

    let mut shocks = Vec::new();
    for _ in 0..random::poisson(activity * SPONTANEOUS * (RUN_UP + end), generator) as usize {
        shocks.push(Shock::new(generator.random_range(-RUN_UP..end), anywhere(generator), magnitude(generator)));
    }
    let mainshocks = (activity * end / MAINSHOCK_DAYS).ceil();
    for stretch in 0..mainshocks as usize {
        let day = (stretch as f64 + generator.random_range(0.2..0.8)) * end / mainshocks;
        shocks.push(Shock::new(day, anywhere(generator), generator.random_range(6.3..6.8)));
    }
    let mut next = 0;
    while let Some(&Shock { day, place, magnitude: size }) = shocks.get(next) {
        for _ in 0..random::poisson(offspring(size), generator) as usize {
            let delay = DECAYS[pick(&decays, generator)].0 * generator.sample::<f64, _>(Exp1);
            let distance = REACH * (generator.random_range(0.05..1.0_f64).powi(-2) - 1.0).sqrt();
            let (north, east) = generator.random_range(0.0..TAU).sin_cos();
            let place = (place.0 + east * distance / DEGREE.0, place.1 + north * distance / DEGREE.1);
            shocks.extend(Some(Shock::new(day + delay, place, magnitude(generator))).filter(|shock| shock.day < end));
        }
        next += 1;
    }
    shocks.sort_by(|a, b| a.day.total_cmp(&b.day));
    shocks
}

impl Shock {
    /// Rounded as a catalog would print it.
    fn new(day: f64, (lon, lat): Place, magnitude: f64) -> Self {
        let rounded = |value: f64, steps: f64| (value * steps).floor() / steps;
        Self {
            day: rounded(day, 86_400.0),
            place: (rounded(lon, 1e3), rounded(lat, 1e3)),
            magnitude: rounded(magnitude, 100.0),
        }
    }
}
