//! The quick profiles of pictures, against those that are counted in full.

use itertools::Itertools;

use super::dense::{Design, day};
use super::draws::LARGE;
use crate::engine::indexed::Outline;
use crate::engine::{Aggregation, Bounds, Evaluation, Selection};
use crate::stats::Score;
use crate::support::Cancel;

fn block_counts(evaluation: &Evaluation) -> Vec<[f64; 2]> {
    let blocks = evaluation.profiles().unwrap().iter().flat_map(|profile| profile.regression.blocks());
    blocks.map(|block| [block.cases, block.observed]).collect()
}

fn group_ends(evaluation: &Evaluation) -> Vec<f64> {
    evaluation.profiles().unwrap()[0].histogram.iter().map(|group| group.last).collect()
}

#[test]
fn subtracting_the_cells_outside_changes_no_statistic() {
    let cancel = Cancel::default();
    let bounds = Some(Bounds { west: 1.0, east: 9.0, south: 3.0, north: 64.0 });
    for (seed, from) in (0..4).cartesian_product([None, Some(day(3))]) {
        let dense = LARGE.draw(seed);
        let engine = dense.engine();
        let whole = Selection { models: vec!["A".into(), "B".into()], from, ..Selection::default() };
        engine.evaluate(&whole, &cancel).unwrap().profiles().unwrap();
        let boxed = Selection { bounds, ..whole };
        let subtracted = engine.evaluate(&boxed, &cancel).unwrap().for_a_picture();
        let fresh = dense.engine();
        let counted = fresh.evaluate(&boxed, &cancel).unwrap();

        assert_eq!(block_counts(&subtracted), block_counts(&counted));
        assert_eq!(subtracted.decompositions().unwrap(), counted.decompositions().unwrap());
        assert_eq!(subtracted.murphy_curves().unwrap().curves, counted.murphy_curves().unwrap().curves);
        assert_ne!(group_ends(&subtracted), group_ends(&counted), "the box should have been subtracted");
        assert_eq!(group_ends(&engine.evaluate(&boxed, &cancel).unwrap()), group_ends(&counted));
    }
}

#[test]
fn counting_roughly_changes_no_statistic() {
    let cancel = Cancel::default();
    let sequence = "1970-01-06,0.5,0.5,20,170".parse().unwrap();
    let selections = [
        Selection::default(),
        Selection { aggregation: Aggregation::Squares(2), from: Some(day(3)), ..Selection::default() },
        Selection { left_out: vec![sequence], ..Selection::default() },
    ];
    for (seed, selection) in (0..3).cartesian_product(&selections) {
        let engine = Design { has_zero_forecasts: seed == 0, ..Design::new(70, 2400, 0.0002) }.draw(seed).engine();
        let full = engine.evaluate(selection, &cancel).unwrap();
        let rough = engine.evaluate(selection, &cancel).unwrap();
        let profiles = rough.indexes.iter().map(|index| {
            let outline = Outline { index, score: Score::Poisson, times: &rough.times, thetas: &[], cancel: &cancel };
            outline.by_counting_roughly().unwrap()
        });
        rough.profiles.set(profiles.collect()).unwrap();

        assert_eq!(block_counts(&rough), block_counts(&full));
        assert_eq!(rough.decompositions().unwrap(), full.decompositions().unwrap());
        assert_eq!(rough.murphy_curves().unwrap().curves, full.murphy_curves().unwrap().curves);
        assert_ne!(group_ends(&rough), group_ends(&full), "the count should have been rough");
    }
}
