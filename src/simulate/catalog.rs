//! An epidemic-type aftershock sequence: every earthquake may trigger others, more of them the larger it is.

use std::f64::consts::TAU;
use std::ops::Range;

use rand::RngExt;
use rand_distr::Exp1;

use super::land::{KM_PER_DEGREE_EAST, KM_PER_DEGREE_NORTH, LandGrid, distance_to_belt};
use crate::stats::random::{self, Generator};
use crate::study::{Cell, LonLat};

pub const LEAST_MAGNITUDE: f64 = 3.0;

/// Spontaneous earthquakes a day, at an activity of 1.
pub const SPONTANEOUS: f64 = 0.2;

#[derive(Clone, Copy)]
pub struct Decay {
    /// The time scale.
    pub days: f64,
    /// Of all aftershocks.
    pub share: f64,
}

/// Omori's law as a mixture of exponential decays.
pub const DECAYS: [Decay; 5] = [
    Decay { days: 0.4, share: 0.26 },
    Decay { days: 2.5, share: 0.26 },
    Decay { days: 12.0, share: 0.22 },
    Decay { days: 60.0, share: 0.16 },
    Decay { days: 350.0, share: 0.10 },
];

/// How far spontaneous earthquakes stray from the belt, in km.
pub const BELT_WIDTH: f64 = 35.0;

/// How far aftershocks spread, in km.
pub const REACH: f64 = 6.0;

/// Mainshocks are planted, one in each stretch of this many days, so that every study has clear sequences.
const MAINSHOCK_DAYS: f64 = 550.0;

pub const MAINSHOCK_MAGNITUDES: Range<f64> = 6.3..6.8;

/// The simulation starts this many days early, so that the first forecasts have a past.
const RUN_UP: f64 = 100.0;

#[derive(Clone, Copy)]
pub struct Shock {
    pub day: f64,
    pub epicentre: LonLat,
    pub magnitude: f64,
}

/// The expected number of direct aftershocks.
pub fn offspring(magnitude: f64) -> f64 {
    0.1 * 10f64.powf(0.9 * (magnitude - LEAST_MAGNITUDE))
}

/// Each cell's share of the spontaneous earthquakes, for a belt `width` km wide.
pub fn background(land: &LandGrid, width: f64) -> Vec<f64> {
    let distances = land.cells.iter().map(|cell| distance_to_belt(cell.centre()));
    normalised(distances.map(|distance| (1.0 + (distance / width).powi(2)).powf(-1.5)).collect())
}

pub fn normalised(mut weights: Vec<f64>) -> Vec<f64> {
    let total = weights.iter().sum::<f64>().max(f64::MIN_POSITIVE);
    for weight in &mut weights {
        *weight /= total;
    }
    weights
}

/// The earthquakes before the day `end`, by time.
pub fn simulate(land: &LandGrid, end: f64, activity: f64, generator: &mut Generator) -> Vec<Shock> {
    let cells = Lottery::new(&background(land, BELT_WIDTH));
    let decays = Lottery::new(&DECAYS.map(|decay| decay.share));

    let mut shocks = Vec::new();
    for _ in 0..random::poisson(activity * SPONTANEOUS * (RUN_UP + end), generator) as usize {
        let day = generator.random_range(-RUN_UP..end);
        let epicentre = point_in(&land.cells[cells.draw(generator)], generator);
        shocks.push(Shock::new(day, epicentre, ordinary_magnitude(generator)));
    }
    let mainshocks = (activity * end / MAINSHOCK_DAYS).ceil();
    for stretch in 0..mainshocks as usize {
        let day = (stretch as f64 + generator.random_range(0.2..0.8)) * end / mainshocks;
        let epicentre = point_in(&land.cells[cells.draw(generator)], generator);
        shocks.push(Shock::new(day, epicentre, generator.random_range(MAINSHOCK_MAGNITUDES)));
    }
    // Aftershocks join the list, and so have aftershocks of their own.
    let mut next = 0;
    while let Some(&parent) = shocks.get(next) {
        for _ in 0..random::poisson(offspring(parent.magnitude), generator) as usize {
            let aftershock = parent.aftershock(DECAYS[decays.draw(generator)], generator);
            if aftershock.day < end {
                shocks.push(aftershock);
            }
        }
        next += 1;
    }
    shocks.sort_by(|a, b| a.day.total_cmp(&b.day));
    shocks
}

/// Draws a position in a list of shares that add up to 1.
struct Lottery {
    /// The sum of the shares before each position.
    starts: Vec<f64>,
}

impl Lottery {
    fn new(shares: &[f64]) -> Self {
        let mut starts = Vec::with_capacity(shares.len());
        let mut sum = 0.0;
        for share in shares {
            starts.push(sum);
            sum += share;
        }
        Self { starts }
    }

    fn draw(&self, generator: &mut Generator) -> usize {
        let ticket: f64 = generator.random();
        self.starts.partition_point(|&start| start <= ticket) - 1
    }
}

fn point_in(cell: &Cell, generator: &mut Generator) -> LonLat {
    LonLat { lon: generator.random_range(cell.west..cell.east), lat: generator.random_range(cell.south..cell.north) }
}

/// Gutenberg-Richter with b = 1, up to magnitude 6.
fn ordinary_magnitude(generator: &mut Generator) -> f64 {
    LEAST_MAGNITUDE - generator.random_range(1e-3..1.0_f64).log10()
}

impl Shock {
    /// Rounded as a catalog would print it.
    fn new(day: f64, epicentre: LonLat, magnitude: f64) -> Self {
        Self {
            day: rounded_down(day, 86_400.0),
            epicentre: LonLat { lon: rounded_down(epicentre.lon, 1e3), lat: rounded_down(epicentre.lat, 1e3) },
            magnitude: rounded_down(magnitude, 100.0),
        }
    }

    fn aftershock(&self, decay: Decay, generator: &mut Generator) -> Self {
        let delay = decay.days * generator.sample::<f64, _>(Exp1);
        let distance = REACH * (generator.random_range(0.05..1.0_f64).powi(-2) - 1.0).sqrt();
        let (north, east) = generator.random_range(0.0..TAU).sin_cos();
        let epicentre = LonLat {
            lon: self.epicentre.lon + east * distance / KM_PER_DEGREE_EAST,
            lat: self.epicentre.lat + north * distance / KM_PER_DEGREE_NORTH,
        };
        Self::new(self.day + delay, epicentre, ordinary_magnitude(generator))
    }
}

fn rounded_down(value: f64, steps_per_unit: f64) -> f64 {
    (value * steps_per_unit).floor() / steps_per_unit
}
