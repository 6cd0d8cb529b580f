//! The alarm scores against a comparison of every earthquake with every case.

use itertools::{Itertools, iproduct};

use super::assert_near;
use super::dense::{COLUMNS, Dense, Design, day};
use crate::engine::Selection;
use crate::support::Cancel;

struct AlarmCase {
    density: f64,
    area: f64,
    observed: f64,
}

/// Cells are one degree wide, so their areas go by the sines of their edges.
fn area(cell: usize) -> f64 {
    let south = (cell / COLUMNS) as f64;
    (south + 1.0).to_radians().sin() - south.to_radians().sin()
}

/// 1 if the other case comes under alarm first, and a half if they tie.
fn precedence(own: &AlarmCase, other: &AlarmCase) -> f64 {
    f64::from(other.density > own.density) + f64::from(other.density == own.density) / 2.0
}

#[test]
fn skill_roc_area_and_information_equal_their_definitions() {
    // The first keeps its counts by chunk, and the second counts anew.
    for (seed, design) in [Design::new(140, 40, 0.003), Design::new(70, 8, 0.2)].into_iter().enumerate() {
        let dense = design.draw(seed as u64);
        let (engine, cancel) = (dense.engine(), Cancel::default());
        for first in [0, 9] {
            let selection = Selection { models: vec!["A".into()], from: Some(day(first)), ..Selection::default() };
            let found = engine.evaluate(&selection, &cancel).unwrap().alarms().unwrap().remove(0).unwrap();
            let case = |(time, cell): (usize, usize)| AlarmCase {
                density: dense.models[0][time].as_ref().unwrap()[cell] / area(cell),
                area: area(cell),
                observed: dense.observed[time][cell],
            };
            let cases = iproduct!(first..design.times, 0..design.cells).map(case).collect_vec();
            let (active, quiet): (Vec<&AlarmCase>, Vec<&AlarmCase>) =
                cases.iter().partition(|case| case.observed > 0.0);
            let sum = |of: &dyn Fn(&AlarmCase) -> f64| cases.iter().map(of).sum::<f64>();
            let (all_area, earthquakes) = (sum(&|case| case.area), sum(&|case| case.observed));

            let waited = active.iter().map(|own| own.observed * sum(&|other| other.area * precedence(own, other)));
            assert_near(found.curve.area_skill, 1.0 - waited.sum::<f64>() / all_area / earthquakes, 1.0);
            let wrong_order: f64 = iproduct!(&active, &quiet).map(|(own, other)| precedence(own, other)).sum();
            assert_near(found.curve.auc, 1.0 - wrong_order / (active.len() * quiet.len()) as f64, 1.0);
            let mean_density = sum(&|case| case.density * case.area) / all_area;
            let bits = sum(&|case| case.observed * (case.density / mean_density).log2()) / earthquakes;
            assert_near(found.information, bits, bits);
        }
    }
}

#[test]
fn a_forecast_in_proportion_to_area_has_no_skill_whatever_its_rounding() {
    let row = (0..40).map(|cell| f64::from(area(cell) as f32)).collect_vec();
    let observed = vec![(0..40).map(|cell| f64::from(cell % 7 == 0)).collect()];
    let engine = Dense { models: vec![vec![Some(row)]], observed, is_f32: true }.engine();
    let found =
        engine.evaluate(&Selection::default(), &Cancel::default()).unwrap().alarms().unwrap().remove(0).unwrap();
    assert_eq!((found.curve.area_skill, found.curve.auc), (0.5, 0.5));
}
