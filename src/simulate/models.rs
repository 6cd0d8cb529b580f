//! Forecasts of the synthetic catalog, each from the earthquakes before its issue time.

use polars_buffer::Buffer;
use rand::RngExt;
use rayon::prelude::*;

use super::catalog::{self, DECAYS, LEAST_MAGNITUDE, SPONTANEOUS, Shock};
use super::characters::{CHARACTERS, Character, IDEAL};
use super::land::{LandGrid, squared_distance};
use super::magnitudes::ExpectedMagnitudes;
use super::options::{HORIZON_DAYS, Simulation, TARGET_MAGNITUDE};
use crate::kernels::vector;
use crate::stats::random;
use crate::study::{Forecast, Magnitudes, Model};
use crate::support::Progress;

/// A model's expected counts, by day and then by cell.
struct DailyRates {
    name: String,
    days: Vec<Buffer<f32>>,
    sizes: ExpectedMagnitudes,
}

impl DailyRates {
    fn into_model(self, magnitudes: Option<Magnitudes>) -> Model {
        Model {
            name: self.name,
            forecast: Forecast::F32(self.days.into_iter().map(Some).collect()),
            simulations: None,
            magnitudes,
        }
    }
}

pub fn forecast(simulation: &Simulation, land: &LandGrid, shocks: &[Shock], progress: &Progress) -> Vec<Model> {
    let count = simulation.models as usize;
    progress.begin("Simulating forecasts", u64::from(simulation.days) * (count as u64 + u64::from(simulation.ideal)));
    let characters = &CHARACTERS[..count.min(CHARACTERS.len())];
    let members: Vec<DailyRates> =
        characters.par_iter().map(|character| character.forecast(simulation, land, shocks, progress)).collect();
    let ensembles: Vec<DailyRates> = (members.len()..count)
        .map(|model| Blend::numbered(model, simulation.seed).forecast(simulation, land, &members, progress))
        .collect();
    let ideal = simulation.ideal.then(|| IDEAL.forecast(simulation, land, shocks, progress));
    let mut models = Vec::new();
    for rates in members.into_iter().chain(ensembles).chain(ideal) {
        let magnitudes = if simulation.varying_b && models.is_empty() {
            rates.sizes.varying(&rates.days, land)
        } else if simulation.magnitude_bins {
            rates.sizes.uniform(rates.days.len())
        } else {
            None
        };
        models.push(rates.into_model(magnitudes));
    }
    models
}

/// A weighted mean of the three characters' rates, and of their b-values.
struct Blend {
    name: String,
    weights: Vec<f64>,
}

impl Blend {
    /// The first two after the characters have fixed weights, and all later ones random weights.
    fn numbered(model: usize, seed: u64) -> Self {
        match model - CHARACTERS.len() {
            0 => Self { name: "MEAN".into(), weights: vec![1.0; 3] },
            1 => Self { name: "BLEND".into(), weights: vec![0.6, 0.3, 0.1] },
            _ => {
                let mut generator = random::generator(seed, model);
                let weights = (0..3).map(|_| generator.random::<f64>().powi(2)).collect();
                Self { name: format!("MIX_{}", model + 1), weights }
            }
        }
    }

    fn forecast(
        self,
        simulation: &Simulation,
        land: &LandGrid,
        members: &[DailyRates],
        progress: &Progress,
    ) -> DailyRates {
        let weights = catalog::normalised(self.weights);
        let days = (0..simulation.days as usize).into_par_iter().map(|day| {
            let mut rates = vec![0.0; land.cells.len()];
            for (member, &weight) in members.iter().zip(&weights) {
                vector::add_scaled(&member.days[day], weight, &mut rates);
            }
            progress.advance(1);
            stored(&rates, simulation.bits)
        });
        let b_value = members.iter().zip(&weights).map(|(member, weight)| weight * member.sizes.b_value).sum();
        DailyRates { name: self.name, days: days.collect(), sizes: ExpectedMagnitudes::of(b_value) }
    }
}

/// The rates as 32-bit floats, rounded to `bits` significant bits.
fn stored(rates: &[f64], bits: u32) -> Buffer<f32> {
    let dropped = (1 << (f32::MANTISSA_DIGITS - bits)) - 1;
    let rounded = rates.iter().map(|&rate| f32::from_bits(((rate as f32).to_bits() + dropped / 2) & !dropped));
    rounded.collect::<Vec<f32>>().into()
}

impl Character {
    fn forecast(&self, simulation: &Simulation, land: &LandGrid, shocks: &[Shock], progress: &Progress) -> DailyRates {
        let target_share = 10f64.powf(LEAST_MAGNITUDE - TARGET_MAGNITUDE);
        let spontaneous = self.background_factor * simulation.activity * SPONTANEOUS * HORIZON_DAYS * target_share;
        let shares = catalog::background(land, self.belt_width);
        let background: Vec<f64> = shares.iter().map(|share| self.texture.background(share * spontaneous)).collect();

        // For each decay, the aftershocks that are still to come in each cell.
        let mut pending = DECAYS.map(|_| vec![0.0; land.cells.len()]);
        let mut shocks = shocks.iter().peekable();
        let mut days = Vec::new();
        for day in (0..simulation.days).map(f64::from) {
            while let Some(shock) = shocks.next_if(|shock| shock.day < day) {
                let spread = self.spread(land, shock);
                let expected = catalog::offspring(shock.magnitude);
                for (cells, decay) in pending.iter_mut().zip(DECAYS) {
                    vector::add_scaled(&spread, expected * decay.share * ((shock.day - day) / decay.days).exp(), cells);
                }
            }
            let mut rates = background.clone();
            for (cells, decay) in pending.iter_mut().zip(DECAYS) {
                let within_horizon = -(-HORIZON_DAYS / decay.days).exp_m1();
                vector::add_scaled(cells, within_horizon * self.aftershock_factor * target_share, &mut rates);
                let left_tomorrow = (-1.0 / decay.days).exp();
                for count in cells {
                    // Arithmetic on subnormal numbers is slow, so what has died away becomes zero.
                    *count = if *count < 1e-30 { 0.0 } else { *count * left_tomorrow };
                }
            }
            progress.advance(1);
            days.push(stored(&rates, simulation.bits));
        }
        DailyRates { name: self.name.into(), days, sizes: self.sizes }
    }

    /// Each cell's share of an earthquake's aftershocks.
    fn spread(&self, land: &LandGrid, shock: &Shock) -> Vec<f64> {
        let reach = self.reach.hypot(land.cell_size() * self.texture.least_reach());
        let ratios = land.cells.iter().map(|cell| squared_distance(cell.centre(), shock.epicentre) / (reach * reach));
        catalog::normalised(ratios.map(|ratio| self.texture.aftershock_weight(ratio)).collect())
    }
}
