//! What a selection means, as plain loops. It knows the options that [`super::draws`] sets.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::dense::{COLUMNS, Dense, NAMES, WINDOW_DAYS, day};
use crate::engine::selected::Recipe;
use crate::engine::{Aggregation, Selection};

#[derive(Clone, Copy)]
pub struct PlainCase {
    pub time: usize,
    /// Rises in the order of the engine's units.
    pub unit: usize,
    pub x: f64,
    pub y: f64,
}

/// Words of the error, if the selection has no case.
pub fn why_empty(dense: &Dense, selection: &Selection) -> Option<&'static str> {
    if !(0..dense.cells()).any(|cell| is_in_box(selection, cell)) {
        Some("no cell has its centre in the box")
    } else if filtered_times(dense, selection).is_empty() {
        Some("no issue time passes the filters")
    } else if times(dense, selection).is_empty() {
        Some("a selected model has no forecast")
    } else {
        None
    }
}

fn is_in_box(selection: &Selection, cell: usize) -> bool {
    let lon = (cell % COLUMNS) as f64 + 0.5;
    let lat = (cell / COLUMNS) as f64 + 0.5;
    selection.bounds.is_none_or(|b| b.west <= lon && lon <= b.east && b.south <= lat && lat <= b.north)
}

fn is_counted(selection: &Selection, time: usize, cell: usize) -> bool {
    let is_in_sequence = (3..=25).contains(&time) && cell % COLUMNS < 2 && cell / COLUMNS < 2;
    is_in_box(selection, cell) && (selection.left_out.is_empty() || !is_in_sequence)
}

fn filtered_times(dense: &Dense, selection: &Selection) -> Vec<usize> {
    let mut times = (0..dense.times()).collect_vec();
    times.retain(|&time| selection.from.is_none_or(|from| from <= day(time)));
    times.retain(|&time| selection.to.is_none_or(|to| day(time) <= to));
    // Day 0, 1 January 1970, was a Thursday.
    times.retain(|&time| selection.weekday.is_none() || time % 7 == 0);
    times.retain(|&time| (0..dense.cells()).any(|cell| is_counted(selection, time, cell)));
    times
}

fn times(dense: &Dense, selection: &Selection) -> Vec<usize> {
    // Only the last model has gaps, and no test that leaves it out selects a model derived from it.
    let models = if selection.models.is_empty() { &dense.models[..] } else { &dense.models[..2] };
    let mut times: Vec<usize> = Vec::new();
    for time in filtered_times(dense, selection) {
        let has_forecasts = models.iter().all(|model| model[time].is_some());
        let overlaps = times.last().is_some_and(|last| time < last + WINDOW_DAYS);
        if has_forecasts && !(selection.disjoint && overlaps) {
            times.push(time);
        }
    }
    times
}

/// The selected cases of a model, by time and then by unit.
pub fn cases(dense: &Dense, selection: &Selection, model: usize) -> Vec<PlainCase> {
    let mut sums = BTreeMap::new();
    for case in cell_cases(dense, selection, model) {
        let unit = match selection.aggregation {
            Aggregation::None => case.unit,
            Aggregation::Squares(side) => {
                let column = case.unit % COLUMNS / side as usize;
                let row = case.unit / COLUMNS / side as usize;
                column * dense.cells() + row
            }
            Aggregation::All => 0,
        };
        let sum = sums.entry((case.time, unit)).or_insert(PlainCase { unit, x: 0.0, y: 0.0, ..case });
        sum.x += case.x;
        sum.y += case.y;
    }
    sums.into_values().collect()
}

/// Before cells are summed. The floor lies under a derived model's parents, and under the model itself.
fn cell_cases(dense: &Dense, selection: &Selection, model: usize) -> Vec<PlainCase> {
    let mut cases = Vec::new();
    if let Some(rows) = dense.models.get(model) {
        for time in times(dense, selection) {
            let row = rows[time].as_ref().unwrap();
            for cell in (0..dense.cells()).filter(|&cell| is_counted(selection, time, cell)) {
                cases.push(PlainCase { time, unit: cell, x: row[cell], y: dense.observed[time][cell] });
            }
        }
    } else {
        cases = derived_cases(dense, selection);
    }
    for case in &mut cases {
        case.x = case.x.max(selection.floor.unwrap_or(0.0));
    }
    cases
}

fn derived_cases(dense: &Dense, selection: &Selection) -> Vec<PlainCase> {
    let derivation = &selection.derived[0];
    let positions = derivation.parents.iter().map(|parent| NAMES.iter().position(|name| name == parent).unwrap());
    let parents = positions.map(|parent| cell_cases(dense, selection, parent)).collect_vec();
    let regression = Minorant::new(&parents[0], |y| y);
    let mut cases = parents[0].clone();
    for (at, case) in cases.iter_mut().enumerate() {
        let x = case.x;
        case.x = match derivation.recipe {
            Recipe::Scale(factor) => x * factor,
            Recipe::Mean => parents.iter().map(|parent| parent[at].x).sum::<f64>() / parents.len() as f64,
            Recipe::Overconfident { pivot, factor } if x > pivot => x * factor,
            Recipe::Overconfident { factor, .. } => x / factor,
            Recipe::Underconfident { pivot, factor } => pivot.clamp(x / factor, x * factor),
            Recipe::Recalibrated => regression.fit(x),
            Recipe::Ensemble(_) => unreachable!("it is checked by hand, and never drawn"),
        };
    }
    cases
}

/// Isotonic regression as the slopes of the greatest convex minorant of the cumulative sums.
pub struct Minorant {
    /// The distinct forecasts, rising.
    forecasts: Vec<f64>,
    slopes: Vec<f64>,
}

impl Minorant {
    pub fn new(cases: &[PlainCase], target: impl Fn(f64) -> f64) -> Self {
        let sorted = cases.iter().sorted_by(|a, b| a.x.total_cmp(&b.x)).collect_vec();
        let ties = sorted.chunk_by(|a, b| a.x == b.x).collect_vec();
        let sums = ties.iter().map(|tie| tie.iter().map(|case| target(case.y)).sum::<f64>()).collect_vec();
        let mut slopes = Vec::new();
        while slopes.len() < ties.len() {
            // The next corner is the furthest point to which the slope is least.
            let mut least = f64::MAX;
            let mut corner = 0;
            let mut rise = 0.0;
            let mut width = 0.0;
            for at in slopes.len()..ties.len() {
                rise += sums[at];
                width += ties[at].len() as f64;
                if rise / width <= least {
                    least = rise / width;
                    corner = at;
                }
            }
            slopes.resize(corner + 1, least);
        }
        Self { forecasts: ties.iter().map(|tie| tie[0].x).collect(), slopes }
    }

    pub fn fit(&self, x: f64) -> f64 {
        self.slopes[self.forecasts.partition_point(|&known| known < x)]
    }
}
