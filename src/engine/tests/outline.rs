//! A large box by subtraction, against the same box counted by itself.

use itertools::Itertools;

use super::dense::day;
use super::draws::LARGE;
use crate::engine::{Bounds, Cancel, Evaluation, Selection};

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
