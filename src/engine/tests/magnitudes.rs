//! Magnitude bins against plain loops over a cube of times, cells and bins.

use std::collections::BTreeMap;
use std::sync::Arc;

use itertools::{Itertools, iproduct};
use rand::RngExt;

use super::assert_near;
use super::dense::{COLUMNS, Design, WINDOW_DAYS, day};
use crate::engine::{Aggregation, Bounds, Engine, Evaluation, ModelPair, Selection, Sequence};
use crate::stats::bias::Part;
use crate::stats::csep::CsepTest;
use crate::stats::{Undefined, random};
use crate::study::{MagnitudeBins, MagnitudeSplit, Magnitudes, Outcomes, Quake, Span, Study};
use crate::support::Cancel;

const TIMES: usize = 70;
const CELLS: usize = 8;
const EDGES: [f64; 4] = [4.0, 4.5, 5.0, 5.5];

/// By model, time, cell and bin.
type Cube = Vec<Vec<Vec<Vec<f64>>>>;

struct Binned {
    study: Study,
    cube: Cube,
}

/// A follows one distribution in each window, and B has its own shares in every cell. C has no bins.
fn binned(seed: u64) -> Binned {
    let dense = Design::new(TIMES, CELLS, 0.0).draw(seed);
    let mut study = Study::clone(dense.engine().study());
    let generator = &mut random::generator(seed, 1);
    let mut cube = Vec::new();
    for model in 0..2 {
        let (mut splits, mut by_time) = (Vec::new(), Vec::new());
        for row in dense.models[model].iter().flatten() {
            let mut distribution = || {
                let weights = EDGES.map(|_| generator.random_range(0.01..1.0));
                weights.map(|weight| weight / weights.iter().sum::<f64>())
            };
            let shares =
                if model == 0 { vec![distribution(); CELLS] } else { (0..CELLS).map(|_| distribution()).collect() };
            let rates = row.iter().zip(&shares).map(|(x, shares)| shares.map(|share| x * share).to_vec()).collect_vec();
            splits.push(Some(match model {
                0 => MagnitudeSplit::Distribution(shares[0].into()),
                _ => MagnitudeSplit::F64(rates.concat().into()),
            }));
            by_time.push(rates);
        }
        let bins = MagnitudeBins::new(EDGES.into()).unwrap();
        study.models[model].magnitudes = Some(Magnitudes { bins, splits, deviation: 0.0 });
        cube.push(by_time);
    }
    let quake = |_| Quake {
        time: day(generator.random_range(0..TIMES)) + Span::HOUR,
        lon: 0.0,
        lat: 0.0,
        depth: None,
        magnitude: f64::from(generator.random_range(40..65)) / 10.0,
        cell: generator.random_range(0..CELLS as u32),
    };
    let quakes = (0..120).map(quake).sorted_by_key(|quake| quake.time).collect_vec();
    study.outcomes = Outcomes::count(&quakes, &study.windows);
    study.quakes = Some(quakes);
    study.provenance.min_magnitude = Some(EDGES[0]);
    Binned { study, cube }
}

/// Expected and observed counts by time, unit and bin. The third model is `mean(A, scale(B, 3))`.
fn plain(binned: &Binned, selection: &Selection, model: usize) -> BTreeMap<[usize; 3], [f64; 2]> {
    let mut sums: BTreeMap<[usize; 3], [f64; 2]> = BTreeMap::new();
    for (time, cell, bin) in iproduct!(5..=66, 0..CELLS, 0..EDGES.len()) {
        let is_left_out = !selection.left_out.is_empty() && (8..=20).contains(&time) && cell == 0;
        let is_outside = selection.bounds.is_some() && cell % COLUMNS == 3;
        if is_left_out || is_outside || selection.from_magnitude.is_some_and(|least| EDGES[bin] < least) {
            continue;
        }
        let stored = |model: usize| binned.cube[model][time][cell][bin];
        let holds = |quake: &&Quake| {
            let own_bin = (((quake.magnitude - 4.0) * 2.0) as usize).min(3);
            (day(time)..day(time + WINDOW_DAYS)).contains(&quake.time) && quake.cell as usize == cell && own_bin == bin
        };
        let unit = if selection.aggregation == Aggregation::All { 0 } else { cell };
        let sum = sums.entry([time, unit, bin]).or_default();
        sum[0] += if model < 2 { stored(model) } else { (stored(0) + 3.0 * stored(1)) / 2.0 };
        sum[1] += binned.study.quakes.iter().flatten().filter(holds).count() as f64;
    }
    sums
}

/// The Poisson score of the sums that share a key.
fn poisson<K: Ord>(cases: &BTreeMap<[usize; 3], [f64; 2]>, key: impl Fn([usize; 3]) -> Option<K>) -> [f64; 2] {
    let mut sums: BTreeMap<K, [f64; 2]> = BTreeMap::new();
    for (key, case) in cases.iter().filter_map(|(&at, case)| Some((key(at)?, case))) {
        let sum = sums.entry(key).or_default();
        *sum = [sum[0] + case[0], sum[1] + case[1]];
    }
    let factorials = sums.values().map(|sum| (1..=sum[1] as u32).map(|k| f64::from(k).ln()).sum::<f64>()).sum();
    [sums.values().map(|[x, y]| x - y * x.ln()).sum(), factorials]
}

fn check(binned: &Binned, selection: &Selection, evaluation: &Evaluation) {
    let (parts, counts) = (evaluation.score_parts().unwrap(), evaluation.magnitude_counts().unwrap());
    let gains = evaluation.t_tests().unwrap().gains;
    let mut totals = Vec::new();
    for model in 0..3 {
        let cases = plain(binned, selection, model);
        let [number, by_cell, by_bin] = [1, 2, 3].map(|depth| poisson(&cases, |at| Some(at[..depth].to_vec()))[0]);
        let found = [
            parts.number.as_ref().unwrap(),
            parts.place.as_ref().unwrap(),
            parts.magnitude.as_ref().unwrap(),
            &parts.total,
        ];
        for (series, expected) in found.into_iter().zip([number, by_cell - number, by_bin - by_cell, by_bin]) {
            assert_near(62.0 * series.means[model], expected, by_bin);
        }
        totals.push(by_bin);

        let counts = counts[model].as_ref().unwrap();
        let by_magnitude = cases.iter().into_group_map_by(|(at, _)| at[2]).into_iter().sorted_by_key(|group| group.0);
        for (bin, (_, cases)) in by_magnitude.enumerate() {
            let [x, y] = [0, 1].map(|side| cases.iter().map(|(_, case)| case[side]).sum::<f64>());
            assert_near(counts.expected[bin], x, x);
            assert_eq!(counts.observed.as_ref().unwrap()[bin], y);
        }

        let [score, factorials] =
            poisson(&cases, |[time, unit, bin]| (time % WINDOW_DAYS == 5 % WINDOW_DAYS).then_some([unit, bin]));
        let consistency = evaluation.consistency(model, 0).unwrap();
        assert_near(consistency.tests[0].result.unwrap().statistic, -score - factorials, score + factorials);

        let tested = cases.iter().filter(|(at, _)| at[0] % WINDOW_DAYS == 5 % WINDOW_DAYS).collect_vec();
        let sum_where = |is_in: &dyn Fn(&[usize; 3]) -> bool, term: &dyn Fn(&[usize; 3], f64) -> f64| -> f64 {
            tested.iter().filter(|(at, _)| is_in(at)).map(|(at, case)| term(at, case[0])).sum()
        };
        let share = |at: &[usize; 3]| {
            sum_where(&|other| other[..2] == at[..2], &|_, x| x) / sum_where(&|other| other[0] == at[0], &|_, x| x)
        };
        let edges = counts.bins.edges();
        let (mut place, mut magnitude) = (0.0, 0.0);
        for (at, [_, y]) in tested.iter().filter(|(_, case)| case[1] > 0.0) {
            let mean_over = |depth: usize, value: &dyn Fn(&[usize; 3]) -> f64| {
                let is_in = |other: &[usize; 3]| other[..depth] == at[..depth];
                sum_where(&is_in, &|other, x| if x > 0.0 { x * value(other) } else { 0.0 })
                    / sum_where(&is_in, &|_, x| x)
            };
            let edge = |at: &[usize; 3]| edges[edges.len() + at[2] - 1 - cases.keys().map(|at| at[2]).max().unwrap()];
            place += y * (share(at).ln() - mean_over(1, &|other| share(other).ln()));
            magnitude += y * (edge(at) - mean_over(2, &edge));
        }
        for (part, expected) in [(Part::Place, place), (Part::Magnitude, magnitude)] {
            let found = consistency.bias.test(part).map_or(0.0, |test| test.observed - test.expected);
            assert_near(found, expected, 1e3);
        }
    }
    assert_near(gains.get(ModelPair { model: 2, versus: 1 }).unwrap(), totals[2] - totals[1], totals[2] + totals[1]);
}

#[test]
fn parts_counts_gains_and_likelihoods_follow_every_filter() {
    let box_of_three = Bounds { west: 0.0, east: 3.0, south: 0.0, north: 9.0 };
    let sequence: Sequence = "1970-01-11,0.5,0.5,10,1".parse().unwrap();
    let filters =
        iproduct!([None, Some(5.0)], [None, Some(box_of_three)], [Aggregation::None, Aggregation::All], [0, 1]);
    for (seed, (from_magnitude, bounds, aggregation, sequences)) in filters.enumerate() {
        let binned = binned(seed as u64);
        let selection = Selection {
            models: ["A", "B", "M"].map(String::from).into(),
            derived: ["T=scale(B,3)", "M=mean(A,T)"].map(|text| text.parse().unwrap()).into(),
            from: Some(day(5)),
            to: Some(day(66)),
            tests: vec![CsepTest::Cl],
            left_out: vec![sequence; sequences],
            from_magnitude,
            bounds,
            aggregation,
            ..Selection::default()
        };
        let engine = Engine::new(Arc::new(binned.study.clone()));
        check(&binned, &selection, &engine.evaluate(&selection, &Cancel::default()).unwrap());
    }
}

#[test]
fn a_model_without_bins_is_compared_on_cells_and_cannot_raise_its_threshold() {
    let (engine, cancel, all) = (Engine::new(Arc::new(binned(1).study)), Cancel::default(), Selection::default());
    let evaluation = engine.evaluate(&all, &cancel).unwrap();
    assert_eq!(evaluation.bins_between(ModelPair { model: 0, versus: 1 }).unwrap().len(), 4);
    assert_eq!(evaluation.bins_between(ModelPair { model: 0, versus: 2 }), Err(Undefined::NoMagnitudes));
    let refusal = |models: &[&str], magnitude: f64| {
        let models = models.iter().map(|&name| name.into()).collect();
        let selection = Selection { models, from_magnitude: Some(magnitude), ..Selection::default() };
        engine.evaluate(&selection, &cancel).err().map_or(String::new(), |error| error.to_string())
    };
    assert!(refusal(&["C"], 5.0).contains("C has no magnitude bins"));
    assert!(refusal(&["A"], 4.7).contains("the nearest edges are 4.5 and 5"));
    assert!(refusal(&["A"], 3.0).contains("give 4 or more"));
    assert!(refusal(&["A"], 6.0).contains("the last bin is open"));
    assert_eq!(refusal(&["A", "C"], 4.0), "");
}
