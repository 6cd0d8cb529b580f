//! An ETAS process in continuous time, with each model's log-likelihood of each earthquake.
//!
//! The intensity is constant over short steps, so every integral is exact, and so is the equality of the equal pairs.

use quakescore::Comparison;
use quakescore::polars::df;
use quakescore::polars::prelude::{DataType, TimeUnit};
use rand::{RngExt, SeedableRng};
use rand_distr::Exp1;

use super::process::{self, Earthquake, Generator, MEMORY, Map, Process};
use super::study::{Design, Result, factor_as_bad_as, log_normal, scaled};

const MODELS: [&str; 7] = ["TRUE", "A", "B", "LOW", "HIGH", "BLUR", "OVER"];
/// The errors of `A` and `B` last so many days, which is as long as a sequence.
const ERROR_DAYS: usize = 30;

/// An earthquake, and when it came, in days.
struct Parent {
    time: f64,
    quake: Earthquake,
}

#[derive(Default)]
struct Rows {
    milliseconds: Vec<i64>,
    models: Vec<&'static str>,
    time_terms: Vec<f64>,
    place_terms: Vec<f64>,
}

pub fn study(design: Design, process: &Process, seed: u64) -> Result<Comparison> {
    let generator = &mut Generator::seed_from_u64(seed);
    let cells = design.side.pow(2);
    let shares = process::normalised(log_normal(cells, 1.5, generator));
    let background = scaled(&shares, design.earthquakes * (1.0 - process.branching) / design.days as f64);
    let wide = process::kernel(design.side, 1.5);
    let days = MEMORY + design.days;
    let errors: Vec<[Map; 2]> =
        (0..=days / ERROR_DAYS).map(|_| [(); 2].map(|()| log_normal(cells, 0.5, generator))).collect();
    let mut parents: Vec<Parent> = Vec::new();
    let mut integrals = [0.0; MODELS.len()];
    let mut rows = Rows::default();
    let mut now = 0.0;
    while now < days as f64 {
        let truth = intensity(process, &background, &parents, now);
        let rates = models(&truth, &errors[now as usize / ERROR_DAYS], &wide);
        let totals = rates.each_ref().map(|rates| rates.iter().sum::<f64>());
        let step = parents.last().map_or(1.0, |last| (0.5 * (now - last.time)).clamp(0.005, 1.0));
        let wait = generator.sample::<f64, _>(Exp1) / totals[0];
        now += wait.min(step);
        integrals.iter_mut().zip(totals).for_each(|(integral, total)| *integral += total * wait.min(step));
        if wait < step {
            let quake = process.earthquake(now as usize, process::pick(&truth, generator), generator);
            for model in (0..MODELS.len()).filter(|_| (MEMORY..days).contains(&quake.day)) {
                rows.milliseconds.push((now * 86_400e3) as i64);
                rows.models.push(MODELS[model]);
                rows.time_terms.push(totals[model].ln() - integrals[model]);
                rows.place_terms.push((rates[model][quake.cell] / totals[model]).ln());
            }
            integrals.fill(0.0);
            parents.push(Parent { time: now, quake });
        }
    }
    let mut table =
        df!("time" => rows.milliseconds, "model" => rows.models, "TLL" => rows.time_terms, "SLL" => rows.place_terms)?;
    table.with_column(table["time"].cast(&DataType::Datetime(TimeUnit::Milliseconds, None))?)?;
    Ok(Comparison::from_frame(&table, None)?)
}

/// In earthquakes a day, by Omori's law with c = 0.02 days and p = 1.1.
fn intensity(process: &Process, background: &Map, parents: &[Parent], now: f64) -> Map {
    let share_within_memory = 1.0 - (1.0 + MEMORY as f64 / 0.02).powf(-0.1);
    let mut by_source = vec![0.0; background.len()];
    for Parent { time, quake } in parents.iter().rev().take_while(|parent| now - parent.time < MEMORY as f64) {
        by_source[quake.cell] +=
            quake.productivity * 0.1 / 0.02 * (1.0 + (now - time) / 0.02).powf(-1.1) / share_within_memory;
    }
    process::sum(&[process::weighted_sum(&process.kernel, &by_source), background.clone()])
}

/// In the order of [`MODELS`], and as in the studies of expected counts.
fn models(truth: &Map, errors: &[Map; 2], wide: &[Map]) -> [Map; MODELS.len()] {
    let [a, b] = errors.each_ref().map(|errors| truth.iter().zip(errors).map(|(rate, error)| rate * error).collect());
    let blurred = process::weighted_sum(wide, truth);
    let over = scaled(truth, factor_as_bad_as(truth, &blurred));
    [truth.clone(), a, b, scaled(truth, 0.6), scaled(truth, 1.547_405), blurred, over]
}
