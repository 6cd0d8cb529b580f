//! The quick profiles of pictures, against those that are counted in full.

use itertools::Itertools;

use super::dense::{Design, day};
use super::draws::LARGE;
use crate::engine::indexed::Outline;
use crate::engine::{Aggregation, Bounds, Engine, Evaluation, Selection};
use crate::stats::Score;
use crate::study::{MagnitudeBins, MagnitudeSplit, Magnitudes, Outcomes, Quake, Study};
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

#[test]
fn a_share_of_the_counts_of_all_magnitudes_is_the_full_count() {
    let cancel = Cancel::default();
    for (seed, from) in (0..3).cartesian_product([None, Some(day(3))]) {
        let mut study = Study::clone(LARGE.draw(seed).engine().study());
        study.models.truncate(1);
        let law = Some(MagnitudeSplit::Distribution([0.7, 0.3].into()));
        let bins = MagnitudeBins::new(vec![4.0, 5.0]).unwrap();
        study.models[0].magnitudes = Some(Magnitudes { bins, splits: vec![law; study.windows.len()], deviation: 0.0 });
        let quakes =
            study.outcomes.cases().iter().step_by(4).zip([4.5, 5.5].into_iter().cycle()).map(|(case, magnitude)| {
                Quake {
                    time: study.windows.starts[case.time as usize],
                    lon: 0.0,
                    lat: 0.0,
                    depth: None,
                    magnitude,
                    cell: case.cell,
                }
            });
        let quakes = quakes.collect_vec();
        study.outcomes = Outcomes::count(&quakes, &study.windows);
        study.quakes = Some(quakes);
        let engine = Engine::new(study.into());
        let all = Selection { from, ..Selection::default() };
        engine.evaluate(&all, &cancel).unwrap().profiles().unwrap();
        let higher = Selection { from_magnitude: Some(5.0), ..all };
        let scaled = engine.evaluate(&higher, &cancel).unwrap().for_a_picture();
        scaled.profiles().unwrap();
        assert_eq!(scaled.indexes[0].profiler.uncounted_times(&scaled.times, &[]), scaled.time_count());
        let counted = engine.evaluate(&higher, &cancel).unwrap();

        assert_eq!(block_counts(&scaled), block_counts(&counted));
        assert_eq!(scaled.murphy_curves().unwrap().curves, counted.murphy_curves().unwrap().curves);
    }
}
