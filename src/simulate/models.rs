//! Forecasts of the synthetic catalog, each from the earthquakes before its issue time.

use polars_buffer::Buffer;
use rand::RngExt;
use rayon::prelude::*;

use super::catalog::{self, DECAYS, LEAST_MAGNITUDE, REACH, SPONTANEOUS, Shock};
use super::region::{Region, squared_distance};
use super::{HORIZON_DAYS, Simulation, TARGET_MAGNITUDE};
use crate::stats::{random, vector};
use crate::study::{Forecast, Model};
use crate::support::Progress;

/// How a model departs from the process that made the catalog.
struct Character {
    name: &'static str,
    belt_width: f64,
    background_factor: f64,
    reach: f64,
    aftershock_factor: f64,
    /// Aftershocks fall evenly on a disc, and the background has few distinct values.
    is_blocky: bool,
}

const CHARACTERS: [Character; 3] = [
    // Too sure of itself: rates crowd onto the belt and around past earthquakes.
    Character {
        name: "SHARP",
        belt_width: 14.0,
        background_factor: 1.3,
        reach: 0.6 * REACH,
        aftershock_factor: 2.6,
        is_blocky: false,
    },
    // Spreads too widely, and expects too few earthquakes.
    Character {
        name: "SMOOTH",
        belt_width: 80.0,
        background_factor: 0.8,
        reach: 3.0 * REACH,
        aftershock_factor: 0.8,
        is_blocky: false,
    },
    // Expects too many in quiet times, and too few in sequences.
    Character {
        name: "STEP",
        belt_width: 45.0,
        background_factor: 2.6,
        reach: 4.0 * REACH,
        aftershock_factor: 0.35,
        is_blocky: true,
    },
];

type Rows = Vec<Buffer<f32>>;

pub fn forecast(simulation: &Simulation, region: &Region, shocks: &[Shock], progress: &Progress) -> Vec<Model> {
    let count = simulation.models as usize;
    progress.begin("Simulating forecasts", u64::from(simulation.days) * count as u64);
    let characters = &CHARACTERS[..count.min(CHARACTERS.len())];
    let members: Vec<Rows> =
        characters.par_iter().map(|character| character.forecast(simulation, region, shocks, progress)).collect();
    let mixture = |model: usize| {
        let mut generator = random::generator(simulation.seed, model);
        let (name, weights) = match model {
            3 => ("MEAN".into(), vec![1.0; 3]),
            4 => ("BLEND".into(), vec![0.6, 0.3, 0.1]),
            _ => (format!("MIX_{}", model + 1), (0..3).map(|_| generator.random::<f64>().powi(2)).collect()),
        };
        let weights = catalog::normalised(weights);
        let row = |day: usize| {
            let mut rates = vec![0.0; region.cells.len()];
            members
                .iter()
                .zip(&weights)
                .for_each(|(member, &weight)| vector::add_scaled(&member[day], weight, &mut rates));
            progress.advance(1);
            stored(&rates, simulation.bits)
        };
        (name, (0..simulation.days as usize).into_par_iter().map(row).collect())
    };
    let mixtures: Vec<(String, Rows)> = (characters.len()..count).map(mixture).collect();
    let models = characters.iter().map(|character| character.name.into()).zip(members).chain(mixtures);
    models
        .map(|(name, rows)| Model {
            name,
            forecast: Forecast::F32(rows.into_iter().map(Some).collect()),
            simulations: None,
        })
        .collect()
}

fn stored(rates: &[f64], bits: u32) -> Buffer<f32> {
    let dropped = (1 << (f32::MANTISSA_DIGITS - bits)) - 1;
    rates
        .iter()
        .map(|&rate| f32::from_bits(((rate as f32).to_bits() + dropped / 2) & !dropped))
        .collect::<Vec<f32>>()
        .into()
}

impl Character {
    fn forecast(&self, simulation: &Simulation, region: &Region, shocks: &[Shock], progress: &Progress) -> Rows {
        let target_share = 10f64.powf(LEAST_MAGNITUDE - TARGET_MAGNITUDE);
        let spontaneous = self.background_factor * simulation.activity * SPONTANEOUS * HORIZON_DAYS * target_share;
        let coarse = |rate: f64| if self.is_blocky { rate.log2().round().exp2() } else { rate };
        let background: Vec<f64> =
            catalog::background(region, self.belt_width).iter().map(|share| coarse(share * spontaneous)).collect();

        // For each decay, the aftershocks that are still to come in each cell.
        let mut pending = DECAYS.map(|_| vec![0.0; region.cells.len()]);
        let mut shocks = shocks.iter().peekable();
        let row = |day: u32| {
            while let Some(shock) = shocks.next_if(|shock| shock.day < f64::from(day)) {
                let (spread, expected) = (self.spread(region, shock), catalog::offspring(shock.magnitude));
                for (cells, (scale, share)) in pending.iter_mut().zip(DECAYS) {
                    vector::add_scaled(&spread, expected * share * ((shock.day - f64::from(day)) / scale).exp(), cells);
                }
            }
            let mut rates = background.clone();
            for (cells, (scale, _)) in pending.iter_mut().zip(DECAYS) {
                vector::add_scaled(
                    cells,
                    -(-HORIZON_DAYS / scale).exp_m1() * self.aftershock_factor * target_share,
                    &mut rates,
                );
                let left = (-1.0 / scale).exp();
                // Arithmetic on subnormal numbers is slow, so what has died away becomes zero.
                cells.iter_mut().for_each(|count| *count = if *count < 1e-30 { 0.0 } else { *count * left });
            }
            progress.advance(1);
            stored(&rates, simulation.bits)
        };
        (0..simulation.days).map(row).collect()
    }

    /// Each cell's share of an earthquake's aftershocks.
    fn spread(&self, region: &Region, shock: &Shock) -> Vec<f64> {
        let reach = self.reach.hypot(region.cell_size() * if self.is_blocky { 0.75 } else { 0.2 });
        let weight = |ratio: f64| {
            if self.is_blocky { f64::from(ratio < 1.0) } else { 1.0 / ((1.0 + ratio) * (1.0 + ratio).sqrt()) }
        };
        let ratios =
            region.cells.iter().map(|cell| squared_distance((cell.lon, cell.lat), shock.place) / (reach * reach));
        catalog::normalised(ratios.map(weight).collect())
    }
}
