//! The parts that draw random numbers.

use itertools::Itertools;
use rand::RngExt;

use super::dense::{Dense, Design};
use super::evaluate;
use crate::engine::{Mix, Selection};
use crate::stats::diebold_mariano::DmTest;
use crate::stats::{Score, random};

/// Two steady models of outcomes that are Poisson around the first.
fn calibrated(seed: u64, times: usize, cells: usize) -> Dense {
    let mut generator = random::generator(seed, 0);
    let rates = (0..cells).map(|cell| 0.003 * 100f64.powf(cell as f64 / cells as f64)).collect_vec();
    let other = rates.iter().map(|rate| rate * generator.random_range(0.3..3.0)).collect_vec();
    let observed =
        (0..times).map(|_| rates.iter().map(|&rate| random::poisson(rate, &mut generator)).collect()).collect();
    Dense { models: vec![vec![Some(rates); times], vec![Some(other); times]], observed, is_f32: false }
}

#[test]
fn bands_cover_calibrated_curves_nine_times_in_ten() {
    let (mut inside, mut all) = (0, 0);
    for seed in 0..40 {
        let selection = Selection { models: vec!["A".into()], seed, ..Selection::default() };
        evaluate(&calibrated(seed, 300, 25), &selection, |evaluation| {
            let profile = &evaluation.profiles().unwrap()[0];
            for (group, band) in profile.histogram.iter().zip(&evaluation.bands().unwrap().unwrap().paper[0]) {
                inside += usize::from(band.holds(profile.regression.fit(group.first)));
                all += 1;
            }
        });
    }
    assert_eq!(all, 1000);
    assert!((860..=940).contains(&inside), "{inside} of {all}");
}

#[test]
fn the_dm_test_keeps_its_level_in_the_null_experiment() {
    let selection = Selection { resamples: Some(1000), ..Selection::default() };
    evaluate(&calibrated(1, 600, 25), &selection, |evaluation| {
        let p_values =
            evaluation.null_experiment().unwrap().into_iter().map(|replicate| replicate.dm.a_against_b.unwrap());
        let rejected = p_values.filter(|p| !(0.05..0.95).contains(p)).count();
        assert!((70..=130).contains(&rejected), "{rejected} of 1000");
    });
}

#[test]
fn mixing_by_cell_gives_the_tests_of_the_possible_mixes() {
    let dense = Design::new(30, 3, 0.3).draw(5);
    let selection = Selection {
        models: vec!["A".into(), "B".into()],
        mix: Mix::Cell,
        resamples: Some(100),
        ..Selection::default()
    };
    let p_of = |pattern: usize| {
        let score = |model: usize, time: usize, cell: usize| {
            Score::Poisson.of(dense.models[model][time].as_ref().unwrap()[cell], dense.observed[time][cell])
        };
        let difference =
            |time, cell: usize| score(pattern >> cell & 1, time, cell) - score(!pattern >> cell & 1, time, cell);
        DmTest::new(&(0..30).map(|time| (0..3).map(|cell| difference(time, cell)).sum()).collect_vec(), 2).unwrap().p()
    };
    let possible = (0..8).map(p_of).collect_vec();
    evaluate(&dense, &selection, |evaluation| {
        let pattern = |p: f64| possible.iter().position(|other| (other - p).abs() < 1e-9).unwrap();
        assert_eq!(
            evaluation
                .null_experiment()
                .unwrap()
                .iter()
                .map(|replicate| pattern(replicate.dm.a_against_b.unwrap()))
                .unique()
                .count(),
            8
        );
    });
}
