//! A branching process of earthquakes on a square of cells, in whole days.
//!
//! It is linear, so the expected count of a window given the days before it is known exactly.

use std::ops::Range;

use rand::RngExt;
use rand::distr::weighted::WeightedIndex;
use rand_distr::{Gamma, Poisson};
pub use rand_xoshiro::Xoshiro256PlusPlus as Generator;

/// The largest magnitude less the least. The b-value is 1.
pub const MAGNITUDE_RANGE: f64 = 3.4;

/// No earthquake triggers another after so many days.
pub const MEMORY: usize = 365;

/// Enough for the descendants of an earthquake to be counted to six digits.
const GENERATIONS: usize = 40;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Clustering {
    /// The counts are Poisson.
    None,
    /// Aftershocks come in the same cell over the next days, and no sequence is large.
    Mild,
    /// Large earthquakes trigger many, after Omori's law, in the cells around and mostly on the same day.
    Etas,
}

#[derive(Debug, Clone, Copy)]
pub struct Earthquake {
    pub day: usize,
    pub cell: usize,
    /// Above the least magnitude.
    pub size: f64,
    /// The expected number of its direct aftershocks.
    pub productivity: f64,
}

/// A value for each cell.
pub type Map = Vec<f64>;

pub struct Process {
    clustering: Clustering,
    /// The mean number of direct aftershocks.
    pub branching: f64,
    /// The chance of each delay in days.
    delays: Vec<f64>,
    /// Where the aftershocks of each cell fall.
    pub kernel: Vec<Map>,
    /// For each day of a window and each cell: an earthquake there, with its descendants until the window closes.
    families: Vec<Vec<Map>>,
}

impl Process {
    pub fn new(clustering: Clustering, side: usize, horizon: usize) -> Self {
        let (branching, delays, width) = match clustering {
            Clustering::None => (0.0, geometric_delays(), 1e-3),
            Clustering::Mild => (0.6, geometric_delays(), 1e-3),
            Clustering::Etas => (0.68, omori_delays(), 0.8),
        };
        let mut process = Self { clustering, branching, delays, kernel: kernel(side, width), families: Vec::new() };
        let by_cell: Vec<Vec<Map>> = (0..side * side).map(|cell| process.family_by_day(cell, horizon)).collect();
        process.families =
            (0..horizon).map(|day| by_cell.iter().map(|days| sum(&days[..horizon - day])).collect()).collect();
        process
    }

    fn family_by_day(&self, cell: usize, days: usize) -> Vec<Map> {
        let mut generation = vec![vec![0.0; self.kernel.len()]; days];
        generation[0][cell] = 1.0;
        let mut family = generation.clone();
        for _ in 0..GENERATIONS {
            let spread: Vec<Map> = generation.iter().map(|parents| weighted_sum(&self.kernel, parents)).collect();
            for (day, children) in generation.iter_mut().enumerate() {
                let weights: Vec<f64> = (0..=day).map(|born| self.branching * self.delays[day - born]).collect();
                *children = weighted_sum(&spread[..=day], &weights);
                add(&mut family[day], children, 1.0);
            }
        }
        family
    }

    /// For each day of the window that opens on `issue`: the rate of spontaneous earthquakes, and of the direct
    /// aftershocks of those that are known by then.
    pub fn first_generation(&self, background: &Map, catalog: &[Earthquake], issue: usize) -> Vec<Map> {
        let mut days = vec![background.clone(); self.families.len()];
        for parent in catalog.iter().filter(|parent| parent.day < issue && parent.day + MEMORY > issue) {
            for (rates, chance) in days.iter_mut().zip(&self.delays[issue - parent.day..]) {
                add(rates, &self.kernel[parent.cell], parent.productivity * chance);
            }
        }
        days
    }

    /// The expected counts of a window, with all later generations.
    pub fn expected(&self, first_generation: &[Map]) -> Map {
        let days = self.families.iter().zip(first_generation);
        sum(&Vec::from_iter(days.map(|(families, rates)| weighted_sum(families, rates))))
    }

    /// Draws a first generation from its rates on each of the days, and then all its descendants within them.
    pub fn draw<'a>(
        &self,
        days: Range<usize>,
        rates: impl Fn(usize) -> &'a Map,
        generator: &mut Generator,
    ) -> Vec<Earthquake> {
        let mut catalog = Vec::new();
        for day in days.clone() {
            let rates = rates(day);
            for _ in 0..poisson(rates.iter().sum(), generator) {
                catalog.push(self.earthquake(day, pick(rates, generator), generator));
            }
        }
        let mut next = 0;
        while let Some(&parent) = catalog.get(next) {
            next += 1;
            for _ in 0..poisson(parent.productivity, generator) {
                let day = parent.day + pick(&self.delays, generator);
                if days.contains(&day) {
                    catalog.push(self.earthquake(day, pick(&self.kernel[parent.cell], generator), generator));
                }
            }
        }
        catalog
    }

    pub fn earthquake(&self, day: usize, cell: usize, generator: &mut Generator) -> Earthquake {
        let below_the_largest = 1.0 - 10f64.powf(-MAGNITUDE_RANGE);
        let size = -(1.0 - below_the_largest * generator.random::<f64>()).log10();
        // Either has a mean of 1.
        let vigour = match self.clustering {
            Clustering::Etas => 10f64.powf(size) * below_the_largest / (MAGNITUDE_RANGE * 10f64.ln()),
            Clustering::None | Clustering::Mild => generator.sample(Gamma::new(0.25, 4.0).expect("both are positive")),
        };
        Earthquake { day, cell, size, productivity: self.branching * vigour }
    }
}

fn geometric_delays() -> Vec<f64> {
    normalised((0..MEMORY).map(|days| if days == 0 { 0.0 } else { 0.7f64.powi(days as i32) }).collect())
}

/// With c = 0.02 days and p = 1.1, for a parent at noon.
fn omori_delays() -> Vec<f64> {
    let share_after = |days: f64| (1.0 + days.max(0.0) / 0.02).powf(-0.1);
    normalised((0..MEMORY).map(|day| share_after(day as f64 - 0.5) - share_after(day as f64 + 0.5)).collect())
}

/// For each cell, shares that fall with the fourth power of the distance. `width` is in cells.
pub fn kernel(side: usize, width: f64) -> Vec<Map> {
    let weight = |from: usize, to: usize| {
        let squared = (from / side).abs_diff(to / side).pow(2) + (from % side).abs_diff(to % side).pow(2);
        (1.0 + squared as f64 / (width * width)).powi(-2)
    };
    (0..side * side).map(|from| normalised((0..side * side).map(|to| weight(from, to)).collect())).collect()
}

pub fn normalised(weights: Vec<f64>) -> Vec<f64> {
    let total: f64 = weights.iter().sum();
    weights.into_iter().map(|weight| weight / total).collect()
}

pub fn weighted_sum(maps: &[Map], weights: &[f64]) -> Map {
    let mut total = vec![0.0; maps[0].len()];
    for (map, &weight) in maps.iter().zip(weights) {
        add(&mut total, map, weight);
    }
    total
}

pub fn sum(maps: &[Map]) -> Map {
    weighted_sum(maps, &vec![1.0; maps.len()])
}

fn add(total: &mut Map, map: &Map, factor: f64) {
    for (total, value) in total.iter_mut().zip(map) {
        *total += factor * value;
    }
}

pub fn pick(weights: &[f64], generator: &mut Generator) -> usize {
    generator.sample(WeightedIndex::new(weights).expect("some weight is positive"))
}

fn poisson(mean: f64, generator: &mut Generator) -> usize {
    Poisson::new(mean).map_or(0.0, |poisson| generator.sample(poisson)) as usize
}
