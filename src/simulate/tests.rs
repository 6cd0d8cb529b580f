use clap::Parser;

use super::*;
use crate::study::{MagnitudeSplit, Model};

#[derive(Parser)]
struct SimulateLine {
    #[command(flatten)]
    simulation: Simulation,
}

fn simulated(options: &str) -> Study {
    let words = ["simulate"].into_iter().chain(options.split_whitespace());
    SimulateLine::parse_from(words).simulation.run(&Progress::default()).unwrap()
}

/// From the ratio of the bins at magnitudes 4 and 5.
fn b_value(model: &Model, cell: usize) -> f64 {
    match model.magnitudes.as_ref().unwrap().splits[0].as_ref().unwrap() {
        MagnitudeSplit::Distribution(shares) => (shares[0] / shares[10]).log10(),
        MagnitudeSplit::F32(rates) => f64::from(rates[31 * cell] / rates[31 * cell + 10]).log10(),
        other => panic!("{other:?}"),
    }
}

#[test]
fn bins_and_the_ideal_model_leave_the_rest_as_it_is() {
    let plain = simulated("--cells 30 --days 40");
    let full = simulated("--cells 30 --days 40 --ideal --magnitude-bins --varying-b");
    assert_eq!((&plain.quakes, full.models[5].name.as_str()), (&full.quakes, "IDEAL"));
    for (plain, full) in plain.models.iter().zip(&full.models) {
        assert_eq!((&plain.name, &plain.forecast, &plain.magnitudes), (&full.name, &full.forecast, &None));
    }
}

#[test]
fn models_differ_in_b_and_one_varies_in_space_if_asked() {
    let study = simulated("--cells 30 --days 2 --ideal --magnitude-bins");
    let found: Vec<f64> = study.models.iter().map(|model| (1000.0 * b_value(model, 0)).round()).collect();
    assert_eq!(found, [1350.0, 700.0, 1150.0, 1067.0, 1135.0, 1000.0]);

    let varying = &simulated("--cells 30 --days 2 --magnitude-bins --varying-b").models[0];
    assert!((0..30).any(|cell| b_value(varying, cell) < 1.3) && (0..30).any(|cell| b_value(varying, cell) > 1.4));
    let Some(MagnitudeSplit::F32(rates)) = &varying.magnitudes.as_ref().unwrap().splits[1] else { panic!("no bins") };
    for (cell, bins) in rates.chunks(31).enumerate() {
        let sum: f64 = bins.iter().copied().map(f64::from).sum();
        assert!((sum / varying.forecast.row(1).unwrap().get(cell) - 1.0).abs() < 1e-7);
    }
}

#[test]
fn the_ideal_model_expects_as_many_earthquakes_as_come() {
    let study = simulated("--cells 60 --days 5500 --activity 2 --models 1 --ideal --seed 2");
    let rows = (0..5500).map(|day| study.models[1].forecast.row(day).unwrap());
    let expected: f64 = rows.map(|row| (0..60).map(|cell| row.get(cell)).sum::<f64>()).sum();
    let observed: f64 = study.outcomes.cases().iter().map(|case| case.observed).sum();
    assert!((expected / observed - 1.0).abs() < 0.1, "{expected} and {observed}");
}
